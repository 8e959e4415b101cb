//! The history of single cells: the questions that "why" and a machine's hints are both built on.

use super::{History, Interrupted, Observer, Point};
use crate::model::{Alerts, CellId, Fault, Fired, Past, PastStep, WatchedCell};

impl History<'_> {
    /// The instruction that led to a recorded step other than 0, with a machine to keep.
    pub fn past_step(&mut self, step: u64) -> Result<PastStep, Interrupted> {
        Ok(PastStep::after(self.point_at(step - 1)?.vm, step))
    }

    /// Shows the same, as [`History::look_at`] does.
    pub fn look_at_step<T>(
        &mut self,
        step: u64,
        look: impl FnOnce(&PastStep) -> T,
    ) -> Result<T, Interrupted> {
        let mut point = self.point_at(step - 1)?;
        let past = PastStep::after(point.vm, step);
        let seen = look(&past);
        point.vm = past.before;
        self.snapshots.recycle(point);
        Ok(seen)
    }

    /// The latest step after `after`, and no later than `up_to`, that wrote any of these cells.
    pub fn last_write(
        &mut self,
        cells: &[CellId],
        after: u64,
        up_to: u64,
    ) -> Result<Option<u64>, Interrupted> {
        let mut writes = WriteObserver {
            cells: cells.iter().copied().map(WatchedCell::new).collect(),
        };
        let found = self.find_last(after + 1..=up_to, &mut writes)?;
        Ok(found.map(|found| found.step))
    }

    /// The step that removed a cell which existed after step `written`, and was not written again
    /// by step `up_to`.
    pub fn removal(
        &mut self,
        cell: CellId,
        written: u64,
        up_to: u64,
    ) -> Result<Option<u64>, Interrupted> {
        if self.exists(cell, up_to)? || !self.exists(cell, written)? {
            return Ok(None);
        }
        // A cell comes back only by a write, so it is gone for good in this stretch: bisect.
        let mut present = written;
        let mut absent = up_to;
        while absent - present > 1 {
            let middle = present.midpoint(absent);
            if self.exists(cell, middle)? {
                present = middle;
            } else {
                absent = middle;
            }
        }
        Ok(Some(absent))
    }

    fn exists(&mut self, cell: CellId, step: u64) -> Result<bool, Interrupted> {
        self.look_at(step, |point| point.vm.read(cell).is_some())
    }

    /// The fault that the next instruction has, with the best hint that the machine finds in the past.
    pub fn with_hint(&mut self, fault: &Fault) -> Fault {
        let vm = &self.present.vm;
        let mut past = MachinePast {
            history: self,
            was_interrupted: false,
        };
        match vm.hint(fault, &mut past) {
            // A hint that rests on a search that was given up could be false.
            Some(hint) if !past.was_interrupted => fault.clone().with_hint(hint),
            _ => fault.clone(),
        }
    }
}

/// Finds each step that writes one of its cells.
struct WriteObserver {
    cells: Vec<WatchedCell>,
}

impl Observer for WriteObserver {
    type Finding = ();

    fn alerts(&mut self) -> Alerts<'_> {
        Alerts {
            cells: &self.cells,
            ..Alerts::default()
        }
    }

    fn observe(&mut self, _: &Point, fired: Fired) -> Option<()> {
        fired.wrote.then_some(())
    }
}

/// The history as a machine sees it, with no errors to handle.
struct MachinePast<'a, 'h> {
    history: &'a mut History<'h>,
    was_interrupted: bool,
}

impl MachinePast<'_, '_> {
    /// The step that a search finds, unless this search or an earlier one is given up.
    fn find(
        &mut self,
        search: impl FnOnce(&mut History) -> Result<Option<u64>, Interrupted>,
    ) -> Option<PastStep> {
        if self.was_interrupted {
            return None;
        }
        let found = match search(self.history) {
            Ok(step) => self.history.past_step(step?),
            Err(cause) => Err(cause),
        };
        self.was_interrupted = found.is_err();
        found.ok()
    }
}

impl Past for MachinePast<'_, '_> {
    fn present(&self) -> u64 {
        self.history.present.step
    }

    fn step(&mut self, step: u64) -> Option<PastStep> {
        let has_run = (1..=self.present()).contains(&step);
        self.find(|_| Ok(has_run.then_some(step)))
    }

    fn last_write(&mut self, cell: CellId, up_to: u64) -> Option<PastStep> {
        self.find(|history| history.last_write(&[cell], 0, up_to))
    }

    fn removal(&mut self, cell: CellId, written: u64, up_to: u64) -> Option<PastStep> {
        self.find(|history| history.removal(cell, written, up_to))
    }
}
