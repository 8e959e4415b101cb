//! A row of styled text. Everything on the screen goes through here, so no program's text can be a control code.

use ratatui::buffer::Buffer;
use ratatui::layout::Rect;
use ratatui::style::Style;
use ratatui::text::Span;
use unicode_width::{UnicodeWidthChar, UnicodeWidthStr};

use crate::source::words::visible_char;

/// More than any screen shows.
const MAX_CHARACTERS: usize = 2000;
pub const PLAIN: Style = Style::new();

#[derive(Clone, Default)]
pub struct Row {
    spans: Vec<Span<'static>>,
    width: usize,
}

impl Row {
    pub fn of(text: impl AsRef<str>, style: Style) -> Self {
        Self::default().and(text, style)
    }

    pub fn and(mut self, text: impl AsRef<str>, style: Style) -> Self {
        self.add(text, style);
        self
    }

    pub fn add(&mut self, text: impl AsRef<str>, style: Style) {
        let text: String = text
            .as_ref()
            .chars()
            .take(MAX_CHARACTERS)
            .map(visible_char)
            .collect();
        self.width += text.width();
        self.spans.push(Span::styled(text, style));
    }

    pub fn then(mut self, other: Row) -> Self {
        self.width += other.width;
        self.spans.extend(other.spans);
        self
    }

    pub fn width(&self) -> usize {
        self.width
    }

    pub fn padded_to(self, width: usize) -> Self {
        let missing = width.saturating_sub(self.width);
        self.and(" ".repeat(missing), PLAIN)
    }

    /// Cut with an ellipsis if it is wider.
    pub fn fitted_to(self, width: usize) -> Self {
        if self.width <= width {
            return self;
        }
        let mut fitted = Self::default();
        for span in self.spans.into_iter().filter(|_| width > 0) {
            let mut room = width - 1 - fitted.width;
            let kept: String = span
                .content
                .chars()
                .map_while(|c| {
                    room.checked_sub(c.width().unwrap_or(0))
                        .map(|left| room = left)
                        .map(|()| c)
                })
                .collect();
            let is_cut = kept.len() < span.content.len();
            fitted.add(kept, span.style);
            if is_cut || fitted.width + 1 >= width {
                return fitted.and("…", span.style);
            }
        }
        fitted
    }

    /// With `right` at the right edge. That side is kept if both don't fit.
    pub fn spread(self, right: Row, width: usize) -> Self {
        let room = width.saturating_sub(right.width);
        self.fitted_to(room).padded_to(room).then(right)
    }

    /// All in one style, as a highlighted line is.
    pub fn painted(mut self, style: Style) -> Self {
        self.spans.iter_mut().for_each(|span| span.style = style);
        self
    }

    /// The same, but a leading marker keeps its look.
    pub fn painted_after_first(mut self, style: Style) -> Self {
        self.spans
            .iter_mut()
            .skip(1)
            .for_each(|span| span.style = style);
        self
    }

    /// As several rows, broken between words.
    pub fn wrapped(self, width: usize, indent: usize) -> Vec<Row> {
        let text: String = self.spans.iter().map(|span| &*span.content).collect();
        if self.width <= width || width <= indent + 1 {
            return vec![self];
        }
        let margin = " ".repeat(indent);
        let options = textwrap::Options::new(width)
            .subsequent_indent(&margin)
            .word_splitter(textwrap::WordSplitter::NoHyphenation);
        let mut offset = 0;
        let row = |(index, line): (usize, std::borrow::Cow<str>)| {
            let (margin, line) = line.split_at(if index == 0 {
                0
            } else {
                indent.min(line.len())
            });
            let start = offset + text[offset..].find(line).unwrap_or(0);
            offset = start + line.len();
            Row::of(margin, PLAIN).then(self.part(start, offset))
        };
        textwrap::wrap(&text, options)
            .into_iter()
            .enumerate()
            .map(row)
            .collect()
    }

    /// By byte offsets into its whole text.
    fn part(&self, start: usize, end: usize) -> Row {
        let (mut part, mut offset) = (Row::default(), 0);
        for span in &self.spans {
            let own = |at: usize| at.saturating_sub(offset).min(span.content.len());
            part.add(
                span.content.get(own(start)..own(end)).unwrap_or_default(),
                span.style,
            );
            offset += span.content.len();
        }
        part
    }

    /// On the area's row with this index, if it has one.
    pub fn draw(self, buffer: &mut Buffer, area: Rect, index: usize) {
        let area = line_of(area, index).intersection(buffer.area);
        if !area.is_empty() {
            buffer.set_line(
                area.x,
                area.y,
                &self.fitted_to(area.width.into()).spans.into(),
                area.width,
            );
        }
    }
}

/// Empty if the area has no such row.
pub fn line_of(area: Rect, index: usize) -> Rect {
    if index < area.height.into() {
        Rect {
            y: area.y + index as u16,
            height: 1,
            ..area
        }
    } else {
        Rect::ZERO
    }
}

pub fn draw_all(rows: impl IntoIterator<Item = Row>, buffer: &mut Buffer, area: Rect) {
    rows.into_iter()
        .take(area.height.into())
        .enumerate()
        .for_each(|(index, row)| row.draw(buffer, area, index));
}

/// The first of `height` rows to show, so that `wanted` is in view. It moves only when it has to.
pub fn scrolled(first: usize, wanted: usize, height: usize, total: usize) -> usize {
    let margin = (height / 4).min(3);
    let first = if wanted + 1 < first || wanted > first + height {
        wanted.saturating_sub(height.saturating_sub(1) / 2)
    } else {
        first
            .min(wanted.saturating_sub(margin))
            .max((wanted + margin + 1).saturating_sub(height.max(1)))
    };
    first.min(total.saturating_sub(height))
}
