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
    watch: Watch,
    next: Next,
}

/// How a comparison that fails is watched, beyond the writes of its cells.
#[derive(Clone, Copy)]
enum Watch {
    /// It reads nothing volatile.
    Nothing,
    /// It reads a volatile gauge, which has this sign in its sum.
    Gauge { attention: Attention, sign: i64 },
    /// It passes just at these addresses, so breakpoints tell when to try it.
    Addresses(Band),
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
    /// isn't [over](Wait::may_be_over) at once. One with an address is taken to fail between breakpoints.
    #[inline(always)]
    pub(in crate::model) fn quick_wait(
        &self,
        machine: impl Gauges,
        is_at_breakpoint: bool,
    ) -> Option<Wait> {
        let mut wait = Wait::NOTHING;
        let mut index = self.first;
        while let Some(node) = self.nodes.get(index) {
            let sum = node.sum.as_ref()?;
            let total = sum.steady_total(machine, &mut wait.reads)?;
            index = node.next.if_failed;
            match node.watch {
                Watch::Nothing if sum.passing.contains(total) => {
                    // Keeps this a branch, so that what follows needn't wait for the comparison.
                    std::hint::cold_path();
                    index = node.next.if_passed;
                }
                Watch::Gauge { attention, sign } => {
                    wait.attend_to(attention, sum.passing.shifted(-total).times(sign));
                }
                Watch::Addresses(_) if is_at_breakpoint => return None,
                Watch::Nothing | Watch::Addresses(_) => {}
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
            let Watch::Gauge { attention, sign } = node.watch else {
                continue;
            };
            if let Some(sum) = &node.sum
                && let Some(total) = sum.steady_total(machine, &mut wait.reads)
            {
                wait.attend_to(attention, sum.passing.shifted(-total).times(sign));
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
        self.addresses().next().is_some()
    }

    pub(super) fn minds_address(&self, address: usize) -> bool {
        self.addresses().any(|band| band.contains(address as i64))
    }

    fn addresses(&self) -> impl Iterator<Item = Band> {
        self.nodes.iter().filter_map(|node| match node.watch {
            Watch::Addresses(band) => Some(band),
            _ => None,
        })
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
            watch: Watch::of(&comparison, sum.as_ref()),
            sum,
            comparison,
            next,
        }
    }
}

impl Watch {
    fn of(comparison: &Comparison, sum: Option<&Sum>) -> Self {
        if let Some(band) = sum.and_then(Sum::addresses) {
            return Self::Addresses(band);
        }
        match sum.and_then(|sum| sum.gauge) {
            Some(gauge) => Self::Gauge {
                attention: Attention::to(gauge.source),
                sign: gauge.sign,
            },
            None if comparison.is_volatile() => Self::Gauge {
                attention: Attention::Everything,
                sign: 1,
            },
            None => Self::Nothing,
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
