//! How often each line has run up to the present.

use super::Session;
use crate::timeline::{Host, Interrupted};

/// Kept for one step, and moved by replaying only the difference.
#[derive(Default)]
pub struct Counts {
    step: u64,
    by_instruction: Vec<u64>,
}

impl Session {
    pub fn update_counts(&mut self, host: &mut dyn Host) -> Result<(), Interrupted> {
        let present = self.timeline.step();
        if present < self.counts.step / 2 {
            self.counts = Counts::default();
        }
        let known = self.counts.step;
        if known == present {
            return Ok(());
        }
        let difference = self.timeline.count_runs(known.min(present)..known.max(present), host)?;
        self.counts.by_instruction.resize(difference.len(), 0);
        for (count, change) in self.counts.by_instruction.iter_mut().zip(difference) {
            *count = if present > known { *count + change } else { *count - change };
        }
        self.counts.step = present;
        Ok(())
    }

    /// As of the last update. `None` for a line with no instruction.
    pub fn runs_of_line(&self, line: usize) -> Option<u64> {
        let first = self.listing().instructions_on(line).next()?;
        Some(self.counts.by_instruction.get(first).copied().unwrap_or(0))
    }
}
