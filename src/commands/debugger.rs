//! A session, and the answers about it that later commands go on from.

use std::rc::Rc;

use super::hunting::HuntState;
use super::lesson::Lesson;
use super::opening::Opening;
use super::{Answer, Error, List, Move};
use crate::inquiry::counts::Counts;
use crate::inquiry::findings::{self, Finding};
use crate::inquiry::why::Story;
use crate::model::Fault;
use crate::session::{Movement, Session, StopReason};
use crate::source::Line;
use crate::timeline::{Host, Interrupted, Status};

const MAX_JUMPS: usize = 100;

/// What a front end holds. It can look at everything, and changes things only by commands.
pub struct Debugger {
    pub(super) session: Session,
    pub(super) opening: Option<Opening>,
    /// The answer to the last "why". It outlasts single steps.
    pub(super) story: Option<Story>,
    /// Where the user was before each jump, latest last.
    jumps: Vec<Jump>,
    pub(super) list: Option<List>,
    pub(super) hunt: Option<HuntState>,
    /// The line that the last answer is about.
    pub(super) line_of_interest: Option<Line>,
    pub(super) lesson: Lesson,
    cache: Cache,
}

struct Jump {
    from: u64,
    story: Option<Story>,
}

/// What has been worked out about the run, and holds until other input changes it.
#[derive(Default)]
struct Cache {
    revision: u64,
    counts: Counts,
    /// With the hint from its history.
    fault: Option<Fault>,
    findings: Option<CachedFindings>,
}

struct CachedFindings {
    /// How much was recorded then.
    last_step: u64,
    findings: Rc<[Finding]>,
}

impl Debugger {
    /// A debugger for a session as it stands.
    pub fn new(session: Session) -> Self {
        Self {
            cache: Cache {
                revision: session.revision(),
                ..Cache::default()
            },
            session,
            opening: None,
            story: None,
            jumps: Vec::new(),
            list: None,
            hunt: None,
            line_of_interest: None,
            lesson: Lesson::default(),
        }
    }

    /// The program being debugged.
    pub fn session(&self) -> &Session {
        &self.session
    }

    /// The answer to the last "why", while it still applies.
    pub fn story(&self) -> Option<&Story> {
        self.story.as_ref()
    }

    /// The last list, whose rows `row` goes to.
    pub fn list(&self) -> Option<&List> {
        self.list.as_ref()
    }

    /// The line that the last answer is about, which a screen should bring into view.
    pub fn line_of_interest(&self) -> Option<Line> {
        self.line_of_interest
    }

    /// Whether there is a jump that `retrace` would undo.
    pub fn can_retrace(&self) -> bool {
        !self.jumps.is_empty()
    }

    /// The fault that the next instruction has, with the best hint that is known.
    pub fn fault(&self) -> Option<&Fault> {
        let Status::Fault(fault) = self.status() else {
            return None;
        };
        Some(self.cache.fault.as_ref().unwrap_or(fault))
    }

    /// What the program printed in the move that has just been made.
    pub fn output_of(&self, moved: &Move) -> &[u8] {
        // A move back leaves less output than there was.
        self.output().get(moved.old_output..).unwrap_or_default()
    }

    /// Drops the last "why" and the caption, and selects the innermost frame again.
    pub fn dismiss(&mut self) {
        self.dismiss_caption();
        self.story = None;
        self.line_of_interest = None;
        self.session
            .select_frame(0)
            .expect("there is always one frame");
    }

    /// Notes that a recording of the session has been written.
    pub fn note_saved(&mut self) {
        self.session.note_saved();
    }

    /// Makes sure that the timeline knows which instruction led to the present.
    pub fn recall_last_step(&mut self, host: &mut dyn Host) {
        self.session.recall_last_step(host);
    }

    /// Brings [`Debugger::runs_of_line`] to the present.
    pub fn update_counts(&mut self, host: &mut dyn Host) -> Result<(), Interrupted> {
        let (program, mut history) = self.session.program_and_history(host);
        self.cache.counts.update(&program.listing, &mut history)
    }

    /// How often a line had run at the last update. `None` for a line with no instruction.
    pub fn runs_of_line(&self, line: Line) -> Option<u64> {
        self.cache.counts.of_line(self.session.listing(), line)
    }

    /// What was odd about all that is recorded, if that has been worked out.
    pub fn findings(&self) -> Option<&[Finding]> {
        let cached = self.cache.findings.as_ref()?;
        let is_current = cached.last_step == self.last_step_shown();
        is_current.then_some(&*cached.findings)
    }

    /// Works out [`Debugger::findings`], without making them the list. That takes a replay of the run.
    pub fn update_findings(&mut self, host: &mut dyn Host) -> Result<Rc<[Finding]>, Interrupted> {
        let timeline = self.session.timeline();
        let last_step = self.last_step_shown();
        if let Some(cached) = &self.cache.findings
            && cached.last_step == last_step
        {
            return Ok(cached.findings.clone());
        }
        let has_ended = timeline.status_at(last_step) == Status::Ended;
        let (program, mut history) = self.session.program_and_history(host);
        history.end_at(last_step);
        let findings: Rc<[Finding]> = findings::of(program, &mut history, has_ended)?.into();
        self.cache.findings = Some(CachedFindings {
            last_step,
            findings: findings.clone(),
        });
        Ok(findings)
    }

    /// Carries out something that moves the present, and notes what there was before.
    pub(super) fn move_with(
        &mut self,
        action: impl FnOnce(&mut Session) -> Result<StopReason, Interrupted>,
    ) -> Result<Move, Interrupted> {
        let mut moved = self.no_move();
        let from = self.session.step();
        moved.reason = action(&mut self.session)?;
        self.note_move(&mut moved, from, false);
        Ok(moved)
    }

    /// A move that goes nowhere.
    pub(super) fn no_move(&self) -> Move {
        let timeline = self.session.timeline();
        Move {
            reason: StopReason::Arrived,
            old_output: self.output().len(),
            old_warnings: timeline.warnings().len(),
        }
    }

    pub(super) fn go(&mut self, movement: Movement, host: &mut dyn Host) -> Move {
        let mut moved = self.no_move();
        let from = self.session.step();
        let is_forward = !matches!(movement, Movement::To(step) if step <= from);
        moved.reason = self.session.go(movement, host);
        self.note_move(&mut moved, from, is_forward);
        moved
    }

    /// A move that `retrace` undoes.
    pub(super) fn jump(&mut self, step: u64, host: &mut dyn Host) -> Move {
        if self.jumps.len() == MAX_JUMPS {
            self.jumps.remove(0);
        }
        self.jumps.push(Jump {
            from: self.session.step(),
            story: self.story.take(),
        });
        self.go(Movement::To(step), host)
    }

    /// Undoes the last jump, and tells again the story that it left.
    pub(super) fn retrace(&mut self, host: &mut dyn Host) -> Result<Answer, Error> {
        let jump = self.jumps.pop().ok_or(Error::NothingToRetrace)?;
        let moved = self.go(Movement::To(jump.from), host);
        self.story = None;
        match jump.story {
            Some(story) if self.session.step() == jump.from => {
                self.keep_story(&story);
                Ok(Answer::Story { moved, story })
            }
            _ => Ok(Answer::Moved(moved)),
        }
    }

    /// Forgets what other input has made untrue, and looks into a fault that has just come.
    pub(super) fn catch_up(&mut self, host: &mut dyn Host) {
        let revision = self.session.revision();
        if revision != self.cache.revision {
            self.cache = Cache {
                revision,
                ..Cache::default()
            };
            let step = self.session.step();
            self.jumps.retain(|jump| jump.from <= step);
            for jump in &mut self.jumps {
                jump.story = None;
            }
            self.story = None;
            self.list = None;
            self.hunt = None;
            self.lesson.forget_answers_from(step);
        }
        self.follow_lesson();
        if self.cache.fault.is_none()
            && let Status::Fault(fault) = self.session.status()
        {
            let fault = fault.clone();
            self.cache.fault = Some(self.session.history(host).with_hint(&fault));
        }
    }
}
