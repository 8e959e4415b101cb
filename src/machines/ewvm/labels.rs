//! The table of labels. Case doesn't matter, and of two with one name the last wins.

use std::cmp::Ordering;

use super::codes;
use crate::machines::common::Word;
use crate::model::{InstructionId, Symbol};
use crate::source::words::clip;
use crate::source::{Report, Source};

struct Label<'a> {
    name: Word<'a>,
    instruction: InstructionId,
}

/// A sorted list rather than a map, since a label can be two bytes of source.
#[derive(Default)]
pub struct Labels<'a> {
    labels: Vec<Label<'a>>,
}

impl<'a> Labels<'a> {
    /// Names an instruction.
    pub fn define(&mut self, name: Word<'a>, instruction: InstructionId) {
        self.labels.push(Label { name, instruction });
    }

    /// Gets ready for look-ups, once all are defined, and warns of those that are defined twice.
    pub fn settle(&mut self, source: &Source, report: &mut Report) {
        self.labels.sort_unstable_by(|a, b| {
            let by_place = a.name.span.start.cmp(&b.name.span.start);
            compare(a.name.text, b.name.text).then(by_place)
        });
        self.labels.dedup_by(|later, kept| {
            if !later.name.is(kept.name.text) {
                return false;
            }
            warn_of_duplicate(kept.name, later.name, source, report);
            std::mem::swap(later, kept);
            true
        });
    }

    /// The instruction that a label names.
    pub fn find(&self, name: &str) -> Option<InstructionId> {
        let labels = &self.labels;
        let found = labels.binary_search_by(|label| compare(label.name.text, name));
        Some(labels[found.ok()?].instruction)
    }

    /// Reports a name that [`Labels::find`] doesn't know.
    pub fn report_unknown(&self, name: Word, report: &mut Report) {
        let known = self.labels.iter().map(|label| label.name.text);
        let error = report.unknown(codes::UNKNOWN_LABEL, name.span, "label", name.text, known);
        error.or_hint(format!("define it with `{}:`", clip(name.text)));
    }

    /// The labels in the order of the source, which is that of their instructions too.
    pub fn into_symbols(mut self) -> Vec<Symbol> {
        self.labels
            .sort_unstable_by_key(|label| label.name.span.start);
        let symbol = |label: &Label| Symbol {
            name: label.name.text.into(),
            method: None,
            instruction: label.instruction,
        };
        self.labels.iter().map(symbol).collect()
    }
}

fn compare(first: &str, second: &str) -> Ordering {
    let fold = |byte: u8| byte.to_ascii_lowercase();
    first.bytes().map(fold).cmp(second.bytes().map(fold))
}

fn warn_of_duplicate(earlier: Word, later: Word, source: &Source, report: &mut Report) {
    let name = clip(later.text);
    let line = source.line_at(earlier.span.start);
    let message = format!("the label `{name}` is defined twice, and this one wins");
    let hint = format!("no jump will reach the one on line {line}: number your labels");
    report
        .warning(codes::DUPLICATE_NAME, later.span, message)
        .hint(hint);
}
