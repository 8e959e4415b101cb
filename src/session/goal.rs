//! Where a move means to stop.

use super::place::Location;
use crate::model::Cursor;

/// Where a move means to stop, if no breakpoint or watchpoint comes first.
#[derive(Clone, Debug, Default)]
pub struct Goal {
    /// After a return to this many frames. Going backward, at the call from them.
    pub depth: usize,
    /// Before one of these.
    pub location: Location,
    /// Where any instruction of the interpreted program begins.
    pub is_any_beginning: bool,
    /// After a step that reads or prints.
    pub traffic: Option<Traffic>,
}

impl Goal {
    /// Where `next` goes on microcode.
    pub(super) fn any_beginning() -> Self {
        Self {
            is_any_beginning: true,
            ..Self::default()
        }
    }
}

/// What passes between a program and its user.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Traffic {
    Input,
    Output,
}

impl Traffic {
    /// Whether any has passed between two moments.
    pub(super) fn has_passed(self, before: Cursor, after: Cursor) -> bool {
        match self {
            Self::Input => after.input > before.input || (after.saw_end && !before.saw_end),
            Self::Output => after.output > before.output,
        }
    }
}
