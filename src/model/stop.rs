//! Why a run stops.

use super::CellId;
use crate::source::{Diagnostic, ErrorCode, Place};

/// Which alerts the last step set off.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct Fired {
    /// It wrote a watched cell.
    pub wrote: bool,
    /// It popped a watched cell.
    pub popped: bool,
    /// It made or dropped a watched frame.
    pub reframed: bool,
    /// Frames are watched, and it moved the cell that the running frame's slots count from.
    pub rebased: bool,
    /// It was a call from, or a return to, a depth that was asked about.
    pub crossed: bool,
    /// The filter's condition may hold after it.
    pub may_hold: bool,
    /// If it was such a return, the cell that holds the result.
    pub result: Option<CellId>,
}

impl Fired {
    /// Whether any is set.
    #[inline(always)]
    pub(super) fn is_any(self) -> bool {
        self.wrote | self.popped | self.reframed | self.rebased | self.crossed | self.may_hold
    }
}

/// Why an instruction can't run. The machine is as it was before that instruction.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Fault {
    pub code: ErrorCode,
    pub message: String,
    /// What the state alone can tell. [`Vm::hint`](super::Vm::hint) can find a better one in the past.
    pub hint: Option<String>,
}

impl Fault {
    /// A fault with no hint.
    pub fn new(code: ErrorCode, message: impl Into<String>) -> Self {
        Self {
            code,
            message: message.into(),
            hint: None,
        }
    }

    /// The same, with this hint.
    pub fn with_hint(mut self, hint: impl Into<String>) -> Self {
        self.hint = Some(hint.into());
        self
    }

    /// The same, as an error at a place in the program.
    pub fn at(&self, place: Place) -> Diagnostic {
        let mut error = Diagnostic::error(self.code, place, &self.message);
        error.hint = self.hint.clone();
        error
    }
}

/// Why a slice of steps is over.
#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Stop {
    /// It could go on: the steps are used up, or a breakpoint or an alert came.
    Paused(Fired),
    NeedsInput,
    Ended,
    Fault(Box<Fault>),
}

impl From<Fault> for Stop {
    fn from(fault: Fault) -> Self {
        Self::Fault(Box::new(fault))
    }
}

/// What one call of [`Vm::run`](super::Vm::run) did.
pub struct Slice {
    /// How many instructions ran. One that faults or waits for input doesn't count.
    pub steps: u64,
    pub stop: Stop,
}
