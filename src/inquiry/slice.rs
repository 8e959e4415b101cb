//! The instructions that some values were worked out from.

use crate::model::{CellId, InstructionId, Origin};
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
        let past = history.past_step(written)?;
        let mut earlier_cells = Vec::from_iter(past.effect.index);
        for cell in cells {
            match past.effect.origin_of(cell) {
                None => earlier_cells.push(cell),
                Some(Origin::Copied { from, .. }) => earlier_cells.push(from),
                Some(Origin::Computed { operands, .. }) => earlier_cells.extend(operands),
                Some(Origin::Given(_) | Origin::Input(_)) => {}
            }
        }
        earlier_cells.sort();
        earlier_cells.dedup();
        cells = earlier_cells;
        step = written - 1;
        if !instructions.contains(&past.instruction) {
            instructions.push(past.instruction);
        }
    }
    Ok(instructions)
}
