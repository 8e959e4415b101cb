//! A named text, and byte ranges in it.

use std::sync::Arc;

use super::Line;

/// A byte range of a [`Source`]. Lines and columns are worked out only for display.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct Span {
    /// The offset of its first byte.
    pub start: usize,
    /// The offset just past its last byte.
    pub end: usize,
}

impl Span {
    /// The bytes from `start` up to, but not including, `end`.
    pub fn new(start: usize, end: usize) -> Self {
        Self { start, end }
    }

    /// From the start of this span to the end of a later one.
    pub fn to(self, last: Span) -> Self {
        Self::new(self.start, last.end)
    }
}

/// A decoded file with LF line ends. Copies share the text.
#[derive(Clone, Debug)]
pub struct Source {
    /// The file's name, as messages show it.
    pub name: String,
    /// The whole text.
    pub text: Arc<str>,
    /// Narrow, since a file of empty lines has one of these for every byte.
    line_starts: Arc<[u32]>,
}

impl Source {
    /// Indexes the lines of a text.
    pub fn new(name: impl Into<String>, text: String) -> Self {
        let mut line_starts = vec![0];
        for (line_break, _) in text.match_indices('\n') {
            let start = line_break + 1;
            // A final line break ends the last line, and starts no new one.
            if start < text.len() {
                line_starts.push(u32::try_from(start).expect("files are far smaller than 4 GiB"));
            }
        }
        Self {
            name: name.into(),
            text: text.into(),
            line_starts: line_starts.into(),
        }
    }

    /// How many lines it has, which is at least 1.
    pub fn line_count(&self) -> usize {
        self.line_starts.len()
    }

    /// The line at the bottom.
    pub fn last_line(&self) -> Line {
        Line::new(self.line_count())
    }

    /// Every line, from the top.
    pub fn lines(&self) -> impl DoubleEndedIterator<Item = Line> + Clone + use<> {
        (0..self.line_count()).map(Line::from_index)
    }

    /// The line that holds a byte offset.
    pub fn line_at(&self, offset: usize) -> Line {
        let starts = &self.line_starts;
        Line::new(starts.partition_point(|&start| start as usize <= offset))
    }

    /// The column, counted in characters from 1, of a byte offset.
    pub fn column_at(&self, offset: usize) -> usize {
        let line = self.line_span(self.line_at(offset));
        let before = &self.text[line.start..offset.min(line.end)];
        before.chars().count() + 1
    }

    /// Where a line lies, without its line break.
    pub fn line_span(&self, line: Line) -> Span {
        let start = self.line_starts[line.index()] as usize;
        let end = match self.line_starts.get(line.next().index()) {
            Some(&next_start) => next_start as usize - 1,
            None => self.text.strip_suffix('\n').unwrap_or(&self.text).len(),
        };
        Span::new(start, end)
    }

    /// The text of a line, without its line break.
    pub fn line(&self, line: Line) -> &str {
        self.slice(self.line_span(line))
    }

    /// The text of a span.
    pub fn slice(&self, span: Span) -> &str {
        &self.text[span.start..span.end]
    }
}
