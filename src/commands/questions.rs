//! The commands that ask a question of the run, and then go to its answer.

use std::rc::Rc;

use super::{Answer, Debugger, Error, List, Move};
use crate::inquiry::branches::{self, Absence};
use crate::inquiry::call_tree::CallTree;
use crate::inquiry::changes::Changes;
use crate::inquiry::why::{Loss, Sighting, Story};
use crate::model::{CellId, InstructionId};
use crate::session::{Expression, Standing, TrackedCell, place};
use crate::timeline::Host;

impl Debugger {
    pub(super) fn why(
        &mut self,
        reference: &Expression,
        host: &mut dyn Host,
    ) -> Result<Answer, Error> {
        let cell = reference.locate(self.session.scope())?.cell;
        if self.session.vm().read(cell).is_some() {
            return self.why_cell(cell, host);
        }
        let step = self.session.step();
        let loss = Loss::of(&mut self.session.history(host), cell, step)?;
        let loss = loss.ok_or(Error::NeverWritten)?;
        let moved = self.jump(loss.step - 1, host);
        let name = reference.text().into();
        Ok(Answer::Lost { moved, name, loss })
    }

    pub(super) fn why_cell(&mut self, cell: CellId, host: &mut dyn Host) -> Result<Answer, Error> {
        let value = Sighting::of(self.session.vm(), cell, self.session.step());
        let value = value.ok_or(Error::NeverWritten)?;
        let story = Story::of_value(&mut self.session.history(host), value)?;
        Ok(self.tell(story, host))
    }

    pub(super) fn follow(&mut self, number: u64, host: &mut dyn Host) -> Result<Answer, Error> {
        let leads = &self.story.as_ref().ok_or(Error::NoStory)?.leads;
        let count = leads.len();
        let index = index_of(number, count).ok_or(Error::UnknownLead { number, count })?;
        let value = leads[index].trail.earliest();
        let story = Story::of_value(&mut self.session.history(host), value)?;
        Ok(self.tell(story, host))
    }

    pub(super) fn origin(&mut self, host: &mut dyn Host) -> Result<Answer, Error> {
        let story = self.story.as_ref().ok_or(Error::NoStory)?;
        let earlier = story.skip_laps(&mut self.session.history(host))?;
        Ok(self.tell(earlier.ok_or(Error::NoLaps)?, host))
    }

    /// Goes to a story's step, and keeps it for `follow`.
    fn tell(&mut self, story: Story, host: &mut dyn Host) -> Answer {
        let moved = self.jump(story.step(), host);
        if self.session.step() != story.step() {
            return Answer::Moved(moved);
        }
        self.keep_story(&story);
        Answer::Story { moved, story }
    }

    pub(super) fn keep_story(&mut self, story: &Story) {
        self.point_at(story.instruction());
        self.story = Some(story.clone());
    }

    fn point_at(&mut self, instruction: Option<InstructionId>) {
        let listing = self.session.listing();
        self.line_of_interest = instruction.map(|instruction| listing.line_of(instruction));
    }

    /// Stops just after the step that printed, so that the output in question stays in sight.
    pub(super) fn why_printed(
        &mut self,
        offset: Option<usize>,
        host: &mut dyn Host,
    ) -> Result<Answer, Error> {
        let offset = self.offset_to_ask_about(offset)?;
        let is_closing = offset >= self.session.timeline().present().cursor.output;
        let mut history = self.session.history(host);
        let step = history.step_that_printed(offset)?;
        let mut story = None;
        if step > 0 {
            // What the course's tool prints at the end is the result that the last step returned.
            let printing = history.past_step(step)?;
            let is_about_a_value = !is_closing || history.present().vm.result().is_some();
            if is_about_a_value
                && let Some(cell) = printing.effect.takes.clone().next_back()
                && let Some(value) = Sighting::of(&*printing.before, cell, step - 1)
            {
                story = Some(Story::of_value(&mut history, value)?);
            }
        }
        let moved = self.jump(step, host);
        if self.session.step() != step {
            return Ok(Answer::Moved(moved));
        }
        if let Some(story) = &story {
            self.keep_story(story);
        }
        Ok(Answer::Printed {
            moved,
            story,
            is_closing,
        })
    }

    fn offset_to_ask_about(&self, given: Option<usize>) -> Result<usize, Error> {
        let output = self.session.timeline().output();
        let wrong = match self.session.standing() {
            Some(Standing::WrongOutput(difference)) if difference.offset < output.len() => {
                Some(difference.offset)
            }
            _ => None,
        };
        // Nobody wonders about the line break at the end.
        let last = output.trim_ascii_end().len().saturating_sub(1);
        let offset = given.or(wrong).unwrap_or(last);
        if offset >= output.len() {
            return Err(Error::NotPrinted(output.len()));
        }
        Ok(offset)
    }

    pub(super) fn why_here(
        &mut self,
        place: Option<String>,
        host: &mut dyn Host,
    ) -> Result<Answer, Error> {
        let instructions = match &place {
            Some(place) => self.instructions_at(place)?,
            None => Vec::new(),
        };
        let last_step = self.last_step_shown();
        let (program, mut history) = self.session.program_and_history(host);
        history.end_at(last_step);
        let present = history.present();
        let step = match place {
            Some(place) => {
                let visit = branches::nearest_visit(&program.listing, &mut history, &instructions)?;
                visit.ok_or(Error::NeverRan(place))?
            }
            None if present.vm.next_instruction().is_some() => present.step,
            // After the end, the line in view is the last one that ran.
            None => present.step.checked_sub(1).ok_or(Error::RunIsOver)?,
        };
        let Some(branch) = branches::deciding_branch(program, &mut history, step)? else {
            return Ok(Answer::Unconditional);
        };
        let story = Story::of_branch(&mut history, branch)?;
        // Instructions share microcode, so that branch may belong to an earlier one.
        if branch < self.session.last_beginning(step, host)? {
            return Ok(Answer::Unconditional);
        }
        Ok(self.tell(story, host))
    }

    pub(super) fn why_not(&mut self, place: String, host: &mut dyn Host) -> Result<Answer, Error> {
        let instructions = self.instructions_at(&place)?;
        let last_step = self.last_step_shown();
        let (program, mut history) = self.session.program_and_history(host);
        history.end_at(last_step);
        match branches::absence(program, &mut history, &instructions)? {
            Absence::TurnedAway { step } => {
                let story = Story::of_branch(&mut history, step)?;
                Ok(self.tell(story, host))
            }
            absence => Ok(Answer::Absence { place, absence }),
        }
    }

    fn instructions_at(&self, place: &str) -> Result<Vec<InstructionId>, Error> {
        let interpreted = self.session.interpreted_listing();
        Ok(place::resolve_own(
            self.session.listing(),
            interpreted,
            place,
        )?)
    }

    pub(super) fn list_findings(&mut self, host: &mut dyn Host) -> Result<Answer, Error> {
        let findings = self.update_findings(host)?;
        Ok(self.show(List::Findings(findings)))
    }

    /// The calls of the run, as far as that may be shown. They don't become the list.
    pub fn call_tree(&mut self, host: &mut dyn Host) -> Result<CallTree, Error> {
        let last_step = self.last_step_shown();
        let mut history = self.session.history(host);
        history.end_at(last_step);
        Ok(CallTree::of(&mut history)?)
    }

    pub(super) fn list_calls(&mut self, host: &mut dyn Host) -> Result<Answer, Error> {
        let tree = self.call_tree(host)?;
        Ok(self.show(List::Calls(Rc::new(tree))))
    }

    pub(super) fn list_changes(
        &mut self,
        references: &[Expression],
        host: &mut dyn Host,
    ) -> Result<Answer, Error> {
        let scope = self.session.scope();
        let cells = references
            .iter()
            .map(|reference| TrackedCell::new(reference, scope));
        let cells: Vec<TrackedCell> = cells.collect::<Result<_, _>>()?;
        let changes = Changes::of(&mut self.session.history(host), &cells)?;
        Ok(self.show(List::History(Rc::new(changes))))
    }

    fn show(&mut self, list: List) -> Answer {
        self.list = Some(list.clone());
        Answer::Listed(list)
    }

    pub(super) fn go_to_row(&mut self, number: u64, host: &mut dyn Host) -> Result<Answer, Error> {
        let list = self.list.clone().ok_or(Error::NoList)?;
        let count = list.len();
        let index = index_of(number, count).ok_or(Error::UnknownRow { number, count })?;
        let step = match &list {
            List::Suspects(hunt) => return Ok(self.choose_suspect(hunt.clone(), index)),
            // Just before it happens, so that the line is lit and the sentence tells of it.
            List::Findings(findings) => findings[index].step.map(|step| step - 1),
            List::Calls(tree) => Some(tree.calls[index].step),
            List::History(changes) => Some(changes.rows[index].step),
        };
        let moved: Option<Move> = step.map(|step| self.jump(step, host));
        match &list {
            List::Findings(findings) => self.line_of_interest = Some(findings[index].line),
            List::History(changes) => self.point_at(changes.rows[index].instruction),
            List::Calls(_) | List::Suspects(_) => {}
        }
        Ok(Answer::Row { index, moved })
    }
}

/// The index of what the user counts from 1, if there are that many.
fn index_of(number: u64, count: usize) -> Option<usize> {
    let index = usize::try_from(number.checked_sub(1)?).ok()?;
    (index < count).then_some(index)
}
