//! Diagnostics as text, with the source line and a caret.

use std::ops::Range;

use annotate_snippets::{AnnotationKind, Group, Level, Origin, Renderer, Snippet};

use super::words::{count, visible, visible_char};
use super::{Diagnostic, Line, Place, Severity, Source, Span};

/// The diagnostics after this many are only counted.
const MAX_SHOWN: usize = 200;

/// How much of an overlong line is quoted on each side of the place.
const CONTEXT_BYTES: usize = 300;

/// How diagnostics are drawn.
#[derive(Clone, Copy)]
pub enum Look {
    Plain,
    /// With ANSI colour codes.
    Coloured,
    /// Plain, with a long line cut so that its caret lies within this many columns.
    Fitted(usize),
}

/// The diagnostics one under another, up to a limit.
pub fn render_all(source: &Source, diagnostics: &[Diagnostic], look: Look) -> String {
    let mut text = String::new();
    for diagnostic in diagnostics.iter().take(MAX_SHOWN) {
        text += &render(source, diagnostic, look);
        text += "\n\n";
    }
    if diagnostics.len() > MAX_SHOWN {
        let further = count(diagnostics.len() - MAX_SHOWN, "further problem");
        text += &format!("… and {further}\n");
    }
    text
}

/// One diagnostic, with no line break at its end. Nothing of the user's text can act on a terminal.
pub fn render(source: &Source, diagnostic: &Diagnostic, look: Look) -> String {
    let level = match diagnostic.severity {
        Severity::Error => Level::ERROR,
        Severity::Warning => Level::WARNING,
    };
    let mut group = Group::with_title(level.primary_title(visible(&diagnostic.message)));
    let origin = Origin::path(visible(&diagnostic.location(source)));
    if let Place::Text(span) = diagnostic.place {
        let line = source.line_at(span.start);
        let excerpt = Excerpt::new(source, line, span);
        let snippet = Snippet::source(excerpt.text)
            .line_start(line.number())
            .annotation(AnnotationKind::Primary.span(excerpt.marked));
        group = if excerpt.has_line_start {
            group.element(snippet.path(visible(&source.name)))
        } else {
            // The renderer would count the column from the start of the excerpt.
            group.element(origin).element(snippet)
        };
    } else {
        group = group.element(origin);
    }
    if let Some(hint) = &diagnostic.hint {
        group = group.element(Level::HELP.with_name("hint").message(visible(hint)));
    }
    let renderer = match look {
        Look::Plain => Renderer::plain(),
        Look::Coloured => Renderer::styled(),
        Look::Fitted(columns) => Renderer::plain().term_width(columns),
    };
    renderer.render(&[group])
}

/// The part of a line to quote, made safe to print.
struct Excerpt {
    text: String,
    /// The bytes of `text` to underline.
    marked: Range<usize>,
    has_line_start: bool,
}

impl Excerpt {
    fn new(source: &Source, line: Line, span: Span) -> Self {
        let whole = source.line_span(line);
        let within_line = |offset: usize| {
            let offset = offset.clamp(whole.start, whole.end);
            source.text.floor_char_boundary(offset)
        };
        let mark_start = within_line(span.start);
        let mark_end = within_line(span.end.min(mark_start + CONTEXT_BYTES));
        let start = within_line(mark_start.saturating_sub(CONTEXT_BYTES));
        let end = within_line(mark_end + CONTEXT_BYTES);

        let before = printable(&source.text[start..mark_start]);
        let marked = printable(&source.text[mark_start..mark_end]);
        let after = printable(&source.text[mark_end..end]);
        Self {
            text: format!("{before}{marked}{after}"),
            marked: before.len()..before.len() + marked.len(),
            has_line_start: start == whole.start,
        }
    }
}

/// Tabs stay, since the renderer lines the caret up with them.
fn printable(text: &str) -> String {
    let shown = |character| match character {
        '\t' => '\t',
        other => visible_char(other),
    };
    text.chars().map(shown).collect()
}
