//! The probe that pauses a run at writes, calls and returns.
//!
//! It hears of every write, so it dismisses nearly all of them with one comparison.

use std::ops::Range;

use super::filter::{Reads, Test};
use super::{Alerts, CellId, Fired, Gauges, Probe, WatchedCell};

/// Holds only what every step needs, so that the interpreter can keep it in registers.
pub(super) struct Watcher<'a, 'n> {
    /// From the lowest of the watched cells to the highest.
    hull: Hull,
    /// The same cells. With a variable and an element, the whole stack lies between them.
    sieve: Reads,
    /// A pop matters only if it leaves the stack lower than this.
    pops_matter_below: usize,
    floor: usize,
    frames: Range<usize>,
    /// Whether something has fired, or is undecided.
    is_alert: bool,
    notes: &'n mut Notes<'a>,
}

/// The rest of a [`Watcher`], for the few reports that may matter.
pub(super) struct Notes<'a> {
    cells: &'a [WatchedCell],
    /// Says which writes of the filtered cells matter.
    test: Option<&'a Test>,
    fired: Fired,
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
    const EMPTY: Self = Self {
        lowest: 0,
        length: 0,
    };

    fn of(cells: &[WatchedCell]) -> Self {
        let ids = cells.iter().map(|watched| watched.cell as usize);
        let (Some(lowest), Some(highest)) = (ids.clone().min(), ids.max()) else {
            return Self::EMPTY;
        };
        let length = highest + 1 - lowest;
        Self { lowest, length }
    }

    #[inline(always)]
    fn end(self) -> usize {
        self.lowest + self.length
    }

    #[inline(always)]
    fn has(self, cell: usize) -> bool {
        cell.wrapping_sub(self.lowest) < self.length
    }

    #[inline(always)]
    fn has_any(self, cells: &Range<usize>) -> bool {
        cells.start < self.end() && cells.end > self.lowest
    }
}

impl<'a> Notes<'a> {
    pub fn new(alerts: &Alerts<'a>) -> Self {
        Self {
            cells: alerts.cells,
            test: alerts.write_test,
            fired: Fired::default(),
            undecided: None,
        }
    }

    /// Returns whether the write of a whole number may matter.
    #[cold]
    #[inline(never)]
    fn note_write(&mut self, cell: usize, value: i64) -> bool {
        let mut cells = self.cells.iter();
        let Some(watched) = cells.find(|watched| watched.minds(cell, value)) else {
            return false;
        };
        if watched.is_filtered && self.undecided.is_none() {
            self.undecided = Some(Write { watched, value });
        } else {
            self.fired.wrote = true;
        }
        true
    }

    #[cold]
    #[inline(never)]
    fn watches_any(&self, range: Range<usize>) -> bool {
        let mut ids = self.cells.iter().map(|watched| watched.cell as usize);
        ids.any(|cell| range.contains(&cell))
    }
}

impl<'a, 'n> Watcher<'a, 'n> {
    pub fn new(alerts: &Alerts<'a>, notes: &'n mut Notes<'a>) -> Self {
        let hull = Hull::of(alerts.cells);
        let mut sieve = Reads::NONE;
        for watched in alerts.cells {
            sieve.add(watched.cell as usize);
        }
        let minds_pops = !alerts.frames.is_empty();
        Self {
            hull,
            sieve,
            pops_matter_below: if minds_pops { hull.end() } else { 0 },
            floor: alerts.floor,
            frames: alerts.frames.clone(),
            is_alert: false,
            notes,
        }
    }

    #[inline(always)]
    fn may_watch(&self, cell: usize) -> bool {
        self.hull.has(cell) && self.sieve.may_have(cell)
    }

    /// Lets the undecided write pass if it is all that happened in this step, and the test fails.
    #[inline(always)]
    fn pass_if(&mut self, fails: impl FnOnce(&Test) -> bool) {
        let notes = &mut *self.notes;
        if let Some(write) = notes.undecided
            && !notes.fired.is_any()
            && notes.test.is_some_and(fails)
        {
            write.watched.passed.set(Some(write.value));
            notes.undecided = None;
            self.is_alert = false;
        }
    }

    /// Becomes alert, and returns what is to say why.
    #[inline(always)]
    fn fire(&mut self) -> &mut Fired {
        std::hint::cold_path();
        self.is_alert = true;
        &mut self.notes.fired
    }
}

impl Probe for Watcher<'_, '_> {
    #[inline(always)]
    fn may_mind(&self, cells: Range<usize>) -> bool {
        self.hull.has_any(&cells)
    }

    #[inline(always)]
    fn wrote(&mut self, cell: usize) {
        if self.may_watch(cell) {
            self.wrote_all(cell..cell + 1);
        }
    }

    #[inline(always)]
    fn wrote_integer(&mut self, cell: usize, value: i64) {
        if self.may_watch(cell) && self.notes.note_write(cell, value) {
            self.is_alert = true;
        }
    }

    #[inline(always)]
    fn wrote_all(&mut self, cells: Range<usize>) {
        if self.hull.has_any(&cells) && self.notes.watches_any(cells) {
            self.fire().wrote = true;
        }
    }

    #[inline(always)]
    fn popped(&mut self, cells: Range<usize>) {
        if cells.start < self.pops_matter_below {
            std::hint::cold_path();
            if cells.end > self.hull.lowest && self.notes.watches_any(cells) {
                self.fire().popped = true;
            }
        }
    }

    #[inline(always)]
    fn reframed(&mut self, frame: usize) {
        if self.frames.contains(&frame) {
            self.fire().reframed = true;
        }
    }

    #[inline(always)]
    fn rebased(&mut self) {
        if !self.frames.is_empty() {
            self.fire().rebased = true;
        }
    }

    #[inline(always)]
    fn crossed(&mut self, depth: usize) {
        self.reframed(depth);
        if depth <= self.floor {
            self.fire().crossed = true;
        }
    }

    #[inline(always)]
    fn settled(&mut self, machine: impl Gauges) {
        if self.is_alert {
            self.pass_if(
                #[inline(always)]
                |test| !test.is_volatile() && test.quick_wait(machine, false).is_some(),
            );
        }
    }

    #[inline(always)]
    fn returned(&mut self, cell: usize) {
        if self.is_alert && self.notes.fired.crossed {
            self.notes.fired.result = Some(cell as CellId);
        }
    }

    #[inline(always)]
    fn fired(&self) -> Fired {
        self.notes.fired
    }

    #[inline(always)]
    fn is_alert(&self, _: impl Gauges) -> bool {
        self.is_alert
    }

    #[inline(always)]
    fn has_fired(&mut self, machine: impl Gauges) -> bool {
        std::hint::cold_path();
        self.settled(machine);
        self.pass_if(|test| test.wait(machine).is_some());
        self.notes.fired.wrote |= self.notes.undecided.is_some();
        self.is_alert
    }
}
