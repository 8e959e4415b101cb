//! Observers of a run. An interpreter is compiled once for each, so a plain run pays for none.

use std::ops::Range;
use std::rc::Rc;

use super::{CellId, Fired, Slice, Tape};

/// For each instruction, whether to pause before it. Shared, so that a machine can cache by identity.
pub type Breakpoints = Rc<[bool]>;

/// What a slice of steps should pause for, or count.
#[derive(Default)]
pub struct Alerts<'a> {
    pub breakpoints: Option<Breakpoints>,
    /// Pause after a step that writes one of these.
    pub cells: Vec<CellId>,
    /// Pause after a call from, or a return to, this depth or a lesser one.
    pub floor: usize,
    /// Pause when one of these frames is made or dropped, or if there are any, when one of `cells` is popped.
    pub frames: Range<usize>,
    /// Count the runs of each instruction instead of watching cells and depth.
    pub counts: Option<&'a mut [u64]>,
}

pub trait Probe {
    /// Whether it can ever pause a run, or needs to see every instruction.
    const IS_ACTIVE: bool = true;

    fn wrote(&mut self, _cell: usize) {}

    fn wrote_all(&mut self, _cells: Range<usize>) {}

    /// These cells exist no more.
    fn popped(&mut self, _cells: Range<usize>) {}

    /// The frame with this index is a new one, or is gone.
    fn reframed(&mut self, _frame: usize) {}

    /// A call from this depth, or a return to it.
    fn crossed(&mut self, _depth: usize) {}

    fn ran(&mut self, _instruction: usize) {}

    fn fired(&self) -> Fired {
        Fired::default()
    }

    fn has_fired(&self) -> bool {
        self.fired() != Fired::default()
    }
}

pub trait Interpreter {
    fn interpret<P: Probe>(
        &mut self,
        tape: &mut Tape,
        budget: u64,
        breakpoints: Option<&Breakpoints>,
        probe: P,
    ) -> Slice;
}

impl Alerts<'_> {
    /// Runs the interpreter with the cheapest probe that serves.
    pub fn drive(&mut self, machine: &mut impl Interpreter, tape: &mut Tape, budget: u64) -> Slice {
        let breakpoints = self.breakpoints.as_ref();
        if let Some(counts) = &mut self.counts {
            machine.interpret(tape, budget, breakpoints, Counter(counts))
        } else if self.cells.is_empty() && self.floor == 0 {
            machine.interpret(tape, budget, breakpoints, Blind)
        } else {
            machine.interpret(
                tape,
                budget,
                breakpoints,
                Watcher::new(&self.cells, self.floor, self.frames.clone()),
            )
        }
    }
}

struct Blind;

impl Probe for Blind {
    const IS_ACTIVE: bool = false;
}

struct Counter<'a>(&'a mut [u64]);

impl Probe for Counter<'_> {
    fn ran(&mut self, instruction: usize) {
        self.0[instruction] += 1;
    }
}

struct Watcher<'a> {
    cells: &'a [CellId],
    /// All the cells lie in `lowest..=lowest + spread`, so one comparison dismisses most writes.
    lowest: CellId,
    spread: CellId,
    floor: usize,
    frames: Range<usize>,
    fired: Fired,
}

impl<'a> Watcher<'a> {
    fn new(cells: &'a [CellId], floor: usize, frames: Range<usize>) -> Self {
        let lowest = cells.iter().copied().min().unwrap_or(CellId::MAX);
        let spread = cells.iter().max().map_or(0, |highest| highest - lowest);
        Self {
            cells,
            lowest,
            spread,
            floor,
            frames,
            fired: Fired::default(),
        }
    }

    #[inline(always)]
    fn has_any_of(&self, cells: Range<usize>) -> bool {
        let may_overlap = (cells.end as CellId) > self.lowest
            && (cells.start as CellId) <= self.lowest + self.spread;
        may_overlap && any_within(self.cells, cells)
    }
}

impl Probe for Watcher<'_> {
    #[inline(always)]
    fn wrote(&mut self, cell: usize) {
        if (cell as CellId).wrapping_sub(self.lowest) <= self.spread
            && any_within(self.cells, cell..cell + 1)
        {
            self.fired.wrote = true;
        }
    }

    #[inline(always)]
    fn wrote_all(&mut self, cells: Range<usize>) {
        if self.has_any_of(cells) {
            self.fired.wrote = true;
        }
    }

    #[inline(always)]
    fn popped(&mut self, cells: Range<usize>) {
        if !self.frames.is_empty() && self.has_any_of(cells) {
            self.fired.reframed = true;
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
    fn fired(&self) -> Fired {
        self.fired
    }
}

#[cold]
#[inline(never)]
fn any_within(cells: &[CellId], range: Range<usize>) -> bool {
    cells.iter().any(|&cell| range.contains(&(cell as usize)))
}
