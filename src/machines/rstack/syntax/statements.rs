//! From a `line` of the grammar to a [`Statement`].

use super::lines::{Item, Malformed, Node, Rule, content, listed_words, parts};
use super::literals::{count, literal};
use super::{Call, Statement, StatementKind, Transfer};
use crate::machines::common::Word;
use crate::machines::common::spelling::{check_operand_count, comment_hint, unknown_word};
use crate::machines::rstack::datum::Type;
use crate::machines::rstack::op::Op;
use crate::source::words::clip;
use crate::source::{Report, Source, codes};

/// How each statement is written, for the errors about one that isn't.
const USAGES: &[&str] = &[
    "subr count name",
    "decl name type",
    "lab name",
    "ret",
    "retr variable",
    "call count subroutine",
    "callr count result subroutine",
    "jmp label",
    "jmpc label",
    "pushi number",
    "pushs number",
    "pushf number",
    "pushv variable",
    "popv variable",
    "popm count",
    "peek variable offset",
    "poke offset variable",
    "printi number",
    "prints number",
    "printf number",
    "printc character",
    "printv variable",
    "add",
    "sub",
    "mul",
    "div",
    "swp",
    "cmpe",
    "cmplt",
    "cmpgt",
];

/// The word that each statement starts with.
pub fn keywords() -> impl Iterator<Item = &'static str> + Clone {
    USAGES.iter().map(|usage| keyword_of(usage))
}

fn keyword_of(usage: &str) -> &str {
    match usage.split_once(' ') {
        Some((keyword, _)) => keyword,
        None => usage,
    }
}

/// The statement on a line, if there is one. Its mistakes of syntax are reported.
pub fn parse_statement<'a>(
    line: Item<'a>,
    source: &'a Source,
    report: &mut Report,
) -> Option<Statement<'a>> {
    let node = content(line, report)?;
    let kind = if node.rule() == Rule::malformed {
        let line = Malformed::new(&node, source, report);
        malformed(&line, report)
    } else {
        well_formed(&node, source, report)
    };
    Some(Statement {
        span: node.span(),
        kind,
    })
}

fn well_formed<'a>(node: &Node<'a>, source: &'a Source, report: &mut Report) -> StatementKind<'a> {
    let parts = parts(node, report);
    match node.rule() {
        Rule::subr => StatementKind::Subr {
            count: count(&parts[0], report),
            name: new_name(&parts[1], report),
        },
        Rule::decl => declaration(&parts[0], &parts[1], report),
        Rule::lab => StatementKind::Lab(new_name(&parts[0], report)),
        Rule::jmp => StatementKind::Jmp(parts[0].word()),
        Rule::jmpc => StatementKind::Jmpc(parts[0].word()),
        Rule::call => StatementKind::Call(Call {
            count: count(&parts[0], report),
            result: None,
            arguments: listed_words(&parts[1], source, report),
            subroutine: parts[2].word(),
        }),
        Rule::callr => StatementKind::Call(Call {
            count: count(&parts[0], report),
            result: Some(parts[1].word()),
            arguments: listed_words(&parts[2], source, report),
            subroutine: parts[3].word(),
        }),
        Rule::retr => StatementKind::Retr(parts[0].word()),
        Rule::ret => StatementKind::Ret,
        Rule::push => StatementKind::Push(literal(&parts[0])),
        Rule::pushv => StatementKind::PushV(parts[0].word()),
        Rule::popv => StatementKind::PopV(parts[0].word()),
        Rule::popm => StatementKind::PopM(literal(&parts[0])),
        Rule::peek => StatementKind::Peek(Transfer {
            variable: parts[0].word(),
            offset: literal(&parts[1]),
        }),
        Rule::poke => StatementKind::Poke(Transfer {
            offset: literal(&parts[0]),
            variable: parts[1].word(),
        }),
        Rule::print => StatementKind::Print(literal(&parts[0])),
        Rule::printv => StatementKind::PrintV(parts[0].word()),
        Rule::operation => {
            let op = Op::named(node.text()).expect("every `operation` has an opcode");
            StatementKind::Operation(op.kind)
        }
        rule => unreachable!("{rule:?} is no statement"),
    }
}

/// A name that is being defined. A bad one is reported but kept, so that its uses are no errors.
fn new_name<'a>(node: &Node<'a>, report: &mut Report) -> Word<'a> {
    if node.rule() != Rule::name {
        let message = format!("`{}` can't be a name", clip(node.text()));
        let error = report.error(codes::BAD_NAME, node.span(), message);
        error.hint("a name starts with a letter and goes on with letters, digits and `_`");
    }
    node.word()
}

fn declaration<'a>(first: &Node<'a>, second: &Node<'a>, report: &mut Report) -> StatementKind<'a> {
    if second.rule() == Rule::variable_type {
        return StatementKind::Decl {
            name: new_name(first, report),
            of_type: variable_type(second.text()).expect("the grammar names real types"),
        };
    }
    if let Some(of_type) = variable_type(first.text()) {
        let hint = format!("write `decl {} {}`", clip(second.text()), first.text());
        let message = "the type comes after the name";
        let error = report.error(codes::BAD_OPERAND, first.span(), message);
        error.hint(hint);
        return StatementKind::Decl {
            name: second.word(),
            of_type,
        };
    }
    let message = format!("a variable can't have the type `{}`", clip(second.text()));
    let error = report.error(codes::BAD_OPERAND, second.span(), message);
    error.hint("write `decl name int`, or short or float");
    StatementKind::Decl {
        name: new_name(first, report),
        of_type: Type::Int,
    }
}

fn variable_type(name: &str) -> Option<Type> {
    let mut types = [Type::Short, Type::Int, Type::Float].into_iter();
    types.find(|of_type| of_type.name() == name)
}

/// Any word fits any operand's place, so a known keyword has the wrong number of them.
fn malformed<'a>(line: &Malformed<'a>, report: &mut Report) -> StatementKind<'a> {
    let mut usages = USAGES.iter();
    let Some(usage) = usages.find(|usage| keyword_of(usage) == line.head.text) else {
        report_unknown(line.head, report);
        return StatementKind::Malformed;
    };
    check_operand_count(report, line.head, &line.operands, usage, Some("//"));
    salvage(line)
}

/// The name that a malformed line is meant to define, so that its uses are no errors.
fn salvage<'a>(line: &Malformed<'a>) -> StatementKind<'a> {
    let is_name = |word: &&Word| {
        let is_number = word.text.starts_with(|first: char| first.is_ascii_digit());
        !is_number && variable_type(word.text).is_none()
    };
    let Some(&name) = line.operands.iter().find(is_name) else {
        return StatementKind::Malformed;
    };
    match line.head.text {
        "subr" => StatementKind::Subr { count: None, name },
        "decl" => StatementKind::Decl {
            name,
            of_type: Type::Int,
        },
        "lab" => StatementKind::Lab(name),
        _ => StatementKind::Malformed,
    }
}

fn report_unknown(head: Word, report: &mut Report) {
    let error = unknown_word(report, "statement", head, keywords());
    if head.text == "pushc" {
        error.hint("a char can only be printed, with `printc`");
    } else if let Some(label) = head.text.strip_suffix(':') {
        error.hint(format!(
            "if this is a label, write it as `lab {}`",
            clip(label)
        ));
    } else if let Some(hint) = comment_hint(head.text, Some("//")) {
        error.hint(hint);
    }
}
