//! From syntax to the text and the constant pool, with goJASM's bytes.

use super::{literal, parse};
use crate::machines::common::spelling::{check_operand_count, comment_hint, unknown_word};
use crate::machines::common::{Case, Line, MethodText, Names, Word};
use crate::machines::intvm::{
    CodeWriter, Constant, Entry, InstructionSet, Kind, Linked, Method, Module, Operand,
    added_meaning,
};
use crate::source::words::clip;
use crate::source::{Diagnostic, Place, Rejection, Report, Source, Span};

const MAX_POOL_WORDS: usize = 1 << 16;
const MAX_HEADER_FIELD: usize = u16::MAX as usize;

pub fn assemble(source: Source, set: InstructionSet) -> Result<Linked, Rejection> {
    let mut report = Report::default();
    let mut syntax = parse::read(&source, &mut report);
    let main = syntax.main.map(|index| syntax.methods.remove(index));
    if main.is_none() {
        report
            .error(
                crate::source::codes::UNSORTED,
                Place::WholeFile,
                "the program has no `.main`",
            )
            .hint("it starts in the code between `.main` and `.end-main`");
    }
    let mut assembler = Assembler {
        source: &source,
        set: &set,
        code: CodeWriter::new(&set, 0, Case::Forgiven),
        constants: Names::new("constant", Case::Forgiven),
        methods: Names::new("method", Case::Forgiven),
        pool: Vec::new(),
        implicit_objref: None,
        calls: Vec::new(),
        report,
        lints: Vec::new(),
    };
    syntax
        .constants
        .iter()
        .for_each(|words| assembler.constant(words));
    syntax.methods.iter().for_each(|method| {
        assembler
            .methods
            .define(method.name, &source, &mut assembler.report)
    });
    let mut methods = Vec::from_iter(main.map(|main| assembler.method(0, &main)));
    methods.extend(
        syntax
            .methods
            .iter()
            .zip(1..)
            .map(|(method, index)| assembler.method(index, method)),
    );

    let Assembler {
        mut code,
        mut pool,
        calls,
        mut report,
        lints,
        ..
    } = assembler;
    for (operand_at, callee) in calls {
        code.patch_u16(operand_at, (pool.len() + callee) as u16);
    }
    pool.extend(methods.iter().skip(1).map(|method| Constant {
        value: method.header as i32,
        name: None,
    }));
    if pool.len() > MAX_POOL_WORDS {
        report.error(
            crate::source::codes::UNSORTED,
            Place::WholeFile,
            format!(
                "the constant pool has {} words, and the limit is {MAX_POOL_WORDS}",
                pool.len()
            ),
        );
    }
    let CodeWriter { bytes, symbols, .. } = code;
    let warnings = report.finish(&source)?;
    let module = Module {
        bytes,
        set,
        constants: pool,
        messages: Vec::new(),
        methods,
        main: 0,
        has_method_ends: true,
    };
    Ok(Linked {
        module,
        symbols,
        source,
        is_disassembly: false,
        warnings,
        lints,
    })
}

struct Assembler<'a> {
    source: &'a Source,
    set: &'a InstructionSet,
    code: CodeWriter<'a>,
    constants: Names<'a>,
    methods: Names<'a>,
    pool: Vec<Constant>,
    /// The pool index of the `objref` that emuIJVM's programs use without declaring it.
    implicit_objref: Option<usize>,
    /// Where a call's operand goes, and the method's number. Methods come last in the pool.
    calls: Vec<(usize, usize)>,
    report: Report,
    lints: Vec<Diagnostic>,
}

struct Variables<'a> {
    names: Names<'a>,
    /// 0 in main, and 1 in a method, whose slot 0 is the object reference.
    first_slot: usize,
}

impl<'a> Assembler<'a> {
    fn constant(&mut self, words: &[Word<'a>]) {
        self.constants
            .define(words[0], self.source, &mut self.report);
        let value = words
            .get(1)
            .filter(|word| word.text != "=")
            .map(|&word| self.word_value(word));
        if value.is_none() {
            self.report
                .error(
                    crate::source::codes::UNSORTED,
                    words[0].span,
                    "a constant is a name and a number",
                )
                .hint("write for example `OBJREF 0x40`, with no `=`");
        }
        self.add_to_pool(value.unwrap_or(0), Some(words[0].text));
    }

    fn add_to_pool(&mut self, value: i32, name: Option<&str>) -> usize {
        self.pool.push(Constant {
            value,
            name: name.map(Into::into),
        });
        self.pool.len() - 1
    }

    fn method(&mut self, index: usize, text: &MethodText<'a>) -> Method {
        let first_slot = usize::from(index > 0);
        let mut variables = Variables {
            names: Names::new("variable", Case::Forgiven),
            first_slot,
        };
        for &name in text.parameters.iter().chain(&text.locals) {
            if variables.names.add(name).is_some() {
                self.report
                    .warning(
                        crate::source::codes::UNSORTED,
                        name.span,
                        format!("the variable `{}` is declared twice", clip(name.text)),
                    )
                    .hint("both get a slot, but only the first can be used");
            }
        }
        let (header, arguments, locals) = (
            self.code.address(),
            first_slot + text.parameters.len(),
            text.locals.len(),
        );
        if arguments.max(locals) > MAX_HEADER_FIELD || arguments + locals > MAX_HEADER_FIELD + 1 {
            self.report.error(
                crate::source::codes::UNSORTED,
                text.name.span,
                format!("a method can have only {MAX_HEADER_FIELD} parameters and variables"),
            );
        }
        self.code.statement(text.name.span);
        if index > 0 {
            self.code.number(2, arguments as i64);
            self.code.number(2, locals as i64);
        }
        let start = self.code.address();
        let mut wide = None;
        for line in &text.body {
            match line {
                Line::Label(name) => {
                    self.refuse_wide(wide.take());
                    self.code
                        .define_label(index, *name, self.source, &mut self.report);
                }
                Line::Instruction(words) => {
                    let words =
                        self.code
                            .skip_bare_label(index, words, self.source, &mut self.report);
                    wide = self.statement(words, wide, &mut variables);
                }
            }
        }
        self.refuse_wide(wide);
        self.code.resolve_jumps(&mut self.report);
        variables
            .names
            .lint_unused(text.parameters.len(), &mut self.lints);
        let variable_names = (first_slot..)
            .zip(variables.names.words())
            .map(|(slot, word)| (slot, word.text.into()))
            .collect();
        Method {
            name: text.name.text.into(),
            header,
            code: start..self.code.address(),
            arguments,
            locals,
            variable_names,
        }
    }

    fn refuse_wide(&mut self, wide: Option<Span>) {
        if let Some(span) = wide {
            self.report
                .error(
                    crate::source::codes::UNSORTED,
                    span,
                    "WIDE has to stand just before ILOAD, ISTORE or IINC",
                )
                .hint("not even a label may come between");
        }
    }

    /// `wide` is a WIDE that still waits for its instruction, and so is the result.
    fn statement(
        &mut self,
        words: &[Word<'a>],
        wide: Option<Span>,
        variables: &mut Variables,
    ) -> Option<Span> {
        let (&head, mut given) = words.split_first()?;
        let entry = self.set.named(head.text);
        if !entry.is_some_and(Entry::can_be_widened) {
            self.refuse_wide(wide);
        }
        match entry {
            _ if head.is("#print") => self.print(head, given),
            Some(entry) if entry.meaning == Some(Kind::Wide) => {
                self.code.statement(head.span_through(given));
                self.code.bytes.push(entry.opcode);
                while let [again, rest @ ..] = given
                    && again.is(head.text)
                {
                    self.refuse_wide(Some(again.span));
                    given = rest;
                }
                return if given.is_empty() {
                    Some(head.span)
                } else {
                    self.statement(given, Some(head.span), variables)
                };
            }
            Some(entry)
                if check_operand_count(
                    &mut self.report,
                    head,
                    given,
                    &entry.usage(),
                    Some("//"),
                ) =>
            {
                if wide.is_none() {
                    self.code.statement(head.span_through(given));
                }
                let typed = entry.operands.iter().zip(given);
                let values: Vec<_> = typed
                    .map(|(&kind, &word)| {
                        (word, self.operand(kind, word, wide.is_some(), variables))
                    })
                    .collect();
                let addresses = self.code.instruction(entry, wide.is_some(), &values);
                let callee = entry
                    .operands
                    .iter()
                    .position(|&kind| kind == Operand::Method);
                self.calls.extend(
                    callee.map(|position| (addresses[position], values[position].1 as usize)),
                );
            }
            Some(_) => {}
            None => {
                let error =
                    unknown_word(&mut self.report, "instruction", head, self.set.mnemonics());
                let table = "if your course added it in `ijvm.conf`, name that file with `--spec`";
                match comment_hint(head.text, Some("//")) {
                    Some(hint) => error.hint(hint),
                    None if added_meaning(head.text).is_some() => error.hint(table),
                    None => error.or_hint(table),
                }
            }
        }
        None
    }

    fn print(&mut self, head: Word<'a>, given: &[Word<'a>]) {
        let span = head.span_through(given);
        let text = match given {
            [text] => literal::string(*text),
            _ => Err(Diagnostic::error(
                crate::source::codes::UNSORTED,
                span,
                "`#print` takes one text in double quotes",
            )),
        };
        match (text, self.set.named("BIPUSH").zip(self.set.named("OUT"))) {
            (Ok(bytes), Some((push, out))) => bytes.into_iter().for_each(|byte| {
                self.code.statement(span);
                self.code.instruction(push, false, &[(head, byte.into())]);
                self.code.instruction(out, false, &[]);
            }),
            (Err(error), _) => _ = self.report.add(error),
            (_, None) => self
                .report
                .error(
                    crate::source::codes::UNSORTED,
                    span,
                    "`#print` needs BIPUSH and OUT",
                )
                .hint("add them to the instruction table"),
        }
    }

    fn operand(
        &mut self,
        kind: Operand,
        word: Word,
        is_wide: bool,
        variables: &mut Variables,
    ) -> i64 {
        let by_number = literal::number(word).is_ok();
        let index = match kind {
            Operand::Label => None,
            Operand::Local | Operand::WideLocal => {
                let diagnosis = by_number
                    .then(|| "a variable goes by its name here, never by its number".into())
                    .or(word
                        .text
                        .ends_with(',')
                        .then(|| "leave out the comma: blanks separate operands".into()));
                let number = variables.names.resolve(
                    word,
                    &mut self.report,
                    diagnosis,
                    "declare it in this method's `.var` block",
                );
                let slot = number.map(|number| variables.first_slot + number);
                if let Some(slot @ 256..) = slot.filter(|_| !is_wide) {
                    let message = format!(
                        "`{}` is variable {slot}, and one byte reaches only 255",
                        clip(word.text)
                    );
                    self.report
                        .error(crate::source::codes::UNSORTED, word.span, message)
                        .hint("write WIDE before this instruction");
                }
                slot
            }
            Operand::Method => self.methods.resolve(
                word,
                &mut self.report,
                None,
                "define it with `.method name()`",
            ),
            Operand::Constant if let Some(text) = word.text.strip_prefix('=') => {
                let value = self.word_value(Word { text, ..word });
                Some(self.add_to_pool(value, None))
            }
            Operand::Constant if word.is("objref") && self.constants.get(word.text).is_none() => {
                let index = self
                    .implicit_objref
                    .unwrap_or_else(|| self.add_to_pool(0, Some(word.text)));
                Some(*self.implicit_objref.insert(index))
            }
            Operand::Constant => {
                let diagnosis = by_number.then(|| {
                    format!(
                        "declare it in the `.constant` block, or write `={}`",
                        clip(word.text)
                    )
                });
                self.constants.resolve(
                    word,
                    &mut self.report,
                    diagnosis,
                    "declare it in the `.constant` block",
                )
            }
            _ => return self.byte_value(word),
        };
        index.unwrap_or(0) as i64
    }

    fn number(&mut self, word: Word) -> i64 {
        literal::number(word)
            .map_err(|error| self.report.add(error))
            .unwrap_or(0)
    }

    fn byte_value(&mut self, word: Word) -> i64 {
        let value = self.number(word);
        let hint = "a byte holds -128 to 127: push a larger number with LDC_W and a constant";
        if !(-255..=255).contains(&value) {
            self.report
                .error(
                    crate::source::codes::UNSORTED,
                    word.span,
                    format!("`{}` doesn't fit in a byte", clip(word.text)),
                )
                .hint(hint);
        } else if i8::try_from(value).is_err() {
            self.report
                .warning(
                    crate::source::codes::UNSORTED,
                    word.span,
                    format!("{value} is cut to a byte, which makes it {}", value as i8),
                )
                .hint(hint);
        }
        value
    }

    fn word_value(&mut self, word: Word) -> i32 {
        let value = self.number(word);
        if value.unsigned_abs() > u32::MAX.into() {
            self.report.error(
                crate::source::codes::UNSORTED,
                word.span,
                format!("`{}` doesn't fit in 32 bits", clip(word.text)),
            );
        }
        value as i32
    }
}
