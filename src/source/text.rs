//! A named text, and byte ranges in it.

/// A byte range of a [`Source`]. Lines and columns are worked out only for display.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct Span {
    pub start: usize,
    pub end: usize,
}

impl Span {
    pub fn new(start: usize, end: usize) -> Self {
        Self { start, end }
    }

    pub fn to(self, last: Span) -> Self {
        Self::new(self.start, last.end)
    }
}

#[derive(Clone, Debug)]
pub struct Source {
    pub name: String,
    pub text: String,
    line_starts: Vec<usize>,
}

impl Source {
    pub fn new(name: impl Into<String>, text: String) -> Self {
        let later_starts = text
            .match_indices('\n')
            .map(|(at, _)| at + 1)
            .filter(|&at| at < text.len());
        let line_starts = std::iter::once(0).chain(later_starts).collect();
        Self {
            name: name.into(),
            text,
            line_starts,
        }
    }

    pub fn line_count(&self) -> usize {
        self.line_starts.len()
    }

    /// The line, counted from 1, that holds a byte offset.
    pub fn line_at(&self, offset: usize) -> usize {
        self.line_starts.partition_point(|&start| start <= offset)
    }

    /// The column, counted in characters from 1, of a byte offset.
    pub fn column_at(&self, offset: usize) -> usize {
        let line = self.line_span(self.line_at(offset));
        self.text[line.start..offset.min(line.end)].chars().count() + 1
    }

    /// A line without its line break.
    pub fn line_span(&self, line: usize) -> Span {
        let last_end = self.text.strip_suffix('\n').unwrap_or(&self.text).len();
        Span::new(
            self.line_starts[line - 1],
            self.line_starts.get(line).map_or(last_end, |next| next - 1),
        )
    }

    pub fn line(&self, line: usize) -> &str {
        self.slice(self.line_span(line))
    }

    pub fn slice(&self, span: Span) -> &str {
        &self.text[span.start..span.end]
    }
}
