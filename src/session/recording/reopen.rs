//! From a recording back to a session.
//!
//! Lessons are edited by hand, so what no longer fits the program is set right and reported. It is
//! no reason to refuse the rest.

use anyhow::Result;

use super::Recording;
use super::format::{SavedBreakpoint, SavedWatchpoint};
use crate::model::FrameId;
use crate::session::{Dropped, Expression, Limits, Movement, Session, StopReason};
use crate::timeline::Host;

/// Something in a recording that didn't fit its program.
#[derive(Clone, Debug, PartialEq)]
pub enum Repair {
    Dropped(Dropped),
    /// It names a step beyond the last one of its run.
    Cut {
        named: u64,
        last: u64,
    },
}

impl Recording {
    /// A session at step 0, with the input, the marks and what is expected. This is quick.
    pub fn start(&self, limits: Limits) -> Result<Session> {
        let mut session = Session::new(self.launch()?, limits)?;
        session.timeline.add_input(&self.input()?);
        if self.input_ended {
            session.end_input();
        }
        session.restore_marks(self.marks.clone());
        session.names.aliases = self.names.clone();
        if let Some(expected) = &self.expected {
            session.expect(Some(expected.to_expectation()?));
        }
        session.promise_step(self.recorded.max(self.step));
        Ok(session)
    }

    /// Sets the breakpoints and watchpoints of that session, and runs it to where it was saved. That
    /// can take as long as it first did, unless `goto` names an earlier step to open at.
    pub fn catch_up(
        &self,
        session: &mut Session,
        goto: Option<u64>,
        host: &mut dyn Host,
    ) -> (StopReason, Vec<Repair>) {
        let mut repairs = Vec::new();
        for saved in &self.breakpoints {
            if restore_breakpoint(saved, session).is_none() {
                let place = saved.place.clone();
                repairs.push(Repair::Dropped(Dropped::Breakpoint { place }));
            }
        }
        for saved in &self.watchpoints {
            if restore_watchpoint(saved, session, host).is_none() {
                let name = saved.name.clone();
                repairs.push(Repair::Dropped(Dropped::Watchpoint { name }));
            }
        }
        if let Some(step) = goto {
            return (session.go(Movement::To(step), host), repairs);
        }

        let named = self.recorded.max(self.step);
        let reason = session.go(Movement::To(named), host);
        if matches!(reason, StopReason::Interrupted(_)) {
            return (reason, repairs);
        }
        let last = session.step();
        if last < named && reason != StopReason::Limit {
            repairs.push(Repair::Cut { named, last });
        }
        (session.go(Movement::To(self.step.min(last)), host), repairs)
    }
}

fn restore_breakpoint(saved: &SavedBreakpoint, session: &mut Session) -> Option<()> {
    let condition = saved.condition.as_deref().map(Expression::parse);
    let condition = condition.transpose().ok()?;
    session
        .add_breakpoint(Some(saved.number), &saved.place, condition)
        .ok()?;
    Some(())
}

fn restore_watchpoint(
    saved: &SavedWatchpoint,
    session: &mut Session,
    host: &mut dyn Host,
) -> Option<()> {
    let reference = Expression::parse_name(&saved.name).ok()?;
    let condition = saved.condition.as_deref().map(Expression::parse);
    let condition = condition.transpose().ok()?;
    let frame = FrameId::new(saved.frame);
    // A variable of the first frame is the same cell at every step, which spares a long replay.
    let is_known_now =
        frame == FrameId::OUTERMOST && session.vm().variable(frame, &saved.name).is_some();
    if !is_known_now || condition.is_some() {
        session.go(Movement::To(saved.step), host);
        if session.step() != saved.step {
            return None;
        }
    }
    session
        .add_watchpoint(Some(saved.number), frame, &reference, condition)
        .ok()?;
    Some(())
}
