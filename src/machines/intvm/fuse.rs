//! Runs of common instructions that are dispatched as one.
//!
//! Dispatch costs more than most instructions do. A run has no meaning of its own: it is its
//! instructions one after the other with their kinds known, so counts, checks and states stay exact.

use std::cell::RefCell;
use std::ops::Range;
use std::rc::Rc;

use super::Kind;
use super::op::{Op, Payload};
use super::trap::Trap;
use crate::model::{Breakpoints, InstructionId};

/// The most instructions in a run.
pub(super) const LONGEST_RUN: usize = 5;

/// An op, and how it is dispatched. It doesn't hold an [`Op`], whose padding it has a use for.
#[derive(Clone, Copy)]
pub(super) struct Slot {
    /// The longest run that starts here.
    run: Run,
    pub kind: Kind,
    pub is_breakpoint: bool,
    pub payload: Payload,
}

/// The instruction to run next, or `None` if the program has ended.
pub(super) type Next = Result<Option<usize>, Trap>;

/// What runs the instructions of a run.
///
/// There is a method for each family of kinds. With one method for all, every instruction of every
/// run would inline the whole interpreter, and the optimiser would need many minutes to cut it down.
pub(super) trait Steps {
    fn push_value(&mut self, op: Op) -> Next;
    fn load(&mut self, op: Op) -> Next;
    fn store(&mut self, op: Op) -> Next;
    fn increment(&mut self, op: Op) -> Next;
    fn duplicate(&mut self, op: Op) -> Next;
    fn discard(&mut self, op: Op) -> Next;
    fn swap(&mut self, op: Op) -> Next;
    fn calculate(&mut self, op: Op) -> Next;
    fn jump(&mut self, op: Op) -> Next;
    fn test(&mut self, op: Op) -> Next;
    fn compare(&mut self, op: Op) -> Next;
    fn invoke(&mut self, op: Op) -> Next;
    fn give_back(&mut self, op: Op) -> Next;

    /// Counts the instruction that has just run, and moves to the next.
    fn finish(&mut self, next: Option<usize>) -> Result<(), Trap>;
}

/// The method of [`Steps`] that runs a kind.
#[rustfmt::skip]
macro_rules! meaning {
    (Push) => { Steps::push_value };
    (Load) => { Steps::load };
    (Store) => { Steps::store };
    (Inc) => { Steps::increment };
    (Dup) => { Steps::duplicate };
    (Pop) => { Steps::discard };
    (Swap) => { Steps::swap };
    (Add) => { Steps::calculate };
    (Sub) => { Steps::calculate };
    (And) => { Steps::calculate };
    (Or) => { Steps::calculate };
    (Goto) => { Steps::jump };
    (IfZero) => { Steps::test };
    (IfNegative) => { Steps::test };
    (IfEqual) => { Steps::compare };
    (Call) => { Steps::invoke };
    (ReturnValue) => { Steps::give_back };
}

/// The instructions that make up a run.
struct Pattern {
    run: Run,
    kinds: &'static [Kind],
}

/// Declares `Run`, `PATTERNS` and `run_fused`. Only a run's last instruction may jump, call or return.
macro_rules! runs {
    ($($name:ident = $($kind:ident)+;)*) => {
        #[derive(Clone, Copy)]
        enum Run { None, $($name),* }

        const PATTERNS: &[Pattern] = &[
            $(Pattern { run: Run::$name, kinds: &[$(Kind::$kind),+] }),*
        ];

        /// Runs the run that starts at the first slot. Returns whether there is one.
        #[inline(always)]
        pub(super) fn run_fused(
            core: &mut impl Steps,
            slots: &[Slot; LONGEST_RUN],
        ) -> Result<bool, Trap> {
            match slots[0].run {
                Run::None => return Ok(false),
                $(Run::$name => {
                    let mut done = 0;
                    $(
                        done += 1;
                        let op = Op { kind: Kind::$kind, payload: slots[done - 1].payload };
                        let next = meaning!($kind)(core, op)?;
                        core.finish(next)?;
                    )+
                })*
            }
            Ok(true)
        }
    };
}

runs! {
    // Comparisons, which these machines spell as a subtraction and a branch.
    LessThanVariable = Load Load Sub IfNegative;
    LessThanNumber = Load Push Sub IfNegative;
        MoreThanNumber = Push Load Sub IfNegative;
    SameAsVariable = Load Load Sub IfZero;
    SameAsNumber = Load Push Sub IfZero;
    EqualToVariable = Load Load IfEqual;
    EqualToNumber = Load Push IfEqual;
    VariableIsZero = Load IfZero;
    VariableIsNegative = Load IfNegative;
    TopIsZero = Dup IfZero;
    TopIsNegative = Dup IfNegative;
    TopEqualsNumber = Push IfEqual;
    DifferenceIsNegative = Sub IfNegative;
    KeptDifferenceIsNegative = Load Load Sub Dup IfNegative;
    // Arithmetic on variables and numbers.
    AssignSum = Load Load Add Store;
    AssignDifference = Load Load Sub Store;
    SumOfVariables = Load Load Add;
    DifferenceOfVariables = Load Load Sub;
        KeptDifference = Load Load Sub Dup;
    VariablePlusNumber = Load Push Add;
    VariableMinusNumber = Load Push Sub;
    AddVariable = Load Add;
    SubtractVariable = Load Sub;
    AddNumber = Push Add;
    SubtractNumber = Push Sub;
    AndNumber = Push And;
    OrNumber = Push Or;
    Double = Dup Add;
    MaskedCopy = Dup Push And;
    // Assignments, and the end of a loop's body.
    AssignNumber = Push Store;
    AssignVariable = Load Store;
        Accumulate = Load Add Store;
    StoreCopy = Dup Store;
    StoreSum = Add Store;
    StoreDifference = Sub Store;
    StoreMasked = Push And Store;
    StoreWithBits = Push Or Store;
    StoreAndRepeat = Store Goto;
        CountAndRepeat = Inc Goto;
    CountTwiceAndRepeat = Inc Inc Goto;
    CountAndTest = Inc Load IfZero;
    // Arguments, calls and results.
    CallWithVariablePlus = Load Push Add Call;
    CallWithVariableMinus = Load Push Sub Call;
    CallWithVariable = Load Call;
    ReferenceAndVariablePlus = Push Load Push Add Call;
    ReferenceAndVariableMinus = Push Load Push Sub Call;
    ReferenceAndVariable = Push Load Call;
    ReferenceAndTwoVariables = Push Load Load Call;
    TwoVariables = Load Load;
    ReturnVariable = Load ReturnValue;
    ReturnNumber = Push ReturnValue;
    ReturnSum = Add ReturnValue;
    // The rest of what is common, alone.
    Push = Push; Load = Load; Store = Store; Inc = Inc; Dup = Dup; Pop = Pop; Swap = Swap;
    Add = Add; Sub = Sub; And = And; Or = Or;
    Goto = Goto; IfZero = IfZero; IfNegative = IfNegative; IfEqual = IfEqual;
    Call = Call; ReturnValue = ReturnValue;
}

/// A program's slots. Breakpoints are planned into them, so that one that isn't hit costs nothing.
pub(super) struct Plans {
    /// The plan without breakpoints, which is also the only copy of the ops.
    plain: Rc<[Slot]>,
    latest: RefCell<Option<BreakpointPlan>>,
}

/// The plan for one set of breakpoints.
struct BreakpointPlan {
    breakpoints: Breakpoints,
    slots: Rc<[Slot]>,
}

impl Plans {
    /// Plans a program's ops.
    pub fn new(ops: Vec<Op>) -> Self {
        let all = 0..ops.len();
        let mut plans = Self::of_slots(ops.into_iter().map(Slot::alone).collect());
        find_runs(Rc::make_mut(&mut plans.plain), all);
        plans
    }

    /// Takes slots whose runs have been found.
    pub fn of_slots(mut slots: Vec<Slot>) -> Self {
        // With these after the code, a whole window of slots can be taken at any instruction.
        slots.extend([Slot::alone(Op::plain(Kind::End)); LONGEST_RUN]);
        Self {
            plain: slots.into(),
            latest: RefCell::default(),
        }
    }

    /// The op of an instruction.
    pub fn op(&self, instruction: InstructionId) -> Op {
        self.plain[instruction.index()].op()
    }

    /// The plan that stops at these breakpoints.
    pub fn with(&self, breakpoints: Option<&Breakpoints>) -> Rc<[Slot]> {
        let Some(breakpoints) = breakpoints else {
            return Rc::clone(&self.plain);
        };
        let mut latest = self.latest.borrow_mut();
        if let Some(plan) = latest.as_ref()
            && Rc::ptr_eq(&plan.breakpoints, breakpoints)
        {
            return Rc::clone(&plan.slots);
        }
        let mut slots = Rc::clone(&self.plain);
        let copy = Rc::make_mut(&mut slots);
        for (slot, &is_breakpoint) in copy.iter_mut().zip(breakpoints.iter()) {
            slot.is_breakpoint = is_breakpoint;
        }
        find_runs(copy, 0..self.plain.len());
        *latest = Some(BreakpointPlan {
            breakpoints: Rc::clone(breakpoints),
            slots: Rc::clone(&slots),
        });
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

impl Pattern {
    /// Whether the slots start with these instructions, and none of them has a breakpoint.
    fn starts(&self, slots: &[Slot]) -> bool {
        let Some(slots) = slots.get(..self.kinds.len()) else {
            return false;
        };
        let mut pairs = slots.iter().zip(self.kinds);
        pairs.all(|(slot, &kind)| slot.kind == kind && !slot.is_breakpoint)
    }
}

/// Gives each of the slots `starts` the longest run that starts at it.
pub(super) fn find_runs(slots: &mut [Slot], starts: Range<usize>) {
    for start in starts {
        let rest = &slots[start..];
        let fitting = PATTERNS.iter().filter(|pattern| pattern.starts(rest));
        slots[start].run = match fitting.max_by_key(|pattern| pattern.kinds.len()) {
            Some(pattern) => pattern.run,
            None => Run::None,
        };
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn runs_are_short_and_straight() {
        for Pattern { kinds, .. } in PATTERNS {
            assert!(kinds.len() <= LONGEST_RUN);
            for kind in &kinds[..kinds.len() - 1] {
                let is_straight = kind.falls_through() && !kind.jumps() && !kind.calls();
                assert!(is_straight, "{kinds:?}");
            }
        }
    }

    #[test]
    fn a_slot_is_three_words() {
        assert_eq!(size_of::<Slot>(), 12);
    }
}
