//! The probe that pauses a run at writes, calls, returns and conditional breakpoints.
//!
//! It hears of every write, so it dismisses nearly all of them with one comparison.

use std::ops::Range;

use super::filter::{Reads, Test};
use super::{
    Alerts, CellId, ConditionalBreakpoint, Fired, Gauges, InstructionId, Probe, WatchedCell,
};

/// Holds only what every step needs, so that the interpreter can keep it in registers.
///
/// Most writes are of working values, and most watchers can do without hearing of those.
pub(super) struct Watcher<'a, 'n, const MINDS_OPERANDS: bool> {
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
    ignored_writers: &'a [InstructionId],
    conditional: &'a [ConditionalBreakpoint],
    fired: Fired,
    /// A write of this step, until it is known whether that matters.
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
    /// The instruction, if it was an assignment.
    writer: Option<usize>,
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
            ignored_writers: alerts.ignored_writers,
            conditional: alerts.conditional,
            fired: Fired::default(),
            undecided: None,
        }
    }

    /// Returns whether a write may matter. `number` is what was written, if that was a whole one.
    #[cold]
    #[inline(never)]
    fn note_write(&mut self, cell: usize, number: Option<i64>) -> bool {
        let mut cells = self.cells.iter();
        let is_it = |watched: &&WatchedCell| watched.cell as usize == cell && watched.minds(number);
        let Some(watched) = cells.find(is_it) else {
            return false;
        };
        let may_be_no_change = number.is_none() && watched.contents.get().is_some();
        if (watched.is_filtered || may_be_no_change) && self.undecided.is_none() {
            self.undecided = Some(Write {
                watched,
                writer: None,
            });
        } else {
            self.fired.wrote = true;
        }
        true
    }

    /// Lets the undecided write pass if it is all that happened in this step, and doesn't matter.
    /// Returns whether it did. The program counter is up to date only once the step is over.
    #[inline(never)]
    fn lets_write_pass(&mut self, machine: &impl Gauges, is_step_over: bool) -> bool {
        let Some(write) = self.undecided else {
            return false;
        };
        if self.fired.is_any() {
            return false;
        }
        let watched = write.watched;
        let contents = machine.cell(watched.cell as usize);
        let is_no_change = contents.is_some() && contents == watched.contents.get();
        if !is_no_change && !self.filters_out(write, machine, is_step_over) {
            return false;
        }
        // Without a test the search is for writers, and one that repeats a value counts too.
        if self.test.is_some() {
            watched.contents.set(contents);
        }
        self.undecided = None;
        true
    }

    #[inline(always)]
    fn filters_out(&self, write: Write, machine: &impl Gauges, is_step_over: bool) -> bool {
        if !write.watched.is_filtered {
            return false;
        }
        let Some(test) = self.test else {
            let mut writers = self.ignored_writers.iter();
            return writers.any(|writer| write.writer == Some(writer.index()));
        };
        (is_step_over || !test.reads_the_counter) && !test.may_hold(machine)
    }

    #[inline(never)]
    fn may_stop_before(&self, instruction: usize, machine: &impl Gauges) -> bool {
        let mut breakpoints = self.conditional.iter();
        let breakpoint = breakpoints.find(|each| each.instruction.index() == instruction);
        let test = breakpoint.and_then(|breakpoint| breakpoint.filter.test_for(machine));
        test.is_none_or(|test| test.may_hold(machine))
    }

    #[cold]
    #[inline(never)]
    fn watches_any(&self, range: Range<usize>) -> bool {
        let mut ids = self.cells.iter().map(|watched| watched.cell as usize);
        ids.any(|cell| range.contains(&cell))
    }
}

impl<'a, 'n, const MINDS_OPERANDS: bool> Watcher<'a, 'n, MINDS_OPERANDS> {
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

    /// Becomes alert, and returns what is to say why.
    #[inline(always)]
    fn fire(&mut self) -> &mut Fired {
        std::hint::cold_path();
        self.is_alert = true;
        &mut self.notes.fired
    }
}

impl<const MINDS_OPERANDS: bool> Probe for Watcher<'_, '_, MINDS_OPERANDS> {
    #[inline(always)]
    fn may_mind(&self, cells: Range<usize>) -> bool {
        self.hull.has_any(&cells)
    }

    #[inline(always)]
    fn wrote(&mut self, cell: usize) {
        if self.may_watch(cell) && self.notes.note_write(cell, None) {
            self.is_alert = true;
        }
    }

    #[inline(always)]
    fn wrote_integer(&mut self, cell: usize, value: i64) {
        if self.may_watch(cell) && self.notes.note_write(cell, Some(value)) {
            self.is_alert = true;
        }
    }

    #[inline(always)]
    fn wrote_operand(&mut self, cell: usize, value: i64) {
        if MINDS_OPERANDS {
            self.wrote_integer(cell, value);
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
    fn is_undecided(&self) -> bool {
        self.is_alert
    }

    #[inline(always)]
    fn settled(&mut self, machine: impl Gauges) {
        self.is_alert = !self.notes.lets_write_pass(&machine, false);
    }

    #[inline(always)]
    fn stored(&mut self, instruction: usize, _cell: usize) {
        if self.is_alert
            && let Some(write) = &mut self.notes.undecided
        {
            write.writer = Some(instruction);
        }
    }

    #[inline(always)]
    fn stops_at_breakpoint(&mut self, instruction: usize, machine: impl Gauges) -> bool {
        self.notes.may_stop_before(instruction, &machine)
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
        self.is_alert = !self.notes.lets_write_pass(&machine, true);
        self.notes.fired.wrote |= self.notes.undecided.is_some();
        self.is_alert
    }
}
