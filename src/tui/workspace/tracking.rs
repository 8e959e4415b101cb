//! Keeps the cursor on the cell that is watched or asked about, as the present moves.

use super::Workspace;
use super::layout::Pane;
use crate::inquiry::why::Subject;
use crate::session::StopReason;

/// A cursor that was on a watched cell before a move.
#[derive(Clone, Copy)]
pub struct WatchedAtCursor {
    /// The watchpoint's.
    number: u64,
    /// Where the cursor was, if in one of the machine's own panes.
    panel_row: Option<usize>,
}

impl Workspace {
    pub(super) fn watched_at_cursor(&self) -> Option<WatchedAtCursor> {
        let session = self.session();
        if session.watchpoints().is_empty() {
            return None;
        }
        let cell = self.cell_at_cursor()?;
        let mut watchpoints = session.watchpoints().iter();
        let watchpoint = watchpoints
            .find(|each| each.target.cell == cell && each.target.is_in_scope(session.vm()))?;
        let panel_row = match self.focus {
            Pane::Panel(index) => self.panes.panels[index].cursor(),
            _ => None,
        };
        Some(WatchedAtCursor {
            number: watchpoint.number,
            panel_row,
        })
    }

    /// The cursor goes to a watched cell that stops a move, and stays on one that it is on.
    pub(super) fn point_at_watched(
        &mut self,
        reason: &StopReason,
        watched: Option<WatchedAtCursor>,
    ) {
        let number = match (reason, watched) {
            (StopReason::Watchpoint { number, .. }, _) => *number,
            (_, Some(watched)) => watched.number,
            (_, None) => return,
        };
        let session = self.debugger.session();
        let vm = session.vm();
        let Some(watchpoint) = session
            .watchpoints()
            .iter()
            .find(|each| each.number == number)
        else {
            return;
        };
        let target = &watchpoint.target;
        if !target.is_in_scope(vm) {
            return;
        }
        self.panes.stack.point_at(vm, target.frame, target.cell);
        if let Pane::Panel(index) = self.focus
            && let Some(row) = watched.and_then(|watched| watched.panel_row)
        {
            self.panes.panels[index].point_at(vm, row, target.cell);
        }
    }

    /// After "why" in the stack pane, the cursor stays on the cell that was asked about.
    pub(super) fn point_at_story(&mut self) {
        let session = self.debugger.session();
        if self.focus == Pane::Stack
            && let Some(story) = self.debugger.story()
            && story.step() == session.step()
            && let Subject::Value(trail) = &story.subject
        {
            let vm = session.vm();
            self.panes
                .stack
                .point_at(vm, vm.innermost_frame(), trail.asked.cell);
        }
    }
}
