//! Numbers, strings and names.

use pest::Parser;

use super::{Grammar, MAX_KEPT, Node, Rule, TreeBuilder, child};
use crate::machines::common::Word;
use crate::machines::common::numbers::parse_digits;
use crate::machines::ejvm::limits::MAX_TEXT_BYTES;
use crate::machines::ejvm::syntax::{Token, TokenKind};
use crate::source::words::{clip, count};
use crate::source::{Report, Span, codes};

/// Whether source could use this text as a name.
pub fn is_name(text: &str) -> bool {
    Grammar::parse(Rule::name, text).is_ok_and(|name| name.as_str() == text)
}

/// The value of a token that has to be a number. Anything else is reported.
pub fn number(token: Token, report: &mut Report) -> Option<i16> {
    let code = match token.kind {
        TokenKind::Number(value) => return Some(value),
        TokenKind::HugeNumber => codes::OUT_OF_RANGE,
        TokenKind::String | TokenKind::Name | TokenKind::Other => codes::BAD_NUMBER,
    };
    let Word { text, span } = token.word;
    let message = format!(
        "`{}` is not a number from -32768 to 32767, or in hex up to 0xFFFF",
        clip(text)
    );
    report.error(code, span, message).hint(number_hint(text));
    None
}

fn number_hint(text: &str) -> String {
    let start: Vec<char> = text.chars().take(4).collect();
    let ['\'' | '"', character, '\'' | '"'] = start[..] else {
        return "eJVM's values are whole numbers of 16 bits".into();
    };
    match u32::from(character) {
        code @ ..=0x7FFF => format!("write a character as its code: {code}"),
        code @ ..=0xFFFF => format!("write a character as its code: 0x{code:X}"),
        _ => "this character takes two values, the halves of its UTF-16 pair".into(),
    }
}

/// A node that matched one word.
pub(super) fn token<'a>(node: &Node<'a>) -> Token<'a> {
    let kind = match node.rule() {
        Rule::number => number_kind(node),
        Rule::string => TokenKind::String,
        Rule::name => TokenKind::Name,
        _ => TokenKind::Other,
    };
    Token {
        word: node.word(),
        kind,
    }
}

fn number_kind(number: &Node) -> TokenKind {
    let hexadecimal = number.child(Rule::hexadecimal);
    let magnitude = match &hexadecimal {
        Some(digits) => parse_digits(digits.text(), 16),
        None => parse_digits(child(number, Rule::decimal).text(), 10),
    };
    let mut value = magnitude.expect("the grammar allows only digits");
    if number.child(Rule::minus).is_some() {
        value = -value;
    }
    if let Ok(value) = i16::try_from(value) {
        TokenKind::Number(value)
    } else if hexadecimal.is_some()
        && let Ok(bits) = u16::try_from(value)
    {
        TokenKind::Number(bits.cast_signed())
    } else {
        TokenKind::HugeNumber
    }
}

impl<'a> TreeBuilder<'a, '_> {
    /// The words of a stretch of one line.
    pub(super) fn tokens(&mut self, span: Span) -> Vec<Token<'a>> {
        let mut tokens = Vec::new();
        let mut is_too_long = false;
        self.for_each(Rule::token, span, |_, node| {
            if tokens.len() < MAX_KEPT {
                tokens.push(token(&node));
            } else {
                is_too_long = true;
            }
        });
        if is_too_long {
            let message = format!("this line has more than {}", count(MAX_KEPT, "word"));
            self.report.error(codes::LIMIT_EXCEEDED, span, message);
            self.program.is_cut_short = true;
        }
        tokens
    }

    /// Checks a name at the place where it is defined.
    pub(super) fn new_name(&mut self, token: Token<'a>) -> Word<'a> {
        let name = token.word;
        if token.kind != TokenKind::Name {
            let message = format!("`{}` can't be a name", clip(name.text));
            self.report
                .error(codes::BAD_NAME, name.span, message)
                .hint("a name starts with a letter and goes on with letters, digits and `_`");
        }
        self.check_length(name.span, name.text, "this name");
        name
    }

    /// Reports a text that an executable has no room for. `what` is how the message calls it.
    pub(super) fn check_length(&mut self, span: Span, text: &str, what: &str) {
        let size = 2 * text.encode_utf16().count();
        if size <= MAX_TEXT_BYTES {
            return;
        }
        let message =
            format!("{what} takes {size} bytes of UTF-16, and the limit is {MAX_TEXT_BYTES}");
        self.report
            .error(codes::LIMIT_EXCEEDED, span, message)
            .hint("shorten it to 127 characters, counting an emoji as two");
    }
}
