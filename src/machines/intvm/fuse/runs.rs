//! Which runs there are, and their dispatch.

use super::{LONGEST_RUN, Slot};
use crate::machines::intvm::Kind;
use crate::machines::intvm::op::Op;
use crate::machines::intvm::trap::Trap;

/// The instruction to run next, or `None` if the program has ended.
pub type Next = Result<Option<usize>, Trap>;

/// What runs the instructions of a run.
///
/// There is a method for each family of kinds. With one method for all, every instruction of every
/// run would inline the whole interpreter, and the optimiser would need many minutes to cut it down.
pub trait Steps {
    /// Checks that a run will find its values and its room, so that its instructions need not.
    fn guard(&mut self, reach: Reach) -> Result<(), Trap>;

    /// The slots that a run from the next instruction can cover, if the steps left are sure to suffice.
    fn next_slots<'a>(&self, plan: &'a [Slot]) -> Option<&'a [Slot; LONGEST_RUN]>;

    /// The instruction after the one that is to run.
    fn following(&self) -> usize;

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
macro_rules! meaning {
    (Push) => {
        Steps::push_value
    };
    (Load) => {
        Steps::load
    };
    (Store) => {
        Steps::store
    };
    (Inc) => {
        Steps::increment
    };
    (Dup) => {
        Steps::duplicate
    };
    (Pop) => {
        Steps::discard
    };
    (Swap) => {
        Steps::swap
    };
    (Add) => {
        Steps::calculate
    };
    (Sub) => {
        Steps::calculate
    };
    (And) => {
        Steps::calculate
    };
    (Or) => {
        Steps::calculate
    };
    (Goto) => {
        Steps::jump
    };
    (IfZero) => {
        Steps::test
    };
    (IfNegative) => {
        Steps::test
    };
    (IfEqual) => {
        Steps::compare
    };
    (Call) => {
        Steps::invoke
    };
    (ReturnValue) => {
        Steps::give_back
    };
}

/// How far a run reaches from the top of the stack as it finds it.
#[derive(Clone, Copy)]
pub struct Reach {
    /// How many working values it needs.
    pub below: usize,
    /// How many more cells it has in use at most.
    pub above: usize,
}

impl Reach {
    const fn of(mut kinds: &[Kind]) -> Self {
        let mut reach = Self { below: 0, above: 0 };
        let mut height = 0;
        while let [kind, rest @ ..] = kinds {
            height -= kind.stack_use().takes as isize;
            if -height > reach.below as isize {
                reach.below = height.unsigned_abs();
            }
            height += kind.stack_use().gives as isize;
            if height > reach.above as isize {
                reach.above = height.unsigned_abs();
            }
            kinds = rest;
        }
        reach
    }
}

/// Declares `Run` and `run_fused` for these runs, each of which is a beginning and an ending.
macro_rules! declare {
    ($([($($first:ident)*) ($($last:ident)*)])*) => { pastey::paste! {
        /// Named by its instructions.
        #[derive(Clone, Copy)]
        pub enum Run { None, $([<$($first)* $($last)*>]),* }

        impl Run {
            #[cfg(test)]
            const ALL: &[&[Kind]] = &[$(&[$(Kind::$first,)* $(Kind::$last,)*]),*];

            /// The run of just these instructions, if there is one.
            pub fn of(kinds: &[Kind]) -> Option<Self> {
                match kinds {
                    $([$(Kind::$first,)* $(Kind::$last,)*] => Some(Self::[<$($first)* $($last)*>]),)*
                    _ => None,
                }
            }
        }

        /// Runs whole runs, for as long as one starts at the next instruction and can run.
        #[inline(always)]
        pub fn run_fused(core: &mut impl Steps, plan: &[Slot]) -> Result<(), Trap> {
            let Some(mut slots) = core.next_slots(plan) else {
                return Ok(());
            };
            loop {
                match slots[0].run {
                    Run::None => return Ok(()),
                    $(Run::[<$($first)* $($last)*>] => {
                        run!(core, plan, slots, $($first)* $($last)*);
                    })*
                }
            }
        }
    }};
}

/// Runs instructions of known kinds one after the other, and finds the slots that come next.
macro_rules! run {
    ($core:ident, $plan:ident, $slots:ident, $($kind:ident)+) => {
        if $core.guard(const { Reach::of(&[$(Kind::$kind),+]) }).is_err() {
            return Ok(());
        }
        let mut done = 0;
        'run: {
            $(
                done += 1;
                let op = Op { kind: Kind::$kind, payload: $slots[done - 1].payload };
                let following = $core.following();
                let next = meaning!($kind)($core, op)?;
                $core.finish(next)?;
                if next != Some(following) {
                    break 'run;
                }
            )+
        }
        let Some(next_slots) = $core.next_slots($plan) else {
            return Ok(());
        };
        $slots = next_slots;
        // Keeps the compiler from sharing the ends of runs, which would cost each a jump or two.
        std::hint::black_box(());
    };
}

/// Takes rules of the form `[beginnings] then [endings];`, and declares each beginning with each ending.
macro_rules! runs {
    (@[$($runs:tt)*]) => { declare! { $($runs)* } };
    (@$runs:tt [] then $endings:tt; $($rules:tt)*) => { runs! { @$runs $($rules)* } };
    (@[$($runs:tt)*] [$beginning:tt $($others:tt)*] then [$($ending:tt)*]; $($rules:tt)*) => {
        runs! { @[$($runs)* $([$beginning $ending])*] [$($others)*] then [$($ending)*]; $($rules)* }
    };
    ([$($beginnings:tt)*] $($rules:tt)*) => { runs! { @[] [$($beginnings)*] $($rules)* } };
}

// A run is a small statement: where its values come from, then what becomes of them. A branch that is
// taken ends it early.
runs! {
    // Two operands, from the stack, variables or numbers; a result that stays, is stored or is tested.
    [() (Load) (Push) (Load Load) (Load Push) (Push Load) (Dup Push)] then [
        (Add) (Sub) (And) (Or)
        (Add Store) (Sub Store) (And Store) (Or Store)
        (IfEqual) (Sub IfZero) (Sub IfNegative) (And IfZero)
        (Sub Dup IfNegative) (Sub Dup IfNegative Store)
    ];
    // The same operand twice, which is how these machines double.
    [(Dup) (Load Dup)] then [(Add) (Add Store)];
    // One value.
    [(Load) (Push) (Dup)] then [() (Store) (IfZero) (IfNegative)];
    [()] then [(Store) (IfZero) (IfNegative) (Inc) (Pop) (Swap) (Load Load)];
    // The end of a loop's body.
    [() (Store) (Inc)] then [(Goto)];
    [(Inc)] then [(Load IfZero)];
    // A call, with or without an object reference, and its last arguments.
    [() (Push)] then [
        (Call) (Load Call) (Load Load Call) (Load Push Add Call) (Load Push Sub Call)
    ];
    [() (Load) (Push) (Add)] then [(ReturnValue)];
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn runs_are_short_and_straight() {
        for kinds in Run::ALL {
            assert!(kinds.len() <= LONGEST_RUN);
            for kind in &kinds[..kinds.len() - 1] {
                let is_straight = kind.falls_through() && !kind.calls();
                assert!(is_straight, "{kinds:?}");
            }
        }
    }
}
