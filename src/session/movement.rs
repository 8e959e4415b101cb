//! The moves of the present, and why they stop.

use std::convert::Infallible;

use super::{Expression, Goal, Session};
use crate::model::Value;
use crate::timeline::{Arrival, Cycle, Interrupted, Status};

/// A move, in a form that can be taken up again after a wait for input.
#[derive(Clone, Debug)]
pub enum Movement {
    /// To a step, passing breakpoints and watchpoints.
    To(u64),
    /// One instruction, with word of a breakpoint or a watchpoint that it meets.
    Into,
    /// One instruction, and the whole call if it is one. On microcode, one interpreted instruction.
    Over,
    /// To a goal, a breakpoint, a watchpoint or the first wrong output.
    Onward(Goal),
    /// To the next step at which a condition holds, passing breakpoints and watchpoints.
    When(Expression),
}

/// Why a move stopped where it did.
#[derive(Clone, Debug, PartialEq)]
pub enum StopReason {
    /// It got where it was sent.
    Arrived,
    /// The breakpoint with this number.
    Breakpoint(u64),
    /// A value is `None` where the cell doesn't exist.
    Watchpoint {
        number: u64,
        old: Option<Value>,
        new: Option<Value>,
    },
    /// The last step printed something other than what is expected.
    WrongOutput,
    /// The program reads, and there is nothing to give it.
    Input,
    Ended,
    /// The next instruction can't run.
    Fault,
    Endless(Cycle),
    /// It was to go further back than step 0.
    Start,
    /// The step limit of the session.
    Limit,
    Interrupted(Interrupted),
}

impl Session {
    /// Why a move stopped that had no observer, or whose observer found nothing.
    pub(super) fn reason_for(&self, arrival: Arrival<Infallible>) -> StopReason {
        match arrival {
            Arrival::Goal => self.arrived(),
            Arrival::Blocked if self.status() == Status::NeedsInput => StopReason::Input,
            Arrival::Blocked => self.arrived(),
            Arrival::Interrupted(cause) => StopReason::Interrupted(cause),
            Arrival::StepLimit => StopReason::Limit,
            Arrival::Endless(cycle) => StopReason::Endless(cycle),
        }
    }

    /// Arriving at the end or at a fault is worth more of a mention than arriving.
    pub(super) fn arrived(&self) -> StopReason {
        match self.status() {
            Status::Ended => StopReason::Ended,
            Status::Fault(_) => StopReason::Fault,
            Status::Paused | Status::NeedsInput => StopReason::Arrived,
        }
    }
}
