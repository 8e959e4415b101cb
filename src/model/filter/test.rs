//! A formula laid out flat: each comparison says which to try next, so nothing recurses.

use super::check::{Check, Volatiles};
use super::{Formula, Subject, Wait};
use crate::model::{Band, Gauge, Gauges};

/// In place of the next node: the answer is known.
const HOLDS: usize = usize::MAX;
const FAILS: usize = usize::MAX - 1;

/// A condition in the form in which a probe tries it.
pub struct Test {
    nodes: Vec<Node>,
    first: usize,
    /// Whether it holds just where its only comparison passes.
    is_one_check: bool,
    /// Whether it reads something that any step can change.
    pub(super) is_volatile: bool,
    /// Whether a call or a return changes what it reads.
    pub(super) reads_the_frame: bool,
    pub(in crate::model) reads_the_counter: bool,
}

struct Node {
    check: Check,
    next: Next,
}

/// Where to go on from a comparison.
#[derive(Clone, Copy, PartialEq)]
struct Next {
    if_passed: usize,
    if_failed: usize,
}

impl Test {
    /// One that may hold wherever a formula does.
    pub fn of(formula: Formula) -> Self {
        let subjects = formula.subjects();
        let is_counter = |read| matches!(read, &Subject::Gauge(Gauge::Counter | Gauge::Address));
        let mut test = Self {
            nodes: Vec::new(),
            first: HOLDS,
            is_one_check: false,
            is_volatile: formula.is_volatile(),
            reads_the_frame: subjects.iter().copied().any(Subject::is_of_the_frame),
            reads_the_counter: subjects.iter().copied().any(is_counter),
        };
        let answers = Next {
            if_passed: HOLDS,
            if_failed: FAILS,
        };
        test.first = test.lay_out(formula, answers);
        test.is_one_check = test.first == 0 && test.nodes[0].next == answers;
        test
    }

    /// Adds a formula's nodes, from its last to its first, and returns the index to start at.
    fn lay_out(&mut self, formula: Formula, mut next: Next) -> usize {
        match formula {
            Formula::Comparison(comparison) => {
                let mut check = Check::new(comparison);
                if let Some(following) = self.nodes.get(next.if_passed)
                    && following.next.if_failed == next.if_failed
                {
                    check.narrow_by(&following.check);
                }
                self.nodes.push(Node { check, next });
                self.nodes.len() - 1
            }
            Formula::All(mut parts) => {
                // While a steady part fails, the others needn't be looked at after each step.
                parts.sort_by_key(Formula::is_volatile);
                for part in parts.into_iter().rev() {
                    next.if_passed = self.lay_out(part, next);
                }
                next.if_passed
            }
            Formula::Any(parts) => {
                for part in parts.into_iter().rev() {
                    next.if_failed = self.lay_out(part, next);
                }
                next.if_failed
            }
        }
    }

    /// Whether it may hold now.
    #[inline(always)]
    pub(in crate::model) fn may_hold(&self, machine: &impl Gauges) -> bool {
        let mut unused = Wait::NOTHING;
        self.may_hold_or_wait(machine, Volatiles::AreRead, &mut unused)
    }

    /// The same. If not, `wait` is set to what could change that.
    #[inline(always)]
    pub(in crate::model) fn may_hold_or_wait(
        &self,
        machine: &impl Gauges,
        volatiles: Volatiles,
        wait: &mut Wait,
    ) -> bool {
        *wait = Wait::NOTHING;
        // Most conditions are one comparison, and the loop takes as long to set up as that does to try.
        if self.is_one_check {
            return self.nodes[0].check.may_pass(machine, volatiles, wait);
        }
        let mut index = self.first;
        while let Some(node) = self.nodes.get(index) {
            index = node.next.if_failed;
            if node.check.may_pass(machine, volatiles, wait) {
                // Keeps this a branch, so that what follows needn't wait for the comparison.
                std::hint::cold_path();
                index = node.next.if_passed;
            }
        }
        index == HOLDS
    }

    /// For each comparison of the next instruction's address, the addresses that pass.
    pub(super) fn addresses(&self) -> impl Iterator<Item = Band> {
        self.checks().filter_map(Check::addresses)
    }

    /// For each comparison that reads a cell, the whole numbers whose writing could make it pass.
    pub(super) fn values_that_matter(&self) -> impl Iterator<Item = Band> {
        self.checks().filter_map(Check::values_that_matter)
    }

    fn checks(&self) -> impl Iterator<Item = &Check> {
        self.nodes.iter().map(|node| &node.check)
    }
}
