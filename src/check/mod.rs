//! Finds bugs without a run, by following the stack's depth through the control flow.
//!
//! Wherever the depth can't be known, nothing is said: a correct program must get no false alarm.

mod findings;
#[cfg(test)]
mod tests;
mod walk;

use self::walk::{Outcome, Walk};
use crate::model::{FlowGraph, Program};
use crate::source::Diagnostic;

/// Results reach their callers one round at a time. Deeper chains of calls are left unknown.
const MAX_ROUNDS: usize = 24;

/// All the warnings about a program, its assembler's too, in reading order.
pub fn warnings(program: &Program) -> Vec<Diagnostic> {
    let graph = program.image.flow();
    let walk = Walk::new(&graph, &outcomes(&graph));
    let mut warnings = [
        program.warnings.clone(),
        program.lints.clone(),
        findings::all(&program.listing, &graph, &walk),
    ]
    .concat();
    warnings.sort_by_key(Diagnostic::position);
    warnings.dedup();
    warnings
}

fn outcomes(graph: &FlowGraph) -> Vec<Outcome> {
    let mut outcomes = vec![Outcome::Never; graph.methods.len()];
    for _ in 0..MAX_ROUNDS {
        let found = Walk::new(graph, &outcomes).outcomes;
        let merged: Vec<_> = outcomes
            .iter()
            .zip(found)
            .map(|(known, found)| known.merge(found))
            .collect();
        if merged == outcomes {
            // Code after a call that never returns is no mistake of its own.
            return outcomes
                .into_iter()
                .map(|outcome| {
                    if outcome == Outcome::Never {
                        Outcome::Unknown
                    } else {
                        outcome
                    }
                })
                .collect();
        }
        outcomes = merged;
    }
    vec![Outcome::Unknown; graph.methods.len()]
}
