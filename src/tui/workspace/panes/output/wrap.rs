//! Breaks a stretch of a program's output into rows of glyphs.

use std::borrow::Cow;

use unicode_segmentation::UnicodeSegmentation;

use crate::source::words::visible;
use crate::tui::widgets::row::width_of;

/// A longer line is wrapped from a multiple of this, not from its start.
pub const LONGEST_LINE: usize = 4096;

/// Room for the longest character, or for a letter with two accents.
const BYTES_A_COLUMN: usize = 6;
const TAB_STOP: usize = 8;

/// What a reader takes for one character.
#[derive(Clone, Copy)]
pub struct Glyph<'a> {
    /// Of its first byte in the output.
    pub offset: usize,
    /// In bytes of the output.
    length: usize,
    text: &'a str,
}

impl<'a> Glyph<'a> {
    /// Whether the byte at an offset is one of its own.
    pub fn holds(self, offset: usize) -> bool {
        (self.offset..self.offset + self.length).contains(&offset)
    }

    /// Whether it ends its line.
    pub fn is_line_break(self) -> bool {
        self.text == "\n"
    }

    /// A number's sign and point count as part of it.
    fn is_part_of_a_word(self) -> bool {
        self.text
            .starts_with(|first: char| first.is_alphanumeric() || first == '-' || first == '.')
    }

    /// How it is drawn at a column.
    pub fn shown_at(self, column: usize) -> Cow<'a, str> {
        match self.text.as_bytes() {
            b"\n" => "".into(),
            b"\t" => " ".repeat(TAB_STOP - column % TAB_STOP).into(),
            [b' '..=b'~'] => self.text.into(),
            _ => visible(self.text).into(),
        }
    }
}

/// A glyph's place among some rows.
#[derive(Clone, Copy, Default, PartialEq)]
pub struct Spot {
    pub row: usize,
    pub index: usize,
}

/// The rows around a byte: at least `reach` on each side, where the output has them. None is empty.
pub fn rows_around(
    output: &[u8],
    offset: usize,
    width: usize,
    reach: usize,
) -> Vec<Vec<Glyph<'_>>> {
    let bytes = (reach + 1) * width.max(1) * BYTES_A_COLUMN;
    let earliest = offset.saturating_sub(bytes) / LONGEST_LINE * LONGEST_LINE;
    let mut line_breaks = (earliest..offset).rev().filter(|&at| output[at] == b'\n');
    let start = line_breaks.nth(reach).map_or(earliest, |at| at + 1);
    let end = output.len().min(offset + bytes);

    let mut wrapper = Wrapper {
        width,
        rows: Vec::new(),
        row: Vec::new(),
        column: 0,
    };
    for glyph in glyphs(&output[start..end], start) {
        wrapper.add(glyph);
        let far_row = wrapper.rows.iter().nth_back(reach);
        if far_row.is_some_and(|row| row[0].offset > offset) {
            return wrapper.rows;
        }
    }
    wrapper.end_row();
    wrapper.rows
}

/// The place of the glyph that holds a byte.
pub fn locate(rows: &[Vec<Glyph>], offset: usize) -> Spot {
    let rows_begun = rows.partition_point(|row| row[0].offset <= offset);
    let Some(row) = rows_begun.checked_sub(1) else {
        return Spot::default();
    };
    let index = rows[row].partition_point(|glyph| glyph.offset <= offset) - 1;
    Spot { row, index }
}

struct Wrapper<'a> {
    width: usize,
    rows: Vec<Vec<Glyph<'a>>>,
    /// The row that is being filled.
    row: Vec<Glyph<'a>>,
    column: usize,
}

impl<'a> Wrapper<'a> {
    fn add(&mut self, glyph: Glyph<'a>) {
        if !glyph.is_line_break() && self.column_after(glyph) > self.width {
            self.break_before(glyph);
        }
        self.column = self.column_after(glyph);
        self.row.push(glyph);
        if glyph.is_line_break() {
            self.end_row();
        }
    }

    /// Ends a full row. A word or a number that `next` goes on with moves down whole, if it can.
    fn break_before(&mut self, next: Glyph) {
        let mut kept = self.row.len();
        if next.is_part_of_a_word()
            && let Some(last_gap) = self
                .row
                .iter()
                .rposition(|glyph| !glyph.is_part_of_a_word())
        {
            kept = last_gap + 1;
        }
        let moved = self.row.split_off(kept);
        self.end_row();
        for glyph in moved {
            self.column = self.column_after(glyph);
            self.row.push(glyph);
        }
        if self.column_after(next) > self.width {
            self.end_row();
        }
    }

    fn column_after(&self, glyph: Glyph) -> usize {
        self.column + width_of(&glyph.shown_at(self.column))
    }

    fn end_row(&mut self) {
        if !self.row.is_empty() {
            self.rows.push(std::mem::take(&mut self.row));
        }
        self.column = 0;
    }
}

/// The glyphs of some bytes that start at an offset. Bytes that are no text get a stand-in.
fn glyphs(bytes: &[u8], mut offset: usize) -> Vec<Glyph<'_>> {
    let mut glyphs = Vec::new();
    for chunk in bytes.utf8_chunks() {
        // Unicode takes CR LF for one grapheme, but a stray CR is worth seeing.
        for piece in chunk.valid().split_inclusive('\r') {
            for text in piece.graphemes(true) {
                glyphs.push(Glyph {
                    offset,
                    length: text.len(),
                    text,
                });
                offset += text.len();
            }
        }
        if !chunk.invalid().is_empty() {
            glyphs.push(Glyph {
                offset,
                length: chunk.invalid().len(),
                text: "\u{fffd}",
            });
            offset += chunk.invalid().len();
        }
    }
    glyphs
}
