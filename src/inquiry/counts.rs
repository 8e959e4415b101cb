//! How often each instruction has run up to the present.

use crate::model::{InstructionId, Listing};
use crate::source::Line;
use crate::timeline::{History, Interrupted};

/// Kept for one step, and moved by replaying only the difference.
#[derive(Default)]
pub struct Counts {
    step: u64,
    by_instruction: Vec<u64>,
}

impl Counts {
    /// Brings them to the present.
    pub fn update(&mut self, listing: &Listing, history: &mut History) -> Result<(), Interrupted> {
        let present = history.present().step;
        if present < self.step / 2 {
            // Counting up from the start is now the shorter way.
            *self = Self::default();
        }
        if present == self.step {
            return Ok(());
        }
        let between = self.step.min(present) + 1..=self.step.max(present);
        let usage = history.usage(between)?;
        self.by_instruction.resize(listing.sites.len(), 0);
        for instruction in usage.instructions_run() {
            let count = &mut self.by_instruction[instruction.index()];
            if present > self.step {
                *count += usage.of(instruction).runs;
            } else {
                *count -= usage.of(instruction).runs;
            }
        }
        self.step = present;
        Ok(())
    }

    /// How often a line's first instruction has run. `None` for a line that has none.
    pub fn of_line(&self, listing: &Listing, line: Line) -> Option<u64> {
        let first = listing.instructions_on(line).next()?;
        Some(self.of(first))
    }

    fn of(&self, instruction: InstructionId) -> u64 {
        let count = self.by_instruction.get(instruction.index());
        count.copied().unwrap_or(0)
    }
}
