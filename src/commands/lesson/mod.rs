//! Lessons: making marks, going through them, and what a question hides.

mod marking;
mod presenting;
mod quiz;

pub use self::marking::ViewWord;
pub use self::presenting::{Direction, Slide};
use self::quiz::Quiz;
pub use self::quiz::{Guessed, Score};
use super::{Debugger, Move};
use crate::session::{Mark, StopReason, Viewpoint};
use crate::timeline::{LastStep, Status};

/// How far a lesson has come. It outlasts an edit of the program.
#[derive(Clone, Default)]
pub(super) struct Lesson {
    /// The name of the mark that was last come to.
    current: Option<String>,
    /// Whether that mark's caption has been put away.
    is_dismissed: bool,
    /// The step for which `current` was worked out.
    step: Option<u64>,
    /// Whether a step has been tried from here. One that faults can only be tried, and never taken.
    is_step_tried: bool,
    /// What a new mark remembers.
    view: Viewpoint,
    quiz: Quiz,
}

impl Lesson {
    /// For the session of an edited program, whose steps are other ones.
    pub fn after_edit(&self) -> Self {
        Self {
            step: None,
            quiz: self.quiz.without_answers(),
            ..self.clone()
        }
    }

    pub fn predict(&mut self) {
        self.quiz.is_on = true;
    }

    /// Other input makes other questions.
    pub fn forget_answers_from(&mut self, step: u64) {
        self.quiz.forget_from(step);
    }
}

impl Debugger {
    /// The mark whose caption is in force. It stays so until another mark is met, or it is dismissed.
    pub fn shown_mark(&self) -> Option<&Mark> {
        if self.lesson.is_dismissed {
            return None;
        }
        self.current_mark()
    }

    fn current_mark(&self) -> Option<&Mark> {
        let name = self.lesson.current.as_ref()?;
        self.session.marks().iter().find(|mark| mark.name == *name)
    }

    /// Whether nothing may tell what the next step does, since that is being asked.
    pub fn hides_next(&self) -> bool {
        self.is_at_question() || self.open_question().is_some()
    }

    fn is_at_question(&self) -> bool {
        let is_open = match self.session.status() {
            Status::Paused | Status::NeedsInput => true,
            Status::Fault(_) => !self.lesson.is_step_tried,
            Status::Ended => false,
        };
        is_open && self.has_question_at(self.session.step())
    }

    fn has_question_at(&self, step: u64) -> bool {
        let marks = self.session.marks_at(step);
        marks.iter().any(|mark| mark.is_question)
    }

    /// Whether answers leave out the steps after the present, since one of those will be asked about.
    pub fn hides_future(&self) -> bool {
        let step = self.session.step();
        let is_asked_later = |mark: &Mark| mark.is_question && mark.step > step;
        self.is_predicting() || self.hides_next() || self.session.marks().iter().any(is_asked_later)
    }

    /// The last step that questions about the run look at.
    pub fn last_step_shown(&self) -> u64 {
        if self.hides_future() {
            self.session.step()
        } else {
            self.session.timeline().recorded()
        }
    }

    /// The step that led here, if it answers a mark's question and the user hasn't guessed at that.
    pub fn answering_step(&self) -> Option<&LastStep> {
        let asked_at = self.session.step().checked_sub(1)?;
        if !self.has_question_at(asked_at) || self.lesson.quiz.has_answered(asked_at) {
            return None;
        }
        self.session.timeline().last_step()
    }

    /// The session's status, except that a fault doesn't show while it is the answer to a question.
    pub fn status(&self) -> Status<'_> {
        if self.hides_fault() {
            Status::Paused
        } else {
            self.session.status()
        }
    }

    /// The output so far, without what the course's tool prints at a fault that is still hidden.
    pub fn output(&self) -> &[u8] {
        let timeline = self.session.timeline();
        if self.hides_fault() {
            &timeline.output()[..timeline.present().cursor.output]
        } else {
            timeline.output()
        }
    }

    pub(super) fn hides_fault(&self) -> bool {
        matches!(self.session.status(), Status::Fault(_)) && self.is_at_question()
    }

    /// Notes a move, which tried the next step if it was to go forward and got nowhere.
    pub(super) fn note_move(&mut self, moved: &mut Move, from: u64, is_forward: bool) {
        if self.session.step() != from {
            self.lesson.is_step_tried = false;
        } else if is_forward {
            self.lesson.is_step_tried = true;
        }
        if moved.reason == StopReason::Fault && self.hides_fault() {
            moved.reason = StopReason::Arrived;
        }
    }

    /// Brings the lesson to the present, after any command.
    pub(super) fn follow_lesson(&mut self) {
        self.pose_question();
        let step = self.session.step();
        let from = self.lesson.step.replace(step);
        if from == Some(step) {
            return;
        }
        let due = match self.current_mark() {
            // After an edit, it is still the same mark's turn.
            Some(current) if from.is_none() && current.step == step => Some(current),
            _ => self.session.marks_here().first(),
        };
        if let Some(mark) = due.cloned() {
            self.make_current(&mark);
        } else if from.is_none_or(|from| self.has_passed_another_mark(from)) {
            self.lesson.current = None;
        }
    }

    fn has_passed_another_mark(&self, from: u64) -> bool {
        let step = self.session.step();
        let passed = from.min(step) + 1..from.max(step);
        let current_step = self.current_mark().map(|mark| mark.step);
        let mut marks = self.session.marks().iter();
        marks.any(|mark| passed.contains(&mark.step) && Some(mark.step) != current_step)
    }

    fn make_current(&mut self, mark: &Mark) {
        let is_new = self.lesson.current.as_ref() != Some(&mark.name);
        self.lesson.current = Some(mark.name.clone());
        self.lesson.step = Some(self.session.step());
        self.lesson.is_dismissed = false;
        // A mark with nothing to say is only a bookmark, and the screen stays as the user has it.
        if let Some(view) = &mark.view
            && !mark.caption.is_empty()
            && (is_new || mark.step == self.session.step())
        {
            self.set_viewpoint(view.clone());
        }
    }

    pub(super) fn dismiss_caption(&mut self) {
        self.lesson.is_dismissed = true;
    }

    /// The view that a front end should have: the one that it last set, or else a mark's.
    pub fn viewpoint(&self) -> Viewpoint {
        Viewpoint {
            folds_preambles: self.session.folds_preambles(),
            ..self.lesson.view.clone()
        }
    }

    /// Says what the user is looking at, for a new mark to remember.
    pub fn set_viewpoint(&mut self, view: Viewpoint) {
        self.session.set_folds_preambles(view.folds_preambles);
        self.lesson.view = view;
    }
}
