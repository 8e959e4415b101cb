//! Diagnostics as text, with the source line and a caret.

use annotate_snippets::{AnnotationKind, Group, Level, Origin, Renderer, Snippet};

use super::words::{count, visible, visible_char};
use super::{Diagnostic, Line, Place, Severity, Source, Span};

const MAX_SHOWN: usize = 200;
/// How much of an overlong line is quoted on each side of the place.
const CONTEXT_BYTES: usize = 300;

#[derive(Clone, Copy)]
pub enum Look {
    Plain,
    Coloured,
}

pub fn render_all(source: &Source, diagnostics: &[Diagnostic], look: Look) -> String {
    let shown = diagnostics.iter().take(MAX_SHOWN);
    let mut text: String = shown
        .map(|diagnostic| render(source, diagnostic, look) + "\n\n")
        .collect();
    if diagnostics.len() > MAX_SHOWN {
        text += &format!(
            "… and {}\n",
            count(diagnostics.len() - MAX_SHOWN, "further problem")
        );
    }
    text
}

pub fn render(source: &Source, diagnostic: &Diagnostic, look: Look) -> String {
    let level = match diagnostic.severity {
        Severity::Error => Level::ERROR,
        Severity::Warning => Level::WARNING,
    };
    let mut group = Group::with_title(level.primary_title(visible(&diagnostic.message)));
    let origin = Origin::path(visible(&diagnostic.location(source)));
    if let Place::Text(span) = diagnostic.place {
        let line = source.line_at(span.start);
        let (text, marked) = excerpt(source, line, span);
        let snippet = Snippet::source(text)
            .line_start(line.number())
            .annotation(AnnotationKind::Primary.span(marked));
        // The renderer counts the column in the excerpt, which is wrong if the line's start was cut off.
        group = match span.start - source.line_span(line).start <= CONTEXT_BYTES {
            true => group.element(snippet.path(visible(&source.name))),
            false => group.element(origin).element(snippet),
        };
    } else {
        group = group.element(origin);
    }
    if let Some(hint) = &diagnostic.hint {
        group = group.element(Level::HELP.with_name("hint").message(visible(hint)));
    }
    match look {
        Look::Plain => Renderer::plain(),
        Look::Coloured => Renderer::styled(),
    }
    .render(&[group])
}

/// The part of a line to quote, made safe to print, and the range in it to underline.
fn excerpt(source: &Source, line: Line, span: Span) -> (String, std::ops::Range<usize>) {
    let whole = source.line_span(line);
    let boundary = |offset: usize| {
        source
            .text
            .floor_char_boundary(offset.clamp(whole.start, whole.end))
    };
    let start = boundary(span.start);
    let end = boundary(span.end.min(start + CONTEXT_BYTES));
    let safe = |from: usize, to: usize| -> String {
        source.text[from..to]
            .chars()
            .map(|c| if c == '\t' { c } else { visible_char(c) })
            .collect()
    };
    let before = safe(boundary(start.saturating_sub(CONTEXT_BYTES)), start);
    let (marked, after) = (safe(start, end), safe(end, boundary(end + CONTEXT_BYTES)));
    (
        format!("{before}{marked}{after}"),
        before.len()..before.len() + marked.len(),
    )
}
