//! A row of styled text.
//!
//! Everything on the screen goes through here, so no program's text can be a control code.

use std::ops::Range;

use ratatui::buffer::Buffer;
use ratatui::layout::Rect;
use ratatui::style::Style;
use ratatui::text::{Line, Span};
use unicode_segmentation::UnicodeSegmentation;

use super::area::row_of;
use crate::source::words::visible;
pub use crate::source::words::width_of;

/// The style of text that has no role.
pub const PLAIN: Style = Style::new();

/// More of one piece of text than any screen shows.
const MAX_BYTES: usize = 8000;

/// Pieces of text, each in its own style.
#[derive(Clone, Default)]
pub struct Row {
    spans: Vec<Span<'static>>,
    width: usize,
}

/// Building a row.
impl Row {
    /// A row of one piece.
    pub fn new(text: impl AsRef<str>, style: Style) -> Self {
        Self::default().with(text, style)
    }

    /// A row of one piece that has no style.
    pub fn plain(text: impl AsRef<str>) -> Self {
        Self::new(text, PLAIN)
    }

    /// Adds a piece at the end.
    pub fn push(&mut self, text: impl AsRef<str>, style: Style) {
        let text = text.as_ref();
        let text = visible(&text[..text.floor_char_boundary(MAX_BYTES)]);
        self.width += width_of(&text);
        self.spans.push(Span::styled(text, style));
    }

    /// The same, with a piece at the end.
    pub fn with(mut self, text: impl AsRef<str>, style: Style) -> Self {
        self.push(text, style);
        self
    }

    /// Adds another row at the end.
    pub fn append(&mut self, other: Row) {
        self.width += other.width;
        self.spans.extend(other.spans);
    }

    /// The same, with another row at the end.
    pub fn followed_by(mut self, other: Row) -> Self {
        self.append(other);
        self
    }

    /// The same, after a margin of one blank.
    pub fn indented(self) -> Self {
        Self::plain(" ").followed_by(self)
    }

    /// All in one style, as a highlighted line is.
    pub fn painted(mut self, style: Style) -> Self {
        for span in &mut self.spans {
            span.style = style;
        }
        self
    }

    /// As [`Row::painted`], but the first piece keeps its look.
    pub fn painted_after_first(mut self, style: Style) -> Self {
        for span in self.spans.iter_mut().skip(1) {
            span.style = style;
        }
        self
    }
}

/// Making a row fit.
impl Row {
    /// How many columns it takes.
    pub fn width(&self) -> usize {
        self.width
    }

    /// With blanks at the end if it is narrower.
    pub fn padded_to(self, width: usize) -> Self {
        let missing = width.saturating_sub(self.width);
        self.with(" ".repeat(missing), PLAIN)
    }

    /// Cut with an ellipsis if it is wider.
    pub fn fitted_to(self, width: usize) -> Self {
        if self.width <= width {
            return self;
        }
        let mut fitted = Self::default();
        let Some(room) = width.checked_sub(1) else {
            return fitted;
        };
        for span in self.spans {
            let kept = start_of(&span.content, room - fitted.width);
            fitted.push(kept, span.style);
            if kept.len() < span.content.len() || fitted.width == room {
                fitted.push("…", span.style);
                break;
            }
        }
        fitted
    }

    /// With `right` at the right edge. That side is kept if both don't fit.
    pub fn spread(self, right: Row, width: usize) -> Self {
        let room = width.saturating_sub(right.width);
        self.fitted_to(room).padded_to(room).followed_by(right)
    }

    /// As several rows, broken between words. All but the first start with `indent` blanks.
    pub fn wrapped(self, width: usize, indent: usize) -> Vec<Row> {
        if self.width <= width || width <= indent + 1 {
            return vec![self];
        }
        let text: String = self.spans.iter().map(|span| &*span.content).collect();
        let mut rows = Vec::new();
        let mut rest = text.as_str();
        while !rest.is_empty() {
            let margin = if rows.is_empty() { 0 } else { indent };
            let line = first_line(rest, width - margin);
            let start = text.len() - rest.len();
            let words = self.slice(start..start + line.trim_end_matches(' ').len());
            rows.push(Row::default().padded_to(margin).followed_by(words));
            rest = rest[line.len()..].trim_start_matches(' ');
        }
        rows
    }

    /// The part with these bytes of its whole text.
    fn slice(&self, bytes: Range<usize>) -> Row {
        let mut slice = Row::default();
        let mut span_start = 0;
        for span in &self.spans {
            let length = span.content.len();
            let start = bytes.start.saturating_sub(span_start).min(length);
            let end = bytes.end.saturating_sub(span_start).min(length);
            if start < end {
                slice.push(&span.content[start..end], span.style);
            }
            span_start += length;
        }
        slice
    }

    /// Draws it on the first row of an area, cut to fit.
    pub fn draw(self, buffer: &mut Buffer, area: Rect) {
        let area = area.intersection(buffer.area);
        if area.is_empty() {
            return;
        }
        let line = Line::from(self.fitted_to(area.width.into()).spans);
        buffer.set_line(area.x, area.y, &line, area.width);
    }
}

/// Draws as many of the rows as fit, from the top of an area.
pub fn draw_rows(rows: impl IntoIterator<Item = Row>, buffer: &mut Buffer, area: Rect) {
    for (index, row) in rows.into_iter().take(area.height.into()).enumerate() {
        row.draw(buffer, row_of(area, index));
    }
}

/// The most whole graphemes from the start of a text that fit in these columns.
fn start_of(text: &str, columns: usize) -> &str {
    let mut used = 0;
    for (offset, grapheme) in text.grapheme_indices(true) {
        used += width_of(grapheme);
        if used > columns {
            return &text[..offset];
        }
    }
    text
}

/// The most whole graphemes from the end of a text that fit in these columns.
pub fn end_of(text: &str, columns: usize) -> &str {
    let mut used = 0;
    for (offset, grapheme) in text.grapheme_indices(true).rev() {
        used += width_of(grapheme);
        if used > columns {
            return &text[offset + grapheme.len()..];
        }
    }
    text
}

/// The words that fit in these columns, or as much of an overlong word as does. It is never empty.
fn first_line(text: &str, columns: usize) -> &str {
    let fitting = start_of(text, columns);
    if fitting.is_empty() {
        return text.graphemes(true).next().unwrap_or(text);
    }
    let rest = &text[fitting.len()..];
    if rest.is_empty() || rest.starts_with(' ') {
        return fitting;
    }
    match fitting.rsplit_once(' ') {
        Some((words, _)) if !words.trim().is_empty() => words,
        _ => fitting,
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    fn text_of(row: &Row) -> String {
        row.spans.iter().map(|span| &*span.content).collect()
    }

    #[test]
    fn a_cut_falls_between_graphemes() {
        let accented = Row::plain("e\u{301}".repeat(5)).fitted_to(3);
        assert_eq!(text_of(&accented), "e\u{301}e\u{301}…");
        let flags = Row::plain("🇵🇹🇳🇱🇩🇰").fitted_to(4);
        assert_eq!(text_of(&flags), "🇵🇹…");
        assert_eq!(end_of("漢字e\u{301}", 4), "字e\u{301}");
    }

    #[test]
    fn wrapping_breaks_between_words_and_else_between_graphemes() {
        let row = Row::plain("one t").with("wo three 漢字漢字漢字", PLAIN.bold());
        let lines: Vec<String> = row.wrapped(8, 1).iter().map(text_of).collect();
        assert_eq!(lines, ["one two", " three", " 漢字漢", " 字漢字"]);
    }
}
