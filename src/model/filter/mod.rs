//! Decides a condition inside the interpreter, so that a search pauses only where it may hold.
//!
//! A test that fails leaves trips: the writes that could change that. It is tried again only when
//! one of them goes off, and at each call and return. There its lead mostly settles the matter.

mod test;
mod trips;

pub(super) use self::test::Lead;
pub use self::test::{Orders, Place, Subject, Term, Test};
use self::trips::Extent;
pub(super) use self::trips::Trips;
use super::Gauges;

/// A condition's tests, and what they are waiting for.
pub struct Filter {
    tests: Tests,
    /// By scope, the leads of the running frame's tests.
    leads: Vec<Option<Lead>>,
    trips: Trips,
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
            leads: Vec::new(),
            trips: Trips::default(),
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
                self.leads.resize(scope + 1, None);
            }
            self.leads[scope] = test.lead();
            tests[scope] = Some(test);
        }
    }

    /// Whether it is one [of writes](Self::of_writes).
    #[inline(always)]
    pub(super) fn is_of_writes(&self) -> bool {
        matches!(self.tests, Tests::AtWrites(_))
    }

    /// The lead of the running frame's test, if it has one.
    #[inline(always)]
    pub(super) fn lead(&self, machine: impl Gauges) -> Option<&Lead> {
        self.leads.get(machine.scope()?)?.as_ref()
    }

    /// Whether a call or a return can change the answer of the condition, while its trips are laid.
    #[inline(always)]
    pub(super) fn follows_frames(&self) -> bool {
        !self.is_of_writes() || self.trips.follows_frames
    }

    /// Whether the condition may hold now. If not, the trips are laid anew.
    #[inline(always)]
    pub(super) fn may_hold(&mut self, machine: impl Gauges) -> bool {
        self.trips.cut_to(Extent::default());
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
        test.holds(machine, &mut self.trips)
    }

    /// Those that were laid when the condition last failed.
    #[inline(always)]
    pub(super) fn trips(&self) -> &Trips {
        &self.trips
    }
}
