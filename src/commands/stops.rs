//! Setting and clearing breakpoints.

use super::{Answer, Debugger, Error};
use crate::session::{self, Breakpoint, Expression, place};
use crate::source::Line;

impl Debugger {
    pub(super) fn set_breakpoint(
        &mut self,
        place: &str,
        condition: Option<Expression>,
    ) -> Result<Answer, Error> {
        let breakpoint = self.session.add_breakpoint(None, place, condition)?.clone();
        let is_here = breakpoint.applies(self.session.vm(), self.session.names());
        Ok(Answer::BreakpointSet {
            breakpoint,
            is_here,
        })
    }

    pub(super) fn toggle_breakpoint(&mut self, line: Line) -> Result<Answer, Error> {
        let code_line = self.session.listing().code_line_from(line);
        let line = code_line.ok_or(session::Error::NoInstructionFrom(line.number()))?;
        let removed = self.session.take_breakpoints_on(line);
        self.set_unless_removed(&line.to_string(), removed)
    }

    pub(super) fn toggle_interpreted_breakpoint(&mut self, line: Line) -> Result<Answer, Error> {
        let no_instruction = || session::Error::NoInstructionFrom(line.number());
        let listing = self
            .session
            .interpreted_listing()
            .ok_or_else(no_instruction)?;
        let line = listing.code_line_from(line).ok_or_else(no_instruction)?;
        let place = format!("{}{line}", place::file_prefix(listing));
        let removed = self.session.take_interpreted_breakpoints_on(line);
        self.set_unless_removed(&place, removed)
    }

    fn set_unless_removed(
        &mut self,
        place: &str,
        removed: Vec<Breakpoint>,
    ) -> Result<Answer, Error> {
        if !removed.is_empty() {
            return Ok(Answer::BreakpointsRemoved(removed));
        }
        let breakpoint = self.session.add_breakpoint(None, place, None)?.clone();
        // The user is looking at the line, and sees whether the run is there.
        Ok(Answer::BreakpointSet {
            breakpoint,
            is_here: false,
        })
    }
}
