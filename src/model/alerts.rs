//! What a slice of steps should pause for.

use std::cell::Cell;
use std::ops::{Range, RangeInclusive};

use super::filter::Test;
use super::sentry::{self, Sentry};
use super::watcher::{self, Watcher};
use super::{
    Breakpoints, CellId, Filter, InstructionId, Interpreter, Journal, Probe, Reading, Slice, Tape,
    Usage,
};

/// What a slice of steps should pause for, or keep count of.
#[derive(Default)]
pub struct Alerts<'a> {
    /// Pause before these instructions.
    pub breakpoints: Option<&'a Breakpoints>,
    /// Those of them that need no pause while a condition fails.
    pub conditional: &'a [ConditionalBreakpoint],
    /// Pause after a step that writes one of these.
    pub cells: &'a [WatchedCell],
    /// Pause after a call from, or a return to, this depth or a lesser one.
    pub floor: usize,
    /// Pause when one of these frames is made or dropped. If there are any, also pause when one of
    /// `cells` is popped, and when the running frame's slots move.
    pub frames: Range<usize>,
    /// Says which writes of the [filtered](WatchedCell::is_filtered) cells matter: those after which it holds.
    pub write_test: Option<&'a Test>,
    /// What these instructions assign to a filtered cell never matters.
    pub ignored_writers: &'a [InstructionId],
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
    /// False only for a variable of a frame that is on the stack, or a cell of a heap.
    pub may_be_operand: bool,
    /// The whole numbers that may be written without a pause.
    pub ignored: Option<RangeInclusive<i64>>,
    /// Whether [`Alerts::write_test`] and [`Alerts::ignored_writers`] can let a write pass.
    pub is_filtered: bool,
    /// What it holds, if that is known. Writing the same again needs no pause, and a write that
    /// the test lets pass is noted here.
    pub contents: Cell<Option<Reading>>,
}

/// An instruction before which to pause only where a condition may hold.
pub struct ConditionalBreakpoint {
    pub instruction: InstructionId,
    pub filter: Filter,
}

impl WatchedCell {
    /// A cell at whose every write to pause.
    pub fn new(cell: CellId) -> Self {
        Self {
            cell,
            may_be_operand: true,
            ignored: None,
            is_filtered: false,
            contents: Cell::new(None),
        }
    }

    /// Whether a write to it may matter, given the whole number that was written if it was one.
    #[inline(always)]
    pub(super) fn minds(&self, number: Option<i64>) -> bool {
        let Some(number) = number else {
            return true;
        };
        let is_ignored = |ignored: &RangeInclusive<i64>| ignored.contains(&number);
        self.contents.get() != Some(Reading::Whole(number))
            && !self.ignored.as_ref().is_some_and(is_ignored)
    }
}

impl Alerts<'_> {
    fn needs_a_watcher(&self) -> bool {
        let watches_frames = self.floor > 0 || !self.frames.is_empty();
        watches_frames || !self.cells.is_empty() || !self.conditional.is_empty()
    }

    /// Whether a run needs no probe for them.
    pub fn is_plain(&self) -> bool {
        let watches = self.needs_a_watcher() || self.filter.is_some();
        !watches && self.usage.is_none() && self.journal.is_none()
    }

    /// Runs the interpreter with the cheapest probe that serves.
    pub fn drive<M: Interpreter>(
        &mut self,
        machine: &mut M,
        tape: &mut Tape,
        budget: u64,
    ) -> Slice {
        if let Some(usage) = &mut self.usage {
            let slice = machine.interpret(tape, budget, self.breakpoints, usage.recorder());
            usage.advance(slice.steps);
            return slice;
        }
        if let Some(journal) = &mut self.journal {
            return machine.interpret(tape, budget, self.breakpoints, &mut **journal);
        }
        if let Some(filter) = self.filter {
            let mut notes = sentry::Notes::new(filter);
            if filter.traits().is_volatile {
                let sentry = Sentry::<true>::new(&mut notes);
                return machine.interpret(tape, budget, self.breakpoints, sentry);
            }
            let sentry = Sentry::<false>::new(&mut notes);
            return machine.interpret(tape, budget, self.breakpoints, sentry);
        }
        if self.is_plain() {
            return machine.interpret(tape, budget, self.breakpoints, NoProbe);
        }
        let mut notes = watcher::Notes::new(self);
        if M::REPORTS_OPERANDS && !self.cells.iter().any(|watched| watched.may_be_operand) {
            let watcher = Watcher::<false>::new(self, &mut notes);
            return machine.interpret(tape, budget, self.breakpoints, watcher);
        }
        let watcher = Watcher::<true>::new(self, &mut notes);
        machine.interpret(tape, budget, self.breakpoints, watcher)
    }
}

struct NoProbe;

impl Probe for NoProbe {
    const IS_ACTIVE: bool = false;
}
