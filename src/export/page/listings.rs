//! The source in a page.

use std::collections::BTreeSet;

use super::data::{self, Scene, SourceLine};
use super::push_span;
use crate::commands::wording;
use crate::model::Listing;
use crate::session::Session;
use crate::source::tokens::{TokenKind, tokens};
use crate::source::words::visible;
use crate::source::{File, Line};

/// Of a longer program, a page has only what is near the lines that it runs.
const MAX_LINES_KEPT_WHOLE: usize = 3000;
const CONTEXT_LINES: usize = 20;

/// The source, and on microcode the program that it interprets.
pub fn of(session: &Session, scenes: &[Scene]) -> Vec<data::Listing> {
    let launch = session.launch();
    let describe = |index: usize, title, file: &File, listing: &Listing| {
        let visited = scenes.iter().filter_map(|scene| scene.lines[index]);
        let lines = lines_kept(listing, visited).into_iter();
        data::Listing {
            title,
            file: visible(file.base_name()),
            lines: lines
                .map(|line| source_line(listing, line, launch.machine.comment))
                .collect(),
        }
    };
    let mut listings = vec![describe(
        0,
        wording::source_title(session),
        &launch.file,
        session.listing(),
    )];
    if let Some(program) = session.interpreted_listing() {
        listings.push(describe(1, "Program", launch.program_file(), program));
    }
    listings
}

/// `visited` has the numbers of lines.
fn lines_kept(listing: &Listing, visited: impl Iterator<Item = usize>) -> BTreeSet<Line> {
    let line_count = listing.source.line_count();
    if line_count <= MAX_LINES_KEPT_WHOLE {
        return listing.source.lines().collect();
    }
    let context = |number: usize| {
        number.saturating_sub(CONTEXT_LINES + 1)..line_count.min(number + CONTEXT_LINES)
    };
    visited.flat_map(context).map(Line::from_index).collect()
}

fn source_line(listing: &Listing, line: Line, comment: Option<&str>) -> SourceLine {
    let mut spans = Vec::new();
    for token in tokens(
        listing.source.line(line),
        comment,
        &listing.mnemonic_offsets(line),
    ) {
        let style = match token.kind {
            TokenKind::Plain => "",
            TokenKind::Mnemonic => "mnemonic",
            TokenKind::Directive => "directive",
            TokenKind::Label => "label",
            TokenKind::Number => "number",
            TokenKind::Text => "text",
            TokenKind::Comment => "comment",
        };
        push_span(&mut spans, style, &token.text);
    }
    SourceLine {
        number: line.number(),
        spans,
    }
}
