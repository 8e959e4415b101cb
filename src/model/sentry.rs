//! The probe that pauses a run where a condition may hold.

use std::ops::Range;

use super::filter::{Attention, Reads, Test, Wait};
use super::{Band, Filter, Fired, Gauges, Probe};

pub(super) struct Sentry<'a> {
    filter: &'a Filter,
    /// The running frame's, once it has been looked up.
    test: Option<&'a Test>,
    /// What the test waits for since it last failed. Attention to everything means "try it again".
    wait: Wait,
    follows_frames: bool,

    values_that_matter: Band,
    /// The waits of the latest callers, so that a return needs no try. A write that any frame could
    /// see ends them all.
    callers: &'a mut Vec<Wait>,
    is_at_breakpoint: bool,
    may_hold: bool,
}

impl<'a> Sentry<'a> {
    /// `callers` must be empty. It is lent, so that the interpreter has nothing to drop.
    pub fn new(filter: &'a Filter, callers: &'a mut Vec<Wait>) -> Self {
        let traits = filter.traits();
        Self {
            filter,
            test: None,
            wait: Wait {
                attention: Attention::Everything,
                ..Wait::NOTHING
            },
            follows_frames: traits.follows_frames,

            values_that_matter: traits.values_that_matter.unwrap_or(Band::OUT_OF_REACH),
            callers,
            is_at_breakpoint: false,
            may_hold: false,
        }
    }

    #[inline(always)]
    fn try_after_step(&mut self) {
        self.wait.attention = Attention::Everything;
    }

    /// The running frame's names may stand for other cells now.
    #[inline(always)]
    fn note_new_slots(&mut self) {
        if self.follows_frames {
            self.test = None;
            self.try_after_step();
        }
    }

    #[inline(always)]
    fn test(&mut self, machine: impl Gauges) -> Option<&'a Test> {
        if self.test.is_none() {
            self.test = self.filter.test_for(machine);
        }
        self.test
    }

    /// What the test waits for, or `None` if it may hold.
    #[inline(always)]
    fn try_test(&mut self, machine: impl Gauges) -> Option<Wait> {
        let test = self.test(machine)?;
        if let Some(wait) = test.quick_wait(machine, self.is_at_breakpoint)
            && !wait.may_be_over(machine)
        {
            return Some(wait);
        }
        test.wait(machine)
    }
}

impl Probe for Sentry<'_> {
    #[inline(always)]
    fn may_mind(&self, cells: Range<usize>) -> bool {
        self.wait.reads.may_have_any(cells)
    }

    #[inline(always)]
    fn wrote(&mut self, cell: usize) {
        self.callers.clear();
        if self.wait.reads.may_have(cell) {
            self.try_after_step();
        }
    }

    #[inline(always)]
    fn wrote_integer(&mut self, cell: usize, value: i64) {
        self.callers.clear();
        self.wrote_variable(cell, value);
    }

    #[inline(always)]
    fn wrote_variable(&mut self, cell: usize, value: i64) {
        if self.wait.reads.may_have(cell) && self.values_that_matter.contains(value) {
            self.try_after_step();
        }
    }

    /// A working value has no name but `top`.
    #[inline(always)]
    fn wrote_operand(&mut self, _cell: usize, _value: i64) {}

    #[inline(always)]
    fn wrote_all(&mut self, _cells: Range<usize>) {
        self.callers.clear();
        // A new block of the heap can also give a value to an element that had none.
        if self.wait.reads != Reads::NONE {
            self.try_after_step();
        }
    }

    #[inline(always)]
    fn built_frame(&mut self, _cells: Range<usize>) {}

    #[inline(always)]
    fn reframed(&mut self, _frame: usize) {
        self.note_new_slots();
    }

    #[inline(always)]
    fn rebased(&mut self) {
        self.note_new_slots();
    }

    #[inline(always)]
    fn crossed(&mut self, _depth: usize) {
        self.note_new_slots();
    }

    #[inline(always)]
    fn settled(&mut self, machine: impl Gauges) {
        if self.wait.attention == Attention::Everything
            && let Some(test) = self.test(machine)
            && let Some(wait) = test.quick_wait(machine, false)
        {
            self.wait = wait;
        }
    }

    #[inline(always)]
    fn suspended(&mut self) {
        if self.follows_frames {
            self.callers.push(self.wait);
        }
    }

    #[inline(always)]
    fn resumed(&mut self) {
        if let Some(wait) = self.callers.pop() {
            self.wait = wait;
        }
    }

    #[inline(always)]
    fn stops_at_breakpoint(&mut self) -> bool {
        self.is_at_breakpoint = true;
        self.try_after_step();
        false
    }

    #[inline(always)]
    fn fired(&self) -> Fired {
        Fired {
            may_hold: self.may_hold,
            ..Fired::default()
        }
    }

    #[inline(always)]
    fn is_alert(&self, machine: impl Gauges) -> bool {
        self.wait.may_be_over(machine)
    }

    #[inline(always)]
    fn has_fired(&mut self, machine: impl Gauges) -> bool {
        match self.try_test(machine) {
            Some(wait) => self.wait = wait,
            None => self.may_hold = true,
        }
        self.is_at_breakpoint = false;
        self.may_hold
    }
}
