//! A formula laid out flat: each comparison says which to try next, so nothing recurses.

use super::sum::Sum;
use super::{Attention, Comparison, Formula, Wait};
use crate::model::{Band, Gauges};

/// In place of the next node: the answer is known.
const HOLDS: usize = usize::MAX;
const FAILS: usize = usize::MAX - 1;

/// A condition in the form in which a probe tries it.
pub struct Test {
    nodes: Vec<Node>,
    first: usize,
    is_volatile: bool,
}

struct Node {
    comparison: Comparison,
    /// The same, if it fits that form.
    sum: Option<Sum>,
    is_volatile: bool,
    /// If it passes just at these addresses, breakpoints tell when to try it.
    addresses: Option<Band>,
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
        let is_volatile = formula.is_volatile();
        let first = lay_out(formula, answers, &mut nodes);
        Self {
            nodes,
            first,
            is_volatile,
        }
    }

    /// What it waits for, if a quick look shows that it fails. `None` calls for [`Test::wait`].
    ///
    /// A comparison with a volatile gauge is taken to fail. So the answer stands only if the wait
    /// isn't [over](Wait::may_be_over) at once, and the run isn't at an address that it minds.
    #[inline(always)]
    pub(in crate::model) fn quick_wait(&self, machine: impl Gauges) -> Option<Wait> {
        let mut wait = Wait::NOTHING;
        let mut index = self.first;
        while let Some(node) = self.nodes.get(index) {
            let sum = node.sum.as_ref()?;
            let total = sum.steady_total(machine, &mut wait.reads)?;
            index = node.next.if_failed;
            if sum.gauge.is_some() {
                std::hint::cold_path();
                node.attend_to_gauge(sum, total, &mut wait);
            } else if sum.passing.contains(total) {
                // Keeps this a branch, so that what follows needn't wait for the comparison.
                std::hint::cold_path();
                index = node.next.if_passed;
            }
        }
        (index == FAILS).then_some(wait)
    }

    /// What it waits for, or `None` if it may hold now. This takes values of any kind.
    #[inline(never)]
    pub(in crate::model) fn wait(&self, machine: impl Gauges) -> Option<Wait> {
        let mut wait = Wait::NOTHING;
        let mut index = self.first;
        while let Some(node) = self.nodes.get(index) {
            if node.comparison.may_hold(machine, &mut wait.reads) {
                index = node.next.if_passed;
                continue;
            }
            index = node.next.if_failed;
            if !node.is_volatile {
                continue;
            }
            if let Some(sum) = &node.sum
                && let Some(total) = sum.steady_total(machine, &mut wait.reads)
            {
                node.attend_to_gauge(sum, total, &mut wait);
            } else {
                wait.attention = Attention::Everything;
            }
        }
        (index == FAILS).then_some(wait)
    }

    /// Whether it reads something that any step can change.
    #[inline(always)]
    pub(in crate::model) fn is_volatile(&self) -> bool {
        self.is_volatile
    }

    pub(super) fn needs_breakpoints(&self) -> bool {
        self.nodes.iter().any(|node| node.addresses.is_some())
    }

    pub(super) fn minds_address(&self, address: usize) -> bool {
        let mut bands = self.nodes.iter().filter_map(|node| node.addresses);
        bands.any(|band| band.contains(address as i64))
    }

    /// For each comparison that reads a cell, the whole numbers whose writing could make it pass.
    pub(super) fn values_that_matter(&self) -> impl Iterator<Item = Band> {
        self.nodes.iter().filter_map(|node| match &node.sum {
            Some(sum) => sum.values_that_matter(),
            None => Some(Band::ALL),
        })
    }

    pub(super) fn reads_the_frame(&self) -> bool {
        let mut nodes = self.nodes.iter();
        nodes.any(|node| node.comparison.reads_the_frame())
    }
}

impl Node {
    fn new(comparison: Comparison, next: Next) -> Self {
        let sum = Sum::of(&comparison);
        Self {
            addresses: sum.as_ref().and_then(Sum::addresses),
            is_volatile: comparison.is_volatile(),
            sum,
            comparison,
            next,
        }
    }

    /// Waits for the sum's gauge to bring the total of the rest into the band.
    #[inline(always)]
    fn attend_to_gauge(&self, sum: &Sum, steady_total: i64, wait: &mut Wait) {
        if self.addresses.is_none()
            && let Some(gauge) = sum.gauge
        {
            let alarming = sum.passing.shifted(-steady_total).times(gauge.sign);
            wait.attend_to(gauge.source, alarming);
        }
    }
}

/// Adds a formula's nodes, from its last to its first, and returns the index to start at.
fn lay_out(formula: Formula, mut next: Next, nodes: &mut Vec<Node>) -> usize {
    match formula {
        Formula::Comparison(comparison) => {
            nodes.push(Node::new(comparison, next));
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
