//! A formula laid out flat: each comparison says which to try next, so nothing recurses.

use super::check::Check;
use super::{Formula, Wait};
use crate::model::Gauges;

/// In place of the next node: the answer is known.
const HOLDS: usize = usize::MAX;
const FAILS: usize = usize::MAX - 1;

/// A condition in the form in which a probe tries it.
pub struct Test {
    nodes: Vec<Node>,
    first: usize,
}

struct Node {
    check: Check,
    next: Next,
}

/// Where to go on from a comparison.
#[derive(Clone, Copy)]
struct Next {
    if_passed: usize,
    if_failed: usize,
}

impl Test {
    /// One that may hold wherever a formula does.
    pub fn of(formula: Formula) -> Self {
        let mut nodes = Vec::new();
        let answers = Next {
            if_passed: HOLDS,
            if_failed: FAILS,
        };
        let first = lay_out(formula, answers, &mut nodes);
        Self { nodes, first }
    }

    /// What it waits for, or `None` if it may hold now.
    #[inline(always)]
    pub(in crate::model) fn wait(&self, machine: impl Gauges) -> Option<Wait> {
        let mut wait = Wait::NOTHING;
        let mut index = self.first;
        while let Some(node) = self.nodes.get(index) {
            index = if node.check.passes(machine, &mut wait) {
                // Keeps this a branch, so that what follows needn't wait for the comparison.
                std::hint::cold_path();
                node.next.if_passed
            } else {
                node.next.if_failed
            };
        }
        (index == FAILS).then_some(wait)
    }

    pub(super) fn needs_breakpoints(&self) -> bool {
        self.checks().any(|check| check.addresses().is_some())
    }

    pub(super) fn minds_address(&self, address: usize) -> bool {
        let mut bands = self.checks().filter_map(Check::addresses);
        bands.any(|band| band.contains(address as i64))
    }

    pub(super) fn reads_the_frame(&self) -> bool {
        self.checks()
            .any(|check| check.comparison().reads_the_frame())
    }

    pub(super) fn is_volatile(&self) -> bool {
        self.checks()
            .any(|check| check.comparison().volatile_reads() > 0)
    }

    fn checks(&self) -> impl Iterator<Item = &Check> {
        self.nodes.iter().map(|node| &node.check)
    }
}

/// Adds a formula's nodes, from its last to its first, and returns the index to start at.
fn lay_out(formula: Formula, mut next: Next, nodes: &mut Vec<Node>) -> usize {
    match formula {
        Formula::Comparison(comparison) => {
            let check = Check::new(comparison);
            nodes.push(Node { check, next });
            nodes.len() - 1
        }
        Formula::All(mut parts) => {
            // While a steady part fails, the others needn't be looked at after each step.
            parts.sort_by_key(Formula::is_volatile);
            for part in parts.into_iter().rev() {
                next.if_passed = lay_out(part, next, nodes);
            }
            next.if_passed
        }
        Formula::Any(parts) => {
            for part in parts.into_iter().rev() {
                next.if_failed = lay_out(part, next, nodes);
            }
            next.if_failed
        }
    }
}
