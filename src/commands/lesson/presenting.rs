//! Going through the marks, as a lecturer does with two buttons.

use crate::commands::{Answer, Command, Debugger, Error};
use crate::session::{Mark, Movement};
use crate::timeline::Host;

/// Which way through a lesson.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Direction {
    Forward,
    Back,
}

/// Where a button of the clicker leads.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Slide<'a> {
    Mark(&'a Mark),
    /// The next step, which a question has asked about.
    Answer,
    /// The next step of a stretch that is taken step by step.
    Step,
    /// An earlier step, under the caption of the mark before it.
    Behind {
        mark: &'a Mark,
        step: u64,
    },
}

impl Debugger {
    /// The mark that is next in one direction. Those of one step take turns.
    pub fn neighbouring_mark(&self, direction: Direction) -> Option<&Mark> {
        let marks = self.session.marks();
        let step = self.session.step();
        let current = self.current_mark().filter(|mark| mark.step == step);
        let turn = current.and_then(|current| marks.iter().position(|mark| mark == current));
        match (direction, turn) {
            (Direction::Forward, Some(turn)) => marks.get(turn + 1),
            (Direction::Back, Some(turn)) => marks[..turn].last(),
            (Direction::Forward, None) => marks.iter().find(|mark| mark.step > step),
            (Direction::Back, None) => marks.iter().rfind(|mark| mark.step < step),
        }
    }

    /// Where a click would lead. Going back retraces what going forward shows.
    pub fn slide(&self, direction: Direction) -> Option<Slide<'_>> {
        let step = self.session.step();
        let neighbour = self.neighbouring_mark(direction);
        if let Some(mark) = neighbour.filter(|mark| mark.step == step) {
            return Some(Slide::Mark(mark));
        }
        if direction == Direction::Back {
            return neighbour.map(|mark| self.slide_behind(mark));
        }
        let last = self.session.marks().iter().rfind(|mark| mark.step <= step);
        let is_stepwise = last.is_some_and(|mark| self.is_stepwise_from(mark.step));
        if self.is_at_question() {
            Some(Slide::Answer)
        } else if is_stepwise && !self.session.status().is_over() {
            Some(Slide::Step)
        } else {
            neighbour.map(Slide::Mark)
        }
    }

    /// The last thing to show between a mark and the present.
    fn slide_behind<'a>(&self, mark: &'a Mark) -> Slide<'a> {
        let previous_step = self.session.step() - 1;
        let step = if self.is_stepwise_from(mark.step) {
            previous_step
        } else if self.has_question_at(mark.step) {
            previous_step.min(mark.step + 1)
        } else {
            mark.step
        };
        if step == mark.step {
            Slide::Mark(mark)
        } else {
            Slide::Behind { mark, step }
        }
    }

    fn is_stepwise_from(&self, step: u64) -> bool {
        let marks = self.session.marks_at(step);
        marks.iter().any(|mark| mark.is_stepwise)
    }

    /// With no marks, a clicker steps.
    pub(in crate::commands) fn click(
        &mut self,
        direction: Direction,
        host: &mut dyn Host,
    ) -> Result<Answer, Error> {
        if self.session.marks().is_empty() {
            let command = match direction {
                Direction::Forward => Command::Step(1),
                Direction::Back => Command::Back(1),
            };
            return self.carry_out(command, host);
        }
        self.story = None;
        Ok(match self.slide(direction) {
            None => Answer::NoFurtherMark(direction),
            Some(Slide::Answer | Slide::Step) => self.step_in_lesson(host)?,
            Some(Slide::Mark(mark)) => self.present(&mark.clone(), host),
            Some(Slide::Behind { mark, step }) => {
                let mark = mark.clone();
                let moved = self.go(Movement::To(step), host);
                if self.session.step() == step {
                    self.make_current(&mark);
                }
                Answer::Moved(moved)
            }
        })
    }

    fn step_in_lesson(&mut self, host: &mut dyn Host) -> Result<Answer, Error> {
        Ok(match self.carry_out(Command::Step(1), host)? {
            Answer::Moved(moved) if !self.session.marks_here().is_empty() => Answer::AtMark(moved),
            answer => answer,
        })
    }

    pub(in crate::commands) fn go_to_neighbouring_mark(
        &mut self,
        direction: Direction,
        host: &mut dyn Host,
    ) -> Answer {
        match self.neighbouring_mark(direction).cloned() {
            Some(mark) => self.present(&mark, host),
            None => Answer::NoFurtherMark(direction),
        }
    }

    pub(in crate::commands) fn go_to_mark(
        &mut self,
        name: &str,
        host: &mut dyn Host,
    ) -> Result<Answer, Error> {
        let mark = self.placed_mark(name)?;
        Ok(self.present(&mark, host))
    }

    fn present(&mut self, mark: &Mark, host: &mut dyn Host) -> Answer {
        let moved = self.jump(mark.step, host);
        if self.session.step() != mark.step {
            return Answer::Moved(moved);
        }
        self.make_current(mark);
        // Even a bookmark shows what it remembers, when the user asks for it.
        if let Some(view) = &mark.view {
            self.set_viewpoint(view.clone());
        }
        Answer::AtMark(moved)
    }
}
