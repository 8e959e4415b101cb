//! Goes through a stretch of a run, and notes all that a page shows of each step.

use std::collections::BTreeMap;

use anyhow::{Result, bail, ensure};

use super::data::{self, Parts, Scene};
use super::lesson;
use super::scene::SceneBuilder;
use crate::commands::{Command, Debugger, Error};
use crate::export::Steps;
use crate::inquiry::prediction::Prediction;
use crate::session::{Base, Mark, Session, StopReason};
use crate::source::words::grouped;
use crate::timeline::{Host, Interrupted, Progress, Status};

/// A browser on a phone can't be trusted with more.
const MAX_PART_BYTES: usize = 32 << 20;

/// What has been noted, and the debugger at the last step of that.
pub struct Walk {
    pub debugger: Debugger,
    pub scenes: Vec<Scene>,
    pub marks: Vec<data::Mark>,
    pub questions: BTreeMap<u64, data::Question>,
    pub parts: Parts,
    /// Of the last mark with a view.
    base: Base,
}

impl Walk {
    /// Walks a second run of a session's program, so that the session itself sees nothing of it.
    pub fn through(session: &Session, steps: Steps, host: &mut dyn Host) -> Result<Self> {
        let mut earlier = session
            .marks()
            .iter()
            .filter(|mark| mark.step < steps.first)
            .rev();
        let view = earlier.find_map(|mark| mark.view.as_ref());
        let mut walk = Self {
            debugger: Debugger::new(session.rerun()?),
            scenes: Vec::new(),
            marks: Vec::new(),
            questions: BTreeMap::new(),
            parts: Parts::default(),
            base: view.map(|view| view.base).unwrap_or_default(),
        };
        if !walk.reaches(steps.first, host)? {
            let reached = grouped(walk.debugger.session().step());
            bail!(
                "the page would start at step {}, but the run stops at step {reached}",
                grouped(steps.first)
            );
        }
        for step in steps.first..=steps.last {
            let marks = session.marks_at(step);
            let has_ended = walk.debugger.session().status() == Status::Ended;
            let is_asked = !has_ended && marks.iter().any(|mark| mark.is_question);
            walk.note_present(marks, is_asked);
            ensure!(
                walk.parts.bytes <= MAX_PART_BYTES,
                "the page would be too large for a browser: end its range before step {}",
                grouped(step)
            );
            let prediction = if is_asked {
                Prediction::of(walk.debugger.session())
            } else {
                None
            };
            if step == steps.last || !walk.reaches(step + 1, host)? {
                break;
            }
            if let Some(prediction) = prediction {
                walk.questions.insert(step, lesson::question(&prediction));
            }
        }
        Ok(walk)
    }

    /// Goes to a step, and returns whether the run has it.
    fn reaches(&mut self, step: u64, host: &mut dyn Host) -> Result<bool, Error> {
        if !host.keep_going(Progress::Replaying { step }) {
            return Err(Interrupted::ByHost.into());
        }
        let answer = self.debugger.execute(Command::Seek(step), host)?;
        if let Some(moved) = answer.movement()
            && let StopReason::Interrupted(cause) = moved.reason
        {
            return Err(cause.into());
        }
        self.debugger.recall_last_step(host);
        Ok(self.debugger.session().step() == step)
    }

    fn note_present(&mut self, marks: &[Mark], is_asked: bool) {
        for mark in marks {
            if let Some(view) = &mark.view {
                self.base = view.base;
            }
            let scene = self.scene(is_asked);
            self.marks.push(lesson::mark(mark, scene));
        }
        let scene = self.scene(false);
        self.scenes.push(scene);
    }

    fn scene(&mut self, hides_next: bool) -> Scene {
        SceneBuilder::new(&self.debugger, self.base, hides_next, &mut self.parts).scene()
    }
}
