//! What each method leaves on its caller's stack, which the depths in its callers depend on.

use std::collections::BTreeSet;

use super::walk::Walk;
use crate::model::{FlowGraph, Gives};

/// Results reach their callers one round at a time. Deeper chains of calls are left unknown.
const MAX_ROUNDS: usize = 24;

/// What a call of a method leaves on the caller's stack.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Outcome {
    /// No return has been found.
    Never,
    Values(usize),
    Unknown,
}

impl Outcome {
    /// The outcome of a method that can end in either way.
    pub fn merge(self, other: Self) -> Self {
        match (self, other) {
            (Self::Never, known) | (known, Self::Never) => known,
            _ if self == other => self,
            _ => Self::Unknown,
        }
    }
}

/// Walks the program again and again, until what its calls leave no longer changes.
pub fn settled_walk(graph: &FlowGraph) -> Walk<'_> {
    let callees = called_methods(graph);
    let mut assumed = vec![Outcome::Never; graph.methods.len()];
    for _ in 0..MAX_ROUNDS {
        let walk = Walk::new(graph, &assumed);
        let mut has_changed = false;
        for &callee in &callees {
            let merged = assumed[callee].merge(walk.outcomes[callee]);
            has_changed |= merged != assumed[callee];
            assumed[callee] = merged;
        }
        if has_changed {
            continue;
        }
        let returns = |&callee: &usize| assumed[callee] != Outcome::Never;
        if callees.iter().all(returns) {
            return walk;
        }
        // Two walks at once would double the memory.
        drop(walk);
        // Code after a call that never returns is no mistake of its own.
        for outcome in &mut assumed {
            if *outcome == Outcome::Never {
                *outcome = Outcome::Unknown;
            }
        }
        return Walk::new(graph, &assumed);
    }
    assumed.fill(Outcome::Unknown);
    Walk::new(graph, &assumed)
}

fn called_methods(graph: &FlowGraph) -> BTreeSet<usize> {
    let mut callees = BTreeSet::new();
    for instruction in graph.instructions() {
        if let Gives::ResultOf(callee) = graph.node(instruction).gives {
            callees.insert(callee);
        }
    }
    callees
}
