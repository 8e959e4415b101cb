//! Splits a line of any machine's source for colouring. It goes by shape, so it works on a broken file too.

use unicode_segmentation::UnicodeSegmentation;

use super::words::width_of;

const TAB_STOP: usize = 4;
const PUNCTUATION: [char; 6] = ['(', ')', ',', '=', ':', ';'];

/// More of a line than any screen shows.
const MAX_BYTES: usize = 1000;

/// A word, a string, a comment, a sign or some blanks.
pub struct Token {
    pub kind: TokenKind,
    /// With spaces for tabs.
    pub text: String,
}

/// What a token looks like.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum TokenKind {
    Plain,
    Mnemonic,
    Directive,
    Label,
    Number,
    Text,
    Comment,
}

/// The tokens of a line that has mnemonics at these bytes. `comment` is what starts one.
pub fn tokens(line: &str, comment: Option<&str>, mnemonics: &[usize]) -> Vec<Token> {
    let line = &line[..line.floor_char_boundary(MAX_BYTES)];
    let scanner = Scanner { comment };
    let mut tokens = Vec::new();
    let mut offset = 0;
    let mut column = 0;
    while offset < line.len() {
        let token = scanner.first_token(&line[offset..], mnemonics.contains(&offset));
        offset += token.text.len();
        let text = with_plain_blanks(&token.text, column);
        column += width_of(&text);
        tokens.push(Token { text, ..token });
    }
    tokens
}

struct Scanner<'a> {
    comment: Option<&'a str>,
}

impl Scanner<'_> {
    fn first_token(&self, text: &str, is_mnemonic: bool) -> Token {
        let token = |kind, length: usize| Token {
            kind,
            text: text[..length].into(),
        };
        let first = text.chars().next().expect("some of the line is left");
        if self.starts_comment(text) {
            return token(TokenKind::Comment, text.len());
        }
        if first.is_whitespace() {
            return token(TokenKind::Plain, text.len() - text.trim_start().len());
        }
        if first == '"' || first == '\'' {
            let closing_quote = text[1..].find(first);
            return token(
                TokenKind::Text,
                closing_quote.map_or(text.len(), |at| at + 2),
            );
        }
        if PUNCTUATION.contains(&first) {
            return token(TokenKind::Plain, 1);
        }
        let length = self.word_length(text);
        let is_label = text[length..].starts_with(':');
        let kind = match first {
            _ if is_mnemonic => TokenKind::Mnemonic,
            _ if is_label => TokenKind::Label,
            '.' => TokenKind::Directive,
            '0'..='9' | '-' | '+' => TokenKind::Number,
            _ => TokenKind::Plain,
        };
        token(kind, length + usize::from(is_label))
    }

    fn word_length(&self, text: &str) -> usize {
        for (offset, character) in text.char_indices().skip(1) {
            let is_sign = character == '"' || PUNCTUATION.contains(&character);
            if is_sign || character.is_whitespace() || self.starts_comment(&text[offset..]) {
                return offset;
            }
        }
        text.len()
    }

    fn starts_comment(&self, text: &str) -> bool {
        self.comment.is_some_and(|marker| text.starts_with(marker))
    }
}

/// The text with tabs and odd blanks as spaces, for a start at this column.
fn with_plain_blanks(text: &str, mut column: usize) -> String {
    let mut plain = String::new();
    for grapheme in text.graphemes(true) {
        let start = plain.len();
        if grapheme == "\t" {
            plain += &" ".repeat(TAB_STOP - column % TAB_STOP);
        } else if grapheme.trim().is_empty() {
            plain.push(' ');
        } else {
            plain += grapheme;
        }
        column += width_of(&plain[start..]);
    }
    plain
}
