//! What the output's pane shows besides the output.

use super::Printed;
use super::wrap::Glyph;
use crate::session::Difference;
use crate::tui::settings::{Role, Theme};
use crate::tui::widgets::row::{PLAIN, Row, end_of, width_of};

/// More than a pane has room for.
const BYTES_QUOTED: usize = 200;

/// The first wrong character, or the place where one is missing.
pub struct Mistake {
    /// In the output.
    pub offset: usize,
    /// What should stand from there to the end of its line. It is empty if nothing should.
    wanted: String,
}

impl Mistake {
    /// The mistake at a difference from an expected output.
    pub fn new(difference: Difference, expected: &[u8]) -> Self {
        let mut start = difference.expected_offset;
        // Two characters can differ in only their last byte.
        while start > 0
            && expected
                .get(start)
                .is_some_and(|&byte| is_continuation(byte))
        {
            start -= 1;
        }
        let rest = &expected[start..expected.len().min(start + BYTES_QUOTED)];
        let line = rest
            .split_inclusive(|&byte| byte == b'\n')
            .next()
            .unwrap_or_default();
        Self {
            offset: difference.offset,
            wanted: with_line_breaks_shown(line),
        }
    }

    /// The column to point at under a row, if the mistake is in it or just after the output's end.
    pub(super) fn column_in(&self, glyphs: &[Glyph], printed: Printed) -> Option<usize> {
        let mut column = 0;
        for glyph in glyphs {
            if glyph.holds(self.offset) {
                return Some(column);
            }
            column += width_of(&glyph.shown_at(column));
        }
        let last = glyphs.last()?;
        if self.offset < printed.bytes.len() || !last.holds(printed.bytes.len() - 1) {
            return None;
        }
        Some(if last.is_line_break() { 0 } else { column })
    }

    /// An arrow at a column, with what should stand there on the side that has room for it.
    pub(super) fn note(&self, column: usize, theme: &Theme, width: usize) -> Row {
        let arrow = Row::new("↑", theme[Role::Error]);
        let words = if self.wanted.is_empty() {
            Row::new("expected nothing more", theme[Role::Faint])
        } else {
            Row::new("expected ", theme[Role::Faint]).with(&self.wanted, theme[Role::Good])
        };
        let column = column.min(width.saturating_sub(1));
        let room_after = width.saturating_sub(column + 2);
        if words.width() <= room_after || column <= room_after {
            return Row::default()
                .padded_to(column)
                .followed_by(arrow)
                .followed_by(words.indented());
        }
        let words = words.fitted_to(column - 1).with(" ", PLAIN);
        Row::default()
            .padded_to(column - words.width())
            .followed_by(words)
            .followed_by(arrow)
    }
}

/// The output that was asked about, which stays in sight at steps before it was printed.
pub struct Quote {
    /// The output's length just after it.
    end: usize,
    /// Its line up to there.
    text: String,
}

impl Quote {
    /// Of the last that has been printed.
    pub fn of_last(output: &[u8]) -> Self {
        let tail = &output[output.len().saturating_sub(BYTES_QUOTED)..];
        let line = tail
            .split_inclusive(|&byte| byte == b'\n')
            .next_back()
            .unwrap_or_default();
        Self {
            end: output.len(),
            text: with_line_breaks_shown(line),
        }
    }

    pub(super) fn is_still_to_come(&self, printed: Printed) -> bool {
        printed.bytes.len() < self.end
    }

    pub(super) fn row(&self, theme: &Theme, width: usize) -> Row {
        let label = Row::new("later prints ", theme[Role::Faint]);
        let room = width.saturating_sub(label.width());
        label.with(end_of(&self.text, room), theme[Role::Title])
    }
}

fn is_continuation(byte: u8) -> bool {
    byte & 0xC0 == 0x80
}

/// Some bytes as text for one row.
pub(super) fn with_line_breaks_shown(bytes: &[u8]) -> String {
    String::from_utf8_lossy(bytes).replace('\n', "⏎")
}
