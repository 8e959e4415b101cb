//! Colours for one line of any machine's source. It goes by shape, so it works on a broken file too.

use unicode_width::UnicodeWidthChar;

use super::row::{PLAIN, Row};
use super::theme::{Role, Theme};

const TAB_STOP: usize = 4;
const MAX_BYTES: usize = 1000;

pub struct Highlighter<'a> {
    pub theme: &'a Theme,
    pub comment: Option<&'a str>,
    /// Text to mark wherever it occurs, in any case.
    pub sought: &'a str,
}

impl Highlighter<'_> {
    /// `is_mnemonic` says whether an instruction starts at a byte of the line. If the line is wider than
    /// `room`, the blanks before its comment give way, and then its indentation.
    pub fn row(&self, line: &str, room: usize, is_mnemonic: impl Fn(usize) -> bool) -> Row {
        let line = &line[..line.floor_char_boundary(MAX_BYTES)];
        let mut pieces = self.pieces(line, is_mnemonic);
        let width = |pieces: &[(Option<Role>, String)]| {
            pieces
                .iter()
                .flat_map(|piece| piece.1.chars())
                .map(|c| c.width().unwrap_or(1))
                .sum::<usize>()
        };
        let code_end = pieces
            .iter()
            .position(|piece| piece.0 == Some(Role::Comment))
            .unwrap_or(pieces.len());
        let gaps: Vec<usize> = (0..pieces.len())
            .filter(|&index| pieces[index].1.trim().is_empty())
            .collect();
        for &gap in gaps.iter().rev() {
            let measured = if gap + 1 == code_end {
                &pieces[..]
            } else {
                &pieces[..code_end]
            };
            let (excess, blanks) = (width(measured).saturating_sub(room), &mut pieces[gap].1);
            blanks.truncate(blanks.len().saturating_sub(excess).max(1));
        }
        pieces.iter().fold(Row::default(), |row, (role, text)| {
            self.with_matches(row, text, *role)
        })
    }

    fn pieces(
        &self,
        line: &str,
        is_mnemonic: impl Fn(usize) -> bool,
    ) -> Vec<(Option<Role>, String)> {
        let (mut pieces, mut rest, mut column) = (Vec::new(), line, 0);
        let starts_comment =
            |text: &str| self.comment.is_some_and(|marker| text.starts_with(marker));
        while let Some(first) = rest.chars().next() {
            let until = |is_end: &dyn Fn(usize, char) -> bool| {
                rest.char_indices()
                    .skip(1)
                    .find(|&(at, c)| is_end(at, c))
                    .map_or(rest.len(), |found| found.0)
            };
            let (role, length) = if starts_comment(rest) {
                (Some(Role::Comment), rest.len())
            } else if first.is_whitespace() {
                (None, until(&|_, next| !next.is_whitespace()))
            } else if first == '"' || first == '\'' {
                (
                    Some(Role::Text),
                    until(&|at, _| at > 1 && rest[..at].ends_with(first)),
                )
            } else if "(),=:".contains(first) {
                (None, 1)
            } else {
                let length = until(&|at, next| {
                    next.is_whitespace() || "(),=:\"".contains(next) || starts_comment(&rest[at..])
                });
                let is_label = rest[length..].starts_with(':');
                let role = match first {
                    _ if is_mnemonic(line.len() - rest.len()) => Some(Role::Mnemonic),
                    _ if is_label => Some(Role::Label),
                    '.' => Some(Role::Directive),
                    '0'..='9' | '-' | '+' => Some(Role::Number),
                    _ => None,
                };
                (role, length + usize::from(is_label))
            };
            let mut text = String::new();
            for character in rest[..length].chars() {
                let shown = if character == '\t' {
                    TAB_STOP - column % TAB_STOP
                } else {
                    1
                };
                text.extend(std::iter::repeat_n(
                    if character.is_whitespace() {
                        ' '
                    } else {
                        character
                    },
                    shown,
                ));
                column += shown;
            }
            pieces.push((role, text));
            rest = &rest[length..];
        }
        pieces
    }

    fn with_matches(&self, mut row: Row, text: &str, role: Option<Role>) -> Row {
        let (style, mut done) = (role.map_or(PLAIN, |role| self.theme[role]), 0);
        let sought = self.sought.to_ascii_lowercase();
        for (start, found) in text
            .to_ascii_lowercase()
            .match_indices(&sought)
            .filter(|_| !sought.is_empty())
        {
            row = row
                .and(&text[done..start], style)
                .and(&text[start..start + found.len()], self.theme[Role::Match]);
            done = start + found.len();
        }
        row.and(&text[done..], style)
    }
}
