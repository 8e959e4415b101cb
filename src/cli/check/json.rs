//! What `check --json` prints.

use serde::Serialize;

use super::Checked;
use crate::commands::wording;
use crate::model::{Cost, Program};
use crate::source::{Diagnostic, ErrorCode, Line, Place, Source};

/// Not a mistake: how long an instruction takes in microcode.
const CYCLE_COUNT: ErrorCode = ErrorCode::new("cycle-count");

/// A diagnostic in JSON. The keys are a contract.
#[derive(Serialize)]
pub(super) struct Record {
    file: String,
    severity: &'static str,
    line: Option<Line>,
    column: Option<usize>,
    end_line: Option<Line>,
    end_column: Option<usize>,
    byte: Option<usize>,
    message: String,
    hint: Option<String>,
    code: ErrorCode,
    #[serde(skip_serializing_if = "Option::is_none")]
    cycles: Option<Cycles>,
}

/// What a `cycle-count` note adds.
#[derive(Serialize)]
struct Cycles {
    opcode: u8,
    least: usize,
    most: Option<usize>,
}

pub(super) fn records_of(checked: Checked) -> Vec<Record> {
    let mut records = Vec::new();
    if let Some(interpreted) = checked.interpreted() {
        let warnings = interpreted.warnings.iter().cloned();
        records.extend(warnings.map(|warning| record(&interpreted.listing.source, warning)));
    }
    let diagnostics = checked.diagnostics.into_iter();
    records.extend(diagnostics.map(|diagnostic| record(&checked.source, diagnostic)));
    if let Some(program) = &checked.program {
        for cost in program.image.costs() {
            records.push(cost_record(&cost, program));
        }
    }
    records
}

fn cost_record(cost: &Cost, program: &Program) -> Record {
    let message = format!("cycles of {}: {}", cost.name, wording::cycles(cost));
    let place = program.listing.place_of(cost.instruction);
    Record {
        severity: "note",
        cycles: Some(Cycles {
            opcode: cost.opcode,
            least: cost.least,
            most: cost.most,
        }),
        ..record(
            &program.listing.source,
            Diagnostic::warning(CYCLE_COUNT, place, message),
        )
    }
}

fn record(source: &Source, diagnostic: Diagnostic) -> Record {
    let (span, byte) = match diagnostic.place {
        Place::Text(span) => (Some(span), None),
        Place::Byte(offset) => (None, Some(offset)),
        Place::WholeFile => (None, None),
    };
    Record {
        file: source.name.clone(),
        severity: if diagnostic.is_error() {
            "error"
        } else {
            "warning"
        },
        line: span.map(|span| source.line_at(span.start)),
        column: span.map(|span| source.column_at(span.start)),
        end_line: span.map(|span| source.line_at(span.end)),
        end_column: span.map(|span| source.column_at(span.end)),
        byte,
        message: diagnostic.message,
        hint: diagnostic.hint,
        code: diagnostic.code,
        cycles: None,
    }
}
