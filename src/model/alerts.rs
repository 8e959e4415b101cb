//! What a slice of steps should pause for, and the probes that do it.

use std::ops::{Range, RangeInclusive};

use super::{Breakpoints, CellId, Fired, Interpreter, Probe, Slice, Tape, Usage};

/// What a slice of steps should pause for, or keep count of.
#[derive(Default)]
pub struct Alerts<'a> {
    /// Pause before these instructions.
    pub breakpoints: Option<&'a Breakpoints>,
    /// Pause after a step that writes one of these.
    pub cells: &'a [WatchedCell],
    /// Pause after a call from, or a return to, this depth or a lesser one.
    pub floor: usize,
    /// Pause when one of these frames is made or dropped, and if there are any, when one of `cells`
    /// is popped.
    pub frames: Range<usize>,
    /// Note what each instruction does, instead of watching cells and frames.
    pub usage: Option<&'a mut Usage>,
}

/// A cell whose writes are of interest.
#[derive(Clone, Debug)]
pub struct WatchedCell {
    pub cell: CellId,
    /// The whole numbers that may be written without a pause.
    pub ignored: Option<RangeInclusive<i64>>,
}

impl WatchedCell {
    /// A cell at whose every write to pause.
    pub fn new(cell: CellId) -> Self {
        Self {
            cell,
            ignored: None,
        }
    }
}

impl Alerts<'_> {
    /// Runs the interpreter with the cheapest probe that serves.
    pub fn drive(&mut self, machine: &mut impl Interpreter, tape: &mut Tape, budget: u64) -> Slice {
        if let Some(usage) = &mut self.usage {
            let slice = machine.interpret(tape, budget, self.breakpoints, usage.recorder());
            usage.advance(slice.steps);
            return slice;
        }
        if self.cells.is_empty() && self.floor == 0 && self.frames.is_empty() {
            return machine.interpret(tape, budget, self.breakpoints, NoProbe);
        }
        machine.interpret(tape, budget, self.breakpoints, Watcher::new(self))
    }
}

struct NoProbe;

impl Probe for NoProbe {
    const IS_ACTIVE: bool = false;
}

struct Watcher<'a> {
    cells: &'a [WatchedCell],
    /// All the cells lie in `lowest..=lowest + spread`, so one comparison dismisses most writes.
    lowest: CellId,
    spread: CellId,
    floor: usize,
    frames: Range<usize>,
    fired: Fired,
}

impl<'a> Watcher<'a> {
    fn new(alerts: &Alerts<'a>) -> Self {
        let ids = alerts.cells.iter().map(|watched| watched.cell);
        let lowest = ids.clone().min().unwrap_or(CellId::MAX);
        let highest = ids.max().unwrap_or(CellId::MAX);
        Self {
            cells: alerts.cells,
            lowest,
            spread: highest - lowest,
            floor: alerts.floor,
            frames: alerts.frames.clone(),
            fired: Fired::default(),
        }
    }

    #[inline(always)]
    fn may_watch(&self, cell: usize) -> bool {
        (cell as CellId).wrapping_sub(self.lowest) <= self.spread
    }

    #[inline(always)]
    fn watches_any(&self, cells: Range<usize>) -> bool {
        let ends_above = cells.end as CellId > self.lowest;
        let starts_below = cells.start as CellId <= self.lowest + self.spread;
        ends_above && starts_below && any_within(self.cells, cells)
    }
}

impl Probe for Watcher<'_> {
    #[inline(always)]
    fn wrote(&mut self, cell: usize) {
        if self.may_watch(cell) && any_within(self.cells, cell..cell + 1) {
            self.fired.wrote = true;
        }
    }

    #[inline(always)]
    fn wrote_integer(&mut self, cell: usize, value: i64) {
        if self.may_watch(cell) && is_of_interest(self.cells, cell as CellId, value) {
            self.fired.wrote = true;
        }
    }

    #[inline(always)]
    fn wrote_all(&mut self, cells: Range<usize>) {
        if self.watches_any(cells) {
            self.fired.wrote = true;
        }
    }

    #[inline(always)]
    fn popped(&mut self, cells: Range<usize>) {
        if !self.frames.is_empty() && self.watches_any(cells) {
            self.fired.popped = true;
        }
    }

    #[inline(always)]
    fn reframed(&mut self, frame: usize) {
        if self.frames.contains(&frame) {
            self.fired.reframed = true;
        }
    }

    #[inline(always)]
    fn crossed(&mut self, depth: usize) {
        self.reframed(depth);
        if depth <= self.floor {
            self.fired.crossed = true;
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
    fn has_fired(&self) -> bool {
        let fired = &self.fired;
        fired.wrote | fired.popped | fired.reframed | fired.crossed
    }
}

// These two are kept out of line so that the interpreter's loop stays small.

#[cold]
#[inline(never)]
fn any_within(cells: &[WatchedCell], range: Range<usize>) -> bool {
    let mut ids = cells.iter().map(|watched| watched.cell as usize);
    ids.any(|cell| range.contains(&cell))
}

#[cold]
#[inline(never)]
fn is_of_interest(cells: &[WatchedCell], cell: CellId, value: i64) -> bool {
    cells.iter().any(|watched| {
        let ignored = watched.ignored.as_ref();
        watched.cell == cell && ignored.is_none_or(|ignored| !ignored.contains(&value))
    })
}
