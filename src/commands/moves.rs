//! The commands that move the present, where that takes more than a line.

use super::{Answer, Debugger, Destination, Error, Move};
use crate::session::{Expression, Goal, Movement, Traffic};
use crate::timeline::{Host, Status};

impl Debugger {
    /// A move that may go far, and so leaves the last "why" behind.
    pub(super) fn go_far(&mut self, movement: Movement, host: &mut dyn Host) -> Answer {
        let moved = self.go(movement, host);
        self.drop_story_after(moved)
    }

    pub(super) fn drop_story_after(&mut self, moved: Move) -> Answer {
        self.story = None;
        Answer::Moved(moved)
    }

    pub(super) fn resume(&mut self, host: &mut dyn Host) -> Answer {
        let mut moved = self.no_move();
        let from = self.session.step();
        if let Some(reason) = self.session.resume(host) {
            moved.reason = reason;
        }
        self.note_move(&mut moved, from, false);
        Answer::Moved(moved)
    }

    /// A label called `input` or `output` wins.
    pub(super) fn goal_at(&self, place: &str) -> Result<Goal, Error> {
        let mut goal = Goal::default();
        match (self.session.locate(place), place) {
            (Ok(location), _) => goal.location = location,
            (Err(_), "input") => goal.traffic = Some(Traffic::Input),
            (Err(_), "output") => goal.traffic = Some(Traffic::Output),
            (Err(error), _) => return Err(error.into()),
        }
        Ok(goal)
    }

    pub(super) fn reverse_when(
        &mut self,
        condition: &Expression,
        host: &mut dyn Host,
    ) -> Result<Answer, Error> {
        let condition = self.session.prepare_condition(condition)?;
        let mut moved = self.no_move();
        let Some(reason) = self.session.reverse_when(&condition, host)? else {
            return Ok(Answer::NeverHeld(moved));
        };
        moved.reason = reason;
        Ok(self.drop_story_after(moved))
    }

    pub(super) fn goto(
        &mut self,
        destination: &Destination,
        host: &mut dyn Host,
    ) -> Result<Answer, Error> {
        let session = &self.session;
        let step = match destination {
            Destination::Step(step) => *step,
            Destination::Start => 0,
            Destination::End => session.last_step_seen(),
            Destination::Mark(name) => return self.go_to_mark(name, host),
        };
        let is_at_end = matches!(destination, Destination::End) && step == session.step();
        if is_at_end && session.status() == Status::Paused {
            return Ok(Answer::AtTheFrontier(self.no_move()));
        }
        Ok(Answer::Moved(self.jump(step, host)))
    }

    pub(super) fn restart(
        &mut self,
        first_line: Option<String>,
        host: &mut dyn Host,
    ) -> Result<Answer, Error> {
        let had_input = !self.session.timeline().input().is_empty();
        let moved = self.move_with(|session| Ok(session.restart(host)))?;
        if self.session.step() > 0 {
            return Ok(Answer::Moved(moved));
        }
        // The right output for the old input is not the right one for the new.
        let dropped_expectation = had_input && self.session.expectation().is_some();
        if dropped_expectation {
            self.session.expect(None);
        }
        if let Some(line) = first_line {
            self.session.add_input(format!("{line}\n").as_bytes())?;
        }
        Ok(Answer::Restarted {
            moved,
            dropped_expectation,
        })
    }
}
