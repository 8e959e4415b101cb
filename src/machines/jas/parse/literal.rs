//! The values of numbers, characters and strings, in all the forms that the three assemblers take.

use super::{Node, Rule, matches};
use crate::machines::common::Word;
use crate::machines::common::numbers::parse_digits;
use crate::machines::jas::syntax::{Operand, OperandKind};
use crate::source::words::clip;
use crate::source::{Diagnostic, Source, Span, codes};

/// Reads one of the alternatives of the rule `operand`.
pub(super) fn operand<'a>(node: &Node<'a>) -> Operand<'a> {
    let kind = match node.rule() {
        Rule::string => OperandKind::String,
        Rule::pool_literal => OperandKind::PoolLiteral(value(&node.first_child())),
        _ => value(node).map_or(OperandKind::Name, OperandKind::Number),
    };
    Operand {
        word: node.word(),
        kind,
    }
}

fn value(node: &Node) -> Option<i64> {
    match node.rule() {
        Rule::number => Some(number(node)),
        Rule::character => match node.first_child().text().as_bytes() {
            &[printable @ b' '..=b'~'] => Some(printable.into()),
            _ => None,
        },
        _ => None,
    }
}

fn number(node: &Node) -> i64 {
    let digits = node.children().last().expect("a number ends in digits");
    let radix = match digits.rule() {
        Rule::hex => 16,
        Rule::octal => 8,
        Rule::binary => 2,
        _ => 10,
    };
    let magnitude = digits_value(&digits.text().replace('_', ""), radix);
    if node.child(Rule::minus).is_some() {
        -magnitude
    } else {
        magnitude
    }
}

fn digits_value(digits: &str, radix: u32) -> i64 {
    parse_digits(digits, radix).expect("the grammar takes only digits of the radix")
}

/// The error for a word that stands where a number should.
pub fn not_a_number(word: Word) -> Diagnostic {
    let digits = word.text.trim_start_matches(['+', '-']);
    let is_octal = digits.starts_with('0') && digits.bytes().all(|byte| byte.is_ascii_digit());
    let hint = if word.text.starts_with(r"'\n") {
        "a character has no escapes: write 10 for a line break"
    } else if word.text.starts_with('\'') {
        "quotes hold one printable ASCII character: write any other as its code"
    } else if word.text.contains(',') {
        "a number has no comma in it or after it"
    } else if is_octal {
        "after a leading 0 a number is octal, with digits 0 to 7"
    } else {
        "write decimal, hex as in 0x1F, or a character as in 'A'"
    };
    let message = format!("`{}` is not a number", clip(word.text));
    Diagnostic::error(codes::BAD_NUMBER, word.span, message).with_hint(hint)
}

/// The bytes that a string stands for, given its place with the quotes.
pub fn string_bytes(source: &Source, string: Span) -> Result<Vec<u8>, Diagnostic> {
    let error = |message: &str| Diagnostic::error(codes::BAD_STRING, string, message);
    let byte = |code: i64| {
        u8::try_from(code)
            .map_err(|_| error("this text has a character above 255, which OUT can't print"))
    };
    let between_quotes = Span::new(string.start + 1, string.end - 1);
    let mut bytes = Vec::new();
    for piece in matches(Rule::string_piece, source, between_quotes) {
        let Some(piece) = piece.children().next() else {
            let hint = r#"the usual ones are \n \t \\ \" and \x41"#;
            return Err(error("this text has an unknown escape").with_hint(hint));
        };
        match piece.rule() {
            Rule::hex_escape => bytes.push(byte(digits_value(&piece.text()[1..], 16))?),
            Rule::octal_escape => bytes.push(byte(digits_value(piece.text(), 8))?),
            Rule::letter_escape => bytes.push(control_code(piece.text())),
            _ => {
                for character in piece.text().chars() {
                    bytes.push(byte(u32::from(character).into())?);
                }
            }
        }
    }
    Ok(bytes)
}

fn control_code(letter: &str) -> u8 {
    match letter {
        "a" => 0x07,
        "b" => 0x08,
        "t" => b'\t',
        "n" => b'\n',
        "v" => 0x0B,
        "f" => 0x0C,
        "r" => b'\r',
        _ => unreachable!("the grammar has no escape `{letter}`"),
    }
}
