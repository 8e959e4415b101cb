//! The probe that pauses a run where a condition may hold.

use std::ops::Range;

use super::filter::{Reads, Test, Volatiles, Wait};
use super::{Band, Filter, Fired, Gauge, Gauges, Probe};

/// Holds only what every step needs, so that the interpreter keeps its registers.
///
/// `IS_VOLATILE` says whether the condition reads a gauge that any step can change. Most don't, and
/// then most steps need no look at all.
pub(super) struct Sentry<'a, 'n, const IS_VOLATILE: bool> {
    /// Whether the test is to be tried again.
    is_due: bool,
    /// This and the next are copies of the wait's.
    top: Band,
    minds_registers: bool,
    notes: &'n mut Notes<'a>,
}

/// The rest of a [`Sentry`].
pub(super) struct Notes<'a> {
    filter: &'a Filter,
    /// The running frame's, once it has been looked up.
    test: Option<&'a Test>,
    /// What the test waits for since it last failed.
    wait: Wait,
    follows_frames: bool,
    values_that_matter: Band,
    /// The waits of the latest callers, so that a return needs no try. A write that any frame could
    /// see ends them all.
    callers: Vec<Wait>,
    may_hold: bool,
}

impl<'a> Notes<'a> {
    pub fn new(filter: &'a Filter) -> Self {
        let traits = filter.traits();
        Self {
            filter,
            test: None,
            wait: Wait::NOTHING,
            follows_frames: traits.follows_frames,
            values_that_matter: traits.values_that_matter.unwrap_or(Band::OUT_OF_REACH),
            callers: Vec::new(),
            may_hold: false,
        }
    }

    /// Whether the test may hold. If not, its wait is brought up to date.
    #[inline(never)]
    fn try_test(&mut self, machine: &impl Gauges, volatiles: Volatiles) -> bool {
        if self.test.is_none() {
            self.test = self.filter.test_for(machine);
        }
        let Some(test) = self.test else {
            return true;
        };
        test.may_hold_or_wait(machine, volatiles, &mut self.wait)
    }
}

impl<'a, 'n, const IS_VOLATILE: bool> Sentry<'a, 'n, IS_VOLATILE> {
    pub fn new(notes: &'n mut Notes<'a>) -> Self {
        Self {
            is_due: true,
            top: Band::OUT_OF_REACH,
            minds_registers: false,
            notes,
        }
    }

    #[inline(always)]
    fn try_after_step(&mut self) {
        std::hint::cold_path();
        self.is_due = true;
    }

    /// Goes by the wait that the notes have now.
    #[inline(always)]
    fn take_up_wait(&mut self) {
        let wait = &self.notes.wait;
        self.is_due = IS_VOLATILE && wait.any_step;
        self.top = wait.top;
        self.minds_registers = wait.registers;
    }

    /// The running frame's names may stand for other cells now.
    #[inline(always)]
    fn note_new_slots(&mut self) {
        if self.notes.follows_frames {
            self.notes.test = None;
            self.is_due = true;
        }
    }
}

impl<const IS_VOLATILE: bool> Probe for Sentry<'_, '_, IS_VOLATILE> {
    #[inline(always)]
    fn may_mind(&self, cells: Range<usize>) -> bool {
        self.notes.wait.reads.may_have_any(cells)
    }

    #[inline(always)]
    fn wrote(&mut self, cell: usize) {
        self.notes.callers.clear();
        if self.notes.wait.reads.may_have(cell) {
            self.try_after_step();
        }
    }

    #[inline(always)]
    fn wrote_integer(&mut self, cell: usize, value: i64) {
        self.notes.callers.clear();
        self.wrote_variable(cell, value);
    }

    #[inline(always)]
    fn wrote_variable(&mut self, cell: usize, value: i64) {
        let notes = &*self.notes;
        if notes.wait.reads.may_have(cell) && notes.values_that_matter.contains(value) {
            self.try_after_step();
        }
    }

    /// A working value has no name but `top`.
    #[inline(always)]
    fn wrote_operand(&mut self, _cell: usize, _value: i64) {}

    #[inline(always)]
    fn wrote_all(&mut self, _cells: Range<usize>) {
        self.notes.callers.clear();
        // A new block of the heap can also give a value to an element that had none.
        if self.notes.wait.reads != Reads::NONE {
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
    fn is_undecided(&self) -> bool {
        self.is_due
    }

    #[inline(always)]
    fn settled(&mut self, machine: impl Gauges) {
        // `is_alert` looks at the gauges when the step is over.
        if !self.notes.try_test(&machine, Volatiles::AreTakenToFail) {
            self.take_up_wait();
        }
    }

    #[inline(always)]
    fn suspended(&mut self) {
        if self.is_due {
            // It has no wait to come back to.
            self.notes.callers.clear();
        } else if self.notes.follows_frames {
            self.notes.callers.push(self.notes.wait);
        }
    }

    #[inline(always)]
    fn resumed(&mut self) {
        if let Some(wait) = self.notes.callers.pop() {
            self.notes.wait = wait;
            self.take_up_wait();
        }
    }

    #[inline(always)]
    fn stops_at_breakpoint(&mut self, _instruction: usize, _machine: impl Gauges) -> bool {
        self.is_due |= self.notes.wait.breakpoint;
        false
    }

    #[inline(always)]
    fn fired(&self) -> Fired {
        Fired {
            may_hold: self.notes.may_hold,
            ..Fired::default()
        }
    }

    #[inline(always)]
    fn is_alert(&self, machine: impl Gauges) -> bool {
        if self.is_due || (IS_VOLATILE && machine.may_be_in(Gauge::Top, self.top)) {
            return true;
        }
        if IS_VOLATILE && self.minds_registers {
            std::hint::cold_path();
            return self.notes.wait.has_alarming_register(machine);
        }
        false
    }

    #[inline(always)]
    fn has_fired(&mut self, machine: impl Gauges) -> bool {
        self.notes.may_hold = self.notes.try_test(&machine, Volatiles::AreRead);
        self.take_up_wait();
        self.notes.may_hold
    }
}
