//! From the course's source language to the course compiler's bytes.

use std::collections::BTreeMap;

use pest_derive::Parser;

use super::code::{Compiled, START_UP, Subroutine, Text};
use super::datum::{Datum, TYPES, Type};
use super::op::{Kind, OPCODES, Op};
use super::raw;
use crate::machines::common::spelling::{check_operand_count, comment_hint, unknown_word};
use crate::machines::common::{Case, Names, Word, parse};
use crate::source::words::{clip, count};
use crate::source::{Diagnostic, Place, Rejection, Report, Source, Span};

#[derive(Parser)]
#[grammar = "../grammar/common.pest"]
#[grammar = "../grammar/rstack.pest"]
struct Grammar;

#[rustfmt::skip]
const USAGES: &[&str] = &[
    "subr count name", "decl name type", "lab name", "ret", "retr variable", "call count subroutine",
    "callr count result subroutine", "jmp label", "jmpc label", "pushi number", "pushs number", "pushf number",
    "pushv variable", "popv variable", "popm count", "peek variable offset", "poke offset variable",
    "printi number", "prints number", "printf number", "printc character", "printv variable",
    "add", "sub", "mul", "div", "swp", "cmpe", "cmplt", "cmpgt",
];

pub fn statement_names() -> impl Iterator<Item = &'static str> + Clone {
    USAGES.iter().filter_map(|usage| usage.split(' ').next())
}

struct Compiler<'a> {
    source: &'a Source,
    bytes: Vec<u8>,
    statements: BTreeMap<usize, Span>,
    subroutine_names: Names<'a>,
    subroutines: Vec<Subroutine>,
    scope: Scope<'a>,
    /// Where an address goes, the subroutine that it is of, and how many arguments the call gives.
    calls: Vec<(usize, Word<'a>, usize)>,
    report: Report,
    lints: Vec<Diagnostic>,
}

struct Scope<'a> {
    variables: Names<'a>,
    types: Vec<Type>,
    labels: Names<'a>,
    jumps: Vec<(usize, Word<'a>)>,
    has_code: bool,
}

impl Scope<'_> {
    fn new() -> Self {
        let (variables, labels) = (
            Names::new("variable", Case::Matters),
            Names::new("label", Case::Matters),
        );
        Self {
            variables,
            types: Vec::new(),
            labels,
            jumps: Vec::new(),
            has_code: false,
        }
    }
}

pub fn compile(source: Source) -> Result<Compiled, Rejection> {
    let mut report = Report::default();
    let statements = parse::<Grammar, _>(Rule::program, &source, &mut report)
        .filter(|pair| pair.as_rule() == Rule::statement);
    let lines: Vec<Vec<Word>> = statements
        .map(|pair| pair.into_inner().map(Word::from).collect())
        .collect();
    let (bytes, statements, subroutines, calls, lints) = Default::default();
    let subroutine_names = Names::new("subroutine", Case::Matters);
    let mut compiler = Compiler {
        source: &source,
        bytes,
        statements,
        subroutine_names,
        subroutines,
        scope: Scope::new(),
        calls,
        report,
        lints,
    };
    let is_bytecode = lines
        .first()
        .is_some_and(|words| words[0].text == raw::DIRECTIVE);
    if is_bytecode {
        compiler.bytecode(&lines[1..])
    } else {
        compiler.program(&lines)
    }

    let Compiler {
        bytes,
        statements,
        subroutines,
        report,
        lints,
        ..
    } = compiler;
    report.finish(&source)?;
    Ok(Compiled {
        bytes,
        source,
        text: if is_bytecode {
            Text::Bytecode
        } else {
            Text::Statements
        },
        statements,
        subroutines,
        lints,
    })
}

impl<'a> Compiler<'a> {
    fn bytecode(&mut self, lines: &[Vec<Word>]) {
        for (span, bytes) in lines
            .iter()
            .filter_map(|words| raw::assemble_line(words, &mut self.report))
        {
            self.statements.insert(self.bytes.len(), span);
            self.bytes.extend(bytes);
        }
        self.subroutines = raw::find_subroutines(&self.bytes);
    }

    fn program(&mut self, lines: &[Vec<Word<'a>>]) {
        let first = lines.first().map(|words| {
            (
                words[0].span_through(words),
                words.iter().map(|word| word.text).eq(["subr", "0", "main"]),
            )
        });
        if !first.is_some_and(|(_, is_main)| is_main) {
            let place = first.map_or(Place::WholeFile, |(span, _)| span.into());
            self.report
                .error(
                    crate::source::codes::UNSORTED,
                    place,
                    "a program starts with `subr 0 main`",
                )
                .hint("put main first, and the other subroutines after it");
        }
        self.statements
            .insert(0, first.map(|(span, _)| span).unwrap_or_default());
        self.bytes.extend(START_UP);
        for words in lines {
            let (start, span) = (self.bytes.len(), words[0].span_through(words));
            self.statement(words[0], &words[1..]);
            if self.bytes.len() > start {
                self.statements.insert(start, span);
            }
        }
        self.close_subroutine();
        for (at, name, given) in std::mem::take(&mut self.calls) {
            let Some(index) = self.subroutine_names.resolve(
                name,
                &mut self.report,
                None,
                "define it with `subr`",
            ) else {
                continue;
            };
            let Subroutine {
                entry, arguments, ..
            } = self.subroutines[index];
            if arguments != given {
                self.report.error(
                    crate::source::codes::UNSORTED,
                    name.span,
                    format!(
                        "`{}` takes {}, and this call gives {given}",
                        name.text,
                        count(arguments, "argument")
                    ),
                );
            }
            self.patch(at, entry);
        }
    }

    fn statement(&mut self, head: Word<'a>, operands: &[Word<'a>]) -> Option<()> {
        let Some(usage) = USAGES
            .iter()
            .find(|usage| usage.split(' ').next() == Some(head.text))
        else {
            let error = unknown_word(&mut self.report, "statement", head, statement_names());
            let instead =
                (head.text == "pushc").then(|| "a char can only be printed, with `printc`".into());
            let instead = instead.or(head
                .text
                .strip_suffix(':')
                .map(|label| format!("write a label as `lab {}`", clip(label))));
            error.hint = instead
                .or_else(|| comment_hint(head.text, Some("//")))
                .or(error.hint.take());
            return None;
        };
        if let Some(comment) = operands.iter().find(|word| word.text.starts_with("//")) {
            self.report
                .error(
                    crate::source::codes::UNSORTED,
                    comment.span,
                    "a comment needs a line of its own",
                )
                .hint("move it above the statement");
            return None;
        }
        let is_whole_call =
            head.text.starts_with("call") && operands.len() >= usage.split(' ').count() - 1;
        (is_whole_call || check_operand_count(&mut self.report, head, operands, usage, Some("//")))
            .then_some(())?;
        match head.text {
            "subr" => return self.subroutine(operands[0], operands[1]),
            _ if self.subroutines.is_empty() => return None,
            "decl" if type_named(operands[0]).is_some() && type_named(operands[1]).is_none() => {
                let hint = format!(
                    "write `decl {} {}`",
                    clip(operands[1].text),
                    operands[0].text
                );
                self.report
                    .error(
                        crate::source::codes::UNSORTED,
                        operands[0].span,
                        "the type comes after the name",
                    )
                    .hint(hint);
                return self.declare(head, operands[1], operands[0]);
            }
            "decl" => return self.declare(head, operands[0], operands[1]),
            _ => self.scope.has_code = true,
        }
        let own_type = TYPES
            .into_iter()
            .find(|of_type| head.text.ends_with(&of_type.name()[..1]))
            .unwrap_or(Type::Int);
        match head.text {
            "lab" => {
                self.check_name(
                    operands[0],
                    self.scope.variables.get(operands[0].text).is_some(),
                );
                self.scope
                    .labels
                    .define(operands[0], self.source, &mut self.report);
                self.subroutines
                    .last_mut()?
                    .labels
                    .push((operands[0].text.into(), self.bytes.len()));
            }
            "pushi" | "pushs" | "pushf" => self.push_literal(own_type, operands[0])?,
            "printi" | "prints" | "printf" | "printc" => {
                self.push_literal(own_type, operands[0])?;
                self.emit(Op::new(Kind::Print, own_type));
            }
            "pushv" => drop(self.push_variable(operands[0])?),
            "printv" => {
                let of_type = self.push_variable(operands[0])?;
                self.emit(Op::new(Kind::Print, of_type));
            }
            "popv" => self.pop_variable(operands[0])?,
            "popm" => {
                self.push_literal(Type::Int, operands[0])?;
                self.emit_plain(Kind::PopM);
            }
            "jmp" | "jmpc" => {
                self.scope.jumps.push((self.bytes.len(), operands[0]));
                self.push_int(0);
                self.emit_plain(if head.text == "jmp" {
                    Kind::Jmp
                } else {
                    Kind::Jmpc
                });
            }
            "peek" | "poke" => {
                let (kind, variable) = if head.text == "peek" {
                    (Kind::Peek, 0)
                } else {
                    (Kind::Poke, 1)
                };
                let of_type = self.push_offset(operands[variable])?;
                self.push_literal(Type::Int, operands[1 - variable])?;
                self.emit(Op::new(kind, of_type));
            }
            "call" => self.call(operands[0], &operands[1..])?,
            "callr" => {
                self.call(operands[0], &operands[2..])?;
                self.pop_variable(operands[1])?;
            }
            "ret" | "retr" => {
                operands
                    .iter()
                    .try_for_each(|&result| self.push_variable(result).map(drop))?;
                self.push_int(operands.len());
                self.emit_plain(Kind::PopA);
                operands.iter().for_each(|_| self.emit_plain(Kind::Swp));
                self.emit_plain(Kind::Ret);
            }
            name => self.emit_plain(OPCODES.iter().find(|row| row.1 == name)?.2),
        }
        Some(())
    }

    fn subroutine(&mut self, count: Word, name: Word<'a>) -> Option<()> {
        self.close_subroutine();
        self.check_name(name, false);
        self.subroutine_names
            .define(name, self.source, &mut self.report);
        let (arguments, entry) = (self.count(count).unwrap_or(0), self.bytes.len());
        self.subroutines.push(Subroutine {
            name: name.text.into(),
            entry,
            arguments,
            variables: Vec::new(),
            labels: Vec::new(),
        });
        Some(())
    }

    fn close_subroutine(&mut self) {
        let mut scope = std::mem::replace(&mut self.scope, Scope::new());
        scope.variables.lint_unused(0, &mut self.lints);
        for (at, name) in scope.jumps {
            let advice = "define it with `lab`, in the same subroutine";
            if let Some((label, subroutine)) = scope
                .labels
                .resolve(name, &mut self.report, None, advice)
                .zip(self.subroutines.last())
            {
                self.patch(at, subroutine.labels[label].1);
            }
        }
    }

    fn declare(&mut self, head: Word, name: Word<'a>, type_name: Word) -> Option<()> {
        if self.scope.has_code {
            self.report
                .error(
                    crate::source::codes::UNSORTED,
                    head.span,
                    "`decl` comes before a subroutine's other statements",
                )
                .hint("move it up, to just below `subr`");
        }
        let of_type = type_named(type_name).unwrap_or_else(|| {
            self.report
                .error(
                    crate::source::codes::UNSORTED,
                    type_name.span,
                    format!("a variable can't have the type `{}`", clip(type_name.text)),
                )
                .hint("write `decl name int`, or short or float");
            Type::Int
        });
        self.check_name(name, false);
        self.scope
            .variables
            .define(name, self.source, &mut self.report);
        self.scope.types.push(of_type);
        self.emit(Op::push(Datum::new(of_type, 0)));
        self.subroutines
            .last_mut()?
            .variables
            .push((name.text.into(), self.bytes.len()));
        Some(())
    }

    /// `rest` is the arguments and then the subroutine.
    fn call(&mut self, announced: Word, rest: &[Word<'a>]) -> Option<()> {
        let (&name, arguments) = rest.split_last()?;
        let wanted = self.count(announced)?;
        if wanted != arguments.len() {
            let message = format!(
                "this call announces {}, and lists {}",
                count(wanted, "argument"),
                arguments.len()
            );
            self.report.error(crate::source::codes::UNSORTED, announced.span, message).hint("write the count, then (for callr) the result's variable, the arguments, and the subroutine last");
            return None;
        }
        let start = self.bytes.len();
        self.push_int(0);
        arguments
            .iter()
            .try_for_each(|&argument| self.push_variable(argument).map(drop))?;
        self.calls.push((self.bytes.len(), name, arguments.len()));
        self.push_int(0);
        self.push_int(arguments.len() + 1);
        self.emit_plain(Kind::Call);
        self.patch(start, self.bytes.len());
        Some(())
    }

    fn count(&mut self, word: Word) -> Option<usize> {
        let count = word.text.parse::<u16>();
        count
            .map_err(|_| {
                self.report.error(
                    crate::source::codes::UNSORTED,
                    word.span,
                    format!("`{}` is not a count of arguments", clip(word.text)),
                )
            })
            .ok()
            .map(usize::from)
    }

    fn check_name(&mut self, name: Word, is_a_variable: bool) {
        let is_letter = |character: char| character.is_ascii_alphabetic() || character == '_';
        if is_a_variable {
            self.report
                .error(
                    crate::source::codes::UNSORTED,
                    name.span,
                    format!("`{}` is a variable already", name.text),
                )
                .hint("variables and labels share their names");
        } else if !name.text.starts_with(is_letter)
            || !name
                .text
                .chars()
                .all(|c| is_letter(c) || c.is_ascii_digit())
        {
            self.report
                .error(
                    crate::source::codes::UNSORTED,
                    name.span,
                    format!("`{}` can't be a name", clip(name.text)),
                )
                .hint("a name starts with a letter and goes on with letters, digits and `_`");
        }
    }

    fn push_literal(&mut self, of_type: Type, word: Word) -> Option<()> {
        let characters: Vec<char> = word.text.chars().collect();
        let datum = match (of_type, &characters[..]) {
            (Type::Char, &[character] | &['\'', character, '\''])
                if let Ok(code) = u8::try_from(character) =>
            {
                Ok(Datum::new(of_type, code.into()))
            }
            (Type::Char, _) => Err(Diagnostic::error(
                crate::source::codes::UNSORTED,
                word.span,
                "`printc` takes exactly one character, with a code up to 255",
            )),
            _ => raw::literal(of_type, word),
        };
        let is_variable = self.scope.variables.get(word.text).is_some();
        let advised = |error: Diagnostic| {
            if is_variable {
                error.with_hint("a variable goes with `pushv` or `printv`")
            } else {
                error
            }
        };
        let datum = datum
            .map_err(|error| self.report.add(advised(error)))
            .ok()?;
        self.emit(Op::push(datum));
        Some(())
    }

    /// Returns the variable's type, as does `push_variable`.
    fn push_offset(&mut self, name: Word) -> Option<Type> {
        let is_number = name.text.parse::<f64>().is_ok();
        let diagnosis = is_number
            .then(|| "this takes a variable: put the number in one with `pushi` and `popv`".into());
        let index = self.scope.variables.resolve(
            name,
            &mut self.report,
            diagnosis,
            "declare it with `decl` in this subroutine",
        )?;
        self.push_int(self.subroutines.last()?.arguments + index);
        Some(self.scope.types[index])
    }

    fn push_variable(&mut self, name: Word) -> Option<Type> {
        self.push_offset(name)
            .inspect(|&of_type| self.emit(Op::new(Kind::PushV, of_type)))
    }

    fn pop_variable(&mut self, name: Word) -> Option<()> {
        self.push_offset(name).map(|_| self.emit_plain(Kind::PopV))
    }

    fn push_int(&mut self, value: usize) {
        self.emit(Op::push(Datum::new(Type::Int, value as i32)));
    }

    fn emit_plain(&mut self, kind: Kind) {
        self.emit(Op::new(kind, Type::Int));
    }

    fn emit(&mut self, op: Op) {
        self.bytes.extend(op.encode());
    }

    /// Fills in the `pushi` at an address.
    fn patch(&mut self, at: usize, value: usize) {
        self.bytes[at + 1..at + 5].copy_from_slice(&(value as u32).to_le_bytes());
    }
}

/// A variable can't be a char.
fn type_named(word: Word) -> Option<Type> {
    TYPES[1..]
        .iter()
        .copied()
        .find(|of_type| of_type.name() == word.text)
}
