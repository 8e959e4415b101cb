//! Runs of common instructions that are dispatched as one: superinstructions.
//!
//! Dispatch costs more than most instructions do. A run has no meaning of its own: it is its
//! instructions one after the other with their kinds known, so counts, checks and states stay exact.

mod runs;

use std::ops::Range;
use std::rc::Rc;

use self::runs::Run;
pub(super) use self::runs::{Next, Reach, Steps, run_fused};
use super::Kind;
use super::op::{Op, Payload};
use crate::machines::common::BreakpointCache;
use crate::model::{Breakpoints, InstructionId};

/// The most instructions in a run.
pub(super) const LONGEST_RUN: usize = 6;

/// An op, and how it is dispatched. It doesn't hold an [`Op`], whose padding it has a use for.
#[derive(Clone, Copy)]
pub(super) struct Slot {
    /// The longest run that starts here.
    run: Run,
    pub kind: Kind,
    pub is_breakpoint: bool,
    pub payload: Payload,
}

/// A program's slots. Breakpoints are planned into them, so that one that isn't hit costs nothing.
pub(super) struct Plans {
    /// The plan without breakpoints, which is also the only copy of the ops. It stays in their
    /// vector, since moving it would take that memory twice.
    plain: Rc<Vec<Slot>>,
    with_breakpoints: BreakpointCache<Vec<Slot>>,
}

impl Plans {
    /// Plans a program's ops.
    pub fn new(ops: Vec<Op>) -> Self {
        let all = 0..ops.len();
        let mut plans = Self::of_slots(ops.into_iter().map(Slot::alone).collect());
        find_runs(Rc::make_mut(&mut plans.plain).as_mut_slice(), all);
        plans
    }

    /// Takes slots whose runs have been found.
    pub fn of_slots(mut slots: Vec<Slot>) -> Self {
        // With these after the code, a whole window of slots can be taken at any instruction.
        slots.extend([Slot::alone(Op::plain(Kind::End)); LONGEST_RUN]);
        slots.shrink_to_fit();
        Self {
            plain: slots.into(),
            with_breakpoints: BreakpointCache::default(),
        }
    }

    /// The op of an instruction.
    pub fn op(&self, instruction: InstructionId) -> Op {
        self.plain[instruction.index()].op()
    }

    /// The plan that stops at these breakpoints.
    pub fn with(&self, breakpoints: Option<&Breakpoints>) -> Rc<Vec<Slot>> {
        let Some(breakpoints) = breakpoints else {
            return Rc::clone(&self.plain);
        };
        self.with_breakpoints
            .get(breakpoints, || self.plan_for(breakpoints))
    }

    fn plan_for(&self, breakpoints: &[bool]) -> Rc<Vec<Slot>> {
        let mut slots = Rc::clone(&self.plain);
        let copy = Rc::make_mut(&mut slots);
        for (slot, &is_breakpoint) in copy.iter_mut().zip(breakpoints) {
            slot.is_breakpoint = is_breakpoint;
        }
        find_runs(copy, 0..self.plain.len());
        slots
    }
}

impl Slot {
    /// The op that it dispatches.
    pub fn op(&self) -> Op {
        Op {
            kind: self.kind,
            payload: self.payload,
        }
    }

    /// A slot that starts no run.
    pub fn alone(op: Op) -> Self {
        Self {
            run: Run::None,
            kind: op.kind,
            is_breakpoint: false,
            payload: op.payload,
        }
    }
}

/// Gives each of the slots `starts` the longest run that starts at it and has no breakpoint.
pub(super) fn find_runs(slots: &mut [Slot], starts: Range<usize>) {
    for start in starts {
        let mut kinds = [Kind::End; LONGEST_RUN];
        let free = slots[start..].iter().take_while(|slot| !slot.is_breakpoint);
        for (kind, slot) in kinds.iter_mut().zip(free) {
            *kind = slot.kind;
        }
        let mut lengths = (1..=LONGEST_RUN).rev();
        let longest = lengths.find_map(|length| Run::of(&kinds[..length]));
        slots[start].run = longest.unwrap_or(Run::None);
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_slot_is_three_words() {
        assert_eq!(size_of::<Slot>(), 12);
    }
}
