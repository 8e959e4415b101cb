//! Names the cause when a file is rejected because it was pasted from a PDF, a slide or a terminal.

use super::{Diagnostic, Line, Place, Rejection, Source, Span, codes};

/// What word processors put in place of a minus sign.
pub const DASHES: [char; 6] = ['‐', '‑', '‒', '–', '—', '−'];

/// Replaces the errors, or their hints, where pasting explains them.
pub fn explain(rejection: &mut Rejection) {
    let source = &rejection.source;
    if let Some(number) = first_line_number(source) {
        let message = "this listing was pasted with its line numbers";
        let error = Diagnostic::error(codes::PASTED_LINE_NUMBERS, number, message)
            .with_hint("remove the number at the start of each line");
        rejection.diagnostics = vec![error];
        return;
    }
    for diagnostic in &mut rejection.diagnostics {
        if diagnostic.is_error()
            && let Place::Text(span) = diagnostic.place
            && let Some(hint) = hint_for(source.slice(span))
        {
            diagnostic.hint(hint);
        }
    }
}

/// Names the first character of a text that only pasting would have put there.
pub fn hint_for(text: &str) -> Option<String> {
    if let Some(hint) = text.chars().find_map(typographic_hint) {
        return Some(hint);
    }
    if text.contains("\x1b[") {
        let hint = "`␛[` starts a terminal's colour code: save the program without colours";
        return Some(hint.into());
    }
    None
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

/// A number at the start of a line.
struct LeadingNumber {
    value: u64,
    span: Span,
}

/// The first line number, if most lines start with numbers that rise.
fn first_line_number(source: &Source) -> Option<Span> {
    let mut filled_lines = 0;
    let mut rises = 0;
    let mut first = None;
    let mut previous = None;
    for line in source.lines() {
        if source.line(line).trim().is_empty() {
            continue;
        }
        filled_lines += 1;
        let Some(number) = leading_number(source, line) else {
            continue;
        };
        first.get_or_insert(number.span);
        if previous.is_some_and(|previous| previous < number.value) {
            rises += 1;
        }
        previous = Some(number.value);
    }
    let are_most_numbered = rises > 0 && (rises + 1) * 4 >= filled_lines * 3;
    if are_most_numbered { first } else { None }
}

fn leading_number(source: &Source, line: Line) -> Option<LeadingNumber> {
    let text = source.line(line).trim_start();
    let digits = text.bytes().take_while(u8::is_ascii_digit).count();
    let start = source.line_span(line).end - text.len();
    Some(LeadingNumber {
        value: text[..digits].parse().ok()?,
        span: Span::new(start, start + digits),
    })
}
