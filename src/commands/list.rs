//! The answers that have rows.

use std::rc::Rc;

use crate::inquiry::call_tree::CallTree;
use crate::inquiry::changes::Changes;
use crate::inquiry::findings::Finding;
use crate::inquiry::hunt::Hunt;

/// An answer whose rows can be jumped to.
#[derive(Clone, Debug)]
pub enum List {
    Findings(Rc<[Finding]>),
    Calls(Rc<CallTree>),
    History(Rc<Changes>),
    Suspects(Rc<Hunt>),
}

impl List {
    /// How many rows it has.
    pub fn len(&self) -> usize {
        match self {
            Self::Findings(findings) => findings.len(),
            Self::Calls(tree) => tree.calls.len(),
            Self::History(changes) => changes.rows.len(),
            Self::Suspects(hunt) => hunt.suspects.len(),
        }
    }

    /// The row that the run is in at a step, in a list that follows the run.
    pub fn row_at(&self, step: u64) -> Option<usize> {
        match self {
            Self::Calls(tree) => Some(tree.call_at(step)),
            Self::History(changes) => changes.rows.iter().rposition(|row| row.step <= step),
            Self::Findings(_) | Self::Suspects(_) => None,
        }
    }
}
