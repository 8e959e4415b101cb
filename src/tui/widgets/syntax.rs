//! Colours for one line of any machine's source.

use ratatui::style::Style;

use super::row::{PLAIN, Row, width_of};
use crate::source::tokens::{Token, TokenKind, tokens};
use crate::tui::settings::{Role, Theme};

/// Turns lines of source into rows.
pub struct Highlighter<'a> {
    pub theme: &'a Theme,
    /// What starts a comment.
    pub comment: Option<&'a str>,
    /// Text to mark wherever it occurs, in any case.
    pub sought: &'a str,
}

impl Highlighter<'_> {
    /// A line with mnemonics at these bytes, made as narrow as `room` if its blanks allow that.
    pub fn row(&self, line: &str, mnemonics: &[usize], room: usize) -> Row {
        let mut tokens = tokens(line, self.comment, mnemonics);
        squeeze(&mut tokens, room);
        let mut row = Row::default();
        for token in &tokens {
            let style = role_of(token.kind).map_or(PLAIN, |role| self.theme[role]);
            self.push_with_matches(&mut row, &token.text, style);
        }
        row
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

fn role_of(kind: TokenKind) -> Option<Role> {
    match kind {
        TokenKind::Plain => None,
        TokenKind::Mnemonic => Some(Role::Mnemonic),
        TokenKind::Directive => Some(Role::Directive),
        TokenKind::Label => Some(Role::Label),
        TokenKind::Number => Some(Role::Number),
        TokenKind::Text => Some(Role::Text),
        TokenKind::Comment => Some(Role::Comment),
    }
}

/// Narrows the gaps of a line that is too wide: that before its comment first, its indentation last.
fn squeeze(tokens: &mut [Token], room: usize) {
    let has_comment = tokens
        .last()
        .is_some_and(|last| last.kind == TokenKind::Comment);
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
