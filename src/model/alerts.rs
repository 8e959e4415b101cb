//! What a slice of steps should pause for.

use std::cell::Cell;
use std::ops::{Range, RangeInclusive};

use super::filter::Test;
use super::sentry::Sentry;
use super::watcher::{Notes, Watcher};
use super::{Breakpoints, CellId, Filter, Interpreter, Journal, Probe, Slice, Tape, Usage};

/// What a slice of steps should pause for, or keep count of.
#[derive(Default)]
pub struct Alerts<'a> {
    /// Pause before these instructions.
    pub breakpoints: Option<&'a Breakpoints>,
    /// Pause after a step that writes one of these.
    pub cells: &'a [WatchedCell],
    /// Pause after a call from, or a return to, this depth or a lesser one.
    pub floor: usize,
    /// Pause when one of these frames is made or dropped. If there are any, also pause when one of
    /// `cells` is popped, and when the running frame's slots move.
    pub frames: Range<usize>,
    /// Says which writes of the [filtered](WatchedCell::is_filtered) cells matter: those after which it holds.
    pub write_test: Option<&'a Test>,
    /// Pause where this condition may hold, instead of watching cells and frames. A breakpoint is
    /// then only a place to try it at.
    pub filter: Option<&'a Filter>,
    /// Note what each instruction does, likewise.
    pub usage: Option<&'a mut Usage>,
    /// Note which pages are written, likewise.
    pub journal: Option<&'a mut Journal>,
}

/// A cell whose writes are of interest.
#[derive(Clone, Debug)]
pub struct WatchedCell {
    pub cell: CellId,
    /// The whole numbers that may be written without a pause.
    pub ignored: Option<RangeInclusive<i64>>,
    /// Whether a whole number may also be written without a pause while [`Alerts::write_test`] fails.
    pub is_filtered: bool,
    /// The last number that was written so. Of several entries for one cell, the first gets it.
    pub passed: Cell<Option<i64>>,
}

impl WatchedCell {
    /// A cell at whose every write to pause.
    pub fn new(cell: CellId) -> Self {
        Self {
            cell,
            ignored: None,
            is_filtered: false,
            passed: Cell::new(None),
        }
    }

    /// Whether a whole number goes to this cell, and is not one to ignore.
    pub(super) fn minds(&self, cell: usize, value: i64) -> bool {
        let ignored = self.ignored.as_ref();
        self.cell as usize == cell && ignored.is_none_or(|ignored| !ignored.contains(&value))
    }
}

impl Alerts<'_> {
    fn watches_cells_or_frames(&self) -> bool {
        !self.cells.is_empty() || self.floor > 0 || !self.frames.is_empty()
    }

    /// Whether a run needs no probe for them.
    pub fn is_plain(&self) -> bool {
        let watches = self.watches_cells_or_frames() || self.filter.is_some();
        !watches && self.usage.is_none() && self.journal.is_none()
    }

    /// Runs the interpreter with the cheapest probe that serves.
    pub fn drive(&mut self, machine: &mut impl Interpreter, tape: &mut Tape, budget: u64) -> Slice {
        if let Some(usage) = &mut self.usage {
            let slice = machine.interpret(tape, budget, self.breakpoints, usage.recorder());
            usage.advance(slice.steps);
            return slice;
        }
        if let Some(journal) = &mut self.journal {
            return machine.interpret(tape, budget, self.breakpoints, &mut **journal);
        }
        if let Some(filter) = self.filter {
            let mut callers = Vec::new();
            let sentry = Sentry::new(filter, &mut callers);
            return machine.interpret(tape, budget, self.breakpoints, sentry);
        }
        if self.is_plain() {
            return machine.interpret(tape, budget, self.breakpoints, NoProbe);
        }
        let mut notes = Notes::new(self);
        machine.interpret(
            tape,
            budget,
            self.breakpoints,
            Watcher::new(self, &mut notes),
        )
    }
}

struct NoProbe;

impl Probe for NoProbe {
    const IS_ACTIVE: bool = false;
}
