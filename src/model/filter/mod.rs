//! Decides a condition inside the interpreter, so that a search pauses only where it may hold.
//!
//! A test that fails leaves triggers: the changes that could make it hold. When `i == 1000` fails,
//! the trigger is a write of 1000 to the cell of `i`. The test is tried again only when a trigger goes
//! off, and at each call and return, since `i` is then another cell. Calls are frequent, so there
//! only its precondition is looked at: one value that has to be in a range for the test to hold.

mod test;
mod triggers;

pub(super) use self::test::Precondition;
pub use self::test::{Orders, Place, Subject, Term, Test};
use self::triggers::Extent;
pub(super) use self::triggers::Triggers;
use super::Gauges;

/// A condition's tests, and what they are waiting for.
pub struct Filter {
    tests: Tests,
    /// By scope, the preconditions of the running frame's tests.
    preconditions: Vec<Option<Precondition>>,
    triggers: Triggers,
    /// A scope that the run came to, and that has no test yet.
    lacking: Option<usize>,
}

enum Tests {
    /// By [`Gauges::scope`]. The run pauses wherever the one of the running frame holds.
    Running(Vec<Option<Test>>),
    /// The run pauses where it holds just after a write of a filtered cell.
    AtWrites(Test),
}

impl Filter {
    /// For a condition on whichever frame is running. It asks for its tests as it needs them.
    pub fn of_running_frame() -> Self {
        Self::new(Tests::Running(Vec::new()))
    }

    /// For the condition on which writes of the [filtered](super::WatchedCell::is_filtered) cells matter.
    pub fn of_writes(test: Test) -> Self {
        Self::new(Tests::AtWrites(test))
    }

    fn new(tests: Tests) -> Self {
        Self {
            tests,
            preconditions: Vec::new(),
            triggers: Triggers::default(),
            lacking: None,
        }
    }

    /// Whether the run paused for want of a test for the running frame.
    pub fn lacks_test(&self) -> bool {
        self.lacking.is_some()
    }

    /// Gives it the test that it lacks.
    pub fn supply(&mut self, test: Test) {
        if let Tests::Running(tests) = &mut self.tests
            && let Some(scope) = self.lacking.take()
        {
            if tests.len() <= scope {
                tests.resize_with(scope + 1, || None);
                self.preconditions.resize(scope + 1, None);
            }
            self.preconditions[scope] = test.precondition();
            tests[scope] = Some(test);
        }
    }

    /// Whether it is one [of writes](Self::of_writes).
    #[inline(always)]
    pub(super) fn is_of_writes(&self) -> bool {
        matches!(self.tests, Tests::AtWrites(_))
    }

    /// The precondition of the running frame's test, if it has one.
    #[inline(always)]
    pub(super) fn precondition(&self, machine: impl Gauges) -> Option<&Precondition> {
        self.preconditions.get(machine.scope()?)?.as_ref()
    }

    /// Whether a call or a return can change the answer of the condition, while its triggers are set.
    #[inline(always)]
    pub(super) fn follows_frames(&self) -> bool {
        !self.is_of_writes() || self.triggers.follows_frames
    }

    /// Whether the condition may hold now. If not, the triggers are set anew.
    #[inline(always)]
    pub(super) fn may_hold(&mut self, machine: impl Gauges) -> bool {
        self.triggers.cut_to(Extent::default());
        let test = match &self.tests {
            Tests::AtWrites(test) => test,
            Tests::Running(tests) => {
                let scope = machine.scope();
                let Some(Some(test)) = scope.and_then(|scope| tests.get(scope)) else {
                    self.lacking = scope;
                    return true;
                };
                test
            }
        };
        test.holds(machine, &mut self.triggers)
    }

    /// The triggers that were set when the condition last failed.
    #[inline(always)]
    pub(super) fn triggers(&self) -> &Triggers {
        &self.triggers
    }
}
