//! From syntax to an executable with its names and places.

use std::ops::RangeInclusive;

use super::image::{self, MAX_COUNT, MAX_TEXT_BYTES};
use super::parse::{self, Syntax};
use super::set;
use crate::machines::common::numbers::parse_digits;
use crate::machines::common::spelling::{check_operand_count, comment_hint, unknown_word};
use crate::machines::common::{Case, Line, MethodText, Names, Word};
use crate::machines::intvm::{
    CodeWriter, Constant, InstructionSet, Kind, Linked, Method, Module, Operand,
};
use crate::source::words::clip;
use crate::source::{Diagnostic, Place, Rejection, Report, Source, Span};

const MAX_METHOD_BYTES: usize = u16::MAX as usize;

pub fn assemble(source: Source) -> Result<Linked, Rejection> {
    let set = set::instructions();
    let mut report = Report::default();
    let mut syntax = parse::read(&source, &mut report);
    syntax
        .methods
        .sort_by_key(|method| method.name.text != "main");
    let mut assembler = Assembler {
        source: &source,
        set: &set,
        code: CodeWriter::new(
            &set,
            image::text_start(syntax.methods.len(), syntax.constants.len()),
            Case::Matters,
        ),
        constants: Names::new("constant", Case::Matters),
        errors: Names::new("error", Case::Matters),
        methods: Names::new("method", Case::Matters),
        report,
        lints: Vec::new(),
    };
    let title = assembler.title(&syntax);
    let constants = syntax
        .constants
        .iter()
        .map(|words| assembler.constant(words))
        .collect();
    let messages = syntax
        .errors
        .iter()
        .map(|words| assembler.message(words))
        .collect();
    assembler.declare_methods(&syntax.methods);
    let methods = syntax
        .methods
        .iter()
        .enumerate()
        .map(|(index, method)| assembler.method(index, method))
        .collect();
    for (names, plural) in [
        (&assembler.constants, "constants"),
        (&assembler.errors, "errors"),
        (&assembler.methods, "methods"),
    ] {
        check_count(names, plural, "a program", &mut assembler.report);
    }

    let Assembler {
        code: CodeWriter { bytes, symbols, .. },
        report,
        lints,
        ..
    } = assembler;
    let warnings = report.finish(&source)?;
    let mut module = Module {
        bytes,
        set,
        constants,
        messages,
        methods,
        main: 0,
        has_method_ends: true,
    };
    module.bytes = image::write(&title, &module, true);
    Ok(Linked {
        module,
        symbols,
        source,
        is_disassembly: false,
        warnings,
        lints,
    })
}

pub fn is_name(text: &str) -> bool {
    text.starts_with(char::is_alphabetic)
        && text
            .chars()
            .all(|c| c.is_alphanumeric() || c == '_' || is_combining(c))
}

/// macOS saves `ä` as a letter and an accent.
fn is_combining(character: char) -> bool {
    !character.is_ascii()
        && !character.is_control()
        && unicode_width::UnicodeWidthChar::width(character) == Some(0)
}

fn check_count(names: &Names, plural: &str, owner: &str, report: &mut Report) {
    if let Some(extra) = names.words().get(MAX_COUNT) {
        report.error(
            crate::source::codes::UNSORTED,
            extra.span,
            format!("too many {plural}: {owner} can have {MAX_COUNT}"),
        );
    }
}

struct Assembler<'a> {
    source: &'a Source,
    set: &'a InstructionSet,
    code: CodeWriter<'a>,
    constants: Names<'a>,
    errors: Names<'a>,
    methods: Names<'a>,
    report: Report,
    lints: Vec<Diagnostic>,
}

impl<'a> Assembler<'a> {
    fn title(&mut self, syntax: &Syntax) -> String {
        let Some(title) = syntax.title else {
            let first_line = self.source.line_span(crate::source::Line::new(1));
            self.report
                .error(
                    crate::source::codes::UNSORTED,
                    first_line,
                    "the program has no name",
                )
                .hint("start the file with `.program My Homework`");
            return String::new();
        };
        self.check_length(title.span, title.text, "the program's name");
        title.text.into()
    }

    fn constant(&mut self, words: &[Word<'a>]) -> Constant {
        self.check_name(words[0]);
        self.constants
            .define(words[0], self.source, &mut self.report);
        let value = self.declared_value(words, "a constant is a name and a number", "NEWLINE 10");
        Constant {
            value: value.map_or(0, |word| self.literal(word)) as i16 as i32,
            name: Some(words[0].text.into()),
        }
    }

    fn message(&mut self, words: &[Word<'a>]) -> (String, String) {
        let (rule, example) = (
            "an error is a name and a message in double quotes",
            "E_ZERO \"Division by zero\"",
        );
        self.check_name(words[0]);
        self.errors.define(words[0], self.source, &mut self.report);
        let mut text = "";
        if let Some(word) = self.declared_value(words, rule, example) {
            match word
                .text
                .strip_prefix('"')
                .and_then(|rest| rest.strip_suffix('"'))
            {
                Some(quoted) => text = quoted,
                None => self
                    .report
                    .error(crate::source::codes::UNSORTED, word.span, rule)
                    .hint(format!("for example `{example}`")),
            }
            self.check_length(word.span, text, "this message");
        }
        (words[0].text.into(), text.into())
    }

    fn declared_value(
        &mut self,
        words: &[Word<'a>],
        rule: &str,
        example: &str,
    ) -> Option<Word<'a>> {
        if let [_, value] = words {
            return Some(*value);
        }
        let comment = words
            .get(2)
            .and_then(|word| comment_hint(word.text, Some(";")));
        self.report
            .error(
                crate::source::codes::UNSORTED,
                words[0].span_through(words),
                rule,
            )
            .hint(comment.unwrap_or(format!("for example `{example}`")));
        None
    }

    fn declare_methods(&mut self, methods: &[MethodText<'a>]) {
        for method in methods {
            self.check_name(method.name);
            self.methods
                .define(method.name, self.source, &mut self.report);
        }
        match methods.first().filter(|method| method.name.text == "main") {
            Some(main) if let Some(parameter) = main.parameters.first() => {
                self.report
                    .error(
                        crate::source::codes::UNSORTED,
                        parameter.span,
                        "`main` can't have parameters",
                    )
                    .hint("read its input with IN");
            }
            Some(_) => {}
            None => {
                let miscased = methods
                    .iter()
                    .find(|method| method.name.is("main"))
                    .map(|method| method.name.span.into());
                self.report
                    .error(
                        crate::source::codes::UNSORTED,
                        miscased.unwrap_or(Place::WholeFile),
                        "the program has no method called `main`",
                    )
                    .hint("it starts in `.method main()`, with the name in lower case");
            }
        }
    }

    fn method(&mut self, index: usize, syntax: &MethodText<'a>) -> Method {
        let mut variables = Names::new("variable", Case::Matters);
        for &variable in syntax.parameters.iter().chain(&syntax.locals) {
            self.check_name(variable);
            variables.define(variable, self.source, &mut self.report);
        }
        check_count(
            &variables,
            "parameters and variables",
            "a method",
            &mut self.report,
        );
        let (start, name) = (self.code.address(), syntax.name);
        let mut returns = false;
        for line in &syntax.body {
            match line {
                Line::Label(label) => {
                    self.check_name(*label);
                    self.code
                        .define_label(index, *label, self.source, &mut self.report);
                }
                Line::Instruction(words) => {
                    let words =
                        self.code
                            .skip_bare_label(index, words, self.source, &mut self.report);
                    // A mistyped instruction may be the return, so it doesn't earn a second error.
                    let kind = self.instruction(words, &mut variables);
                    returns |= matches!(kind, None | Some(Kind::Return | Kind::ReturnValue));
                }
            }
        }
        self.code.resolve_jumps(&mut self.report);
        if !returns {
            self.report
                .error(
                    crate::source::codes::UNSORTED,
                    name.span,
                    format!("the method `{}` never returns", clip(name.text)),
                )
                .hint("every method needs a RETURN or an IRETURN, even one that ends with HALT");
        }
        let code = start..self.code.address();
        if code.len() > MAX_METHOD_BYTES {
            let message = format!(
                "this method has {} bytes of code, and the limit is {MAX_METHOD_BYTES}",
                code.len()
            );
            self.report
                .error(crate::source::codes::UNSORTED, name.span, message)
                .hint("split it into several methods");
        }
        variables.lint_unused(syntax.parameters.len(), &mut self.lints);
        let variable_names = variables
            .words()
            .iter()
            .map(|word| word.text.into())
            .enumerate()
            .collect();
        let (arguments, locals) = (syntax.parameters.len(), syntax.locals.len());
        Method {
            name: name.text.into(),
            header: start,
            code,
            arguments,
            locals,
            variable_names,
        }
    }

    fn instruction(&mut self, words: &[Word<'a>], variables: &mut Names) -> Option<Kind> {
        let (head, given) = (words[0], &words[1..]);
        let Some(entry) = self.set.named(head.text) else {
            unknown_word(&mut self.report, "instruction", head, self.set.mnemonics());
            return None;
        };
        if entry.meaning == Some(Kind::Abort) && given.is_empty() {
            self.report
                .error(crate::source::codes::UNSORTED, head.span, "in eJVM, ERR names the message to show")
                .hint("declare `E_OOPS \"What went wrong\"` in an `.errors` block, and write `ERR E_OOPS`");
        } else if check_operand_count(&mut self.report, head, given, &entry.usage(), Some(";")) {
            let values = entry
                .operands
                .iter()
                .zip(given)
                .map(|(&operand, &word)| (word, self.operand(operand, word, variables)));
            let values: Vec<_> = values.collect();
            self.code.statement(head.span_through(given));
            self.code.instruction(entry, false, &values);
        }
        entry.meaning
    }

    fn operand(&mut self, operand: Operand, word: Word, variables: &mut Names) -> i64 {
        let (name, report) = (word.text, &mut self.report);
        let is_number = name.starts_with(|first: char| first.is_ascii_digit() || first == '-');
        let (is_constant, is_error) = (
            self.constants.get(name).is_some(),
            self.errors.get(name).is_some(),
        );
        let misplaced = if is_number {
            Some(format!(
                "this takes a name; to push a number, write `BIPUSH {name}`"
            ))
        } else if is_constant {
            Some(format!("`{name}` is a constant, which only LDC can use"))
        } else if is_error {
            Some(format!(
                "`{name}` is an error message, which only ERR can use"
            ))
        } else {
            variables
                .get(name)
                .map(|_| format!("`{name}` is a variable: push it with `ILOAD {name}`"))
        };
        let index = match operand {
            Operand::Label => None,
            Operand::Byte | Operand::Short
                if let Some(hint) = misplaced.clone().filter(|_| !is_number) =>
            {
                report
                    .error(
                        crate::source::codes::UNSORTED,
                        word.span,
                        format!("`{name}` is not a number"),
                    )
                    .hint(hint);
                None
            }
            Operand::Byte | Operand::Short => return self.literal(word),
            Operand::Local | Operand::WideLocal => variables.resolve(
                word,
                report,
                misplaced,
                "declare it in the method's `.vars` block",
            ),
            Operand::Constant => self.constants.resolve(
                word,
                report,
                misplaced,
                "declare it in a `.constants` block",
            ),
            Operand::Message => {
                self.errors
                    .resolve(word, report, misplaced, "declare it in an `.errors` block")
            }
            Operand::Method => self.methods.resolve(
                word,
                report,
                None,
                "write the name of a `.method`, without brackets",
            ),
            Operand::Mode => ["CHAR", "NUMBER"]
                .iter()
                .position(|mode| word.is(mode))
                .or_else(|| {
                    report
                        .error(
                            crate::source::codes::UNSORTED,
                            word.span,
                            format!("unknown output mode `{}`", clip(name)),
                        )
                        .hint("write CHAR or NUMBER");
                    None
                }),
        };
        index.unwrap_or(0) as i64
    }

    fn literal(&mut self, word: Word) -> i64 {
        const DECIMAL: RangeInclusive<i64> = -32768..=32767;
        const HEX: RangeInclusive<i64> = -0x8000..=0xFFFF;
        let (sign, digits) = word
            .text
            .strip_prefix('-')
            .map_or((1, word.text), |rest| (-1, rest));
        let (magnitude, range) = match digits.strip_prefix("0x").or(digits.strip_prefix("0X")) {
            Some(hex) => (parse_digits(hex, 16), HEX),
            None => (parse_digits(digits, 10), DECIMAL),
        };
        magnitude
            .map(|magnitude| sign * magnitude)
            .filter(|value| range.contains(value))
            .unwrap_or_else(|| {
                let message = format!(
                    "`{}` is not a number from -32768 to 32767, or in hex up to 0xFFFF",
                    clip(word.text)
                );
                self.report
                    .error(crate::source::codes::UNSORTED, word.span, message)
                    .hint(match word.text.chars().collect::<Vec<_>>()[..] {
                        ['\'' | '"', character, '\'' | '"'] => {
                            format!("write a character as its code: {}", u32::from(character))
                        }
                        _ => "eJVM's values are whole numbers of 16 bits".into(),
                    });
                0
            })
    }

    fn check_name(&mut self, name: Word) {
        if !is_name(name.text) {
            self.report
                .error(
                    crate::source::codes::UNSORTED,
                    name.span,
                    format!("`{}` can't be a name", clip(name.text)),
                )
                .hint("a name starts with a letter and goes on with letters, digits and `_`");
        }
        self.check_length(name.span, name.text, "this name");
    }

    fn check_length(&mut self, span: Span, text: &str, what: &str) {
        let size = 2 * text.encode_utf16().count();
        if size > MAX_TEXT_BYTES {
            let message =
                format!("{what} takes {size} bytes of UTF-16, and the limit is {MAX_TEXT_BYTES}");
            self.report
                .error(crate::source::codes::UNSORTED, span, message)
                .hint("shorten it to 127 characters");
        }
    }
}
