//! The probe that pauses a run at writes, calls and returns.
//!
//! It hears of every write, so it dismisses nearly all of them with one comparison.

use std::ops::Range;

use super::filter::Test;
use super::{Alerts, CellId, Fired, Gauges, Probe, WatchedCell};

pub(super) struct Watcher<'a> {
    cells: &'a [WatchedCell],
    /// Says which writes of the filtered cells matter.
    test: Option<&'a Test>,
    /// From the lowest of `cells` to the highest.
    hull: Hull,
    floor: usize,
    frames: Range<usize>,
    fired: Fired,
    /// Whether something has fired, or is undecided.
    is_alert: bool,
    /// This step's write of a filtered cell, until it is known whether the test holds after it.
    undecided: Option<Write<'a>>,
}

/// A range of cells that takes one comparison to test.
#[derive(Clone, Copy)]
struct Hull {
    lowest: usize,
    length: usize,
}

#[derive(Clone, Copy)]
struct Write<'a> {
    watched: &'a WatchedCell,
    value: i64,
}

impl Hull {
    fn of(cells: &[WatchedCell]) -> Self {
        let ids = cells.iter().map(|watched| watched.cell as usize);
        let lowest = ids.clone().min().unwrap_or(0);
        let length = ids.max().map_or(0, |highest| highest + 1 - lowest);
        Self { lowest, length }
    }

    #[inline(always)]
    fn has(self, cell: usize) -> bool {
        cell.wrapping_sub(self.lowest) < self.length
    }

    #[inline(always)]
    fn has_any(self, cells: &Range<usize>) -> bool {
        cells.start < self.lowest + self.length && cells.end > self.lowest
    }
}

impl<'a> Watcher<'a> {
    pub fn new(alerts: &Alerts<'a>) -> Self {
        Self {
            cells: alerts.cells,
            test: alerts.write_test,
            hull: Hull::of(alerts.cells),
            floor: alerts.floor,
            frames: alerts.frames.clone(),
            fired: Fired::default(),
            is_alert: false,
            undecided: None,
        }
    }

    #[inline(always)]
    fn watches_any(&self, cells: Range<usize>) -> bool {
        self.hull.has_any(&cells) && any_within(self.cells, cells)
    }

    /// Lets the undecided write pass if it is all that happened in this step, and the test fails.
    #[inline(always)]
    fn pass_if(&mut self, fails: impl FnOnce(&Test) -> bool) {
        if let Some(write) = self.undecided
            && !self.fired.is_any()
            && self.test.is_some_and(fails)
        {
            write.watched.passed.set(Some(write.value));
            self.undecided = None;
            self.is_alert = false;
        }
    }
}

impl Probe for Watcher<'_> {
    #[inline(always)]
    fn may_mind(&self, cells: Range<usize>) -> bool {
        self.hull.has_any(&cells)
    }

    #[inline(always)]
    fn wrote(&mut self, cell: usize) {
        self.wrote_all(cell..cell + 1);
    }

    #[inline(always)]
    fn wrote_integer(&mut self, cell: usize, value: i64) {
        if !self.hull.has(cell) {
            return;
        }
        let Some(watched) = minding(self.cells, cell, value) else {
            return;
        };
        if watched.is_filtered && self.undecided.is_none() {
            self.undecided = Some(Write { watched, value });
        } else {
            self.fired.wrote = true;
        }
        self.is_alert = true;
    }

    #[inline(always)]
    fn wrote_all(&mut self, cells: Range<usize>) {
        if self.watches_any(cells) {
            self.fired.wrote = true;
            self.is_alert = true;
        }
    }

    #[inline(always)]
    fn popped(&mut self, cells: Range<usize>) {
        if !self.frames.is_empty() && self.watches_any(cells) {
            self.fired.popped = true;
            self.is_alert = true;
        }
    }

    #[inline(always)]
    fn reframed(&mut self, frame: usize) {
        if self.frames.contains(&frame) {
            self.fired.reframed = true;
            self.is_alert = true;
        }
    }

    #[inline(always)]
    fn rebased(&mut self) {
        if !self.frames.is_empty() {
            self.fired.rebased = true;
            self.is_alert = true;
        }
    }

    #[inline(always)]
    fn crossed(&mut self, depth: usize) {
        self.reframed(depth);
        if depth <= self.floor {
            self.fired.crossed = true;
            self.is_alert = true;
        }
    }

    #[inline(always)]
    fn settled(&mut self, machine: impl Gauges) {
        if self.is_alert {
            self.pass_if(
                #[inline(always)]
                |test| !test.is_volatile() && test.quick_wait(machine).is_some(),
            );
        }
    }

    #[inline(always)]
    fn returned(&mut self, cell: usize) {
        if self.fired.crossed {
            self.fired.result = Some(cell as CellId);
        }
    }

    #[inline(always)]
    fn fired(&self) -> Fired {
        self.fired
    }

    #[inline(always)]
    fn is_alert(&self, _: impl Gauges) -> bool {
        self.is_alert
    }

    #[inline(always)]
    fn has_fired(&mut self, machine: impl Gauges) -> bool {
        self.settled(machine);
        self.pass_if(|test| test.wait(machine).is_some());
        self.fired.wrote |= self.undecided.is_some();
        self.is_alert
    }
}

// These are kept out of line so that the interpreter's loop stays small.

#[cold]
#[inline(never)]
fn any_within(cells: &[WatchedCell], range: Range<usize>) -> bool {
    let mut ids = cells.iter().map(|watched| watched.cell as usize);
    ids.any(|cell| range.contains(&cell))
}

/// The first of the watched cells that minds a write.
#[cold]
#[inline(never)]
fn minding(cells: &[WatchedCell], cell: usize, value: i64) -> Option<&WatchedCell> {
    cells.iter().find(|watched| watched.minds(cell, value))
}
