//! A named text, and byte ranges in it.

use std::ops::Deref;
use std::sync::{Arc, LazyLock};

use super::{Draft, Line, PackedVec};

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

/// What writes a text when it is first read.
type Writer = Box<dyn FnOnce() -> String + Send>;

/// A string that its copies share.
#[derive(Clone, Debug)]
pub struct Text(Arc<LazyLock<String, Writer>>);

impl Text {
    fn written_by(write: impl FnOnce() -> String + Send + 'static) -> Self {
        Self(Arc::new(LazyLock::new(Box::new(write))))
    }
}

impl Default for Text {
    fn default() -> Self {
        Self::written_by(String::new)
    }
}

impl Deref for Text {
    type Target = str;

    fn deref(&self) -> &str {
        &self.0
    }
}

/// A decoded file with LF line ends, or a disassembly. Copies share the text.
#[derive(Clone, Debug)]
pub struct Source {
    /// The file's name, as messages show it.
    pub name: String,
    /// The whole text.
    pub text: Text,
    line_starts: Arc<PackedVec<u32, 1>>,
    /// Where the last line ends, without its line break.
    end: usize,
}

impl Source {
    /// Indexes the lines of a text.
    pub fn new(name: impl Into<String>, text: String) -> Self {
        let mut measured = Draft::measuring();
        measured.write(&text);
        Self::deferred(name, measured, || text)
    }

    /// A text that has been measured. `write` must give the same again, and is called only if it is read.
    pub fn deferred(
        name: impl Into<String>,
        measured: Draft,
        write: impl FnOnce() -> String + Send + 'static,
    ) -> Self {
        Self {
            name: name.into(),
            text: Text::written_by(write),
            end: measured.len() - usize::from(measured.ends_in_break),
            line_starts: Arc::new(measured.line_starts),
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
        Line::new(starts.partition_point(|start| start as usize <= offset))
    }

    /// The column, counted in characters from 1, of a byte offset.
    pub fn column_at(&self, offset: usize) -> usize {
        let line = self.line_span(self.line_at(offset));
        let before = &self.text[line.start..offset.min(line.end)];
        before.chars().count() + 1
    }

    /// Where a line lies, without its line break.
    pub fn line_span(&self, line: Line) -> Span {
        let start = self.line_starts.get(line.index()) as usize;
        if line == self.last_line() {
            return Span::new(start, self.end);
        }
        let next_start = self.line_starts.get(line.next().index()) as usize;
        Span::new(start, next_start - 1)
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
