//! Words of source, with their places.

use crate::source::Span;

/// A piece of source, with its place.
#[derive(Clone, Copy, Debug)]
pub struct Word<'a> {
    pub text: &'a str,
    pub span: Span,
}

impl Word<'_> {
    /// Whether it is this keyword, in any case.
    pub fn is(&self, keyword: &str) -> bool {
        self.text.eq_ignore_ascii_case(keyword)
    }

    /// From this word to the last of those after it.
    pub fn span_through(&self, rest: &[Word]) -> Span {
        let last = rest.last().unwrap_or(self);
        self.span.to(last.span)
    }
}
