//! Runs of common instructions that are dispatched as one.
//!
//! Dispatch costs more than most instructions do. A run has no meaning of its own: it is `step` called
//! once for each of its instructions with the kind known, so counts, checks and states stay exact.

use std::cell::RefCell;
use std::rc::Rc;

use super::Kind;
use super::op::Op;
use super::trap::Trap;
use crate::model::Breakpoints;

pub(super) const LONGEST_RUN: usize = 5;

#[derive(Clone, Copy)]
pub(super) struct Slot {
    /// The longest run that starts here.
    run: Run,
    pub kind: Kind,
    pub is_breakpoint: bool,
    pub a: i32,
    pub b: i32,
}

pub(super) trait Steps {
    /// `kind` is the slot's own. It is passed apart so that a fused run can make it a constant.
    fn step(&mut self, kind: Kind, slot: &Slot) -> Result<(), Trap>;
}

/// Only a run's last instruction may jump, call or return.
macro_rules! runs {
    ($($name:ident = $($kind:ident)+;)*) => {
        #[derive(Clone, Copy)]
        enum Run { None, $($name),* }

        const RUNS: &[(Run, &[Kind])] = &[$((Run::$name, &[$(Kind::$kind),+])),*];

        /// Returns whether a run starts at the first slot.
        #[inline(always)]
        pub(super) fn run_fused(core: &mut impl Steps, slots: &[Slot; LONGEST_RUN]) -> Result<bool, Trap> {
            match slots[0].run {
                Run::None => return Ok(false),
                $(Run::$name => {
                    let mut index = 0..;
                    $(core.step(Kind::$kind, &slots[index.next().unwrap_or(0)])?;)+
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
    StoreSum = Add Store;
    StoreDifference = Sub Store;
    StoreMasked = Push And Store;
    StoreWithBits = Push Or Store;
    StoreAndRepeat = Store Goto;
    CountAndRepeat = Inc Goto;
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

/// Breakpoints are planned into the slots, so that one that isn't hit costs nothing.
pub(super) struct Plans {
    plain: Rc<[Slot]>,
    latest: RefCell<Option<(Breakpoints, Rc<[Slot]>)>>,
}

impl Plans {
    pub fn new(ops: &[Op]) -> Self {
        Self {
            plain: plan(ops, &[]),
            latest: RefCell::default(),
        }
    }

    pub fn with(&self, ops: &[Op], breakpoints: Option<&Breakpoints>) -> Rc<[Slot]> {
        let Some(breakpoints) = breakpoints else {
            return self.plain.clone();
        };
        let mut latest = self.latest.borrow_mut();
        latest.take_if(|(planned_for, _)| !Rc::ptr_eq(planned_for, breakpoints));
        latest
            .get_or_insert_with(|| (breakpoints.clone(), plan(ops, breakpoints)))
            .1
            .clone()
    }
}

fn plan(ops: &[Op], breakpoints: &[bool]) -> Rc<[Slot]> {
    let is_breakpoint = |index: usize| breakpoints.get(index) == Some(&true);
    let slots = ops.iter().enumerate().map(|(start, op)| {
        let is_at = |index: usize, kind: Kind| {
            ops.get(index).is_some_and(|op| op.kind == kind) && !is_breakpoint(index)
        };
        let fitting = RUNS.iter().filter(|(_, kinds)| {
            (start..)
                .zip(*kinds)
                .all(|(index, &kind)| is_at(index, kind))
        });
        let run = fitting
            .max_by_key(|(_, kinds)| kinds.len())
            .map_or(Run::None, |&(run, _)| run);
        Slot {
            run,
            kind: op.kind,
            is_breakpoint: is_breakpoint(start),
            a: op.a,
            b: op.b,
        }
    });
    let padding = Slot {
        run: Run::None,
        kind: Kind::End,
        is_breakpoint: false,
        a: 0,
        b: 0,
    };
    slots.chain([padding; LONGEST_RUN]).collect()
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn runs_are_short_and_straight() {
        for (_, kinds) in RUNS {
            assert!(kinds.len() <= LONGEST_RUN);
            let leading = &kinds[..kinds.len() - 1];
            assert!(
                leading
                    .iter()
                    .all(|kind| kind.falls_through() && !kind.jumps() && !kind.calls()),
                "{kinds:?}"
            );
        }
    }
}
