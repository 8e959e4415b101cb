//! Which instructions have run at all, for little more than the cost of the run.
//!
//! A long run soon stops coming to new code. So it is replayed at full speed with a breakpoint on
//! every instruction that hasn't run, and followed closely only for a while after one is met.

use std::convert::Infallible;

use crate::model::{Alerts, Fired, InstructionId, Listing, Usage};
use crate::session::InstructionObserver;
use crate::timeline::{History, Interrupted, Observer, Point};

/// A run is followed closely for this many steps for each instruction, which pays for setting the
/// breakpoints anew.
const CLOSE_STEPS_PER_INSTRUCTION: u64 = 256;

/// What has run in all that is recorded.
pub struct Coverage<'a> {
    listing: &'a Listing,
    /// Once one of these has run, the rest of the run is followed closely.
    counted: &'a [InstructionId],
    /// Of the steps that were followed closely.
    usage: Usage,
    mode: Mode,
}

enum Mode {
    Close {
        until: u64,
    },
    /// At full speed, up to the next instruction that hasn't run.
    Skimming(InstructionObserver),
}

impl<'a> Coverage<'a> {
    /// It also counts the runs of some instructions.
    pub fn of(
        listing: &'a Listing,
        history: &mut History,
        counted: &'a [InstructionId],
    ) -> Result<Self, Interrupted> {
        let mut coverage = Self {
            listing,
            counted,
            usage: Usage::new(listing.sites.len(), 0),
            mode: Mode::close_from(0, listing),
        };
        history.find_first(1..=history.recorded(), &mut coverage)?;
        Ok(coverage)
    }

    /// Whether an instruction has run.
    pub fn has_run(&self, instruction: InstructionId) -> bool {
        self.usage.of(instruction).runs > 0
    }

    /// How often the counted instructions have run, in all.
    pub fn counted_runs(&self) -> u64 {
        self.counted.iter().map(|&id| self.usage.of(id).runs).sum()
    }

    fn unseen(&self) -> InstructionObserver {
        let ids = self.listing.sites.ids();
        let unseen: Vec<InstructionId> = ids.filter(|&id| !self.has_run(id)).collect();
        InstructionObserver::new(self.listing, &unseen)
    }
}

impl Mode {
    fn close_from(step: u64, listing: &Listing) -> Self {
        let until = step + CLOSE_STEPS_PER_INSTRUCTION * listing.sites.len() as u64;
        Self::Close { until }
    }
}

impl Observer for Coverage<'_> {
    type Finding = Infallible;

    fn alerts(&mut self) -> Alerts<'_> {
        match &mut self.mode {
            Mode::Skimming(unseen) => unseen.alerts(),
            Mode::Close { .. } => Alerts {
                usage: Some(&mut self.usage),
                ..Alerts::default()
            },
        }
    }

    fn observe(&mut self, point: &Point, _: Fired) -> Option<Infallible> {
        if let Mode::Close { until } = self.mode
            && point.step >= until
            && self.counted_runs() == 0
        {
            self.mode = Mode::Skimming(self.unseen());
        }
        if let Mode::Skimming(unseen) = &self.mode
            && unseen.instruction_at(point).is_some()
        {
            self.mode = Mode::close_from(point.step, self.listing);
        }
        None
    }
}
