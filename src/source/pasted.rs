//! Names the cause when a file is rejected because it was pasted from a PDF, a slide or a terminal.

use super::{Diagnostic, Place, Rejection, Severity, Source, Span};

pub const DASHES: [char; 6] = ['‐', '‑', '‒', '–', '—', '−'];

pub fn explain(rejection: &mut Rejection) {
    let source = &rejection.source;
    if let Some(number) = first_line_number(source) {
        let error = Diagnostic::error(number, "this listing was pasted with its line numbers");
        rejection.diagnostics =
            vec![error.with_hint("remove the number at the start of each line")];
        return;
    }
    for diagnostic in rejection
        .diagnostics
        .iter_mut()
        .filter(|found| found.severity == Severity::Error)
    {
        let Place::Text(span) = diagnostic.place else {
            continue;
        };
        if let Some(hint) = source.slice(span).chars().find_map(typographic_hint) {
            diagnostic.hint(hint);
        } else if source.slice(span).contains('\x1b') {
            diagnostic
                .hint("`␛[` starts a terminal's colour code: save the program without colours");
        }
    }
}

fn typographic_hint(character: char) -> Option<String> {
    let (kind, plain) = match character {
        '“' | '”' | '„' | '«' | '»' => ("quote", "\""),
        '‘' | '’' | '‚' | '´' => ("quote", "'"),
        _ if DASHES.contains(&character) => ("dash", "-"),
        'ﬁ' => ("ligature", "fi"),
        'ﬂ' => ("ligature", "fl"),
        _ => return None,
    };
    Some(format!(
        "`{character}` is a typographic {kind}, as pasted from a PDF: type a plain `{plain}`"
    ))
}

/// The first line number, if most lines start with numbers that rise.
fn first_line_number(source: &Source) -> Option<Span> {
    let filled = (1..=source.line_count()).filter(|&line| !source.line(line).trim().is_empty());
    let numbers: Vec<(u64, Span)> = filled
        .clone()
        .filter_map(|line| leading_number(source, line))
        .collect();
    let rising = numbers
        .windows(2)
        .filter(|pair| pair[0].0 < pair[1].0)
        .count();
    (rising > 0 && (rising + 1) * 4 >= filled.count() * 3).then(|| numbers[0].1)
}

fn leading_number(source: &Source, line: usize) -> Option<(u64, Span)> {
    let text = source.line(line).trim_start();
    let digits = text.bytes().take_while(u8::is_ascii_digit).count();
    let start = source.line_span(line).end - text.len();
    Some((
        text[..digits].parse().ok()?,
        Span::new(start, start + digits),
    ))
}
