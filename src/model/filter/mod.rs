//! Decides a condition inside the interpreter, so that a search pauses only where it may hold.
//!
//! A condition comes as a [`Formula`], and is laid out flat as a [`Test`], which takes a few
//! nanoseconds to try. A test that fails says what it waits for: when `i == 1000` fails, that is a
//! write to the cell of `i`. It is tried again only then, and when `i` becomes another cell.

mod check;
mod formula;
mod orders;
mod subject;
mod sum;
mod test;
mod wait;

use std::cell::Cell;

pub(super) use self::check::Volatiles;
pub use self::formula::{Comparison, Formula, Term};
pub use self::orders::Orders;
use self::subject::Miss;
pub use self::subject::{Direct, Index, Indirect, Subject};
pub use self::test::Test;
pub(super) use self::wait::{Reads, Wait};
use super::{Band, Gauges};

/// The tests of a condition on whichever frame is running. It asks for them as it needs them.
#[derive(Default)]
pub struct Filter {
    /// By [`Gauges::scope`].
    tests: Vec<Option<Test>>,
    /// A scope that the run came to, and that has no test yet.
    lacking: Cell<Option<usize>>,
    /// Whether its names mean the same in every scope, so that all its tests are alike.
    is_uniform: bool,
    traits: Traits,
}

/// What is true of any of a filter's tests.
#[derive(Clone, Copy, Default)]
pub(super) struct Traits {
    /// A call or a return can change the answer.
    pub follows_frames: bool,
    /// Any step can.
    pub is_volatile: bool,
    /// Writing any other whole number can't make it hold.
    pub values_that_matter: Option<Band>,
}

impl Filter {
    /// One for a condition that names no method's variable.
    pub fn uniform() -> Self {
        Self {
            is_uniform: true,
            ..Self::default()
        }
    }

    /// Whether the run paused for want of a test for the running frame.
    pub fn lacks_test(&self) -> bool {
        self.lacking.get().is_some()
    }

    /// Gives it the test that it lacks.
    pub fn supply(&mut self, test: Test) {
        let Some(scope) = self.lacking.take() else {
            return;
        };
        if self.tests.len() <= scope {
            self.tests.resize_with(scope + 1, || None);
        }
        let traits = &mut self.traits;
        traits.follows_frames |= !self.is_uniform || test.reads_the_frame;
        traits.is_volatile |= test.is_volatile;
        let bands = test.values_that_matter().chain(traits.values_that_matter);
        traits.values_that_matter = bands.reduce(Band::joined);
        self.tests[scope] = Some(test);
    }

    /// Whether a test compares the next instruction's address with a number. It then has to be
    /// given breakpoints wherever [`Filter::minds_address`].
    pub fn needs_breakpoints(&self) -> bool {
        self.addresses().next().is_some()
    }

    /// Whether a test can come to hold by the run's arriving at this address.
    pub fn minds_address(&self, address: usize) -> bool {
        self.addresses().any(|band| band.contains(address as i64))
    }

    /// Of the tests that it has so far.
    pub(super) fn traits(&self) -> Traits {
        self.traits
    }

    /// The running frame's test. Without one, the condition may hold.
    #[inline(always)]
    pub(super) fn test_for(&self, machine: &impl Gauges) -> Option<&Test> {
        let scope = machine.scope()?;
        let Some(Some(test)) = self.tests.get(scope) else {
            std::hint::cold_path();
            self.lacking.set(Some(scope));
            return None;
        };
        Some(test)
    }

    fn addresses(&self) -> impl Iterator<Item = Band> {
        self.tests.iter().flatten().flat_map(Test::addresses)
    }
}
