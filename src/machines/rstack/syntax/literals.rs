//! The values of numbers and characters.

use super::lines::{Node, Rule};
use super::{Count, Literal};
use crate::machines::rstack::datum::{Datum, Type};
use crate::source::words::clip;
use crate::source::{Diagnostic, Report, codes};

/// Reads a node of any of the grammar's `…_literal` rules.
pub fn literal<'a>(node: &Node<'a>) -> Literal<'a> {
    let value = match node.rule() {
        Rule::char_literal => character(node),
        Rule::code_literal => integer(node, Type::Char),
        Rule::short_literal => integer(node, Type::Short),
        Rule::int_literal => integer(node, Type::Int),
        Rule::float_literal => float(node),
        rule => unreachable!("{rule:?} is no literal"),
    };
    Literal {
        word: node.word(),
        value,
    }
}

/// Reads what stands in the place of a count of arguments, and reports it if it is none.
pub fn count<'a>(node: &Node<'a>, report: &mut Report) -> Option<Count<'a>> {
    let word = node.word();
    let message = || format!("`{}` is not a count of arguments", clip(word.text));
    if node.rule() != Rule::count {
        report.error(codes::BAD_NUMBER, word.span, message());
        return None;
    }
    let Ok(value) = word.text.parse::<u16>() else {
        let error = report.error(codes::OUT_OF_RANGE, word.span, message());
        error.hint(format!("a count goes from 0 to {}", u16::MAX));
        return None;
    };
    Some(Count {
        word,
        value: value.into(),
    })
}

fn integer(node: &Node, of_type: Type) -> Result<Datum, Diagnostic> {
    let range = of_type.range().expect("only an integer type is asked for");
    let code = match node.child(Rule::integer) {
        None => codes::BAD_NUMBER,
        Some(digits) => match digits.text().parse() {
            Ok(value) if range.contains(&value) => return Ok(Datum::new(of_type, value)),
            _ => codes::OUT_OF_RANGE,
        },
    };
    let message = format!(
        "`{}` is not a whole number from {} to {}",
        clip(node.text()),
        range.start(),
        range.end()
    );
    Err(Diagnostic::error(code, node.span(), message))
}

fn float(node: &Node) -> Result<Datum, Diagnostic> {
    let Some(decimal) = node.child(Rule::decimal) else {
        let text = clip(node.text());
        let message = format!("`{text}` is not a decimal number, such as 12.5");
        return Err(Diagnostic::error(codes::BAD_NUMBER, node.span(), message));
    };
    let value = decimal.text().parse().expect("Rust reads every `decimal`");
    Ok(Datum::float(value))
}

fn character(node: &Node) -> Result<Datum, Diagnostic> {
    if let Some(written) = node.child(Rule::character)
        && let Ok(character) = written.text().parse::<char>()
        && let Ok(code) = u8::try_from(character)
    {
        return Ok(Datum::new(Type::Char, code.into()));
    }
    let message = "`printc` takes exactly one character, with a code up to 255";
    Err(Diagnostic::error(codes::BAD_NUMBER, node.span(), message))
}
