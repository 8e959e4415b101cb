//! Predicting: the user says what a step will do before it is taken, and first tries are counted.

use std::collections::BTreeMap;

use crate::commands::{Answer, Command, Debugger, Error, Move};
use crate::inquiry::prediction::{Prediction, Verdict};
use crate::session::{Goal, Movement, StopReason};
use crate::timeline::Host;

/// After this many steps with nothing to ask, a move goes on at full speed: it is in a loop that
/// decides nothing.
const MAX_STEPS_UNASKED: u64 = 10_000;

#[derive(Clone, Default)]
pub(super) struct Quiz {
    /// Whether steps are asked about unbidden.
    pub is_on: bool,
    /// Whether the first try was right, by the step that it was made at.
    first_tries: BTreeMap<u64, bool>,
    /// What has to be answered before the next step is taken.
    open: Option<Prediction>,
}

/// How the first tries have gone.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Score {
    pub right: usize,
    pub asked: usize,
}

/// What came of an answer. The step has been taken.
#[derive(Clone, Debug)]
pub struct Guessed {
    pub moved: Move,
    pub prediction: Prediction,
    /// `None` if the user gave up.
    pub guess: Option<String>,
    pub is_right: bool,
    pub is_first_try: bool,
}

impl Quiz {
    pub fn without_answers(&self) -> Self {
        Self {
            is_on: self.is_on,
            ..Self::default()
        }
    }

    pub fn forget_from(&mut self, step: u64) {
        self.first_tries.retain(|&asked_at, _| asked_at < step);
    }

    pub fn has_answered(&self, step: u64) -> bool {
        self.first_tries.contains_key(&step)
    }
}

impl Debugger {
    /// Whether the user is asked before each step that works out a value or decides a branch.
    pub fn is_predicting(&self) -> bool {
        self.lesson.quiz.is_on
    }

    /// What has to be answered before a step can be taken from here.
    pub fn open_question(&self) -> Option<&Prediction> {
        self.lesson.quiz.open.as_ref()
    }

    /// Of the answers so far.
    pub fn score(&self) -> Score {
        let tries = &self.lesson.quiz.first_tries;
        Score {
            right: tries.values().filter(|&&is_right| is_right).count(),
            asked: tries.len(),
        }
    }

    /// The score stays, for the user to read or to go on with.
    pub fn set_predicting(&mut self, is_on: bool) {
        self.lesson.quiz.is_on = is_on;
        self.pose_question();
    }

    pub(super) fn pose_question(&mut self) {
        let step = self.session.step();
        self.lesson.quiz.open = None;
        if self.is_predicting()
            && !self.lesson.quiz.has_answered(step)
            && let Some(question) = Prediction::of(&self.session)
            && (question.is_worth_asking || self.has_question_at(step))
        {
            self.lesson.quiz.open = Some(question);
        }
    }

    pub(in crate::commands) fn guess(
        &mut self,
        guess: Option<String>,
        host: &mut dyn Host,
    ) -> Result<Answer, Error> {
        let prediction = Prediction::of(&self.session).ok_or(Error::NothingToPredict)?;
        let verdict = guess.as_deref().map(|typed| prediction.judge(typed));
        if verdict == Some(Verdict::Unreadable) {
            return Err(Error::UnreadableGuess {
                guess: guess.unwrap_or_default(),
                prediction: Box::new(prediction),
            });
        }
        let step = self.session.step();
        let is_right = verdict == Some(Verdict::Right);
        let is_first_try = !self.lesson.quiz.has_answered(step);
        self.lesson.quiz.first_tries.entry(step).or_insert(is_right);
        Ok(Answer::Guessed(Box::new(Guessed {
            moved: self.go(Movement::To(step + 1), host),
            prediction,
            guess,
            is_right,
            is_first_try,
        })))
    }

    /// Carries out a move that stops at questions. Any other command gives `None`: a move to a
    /// place that the user has named passes them, unasked and uncounted.
    pub(in crate::commands) fn move_to_question(
        &mut self,
        command: &Command,
        host: &mut dyn Host,
    ) -> Option<Answer> {
        let is_stepping = matches!(
            command,
            Command::Step(1..) | Command::Play | Command::Next | Command::Continue
        );
        if !self.is_predicting() || !is_stepping {
            return None;
        }
        if self.open_question().is_some() {
            return Some(Answer::Asked);
        }
        let last_step = match command {
            Command::Step(steps) => Some(self.session.step().saturating_add(*steps)),
            Command::Continue => None,
            _ => return None,
        };
        let mut moved = self.no_move();
        moved.reason = self.walk(last_step, host);
        self.story = None;
        Some(Answer::Moved(moved))
    }

    /// With no last step it is `continue`, which stops at breakpoints too.
    fn walk(&mut self, last_step: Option<u64>, host: &mut dyn Host) -> StopReason {
        for _ in 0..MAX_STEPS_UNASKED {
            let movement = match last_step {
                Some(_) => Movement::To(self.session.step() + 1),
                None => Movement::Into,
            };
            let reason = self.go(movement, host).reason;
            self.pose_question();
            let has_arrived = last_step == Some(self.session.step());
            if reason != StopReason::Arrived || has_arrived || self.hides_next() {
                return reason;
            }
        }
        let movement = last_step.map_or(Movement::Onward(Goal::default()), Movement::To);
        self.go(movement, host).reason
    }
}
