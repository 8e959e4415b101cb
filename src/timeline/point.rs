//! A machine at one step of a run.

use super::Interrupted;
use super::snapshot::Baseline;
use crate::model::{Alerts, Cursor, Journal, Stop, Tape, Vm, has_memory_for};

/// Below this size, asking for the memory first costs more than the copy.
const SMALL_MACHINE_BYTES: usize = 1 << 12;

/// A machine, how many steps it has run, and how far it has read and written.
pub struct Point {
    pub step: u64,
    pub vm: Box<dyn Vm>,
    pub cursor: Cursor,
    pub(super) baseline: Option<Baseline>,
}

impl Clone for Point {
    fn clone(&self) -> Self {
        Self {
            step: self.step,
            vm: self.vm.duplicate(),
            cursor: self.cursor,
            baseline: self.baseline.clone(),
        }
    }
}

impl Point {
    /// A machine that has just booted.
    pub fn start(vm: Box<dyn Vm>) -> Self {
        Self {
            step: 0,
            vm,
            cursor: Cursor::default(),
            baseline: None,
        }
    }

    /// How large its stacks were at its last snapshot.
    pub(super) fn stack_bytes(&self) -> usize {
        self.baseline
            .as_ref()
            .map_or(0, |baseline| baseline.stack_bytes)
    }

    /// The pages that it has written since its last snapshot, if they are known.
    pub(super) fn journal(&self) -> Option<&Journal> {
        self.baseline.as_ref()?.journal.as_ref()
    }

    /// Takes the journal of another replay, which ran from the same snapshot and at least as far.
    pub(super) fn adopt_journal(&mut self, journal: Option<Journal>) {
        if let Some(baseline) = &mut self.baseline {
            baseline.journal = journal;
        }
    }

    pub(super) fn try_clone(&self) -> Result<Self, Interrupted> {
        if !has_room_for(self.vm.size_in_bytes(), 1) {
            return Err(Interrupted::NoMemory);
        }
        Ok(self.clone())
    }

    /// Runs toward a later step. A trace comes here at every step, hence the inlining.
    #[inline(always)]
    pub(super) fn run(&mut self, tape: &mut Tape, until: u64, alerts: &mut Alerts) -> Stop {
        tape.cursor = self.cursor;
        let budget = until - self.step;
        let slice = match journal_for(&mut self.baseline, until, alerts) {
            Some(journal) => {
                let mut alerts = Alerts {
                    breakpoints: alerts.breakpoints,
                    journal: Some(journal),
                    ..Alerts::default()
                };
                self.vm.run(tape, budget, &mut alerts)
            }
            None => self.vm.run(tape, budget, alerts),
        };
        self.cursor = tape.cursor;
        self.step += slice.steps;
        slice.stop
    }
}

/// The journal to keep in a run to this step. One that would miss those steps is given up for good.
fn journal_for<'a>(
    baseline: &'a mut Option<Baseline>,
    until: u64,
    alerts: &Alerts,
) -> Option<&'a mut Journal> {
    let baseline = baseline.as_mut()?;
    // A run has only one probe, so the journal gives way to any other.
    if !baseline.is_near(until) || !alerts.is_plain() {
        baseline.journal = None;
    }
    baseline.journal.as_mut()
}

/// Whether the computer has the memory for this many copies of a machine, and a little more.
pub(super) fn has_room_for(size: usize, copies: usize) -> bool {
    let needed = size.saturating_mul(copies).saturating_add(size / 16);
    needed < SMALL_MACHINE_BYTES || has_memory_for(needed)
}
