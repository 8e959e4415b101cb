//! What has to be known of a whole file before its blocks are read.

use pest::Parser;

use super::{Grammar, Rule, items};
use crate::source::{Source, Span};

/// Whether a text has a `.main` line.
pub(super) fn has_main(source: &Source) -> bool {
    Grammar::parse(Rule::main_search, &source.text).is_ok()
}

/// Whether any line of a text starts with a directive.
pub(super) fn has_directive(source: &Source) -> bool {
    Grammar::parse(Rule::directive_search, &source.text).is_ok()
}

/// Whether a text is in Naples's dialect, where `.endmethod` ends main too.
pub(super) fn is_from_naples(source: &Source) -> bool {
    let text = source.text.to_ascii_lowercase();
    text.contains(".endmethod") && !text.contains(".end-main")
}

/// The text to parse: the source, with blanks in place of any of Naples's `#` comments.
///
/// Everything else keeps its place, so a span means the same in both.
pub fn without_naples_comments(source: &Source) -> Source {
    if !is_from_naples(source) {
        return source.clone();
    }
    let mut text = String::new();
    for piece in items(Rule::naples_piece, source, Span::new(0, source.text.len())) {
        if piece.rule() == Rule::naples_comment {
            text += &" ".repeat(piece.text().len());
        } else {
            text += piece.text();
        }
    }
    Source::new(&source.name, text)
}
