//! From the syntax tree to the text and the constant pool, with goJASM's bytes.

mod entries;
mod method;
mod operands;
mod pool;
mod print;
mod undeclared;

use std::collections::{BTreeMap, BTreeSet};
use std::sync::Arc;

use self::method::MethodAssembler;
use self::pool::Pool;
use self::undeclared::Undeclared;
use super::limits::{MAX_OPERANDS, MAX_POOL_WORDS};
use super::parse::{parse, without_naples_comments};
use super::syntax::{self, Program};
use crate::machines::common::{Case, Names};
use crate::machines::intvm::{
    CodeWriter, Definition, InstructionSet, Linked, Method, Module, Uses,
};
use crate::source::{Diagnostic, Place, Rejection, Report, Source, codes};

/// Assembles a file, or reports all that is wrong with it.
pub fn assemble(source: Source, set: InstructionSet) -> Result<Linked, Rejection> {
    let mut report = Report::default();
    let text = without_naples_comments(&source);
    let program = parse(&text, &mut report);
    let mut assembler = Assembler {
        source: &text,
        set: &set,
        code: CodeWriter::new(&set, 0, Case::Forgiven),
        pool: Pool::new(),
        method_names: Names::new("method", Case::Forgiven),
        meant_entries: BTreeMap::new(),
        shared_opcodes: BTreeSet::new(),
        max_operands: max_operands(&set),
        report,
        lints: Vec::new(),
    };
    let mut methods = Vec::new();
    if assembler.check_pool_size(program.constants.len() + program.methods.len()) {
        assembler.declare(&program);
        methods = assembler.methods(&program);
        assembler.finish_pool(&methods);
    }

    let warnings = assembler.report.finish(&source)?;
    let constants = assembler.pool.into_words();
    let lints = assembler.lints;
    let meant_entries = assembler.meant_entries;
    let CodeWriter { bytes, symbols, .. } = assembler.code;
    let module = Module {
        meant_entries,
        constants,
        methods,
        ..Module::new(bytes, set)
    };
    Ok(Linked {
        module: Arc::new(module),
        symbols,
        source,
        is_disassembly: false,
        warnings,
        lints,
    })
}

fn max_operands(set: &InstructionSet) -> usize {
    // After a WIDE, the mnemonic counts as one more.
    let needed = set.entries.iter().map(|entry| entry.operands.len() + 1);
    needed.fold(MAX_OPERANDS, usize::max)
}

/// What all of a program's methods share.
struct Assembler<'a> {
    source: &'a Source,
    set: &'a InstructionSet,
    code: CodeWriter<'a>,
    pool: Pool<'a>,
    /// Main is not among them, as it can't be called.
    method_names: Names<'a>,
    /// See [`Module::meant_entries`].
    meant_entries: BTreeMap<usize, usize>,
    /// Those that have been warned of.
    shared_opcodes: BTreeSet<u8>,
    /// The most words that are read after a line's first.
    max_operands: usize,
    report: Report,
    lints: Vec<Diagnostic>,
}

impl<'a> Assembler<'a> {
    fn declare(&mut self, program: &Program<'a>) {
        for constant in &program.constants {
            let mut value = 0;
            if let Some(written) = constant.value {
                value = operands::word_value(written.word, written.number(), &mut self.report);
                self.code.symbols.definitions.push(Definition {
                    value: value.into(),
                    span: written.word.span,
                    uses: Uses::PoolWord(self.pool.len()),
                });
            }
            self.pool
                .declare(constant.name, value, self.source, &mut self.report);
        }
        for method in &program.methods {
            self.method_names
                .define(method.name, self.source, &mut self.report);
        }
    }

    /// Writes the code. Main's comes first, wherever it stands in the text.
    fn methods(&mut self, program: &Program<'a>) -> Vec<Method> {
        let mut methods = Vec::new();
        match &program.main {
            Some(main) if program.is_bare_listing => methods.push(self.bare_listing(main)),
            Some(main) => methods.push(MethodAssembler::new(self, 0).assemble(main)),
            None => {
                let message = "the program has no `.main`";
                self.report
                    .error(codes::BAD_MAIN, Place::WholeFile, message)
                    .hint("it starts in the code between `.main` and `.end-main`");
            }
        }
        for (number, method) in program.methods.iter().enumerate() {
            methods.push(MethodAssembler::new(self, number + 1).assemble(method));
        }
        methods
    }

    /// Writes a main program that declares none of its variables.
    fn bare_listing(&mut self, listing: &syntax::Method<'a>) -> Method {
        let undeclared = Undeclared::find(self, &listing.code);
        let main = syntax::Method {
            variables: undeclared.names,
            code: listing.code.clone(),
            ..syntax::Method::new(listing.name)
        };
        let mut assembler = MethodAssembler::new(self, 0);
        assembler.numbered_slots = Some(undeclared.numbered_slots);
        assembler.assemble(&main)
    }

    /// Whether the pool can have this many words. If not, that is reported.
    fn check_pool_size(&mut self, words: usize) -> bool {
        if words > MAX_POOL_WORDS {
            let message = format!("the constant pool needs more than its {MAX_POOL_WORDS} words");
            self.report
                .error(codes::LIMIT_EXCEEDED, Place::WholeFile, message)
                .hint("each constant, each method and each `=` literal takes one");
        }
        words <= MAX_POOL_WORDS
    }

    /// Adds a word for each method, and points the calls at those.
    fn finish_pool(&mut self, methods: &[Method]) {
        let first_method_word = self.pool.len();
        for method in methods.iter().skip(1) {
            self.pool.add(method.header as i32);
        }
        if self.check_pool_size(self.pool.len()) {
            self.code.resolve_calls(|callee| first_method_word + callee);
        }
    }
}
