//! The warnings and findings that are worth a line at this step.

use super::{Narrator, ROOMY_WIDTH};
use crate::commands::wording;
use crate::source::words::count;
use crate::timeline::Status;
use crate::tui::settings::{Action, Role};
use crate::tui::widgets::row::{PLAIN, Row};

impl Narrator<'_> {
    pub(super) fn remarks(&mut self) {
        if !self.workspace.debugger.hides_next() {
            self.warning();
            self.findings();
        }
    }

    /// About the line that the cursor is on, or else about the step just run.
    fn warning(&mut self) {
        let timeline = self.session.timeline();
        let pane = &self.workspace.panes.source;
        let just_run = timeline.last_step().map(|last| last.instruction);
        let given = timeline.warnings().iter().find(|warning| {
            let line = self.session.listing().line_of(warning.instruction);
            line == pane.cursor || Some(warning.instruction) == just_run
        });
        // What was foreseen adds nothing to a fault that has come.
        let has_fault = matches!(self.session.status(), Status::Fault(_));
        if let Some(warning) = given {
            self.say_warning(&warning.cause.message, warning.cause.hint.as_deref());
        } else if let Some(warning) = pane.warning_at_cursor()
            && !has_fault
        {
            self.say_warning(&warning.message, warning.hint.as_deref());
        }
    }

    fn say_warning(&mut self, message: &str, hint: Option<&str>) {
        let mut row = Row::new("! ", self.theme[Role::Warning]).with(message, PLAIN);
        if let Some(hint) = hint {
            row.push(format!("; {hint}"), PLAIN);
        }
        self.say(row);
    }

    /// One line on what was odd, where the run has come to a stop.
    fn findings(&mut self) {
        let debugger = &self.workspace.debugger;
        let key = self.keymap.first_key(Action::Findings);
        let is_at_frontier = self.session.step() == self.session.timeline().recorded();
        let is_busy = debugger.suspect_lines().is_some() || debugger.line_of_interest().is_some();
        if !is_at_frontier || is_busy {
            return;
        }
        let key = Row::new(format!("[{key}] "), self.theme[Role::Key]);
        let warnings = self.workspace.panes.source.warning_count();
        if let Some(findings) = debugger.findings()
            && let Some(summary) = wording::findings_summary(findings, self.session.listing())
        {
            if !findings[0].oddity.is_commonplace() {
                self.say(key.with(summary, self.theme[Role::Warning]));
            } else if self.width >= ROOMY_WIDTH {
                self.say(key.with(summary, self.theme[Role::Faint]));
            }
        } else if self.session.step() == 0 && warnings > 0 && self.width >= ROOMY_WIDTH {
            let text = format!("{} about this program", count(warnings, "warning"));
            self.say(key.with(text, self.theme[Role::Warning]));
        }
    }
}
