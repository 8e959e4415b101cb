//! What an interpreter reports as it runs. It is compiled once for each probe, so a plain run pays
//! for none.

use std::ops::Range;
use std::rc::Rc;

use super::{Fired, Gauges, Slice, Tape};

/// For each instruction, whether to pause before it. Shared, so that a machine can cache by identity.
pub type Breakpoints = Rc<[bool]>;

/// Listens to an interpreter. Cells and instructions are bare indices here, as in the hot loop.
///
/// A faulting instruction reports nothing.
pub trait Probe {
    /// Whether it can ever pause a run.
    const IS_ACTIVE: bool = true;

    /// If not, an interpreter can leave its fast paths out, which take the compiler long.
    const RUNS_LONG: bool = true;

    /// False only if it has no use now for the writes of these few cells, which then needn't be reported.
    fn may_mind(&self, _cells: Range<usize>) -> bool {
        Self::IS_ACTIVE
    }

    /// A cell was written.
    fn wrote(&mut self, _cell: usize) {}

    /// A cell was written with a whole number. A machine calls this in place of [`Probe::wrote`]
    /// where it can, since the number alone often shows that the write doesn't matter.
    #[inline(always)]
    fn wrote_integer(&mut self, cell: usize, _value: i64) {
        self.wrote(cell);
    }

    /// As [`Probe::wrote_integer`], for a working value on a machine that keeps those apart from its
    /// variables.
    #[inline(always)]
    fn wrote_operand(&mut self, cell: usize, value: i64) {
        self.wrote_integer(cell, value);
    }

    /// The same for a variable of the running frame.
    #[inline(always)]
    fn wrote_variable(&mut self, cell: usize, value: i64) {
        self.wrote_integer(cell, value);
    }

    /// Several cells were written.
    fn wrote_all(&mut self, _cells: Range<usize>) {}

    /// As [`Probe::wrote_all`], for a new frame on a machine that reports [operands](Probe::wrote_operand).
    #[inline(always)]
    fn built_frame(&mut self, cells: Range<usize>) {
        self.wrote_all(cells);
    }

    /// These cells exist no more.
    fn popped(&mut self, _cells: Range<usize>) {}

    /// The frame with this index is a new one, or is gone.
    fn reframed(&mut self, _frame: usize) {}

    /// The running frame's slots count from another cell now.
    fn rebased(&mut self) {}

    /// A call from this depth, or a return to it.
    fn crossed(&mut self, _depth: usize) {}

    /// A call is about to be reported. Only a machine whose calls can't write their callers'
    /// variables tells this.
    fn suspended(&mut self) {}

    /// On such a machine, what was just reported was a return.
    fn resumed(&mut self) {}

    /// Whether this step's reports have left it something to decide.
    fn is_undecided(&self) -> bool {
        false
    }

    /// A store, a call or a return is complete. A machine may tell this to a probe that is undecided, so
    /// that it can decide without the run's leaving its fast path.
    fn settled(&mut self, _machine: impl Gauges) {}

    /// The return that was just reported left its result in this cell.
    fn returned(&mut self, _cell: usize) {}

    /// An instruction read a variable.
    fn loaded(&mut self, _instruction: usize, _cell: usize) {}

    /// The write that was just reported was an instruction's assignment to a variable.
    fn stored(&mut self, _instruction: usize, _cell: usize) {}

    /// These cells became variables that the program has not yet given a value. It comes after the
    /// report of their write, if there is one.
    fn reserved(&mut self, _cells: Range<usize>) {}

    /// An instruction's arithmetic didn't fit in a word.
    fn wrapped(&mut self, _instruction: usize) {}

    /// A return or a halt left working values that nothing can use any more.
    fn abandoned(&mut self, _instruction: usize) {}

    /// An instruction is done. This comes after all its other reports.
    fn ran(&mut self, _instruction: usize) {}

    /// Which alerts have been set off.
    fn fired(&self) -> Fired {
        Fired::default()
    }

    /// The next instruction has a breakpoint. Returns whether that is enough for a pause. If not, the
    /// probe is asked as after any step.
    fn stops_at_breakpoint(&mut self, _instruction: usize, _machine: impl Gauges) -> bool {
        true
    }

    /// A quick test after a step, which is false only if [`Probe::has_fired`] would be.
    fn is_alert(&self, _machine: impl Gauges) -> bool {
        false
    }

    /// Whether the run should pause after a step that left it alert.
    fn has_fired(&mut self, _machine: impl Gauges) -> bool {
        false
    }
}

/// A machine's run loop.
pub trait Interpreter {
    /// Whether it ever calls [`Probe::wrote_operand`].
    const REPORTS_OPERANDS: bool = false;

    /// Runs up to `budget` instructions, and pauses after one that sets the probe off, or before a
    /// later one that has a breakpoint.
    fn interpret<P: Probe>(
        &mut self,
        tape: &mut Tape,
        budget: u64,
        breakpoints: Option<&Breakpoints>,
        probe: P,
    ) -> Slice;
}
