//! How often each instruction has run up to the present.

use crate::timeline::{Host, Interrupted, Timeline};

/// Kept for one step, and moved by replaying only the difference.
#[derive(Default)]
pub struct Counts {
    step: u64,
    by_instruction: Vec<u64>,
}

impl Counts {
    pub fn update(
        &mut self,
        timeline: &mut Timeline,
        host: &mut dyn Host,
    ) -> Result<(), Interrupted> {
        let present = timeline.step();
        if present < self.step / 2 {
            *self = Self::default();
        }
        let known = self.step;
        if known == present {
            return Ok(());
        }
        let difference = timeline.count_runs(known.min(present)..known.max(present), host)?;
        self.by_instruction.resize(difference.len(), 0);
        for (count, change) in self.by_instruction.iter_mut().zip(difference) {
            *count = if present > known {
                *count + change
            } else {
                *count - change
            };
        }
        self.step = present;
        Ok(())
    }

    pub fn of(&self, instruction: usize) -> u64 {
        self.by_instruction.get(instruction).copied().unwrap_or(0)
    }
}
