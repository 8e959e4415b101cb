//! What the parsers share: running a grammar, and words with their places.

use pest::iterators::Pair;
use pest::{Parser, RuleType};

use crate::source::{Report, Source, Span, codes};

/// A piece of source, with its place.
#[derive(Clone, Copy, Debug)]
pub struct Word<'a> {
    pub text: &'a str,
    pub span: Span,
}

impl<'a, R: RuleType> From<Pair<'a, R>> for Word<'a> {
    fn from(pair: Pair<'a, R>) -> Self {
        let span = pair.as_span();
        Self {
            text: span.as_str(),
            span: Span::new(span.start(), span.end()),
        }
    }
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

/// The items of a file. The grammars accept any text, so only one of pest's own limits can be reported.
pub fn parse<'a, P: Parser<R>, R: RuleType>(
    rule: R,
    source: &'a Source,
    report: &mut Report,
) -> impl Iterator<Item = Pair<'a, R>> + use<'a, P, R> {
    let pairs = P::parse(rule, &source.text);
    if pairs.is_err() {
        report.error(
            codes::LIMIT_EXCEEDED,
            Span::default(),
            "the file is nested too deeply to be read",
        );
    }
    pairs.into_iter().flatten()
}
