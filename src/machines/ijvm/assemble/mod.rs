//! From the syntax tree to the method area and the constant pool.

mod defines;
mod lints;
mod method;
mod operands;

use std::collections::HashMap;
use std::sync::Arc;

use self::method::MethodAssembler;
use super::limits::{MAX_POOL_WORDS, pool_is_full};
use super::parse::parse;
use super::syntax;
use crate::machines::common::{Case, Names};
use crate::machines::intvm::{CodeWriter, Constant, InstructionSet, Linked, Method, Module};
use crate::source::words::clip;
use crate::source::{Diagnostic, Place, Rejection, Report, Source, Span, codes};

/// Assembles a file, or reports all that is wrong with it.
pub fn assemble(source: Source, set: InstructionSet) -> Result<Linked, Rejection> {
    let mut report = Report::default();
    let syntax = parse(&source, &set, &mut report);
    if syntax.len() > MAX_POOL_WORDS {
        report.add(pool_is_full());
        let diagnostics = report.into_diagnostics();
        return Err(Rejection {
            source,
            diagnostics,
        });
    }
    let mut assembler = Assembler {
        source: &source,

        code: CodeWriter::new(&set, 0, Case::Ignored),
        method_names: Names::new("method", Case::Ignored),
        pool: Pool::default(),
        has_syntax_errors: report.has_errors(),
        report,
        lints: Vec::new(),
    };
    let methods = assembler.methods(&syntax);
    let main = assembler.find_main();
    assembler.finish_pool(&methods);

    let warnings = assembler.report.finish(&source)?;
    let constants = assembler.pool.words;
    let lints = assembler.lints;
    let CodeWriter { bytes, symbols, .. } = assembler.code;
    let module = Module {
        constants,
        methods,
        main: main.expect("a program without main has been rejected"),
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

/// What all of a program's methods share.
struct Assembler<'a> {
    source: &'a Source,

    code: CodeWriter<'a>,
    /// A method's number here is also its index in the module.
    method_names: Names<'a>,
    pool: Pool,
    /// Whether the parser may have dropped statements.
    has_syntax_errors: bool,
    report: Report,
    lints: Vec<Diagnostic>,
}

impl<'a> Assembler<'a> {
    fn methods(&mut self, syntax: &'a [syntax::Method<'a>]) -> Vec<Method> {
        for method in syntax {
            let earlier = self.method_names.add(method.name);
            if earlier.is_some() {
                let what = format!("method `{}`", clip(method.name.text));
                warn_of_duplicate(method.name.span, &what, &mut self.report);
            }
        }
        let mut methods = Vec::new();
        for (index, method) in syntax.iter().enumerate() {
            methods.push(MethodAssembler::new(self, index, method).assemble());
        }
        methods
    }

    fn find_main(&mut self) -> Option<usize> {
        let main = self.method_names.get("main");
        if main.is_none() {
            let message = "the program has no method called `main`";
            self.report
                .error(codes::BAD_MAIN, Place::WholeFile, message)
                .hint("it starts in `.method main`");
        }
        main
    }

    /// Points the calls at their methods' words.
    fn finish_pool(&mut self, methods: &[Method]) {
        if self.pool.words.len() > MAX_POOL_WORDS {
            self.report.add(pool_is_full());
            return;
        }
        let word_of = |callee: usize| self.pool.add(methods[callee].header as i32);
        self.code.resolve_calls(word_of);
    }
}

/// The constant pool. Equal values share a word, be they constants or addresses.
#[derive(Default)]
struct Pool {
    words: Vec<Constant>,
    index_by_value: HashMap<i32, usize>,
}

impl Pool {
    /// The index of the word with this value, which is added if there is none.
    fn add(&mut self, value: i32) -> usize {
        if let Some(&index) = self.index_by_value.get(&value) {
            return index;
        }
        let index = self.words.len();
        self.words.push(Constant { value, name: None });
        self.index_by_value.insert(value, index);
        index
    }
}

/// The course's assembler takes the first of two, whatever they are.
fn warn_of_duplicate(span: Span, what: &str, report: &mut Report) {
    let message = format!("this second {what} is ignored");
    report
        .warning(codes::DUPLICATE_NAME, span, message)
        .hint("the first one counts: rename or remove this one");
}
