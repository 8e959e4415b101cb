//! The program's output, with a cursor that can ask who printed a character.

mod notes;
mod wrap;

use self::notes::with_line_breaks_shown;
pub use self::notes::{Mistake, Quote};
use self::wrap::{Glyph, LONGEST_LINE, locate, rows_around};
use super::Canvas;
use crate::commands::Debugger;
use crate::session::Standing;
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
    pub fn of(debugger: &'a Debugger) -> Self {
        Self {
            bytes: debugger.output(),
            own_length: debugger.session().timeline().present().cursor.output,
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
    /// Where the output first differs from what is expected.
    pub mistake: Option<Mistake>,
    /// What the last "why" started from.
    pub quote: Option<Quote>,
}

impl OutputPane {
    /// Goes back to following the end.
    pub fn follow(&mut self) {
        self.cursor = None;
    }

    /// Whether it has something to say besides what has been printed.
    pub fn has_note(&self) -> bool {
        self.mistake.is_some() || self.quote.is_some()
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

    /// Draws the rows around the cursor, or around the first wrong character, or else the last ones.
    pub fn draw(&mut self, printed: Printed, canvas: &mut Canvas) {
        self.width = canvas.width();
        let mut height = canvas.height();
        if let Some(quote) = &self.quote
            && quote.is_still_to_come(printed)
            && height > 0
        {
            height -= 1;
            canvas.put(height, quote.row(canvas.theme, self.width));
        }
        let shows_cursor = canvas.is_focused || self.cursor.is_some();
        let cursor = if shows_cursor {
            self.cursor(printed)
        } else {
            None
        };
        let wrong = self.mistake.as_ref().map(|mistake| mistake.offset);
        let anchor = cursor.or(wrong).or(printed.last_own()).unwrap_or(0);
        let anchor = anchor.min(printed.bytes.len().saturating_sub(1));
        let rows = rows_around(printed.bytes, anchor, self.width, height);
        let spot = locate(&rows, anchor);
        let rows_above = if shows_cursor || wrong.is_some() {
            height.saturating_sub(1) / 2
        } else {
            // A long closing text must not push the program's own output out of view.
            height.saturating_sub(1 + height.div_ceil(3))
        };
        let needed = rows.len() + usize::from(wrong.is_some());
        let first = spot
            .row
            .saturating_sub(rows_above)
            .min(needed.saturating_sub(height));

        let highlights = Highlights {
            cursor: cursor.map(|offset| start_of_glyph(&rows, offset)),
            wrong: wrong.and_then(|offset| glyph_holding(&rows, offset)),
        };
        let mut index = 0;
        if let Some(mistake) = &self.mistake
            && rows.is_empty()
        {
            canvas.put(0, mistake.note(0, canvas.theme, self.width));
        }
        for glyphs in rows.iter().skip(first) {
            if index >= height {
                break;
            }
            draw_row(glyphs, highlights, index, canvas);
            index += 1;
            if let Some(mistake) = &self.mistake
                && let Some(column) = mistake.column_in(glyphs, printed)
                && index < height
            {
                canvas.put(index, mistake.note(column, canvas.theme, self.width));
                index += 1;
            }
        }
    }
}

/// The offsets of the glyphs that stand out.
#[derive(Clone, Copy)]
struct Highlights {
    cursor: Option<usize>,
    wrong: Option<usize>,
}

fn start_of_glyph(rows: &[Vec<Glyph>], offset: usize) -> usize {
    let spot = locate(rows, offset);
    rows[spot.row][spot.index].offset
}

fn glyph_holding(rows: &[Vec<Glyph>], offset: usize) -> Option<usize> {
    let glyph = rows.iter().flatten().find(|glyph| glyph.holds(offset))?;
    Some(glyph.offset)
}

fn draw_row(glyphs: &[Glyph], highlights: Highlights, index: usize, canvas: &mut Canvas) {
    let mut row = Row::default();
    for glyph in glyphs {
        let column = row.width();
        let role = if highlights.cursor == Some(glyph.offset) {
            Some(Role::Cursor)
        } else if highlights.wrong == Some(glyph.offset) {
            Some(Role::FaultLine)
        } else {
            None
        };
        let style = role.map_or(PLAIN, |role| canvas.theme[role]);
        if role.is_some() && glyph.is_line_break() && column < canvas.width() {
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

/// How many rows an output takes, up to a limit.
pub fn output_rows(output: &[u8], width: usize, limit: usize) -> usize {
    rows_around(output, output.len().saturating_sub(1), width, limit)
        .len()
        .min(limit)
}

/// Whether the output is what is expected, if anything is.
pub fn standing_caption(standing: Option<Standing>, theme: &Theme) -> Row {
    match standing {
        Some(Standing::Right) => Row::new("right", theme[Role::Good]),
        Some(Standing::WrongOutput(_)) => Row::new("wrong", theme[Role::Error]),
        Some(Standing::RightSoFar | Standing::WrongOutcome) | None => Row::default(),
    }
}

/// The last of the input that has been read, and the first of what hasn't.
pub fn input_caption(timeline: &Timeline, theme: &Theme) -> Row {
    let (read, unread) = timeline.input().split_at(timeline.present().cursor.input);
    let mut row = Row::default();
    if !read.is_empty() {
        let cut = read.len().saturating_sub(READ_BYTES_SHOWN);
        row.push(if cut > 0 { "read …" } else { "read " }, theme[Role::Faint]);
        row.push(with_line_breaks_shown(&read[cut..]), PLAIN);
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
            with_line_breaks_shown(&unread[..unread.len().min(UNREAD_BYTES_SHOWN)]),
            PLAIN,
        );
    }
    row
}
