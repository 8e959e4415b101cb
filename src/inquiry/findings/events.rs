//! What was odd about single steps: wraps, unset variables, and values that nothing used.

use super::{Finding, MAX_FINDINGS, Oddity};
use crate::model::{CellId, Move, Origin, PastStep, Program, SectionKind, Usage};
use crate::timeline::{History, Interrupted};

/// The findings that happened at a step.
pub(super) fn events(
    program: &Program,
    history: &mut History,
    usage: &Usage,
    has_ended: bool,
) -> Result<Vec<Finding>, Interrupted> {
    let mut findings = Vec::new();
    for instruction in usage.instructions_run() {
        let used = usage.of(instruction);
        let mut add = |oddity, step| {
            findings.push(Finding {
                oddity,
                line: program.listing.line_of(instruction),
                step: Some(step),
                instruction: Some(instruction),
            });
        };
        if let Some(step) = used.wrapped {
            let sentence = history.look_at_step(step, |past| past.effect.sentence.clone())?;
            add(Oddity::Wrap { sentence }, step);
        }
        if let Some(step) = used.abandoned {
            add(Oddity::LeftOnStack, step);
        }
        if let Some(step) = used.loaded_unset {
            let is_always_unset = used.unset_loads == used.runs;
            add(read_before_store(history, step, is_always_unset)?, step);
        }
        if let Some(step) = used.stored
            && has_ended
            && !used.is_store_read
        {
            let variable = history
                .look_at_step(step, variable_of)?
                .map(|variable| variable.name);
            add(Oddity::NeverRead { variable }, step);
        }
        // Each costs a short replay, so a flood of them is cut off here.
        if findings.len() > 4 * MAX_FINDINGS {
            break;
        }
    }
    Ok(findings)
}

fn read_before_store(
    history: &mut History,
    step: u64,
    is_always_unset: bool,
) -> Result<Oddity, Interrupted> {
    /// A sum or a counter gets its first store within one lap.
    const LAP: u64 = 10_000;

    let Some(variable) = history.look_at_step(step, variable_of)? else {
        return Ok(Oddity::ReadBeforeStore {
            variable: None,
            is_stored_too: true,
        });
    };
    let soon = (step + LAP).min(history.recorded());
    let store = history.last_write(&[variable.cell], step - 1, soon)?;
    Ok(Oddity::ReadBeforeStore {
        variable: Some(variable.name),
        is_stored_too: store.is_some() || !is_always_unset,
    })
}

struct NamedCell {
    name: String,
    cell: CellId,
}

/// The variable that a step loads, stores or changes in place.
fn variable_of(past: &PastStep) -> Option<NamedCell> {
    for (cell, origin) in past.effect.first_cells_written() {
        match origin {
            Origin::Copied {
                from,
                how: Move::Loaded { variable },
            } => {
                return Some(NamedCell {
                    name: variable.clone(),
                    cell: *from,
                });
            }
            Origin::Copied {
                how: Move::Stored { variable },
                ..
            } => {
                return Some(NamedCell {
                    name: variable.clone(),
                    cell,
                });
            }
            _ => {}
        }
        let frame = past.before.innermost_frame();
        let view = past.before.frame(frame);
        if view.cells_of(SectionKind::Vstack).any(|own| own == cell) {
            let name = past.before.cell(frame, cell).name;
            return Some(NamedCell { name, cell });
        }
    }
    None
}
