//! Spare values that do no harm, since they only lie under the others until the method ends.
//!
//! The usual source is a test for "at most zero", whose first jump leaves the copy behind:
//!
//! ```text
//! DUP
//! IFLT low
//! IFEQ low
//! ```

use std::collections::{HashMap, VecDeque};

use super::Analysis;
use super::outcomes::Outcome;
use super::walk::Clash;
use crate::model::{Exit, FlowNode, Gives};

/// How many instructions are looked at for all of a program's clashes, which keeps `check` linear.
const MAX_SEARCHED: usize = 1 << 20;

/// Follows the code after clashes, to see whether anything comes of them.
pub struct SpareSearch<'a> {
    analysis: &'a Analysis<'a>,
    /// How many more instructions may be looked at.
    budget: usize,
}

impl<'a> SpareSearch<'a> {
    /// A search with its whole budget.
    pub fn new(analysis: &'a Analysis<'a>) -> Self {
        Self {
            analysis,
            budget: MAX_SEARCHED,
        }
    }

    /// Whether the difference between two paths can be seen to matter after they meet.
    pub fn matters(&mut self, clash: &Clash) -> bool {
        let graph = self.analysis.graph;
        // If both have pushed as much since their last branch, the spare value lies under that.
        let is_left_by_branch = clash.first.fresh() == clash.second.fresh();
        let alike = if is_left_by_branch {
            clash.first.fresh()
        } else {
            0
        };
        // For each instruction, the fewest values that lie above the difference.
        let mut fewest_above = HashMap::new();
        let mut pending = VecDeque::from([(clash.at, alike)]);
        while let Some((instruction, above)) = pending.pop_front() {
            if self.budget == 0 {
                return false;
            }
            self.budget -= 1;
            if let Some(&fewest) = fewest_above.get(&instruction)
                && fewest <= above
            {
                continue;
            }
            fewest_above.insert(instruction, above);
            let node = graph.node(instruction);
            let Some(above) = self.above_after(node, above) else {
                return true;
            };
            // In a loop, spare values pile up.
            if instruction == clash.from {
                return true;
            }
            // A return clears the frame by design, but a value pushed and left at a halt is a slip.
            if node.exit == Exit::Stop && !is_left_by_branch {
                return true;
            }
            for next in graph.successors(instruction) {
                pending.push_back((next, above));
            }
        }
        false
    }

    /// How many values lie above the difference after an instruction, unless it may reach down to it.
    fn above_after(&self, node: FlowNode, above: usize) -> Option<usize> {
        match node.exit {
            Exit::Return(None) => return None,
            // A return with nothing to take may still hand over the top value.
            Exit::Return(Some(values)) if node.takes == 0 && values > above => return None,
            _ => {}
        }
        let given = match node.gives {
            Gives::Values(values) => values,
            Gives::NothingAbove(_) => 0,
            Gives::ResultOf(callee) => match self.analysis.walk.outcomes[callee] {
                Outcome::Values(values) => values,
                Outcome::Never | Outcome::Unknown => return None,
            },
            Gives::NewBase | Gives::Unknown => return None,
        };
        Some(above.checked_sub(node.takes)?.saturating_add(given))
    }
}
