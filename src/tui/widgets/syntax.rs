//! Colours for one line of any machine's source. It goes by shape, so it works on a broken file too.

use ratatui::style::Style;
use unicode_segmentation::UnicodeSegmentation;

use super::row::{PLAIN, Row, width_of};
use crate::model::Listing;
use crate::source::Line;
use crate::tui::settings::{Role, Theme};

const TAB_STOP: usize = 4;
const PUNCTUATION: [char; 6] = ['(', ')', ',', '=', ':', ';'];

/// More of a line than any screen shows.
const MAX_BYTES: usize = 1000;
const MAX_MNEMONICS: usize = 100;

/// Turns lines of source into rows.
pub struct Highlighter<'a> {
    pub theme: &'a Theme,
    /// What starts a comment.
    pub comment: Option<&'a str>,
    /// Text to mark wherever it occurs, in any case.
    pub sought: &'a str,
}

/// A word, a string, a comment, a sign or some blanks.
struct Token {
    role: Option<Role>,
    text: String,
}

/// The bytes of a line at which its instructions start.
pub fn mnemonic_offsets(listing: &Listing, line: Line) -> Vec<usize> {
    let line_start = listing.source.line_span(line).start;
    let instructions = listing.instructions_on(line).iter().take(MAX_MNEMONICS);
    instructions
        .map(|&id| listing.site(id).span.start - line_start)
        .collect()
}

impl Highlighter<'_> {
    /// A line with mnemonics at these bytes, made as narrow as `room` if its blanks allow that.
    pub fn row(&self, line: &str, mnemonics: &[usize], room: usize) -> Row {
        let line = &line[..line.floor_char_boundary(MAX_BYTES)];
        let mut tokens = self.tokens(line, mnemonics);
        squeeze(&mut tokens, room);
        let mut row = Row::default();
        for token in &tokens {
            let style = token.role.map_or(PLAIN, |role| self.theme[role]);
            self.push_with_matches(&mut row, &token.text, style);
        }
        row
    }

    fn tokens(&self, line: &str, mnemonics: &[usize]) -> Vec<Token> {
        let mut tokens = Vec::new();
        let mut offset = 0;
        let mut column = 0;
        while offset < line.len() {
            let token = self.first_token(&line[offset..], mnemonics.contains(&offset));
            offset += token.text.len();
            let text = with_plain_blanks(&token.text, column);
            column += width_of(&text);
            tokens.push(Token { text, ..token });
        }
        tokens
    }

    fn first_token(&self, text: &str, is_mnemonic: bool) -> Token {
        let token = |role, length: usize| Token {
            role,
            text: text[..length].into(),
        };
        let first = text.chars().next().expect("some of the line is left");
        if self.starts_comment(text) {
            return token(Some(Role::Comment), text.len());
        }
        if first.is_whitespace() {
            return token(None, text.len() - text.trim_start().len());
        }
        if first == '"' || first == '\'' {
            let closing_quote = text[1..].find(first);
            return token(
                Some(Role::Text),
                closing_quote.map_or(text.len(), |at| at + 2),
            );
        }
        if PUNCTUATION.contains(&first) {
            return token(None, 1);
        }
        let length = self.word_length(text);
        let is_label = text[length..].starts_with(':');
        let role = match first {
            _ if is_mnemonic => Some(Role::Mnemonic),
            _ if is_label => Some(Role::Label),
            '.' => Some(Role::Directive),
            '0'..='9' | '-' | '+' => Some(Role::Number),
            _ => None,
        };
        token(role, length + usize::from(is_label))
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

    fn push_with_matches(&self, row: &mut Row, text: &str, style: Style) {
        let mut done = 0;
        if !self.sought.is_empty() {
            let sought = self.sought.to_ascii_lowercase();
            for (start, _) in text.to_ascii_lowercase().match_indices(&sought) {
                row.push(&text[done..start], style);
                done = start + sought.len();
                row.push(&text[start..done], self.theme[Role::Match]);
            }
        }
        row.push(&text[done..], style);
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

/// Narrows the gaps of a line that is too wide: that before its comment first, its indentation last.
fn squeeze(tokens: &mut [Token], room: usize) {
    let has_comment = tokens
        .last()
        .is_some_and(|last| last.role == Some(Role::Comment));
    let code_length = tokens.len() - usize::from(has_comment);
    for index in (0..code_length).rev() {
        if !tokens[index].text.trim().is_empty() {
            continue;
        }
        // Only the gap before it gives way for a comment.
        let is_before_comment = index + 1 == code_length;
        let measured = if is_before_comment {
            tokens.len()
        } else {
            code_length
        };
        let width: usize = tokens[..measured]
            .iter()
            .map(|token| width_of(&token.text))
            .sum();
        let excess = width.saturating_sub(room);
        let gap = &mut tokens[index].text;
        gap.truncate(gap.len().saturating_sub(excess).max(1));
    }
}
