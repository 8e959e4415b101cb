//! From a recording back to a session.
//!
//! Lessons are edited by hand, so what no longer fits the program is set right and reported. It is
//! no reason to refuse the rest.

use anyhow::Result;

use super::format::{SavedBreakpoint, SavedWatchpoint};
use super::{Recording, checksum, marks};
use crate::model::FrameId;
use crate::session::{Dropped, Expression, Followed, Limits, Movement, Session, StopReason};
use crate::timeline::Host;

/// Something in a recording that didn't fit its program.
#[derive(Clone, Debug, PartialEq)]
pub enum Repair {
    Dropped(Dropped),
    /// The marks have been looked for by their lines.
    Marks(Followed),
    /// It names a step beyond the last one of its run.
    Cut {
        named: u64,
        last: u64,
    },
}

/// How far a recording's run was replayed, and what had to be changed on the way.
pub struct CaughtUp {
    pub reason: StopReason,
    pub repairs: Vec<Repair>,
}

impl Recording {
    /// A session at step 0, with the input, the marks and what is expected. This is quick.
    pub fn start(&self, limits: Limits) -> Result<Session> {
        let mut session = Session::new(self.launch()?, limits)?;
        session.timeline.add_input(&self.input()?);
        if self.input_ended {
            session.end_input();
        }
        session.marks = marks::restore(&self.marks, self.marked_on.as_ref());
        session.note_saved();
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
    ) -> CaughtUp {
        let followed = self.place_marks(session, host);
        let mut repairs = Vec::from_iter(followed.map(Repair::Marks));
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
            let reason = session.go(Movement::To(step), host);
            return CaughtUp { reason, repairs };
        }

        let opening_step = self.opening_step(session);
        let last_marked = session.marks().last().map_or(0, |mark| mark.step);
        let mut named = self.recorded.max(opening_step);
        if followed.is_some() {
            named = named.max(last_marked);
        }
        let reason = session.go(Movement::To(named), host);
        if matches!(reason, StopReason::Interrupted(_)) {
            return CaughtUp { reason, repairs };
        }
        let last = session.step();
        // Where marks have followed an edit, a shorter run has cut none of them.
        let has_followed = followed.is_some_and(|followed| followed.moved > 0);
        if last < named && reason != StopReason::Limit && !has_followed {
            repairs.push(Repair::Cut { named, last });
        }
        let reason = session.go(Movement::To(opening_step.min(last)), host);
        CaughtUp { reason, repairs }
    }

    /// If the recording has been edited since it was saved, the marks' steps may no longer hold.
    fn place_marks(&self, session: &mut Session, host: &mut dyn Host) -> Option<Followed> {
        let is_edited = self.marked_on.as_ref()?.checksum != checksum(session);
        if !is_edited {
            // Then it is a mark's step that counts, which may have been changed by hand.
            session.marks.forget_anchors();
            if session.unplaced_marks().is_empty() {
                return None;
            }
        }
        let mut followed = session.follow_marks(host);
        if !is_edited {
            followed.unanchored = 0;
        }
        session.note_saved();
        Some(followed)
    }

    /// A lesson that was saved at a mark opens at that mark, wherever it is now.
    fn opening_step(&self, session: &Session) -> u64 {
        let there = self.marks.iter().find(|saved| saved.step == self.step);
        let mut marks = session.marks().iter();
        match there.and_then(|saved| marks.find(|mark| mark.name == saved.name)) {
            Some(mark) if self.step > 0 && self.marked_on.is_some() => mark.step,
            _ => self.step,
        }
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
