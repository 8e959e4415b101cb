//! The program's output, with a cursor that can ask who printed a character.

mod wrap;

use self::wrap::{Glyph, LONGEST_LINE, locate, rows_around};
use super::Canvas;
use crate::timeline::Timeline;
use crate::tui::settings::{Role, Theme};
use crate::tui::widgets::row::{PLAIN, Row};
use crate::tui::workspace::targets::Target;

const READ_BYTES_SHOWN: usize = 10;
const UNREAD_BYTES_SHOWN: usize = 40;

/// What has been printed.
#[derive(Clone, Copy)]
pub struct Printed<'a> {
    pub bytes: &'a [u8],
    /// How many of them the program printed itself, before what its course's tool adds at the end.
    pub own_length: usize,
}

impl<'a> Printed<'a> {
    /// Up to the present.
    pub fn of(timeline: &'a Timeline) -> Self {
        Self {
            bytes: timeline.output(),
            own_length: timeline.present().cursor.output,
        }
    }

    /// The program's own last byte, or else the tool's.
    fn last_own(self) -> Option<usize> {
        self.own_length
            .checked_sub(1)
            .or(self.bytes.len().checked_sub(1))
    }

    /// As [`Printed::last_own`], but no blank, if such a byte is near.
    fn last_visible(self) -> Option<usize> {
        let mut nearby = (0..=self.last_own()?).rev().take(LONGEST_LINE);
        nearby.find(|&offset| !self.bytes[offset].is_ascii_whitespace())
    }
}

/// Where the user is looking in the output.
#[derive(Default)]
pub struct OutputPane {
    /// A byte of the output, or `None` to follow its end.
    cursor: Option<usize>,
    /// As it was last drawn.
    width: usize,
}

impl OutputPane {
    /// Goes back to following the end.
    pub fn follow(&mut self) {
        self.cursor = None;
    }

    /// The cursor's byte. It rests on the last character that can be seen, until it is moved.
    pub fn cursor(&self, printed: Printed) -> Option<usize> {
        let last = printed.bytes.len().checked_sub(1)?;
        let cursor = self.cursor.or_else(|| printed.last_visible());
        Some(cursor.unwrap_or(last).min(last))
    }

    /// Moves the cursor down by some rows, or up if the number is negative.
    pub fn move_cursor(&mut self, printed: Printed, distance: isize) {
        let Some(offset) = self.cursor(printed) else {
            return;
        };
        let rows = rows_around(printed.bytes, offset, self.width, distance.unsigned_abs());
        let from = locate(&rows, offset);
        let row = &rows[from.row.saturating_add_signed(distance).min(rows.len() - 1)];
        let last_visible = row.iter().rposition(|glyph| !glyph.is_line_break());
        let index = from.index.min(last_visible.unwrap_or(0));
        self.cursor = Some(row[index].offset);
    }

    /// Moves the cursor right by some characters, or left if the number is negative.
    pub fn move_sideways(&mut self, printed: Printed, distance: isize) {
        let Some(offset) = self.cursor(printed) else {
            return;
        };
        let glyphs = rows_around(printed.bytes, offset, self.width, 1).concat();
        let from = glyphs.partition_point(|glyph| glyph.offset <= offset) - 1;
        let index = from.saturating_add_signed(distance).min(glyphs.len() - 1);
        self.cursor = Some(glyphs[index].offset);
    }

    /// Draws the rows around the cursor, or the last ones.
    pub fn draw(&mut self, printed: Printed, canvas: &mut Canvas) {
        self.width = canvas.width();
        let shows_cursor = canvas.is_focused || self.cursor.is_some();
        let anchor = if shows_cursor {
            self.cursor(printed)
        } else {
            printed.last_own()
        };
        let Some(anchor) = anchor else {
            return;
        };
        let height = canvas.height();
        let rows = rows_around(printed.bytes, anchor, self.width, height);
        let spot = locate(&rows, anchor);
        let rows_above = if shows_cursor {
            height / 2
        } else {
            // A long closing text must not push the program's own output out of view.
            height.saturating_sub(1 + height.div_ceil(3))
        };
        let first = spot
            .row
            .saturating_sub(rows_above)
            .min(rows.len().saturating_sub(height));
        let cursor = shows_cursor.then(|| rows[spot.row][spot.index].offset);
        for (index, glyphs) in rows[first..].iter().take(height).enumerate() {
            draw_row(glyphs, cursor, index, canvas);
        }
    }
}

fn draw_row(glyphs: &[Glyph], cursor: Option<usize>, index: usize, canvas: &mut Canvas) {
    let mut row = Row::default();
    for glyph in glyphs {
        let column = row.width();
        let has_cursor = cursor == Some(glyph.offset);
        let style = if has_cursor {
            canvas.theme[Role::Cursor]
        } else {
            PLAIN
        };
        if has_cursor && glyph.is_line_break() && column < canvas.width() {
            row.push("⏎", style);
        } else {
            row.push(glyph.shown_at(column), style);
        }
        canvas.target_columns(
            index,
            column,
            row.width() - column,
            Target::Output(glyph.offset),
        );
    }
    canvas.put(index, row);
}

/// The last of the input that has been read, and the first of what hasn't.
pub fn input_caption(timeline: &Timeline, theme: &Theme) -> Row {
    let (read, unread) = timeline.input().split_at(timeline.present().cursor.input);
    let shown = |bytes: &[u8]| String::from_utf8_lossy(bytes).replace('\n', "⏎");
    let mut row = Row::default();
    if !read.is_empty() {
        let cut = read.len().saturating_sub(READ_BYTES_SHOWN);
        row.push(if cut > 0 { "read …" } else { "read " }, theme[Role::Faint]);
        row.push(shown(&read[cut..]), PLAIN);
    }
    if !unread.is_empty() {
        row.push(
            if read.is_empty() {
                "unread "
            } else {
                "  unread "
            },
            theme[Role::Faint],
        );
        row.push(
            shown(&unread[..unread.len().min(UNREAD_BYTES_SHOWN)]),
            PLAIN,
        );
    }
    row
}
