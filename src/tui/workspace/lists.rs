//! Opening and closing the list's pane, and keeping its list up to date with the run.

use super::Workspace;
use super::layout::Pane;
use super::panes::ListPane;
use crate::commands::{Answer, Command, Debugger, List};
use crate::model::FrameId;
use crate::session::Session;
use crate::tui::monitor::Monitor;

/// In a longer run, making a list again at every step would be felt.
const MAX_STEPS_RELISTED: u64 = 200_000;

/// A question whose list grows as the run goes on.
pub struct ListQuery {
    command: Command,
    /// The last step that the list covers.
    last_step: u64,
    /// For a history: the call whose variables it names.
    call: Option<CallId>,
}

#[derive(PartialEq)]
struct CallId {
    frame: FrameId,
    serial: u64,
}

impl CallId {
    fn selected(session: &Session) -> Self {
        let frame = session.selected_frame();
        Self {
            frame,
            serial: session.vm().frame_serial(frame),
        }
    }
}

impl ListQuery {
    /// The query of a command that is about to be carried out, if it is one.
    pub fn of(command: &Command, debugger: &Debugger) -> Option<Self> {
        let session = debugger.session();
        match command {
            Command::Calls => Some(Self {
                command: Command::Calls,
                last_step: debugger.last_step_shown(),
                call: None,
            }),
            Command::History(_) => Some(Self {
                command: command.clone(),
                last_step: session.step(),
                call: Some(CallId::selected(session)),
            }),
            _ => None,
        }
    }

    fn is_outgrown(&self, debugger: &Debugger) -> bool {
        let session = debugger.session();
        match &self.call {
            Some(call) => *call == CallId::selected(session) && session.step() > self.last_step,
            None => debugger.last_step_shown() != self.last_step,
        }
    }
}

impl Workspace {
    pub(super) fn open_list(&mut self, list: &List) {
        self.panes.list = Some(ListPane::new(list.clone(), self.debugger.session()));
        self.focus = Pane::List;
    }

    pub(super) fn show_row(&mut self, index: usize) {
        if let Some(pane) = &mut self.panes.list {
            pane.point_at(index);
        }
        if let Some(List::Findings(_)) = self.debugger.list() {
            self.last_finding = Some(index);
        }
    }

    /// Rows are gone to through the debugger's list, so no other may be on show.
    pub(super) fn close_list_if_outdated(&mut self) {
        if let Some(pane) = &self.panes.list
            && !self.debugger.list().is_some_and(|list| pane.shows(list))
        {
            self.close_list();
        }
    }

    pub(super) fn close_list(&mut self) {
        self.panes.list = None;
        self.list_query = None;
        if self.focus == Pane::List {
            self.show_source();
        }
    }

    /// Opens the tree of calls, and leaves what has just been said on the screen.
    pub(super) fn open_calls(&mut self, monitor: &mut Monitor) {
        if let Ok(Answer::Listed(list)) = self.debugger.execute(Command::Calls, monitor) {
            self.list_query = ListQuery::of(&Command::Calls, &self.debugger);
            self.open_list(&list);
        }
    }

    /// Lets an open list grow with the run, so that a lecturer can step and watch it fill.
    pub(super) fn renew_list(&mut self, monitor: &mut Monitor) {
        let (Some(query), Some(pane)) = (&self.list_query, &mut self.panes.list) else {
            return;
        };
        // A folded tree is unfolded around the step at which it is made.
        let is_folded = matches!(pane.list(), List::Calls(tree) if !tree.is_complete());
        if !is_folded && !query.is_outgrown(&self.debugger) {
            return;
        }
        if self.debugger.last_step_shown() > MAX_STEPS_RELISTED {
            if query.is_outgrown(&self.debugger) {
                self.close_list();
            }
            return;
        }
        let command = query.command.clone();
        self.list_query = ListQuery::of(&command, &self.debugger);
        if let Ok(Answer::Listed(list)) = self.debugger.execute(command, monitor) {
            pane.renew(list, self.debugger.session());
        }
    }

    /// A list that was made further on in the run may hold the answer to a question.
    pub(super) fn keep_list_from_telling(&mut self, monitor: &mut Monitor) {
        let step = self.session().step();
        let is_ahead = match &self.list_query {
            Some(query) => query.last_step > step,
            None => self.debugger.findings().is_none(),
        };
        if !self.debugger.hides_next() || !is_ahead {
            return;
        }
        if self.panes.shows_calls() {
            self.renew_list(monitor);
        } else {
            self.close_list();
        }
    }
}
