//! The keys that ask a question of the whole run.

use super::Workspace;
use super::layout::Pane;
use crate::commands::{Command, Error, HuntStage, List, wording};
use crate::inquiry::hunt::Hunt;
use crate::tui::monitor::Monitor;
use crate::tui::widgets::prompt::Purpose;

/// How many variables fit side by side in a history.
const MAX_VARIABLES_OFFERED: usize = 6;

/// What the key for the hunt does next.
#[derive(Clone, Copy, PartialEq)]
pub enum HuntStep {
    Search,
    /// The search goes on by itself once the program has its input.
    AwaitingInput,
    Departure,
    Change,
    NextSuspect,
    /// There is no more to give away.
    Done,
}

impl HuntStep {
    /// The step that follows a stage of a hunt.
    pub fn after(hunt: &Hunt, stage: &HuntStage) -> Self {
        match stage {
            _ if hunt.suspects.is_empty() => Self::Search,
            HuntStage::Place => Self::Departure,
            HuntStage::Departure { .. } => Self::Change,
            HuntStage::Change | HuntStage::Withheld if hunt.suspects.len() > 1 => Self::NextSuspect,
            HuntStage::Change | HuntStage::Withheld => Self::Done,
        }
    }
}

impl Workspace {
    /// Goes to the finding after the one last gone to, and from the last to the first.
    pub(super) fn next_finding(&mut self, monitor: &mut Monitor) {
        let is_listed = matches!(self.debugger.list(), Some(List::Findings(_)));
        if !is_listed || self.debugger.findings().is_none() {
            self.last_finding = None;
            self.close_list();
            if self.execute(Command::Findings, monitor).is_none() {
                return;
            }
        }
        let count = self.debugger.list().expect("the findings are listed").len();
        let was_asked_for = is_listed && self.panes.list.is_some();
        if !was_asked_for {
            // The sentence says it all, and the source needs the room.
            self.close_list();
            self.show_source();
        }
        if count == 0 {
            self.tell(wording::NO_FINDINGS);
            return;
        }
        let index = self.last_finding.map_or(0, |last| (last + 1) % count);
        self.go_to_row(index, monitor);
    }

    pub(super) fn go_to_row(&mut self, index: usize, monitor: &mut Monitor) {
        self.execute(Command::Row(index as u64 + 1), monitor);
    }

    pub(super) fn toggle_calls(&mut self, monitor: &mut Monitor) {
        if self.panes.shows_calls() {
            self.close_list();
        } else {
            self.execute(Command::Calls, monitor);
        }
    }

    /// Lists the values of the cell at the cursor, or else offers to list all the frame's variables.
    pub(super) fn history(&mut self, monitor: &mut Monitor) {
        if let Some(cell) = self.name_at_cursor(monitor) {
            self.execute(Command::History(vec![cell]), monitor);
            return;
        }
        let scope = self.session().scope();
        // An array's variable stays the same whatever happens in the array.
        let is_plain = |name: &String| {
            let variable = scope.vm.variable(scope.frame, name);
            variable.is_some_and(|variable| scope.vm.referent(variable.cell).is_none())
        };
        let mut line = String::from("history ");
        for name in scope
            .variable_names()
            .into_iter()
            .filter(is_plain)
            .take(MAX_VARIABLES_OFFERED)
        {
            line += &format!("{name} ");
        }
        self.ask(Purpose::Command, &line);
    }

    /// Of a line that never ran, the question can only be why not.
    pub(super) fn why_here(&mut self, monitor: &mut Monitor) {
        let session = self.session();
        let line = self.panes.source.cursor;
        let next = session.vm().next_instruction();
        let is_next = next.is_some_and(|next| session.listing().line_of(next) == line);
        let place = if is_next {
            None
        } else {
            Some(line.to_string())
        };
        match self.try_execute(Command::WhyHere(place), monitor) {
            Ok(_) => {}
            Err(Error::NeverRan(_)) => self.why_not(monitor),
            Err(error) => self.complain(error),
        }
    }

    pub(super) fn why_not(&mut self, monitor: &mut Monitor) {
        self.execute(
            Command::WhyNot(self.panes.source.cursor.to_string()),
            monitor,
        );
    }

    /// Whether the cursor has been moved in the source, away from where the run is.
    pub(super) fn is_browsing_source(&self) -> bool {
        let session = self.session();
        let last = session.timeline().last_step().map(|last| last.instruction);
        let present = session.vm().next_instruction().or(last);
        let present_line = present.map(|instruction| session.listing().line_of(instruction));
        self.focus == Pane::Source && present_line != Some(self.panes.source.cursor)
    }
}
