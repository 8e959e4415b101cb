//! The instructions that some values were worked out from.

use crate::model::{CellId, Effect, InstructionId, Origin};
use crate::timeline::{History, Interrupted};

/// A sum over a long loop depends on every lap, but the first few show all its instructions.
const MAX_WRITES: usize = 400;

/// The instructions that fed these cells as they are at a step, nearest first, each once.
pub fn feeding(
    history: &mut History,
    mut cells: Vec<CellId>,
    mut step: u64,
) -> Result<Vec<InstructionId>, Interrupted> {
    let mut instructions = Vec::new();
    for _ in 0..MAX_WRITES {
        if cells.is_empty() {
            break;
        }
        let Some(written) = history.last_write(&cells, 0, step)? else {
            break;
        };
        let instruction = history.look_at_step(written, |past| {
            cells = sources_of(&cells, &past.effect);
            past.instruction
        })?;
        step = written - 1;
        if !instructions.contains(&instruction) {
            instructions.push(instruction);
        }
    }
    Ok(instructions)
}

/// The cells whose values, just before a step, went into these cells' values after it.
fn sources_of(cells: &[CellId], effect: &Effect) -> Vec<CellId> {
    let mut sources = Vec::from_iter(effect.index);
    for &cell in cells {
        match effect.origin_of(cell) {
            None => sources.push(cell),
            Some(Origin::Copied { from, .. }) => sources.push(from),
            Some(Origin::Computed { operands, .. }) => sources.extend(operands),
            Some(Origin::Given(_) | Origin::Input(_)) => {}
        }
    }
    sources.sort();
    sources.dedup();
    sources
}
