//! What became of a variable that is no longer on the stack.

use crate::model::{CellId, InstructionId, Move, Origin, Value};
use crate::timeline::{History, Interrupted};

/// How many writes are looked back through for the one that meant the cell as a variable.
const MAX_WRITES: usize = 64;

/// A value that was put in a cell, and that an instruction then took as a working value.
#[derive(Clone, Debug, PartialEq)]
pub struct Loss {
    pub value: Value,
    /// Whether it was assigned to the variable, as opposed to pushed there.
    pub was_stored: bool,
    pub written_by: InstructionId,
    pub taken_by: InstructionId,
    /// The step that took it.
    pub step: u64,
}

impl Loss {
    /// The story of a cell that doesn't exist at a step, if it ever did.
    ///
    /// Once a variable is gone, working values come and go in its cell. The last assignment is what
    /// the user knows of, so that is preferred to the last write.
    pub fn of(history: &mut History, cell: CellId, step: u64) -> Result<Option<Self>, Interrupted> {
        let mut latest = None;
        let mut end = step;
        for _ in 0..MAX_WRITES {
            let Some(written) = history.last_write(&[cell], 0, end)? else {
                break;
            };
            let loss = Self::of_write(history, cell, written, end, step)?;
            if loss.as_ref().is_some_and(|loss| loss.was_stored) {
                return Ok(loss);
            }
            latest = latest.or(loss);
            end = written - 1;
        }
        Ok(latest)
    }

    /// How the value of one write was lost. `end` is the last step before the next write, if any.
    fn of_write(
        history: &mut History,
        cell: CellId,
        written: u64,
        end: u64,
        present: u64,
    ) -> Result<Option<Self>, Interrupted> {
        // An instruction that takes the value may put its result in the same cell.
        let step = history.removal(cell, written, end)?.unwrap_or(end + 1);
        if step > present {
            return Ok(None);
        }
        let taker = history.past_step(step)?;
        let is_taken = step <= end || taker.effect.takes.contains(&cell);
        if !is_taken {
            return Ok(None);
        }
        let Some(value) = taker.before.read(cell) else {
            return Ok(None);
        };
        let writer = history.past_step(written)?;
        let origin = writer.effect.origin_of(cell);
        Ok(Some(Self {
            value,
            was_stored: matches!(
                origin,
                Some(Origin::Copied {
                    how: Move::Stored { .. },
                    ..
                })
            ),
            written_by: writer.instruction,
            taken_by: taker.instruction,
            step,
        }))
    }
}
