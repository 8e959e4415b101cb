//! From an edit of the decoded code to the lines and the words of the source.

use super::{Change, Mend, Suspect};
use crate::model::{Edit, Editor, Listing, Replacement};
use crate::source::{Line, Span};

/// An edit in terms of lines and source text.
pub fn describe(edit: &Edit, editor: &dyn Editor, listing: &Listing) -> Suspect {
    let source = &listing.source;
    let span = span_of(edit, editor);
    let change = match edit {
        Edit::Constant { constant, value } => Change::Renumber {
            old: editor.constants()[*constant].value,
            new: *value,
        },
        Edit::Statements(replacements) => change_of(replacements, editor, listing),
    };
    let mut line = source.line_at(span.start);
    let mut lines = line..=source.line_at(span.end);
    if matches!(change, Change::InsertAfter { .. }) && line < source.last_line() {
        // The missing instruction belongs on the line below.
        lines = line..=line.next();
    }
    if matches!(change, Change::InsertBefore { .. })
        && let Some(above) = Line::checked(line.index())
        && source.line(above).trim().is_empty()
    {
        lines = above..=line;
        line = above;
    }
    let text = edit.apply(editor, &source.text);
    Suspect {
        line,
        lines,
        mend: Mend { change, text, span },
    }
}

/// The part of the source that an edit replaces.
fn span_of(edit: &Edit, editor: &dyn Editor) -> Span {
    match edit {
        Edit::Constant { constant, .. } => editor.constants()[*constant].span,
        Edit::Statements(replacements) => {
            let statements = editor.statements();
            let first = replacements.first().expect("an edit replaces something");
            let last = replacements.last().expect("an edit replaces something");
            statements[first.statement]
                .span
                .to(statements[last.statement].span)
        }
    }
}

fn change_of(replacements: &[Replacement], editor: &dyn Editor, listing: &Listing) -> Change {
    let statement = |replacement: &Replacement| &editor.statements()[replacement.statement];
    let text_of = |replacement: &Replacement| {
        let words: Vec<&str> = listing
            .source
            .slice(statement(replacement).span)
            .split_whitespace()
            .collect();
        words.join(" ")
    };
    let first = &replacements[0];
    let old = text_of(first);
    if let Some(second) = replacements.get(1) {
        return match first.phrases.len() {
            0 => Change::MoveAcrossLabel {
                instruction: old,
                is_downward: true,
            },
            1 => Change::Exchange {
                first: old,
                second: text_of(second),
            },
            _ => Change::MoveAcrossLabel {
                instruction: text_of(second),
                is_downward: false,
            },
        };
    }
    match &first.phrases[..] {
        [] => Change::Delete { old },
        [new] => Change::Replace {
            old,
            new: editor.spell(new),
        },
        [new, own] if *own == statement(first).phrase => Change::InsertBefore {
            new: editor.spell(new),
            next: old,
        },
        [.., new] => Change::InsertAfter {
            new: editor.spell(new),
            previous: old,
        },
    }
}
