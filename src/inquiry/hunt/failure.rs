//! What can be learnt from the run that goes wrong, before any change is tried.

use std::collections::HashSet;

use super::Obstacle;
use crate::inquiry::findings::{self, Finding, Oddity};
use crate::inquiry::slice;
use crate::inquiry::trial::{Trial, Verdict};
use crate::model::{CellId, InstructionId, Program};
use crate::session::{Case, Launch};
use crate::source::Line;
use crate::timeline::{Finish, History, Host, Interrupted};

/// A run that never ends has shown all that it does long before its step limit.
const STEPS_OF_AN_ENDLESS_RUN: u64 = 2_000_000;

/// A case that the program gets wrong.
#[derive(Clone, Debug)]
pub struct Failure {
    /// Which of the hunt's cases it is.
    pub case_index: usize,
    pub case: Case,
    pub trial: Trial,
    /// The step that printed the first wrong byte, or else the last step.
    pub step: u64,
    /// The line of that step, or of the fault.
    pub line: Option<Line>,
    /// The lines that the wrong value was worked out from, likeliest first.
    pub feeding: Vec<Line>,
    pub findings: Vec<Finding>,
    /// The instructions that were reached. A change elsewhere can make no difference.
    pub(super) reached: HashSet<InstructionId>,
}

impl Failure {
    pub(super) fn examine(
        launch: &Launch,
        program: &Program,
        case: &Case,
        case_index: usize,
        trial: &Trial,
        host: &mut dyn Host,
    ) -> Result<Self, Obstacle> {
        let listing = &program.listing;
        let vm = launch.boot_with(program, &case.setup(&launch.setup));
        let mut examined = trial.clone();
        if trial.verdict == Verdict::StepLimit {
            examined.steps = trial.steps.min(STEPS_OF_AN_ENDLESS_RUN);
        }
        let mut timeline = examined.replay(
            vm.map_err(Obstacle::Rejected)?,
            listing.sites.len(),
            case,
            host,
        );
        let mut history = timeline.history(host);

        let usage = history.usage(1..=history.recorded())?;
        let mut reached: HashSet<InstructionId> = usage.instructions_run().collect();
        reached.extend(trial.next_instruction);
        let has_ended = trial.finish == Some(Finish::Ended);
        let findings = findings::of(program, &mut history, has_ended)?;

        let symptom = Symptom::of(trial, &mut history)?;
        let mut instructions = slice::feeding(&mut history, symptom.cells, symptom.step)?;
        if let Some(Finish::Endless(cycle)) = &trial.finish {
            instructions.extend(&cycle.instructions);
        }
        let mut feeding: Vec<Line> = instructions.iter().map(|&id| listing.line_of(id)).collect();
        let mut seen = HashSet::new();
        feeding.retain(|&line| seen.insert(line));
        // No change of one line mends a result that doesn't fit, so that is the first thing to look at.
        let wraps_on = |line: Line| {
            let mut on_line = findings.iter().filter(|finding| finding.line == line);
            on_line.any(|finding| matches!(finding.oddity, Oddity::Wrap { .. }))
        };
        feeding.sort_by_key(|&line| !wraps_on(line));

        Ok(Self {
            case_index,
            case: case.clone(),
            trial: trial.clone(),
            step: match trial.wrong_byte() {
                Some(_) => history.present().step,
                None => trial.steps,
            },
            line: symptom.instruction.map(|id| listing.line_of(id)),
            feeding,
            findings,
            reached,
        })
    }
}

/// The instruction at which a run shows that it is wrong, and the values that it was given.
struct Symptom {
    instruction: Option<InstructionId>,
    cells: Vec<CellId>,
    /// The step at which the cells hold those values.
    step: u64,
}

impl Symptom {
    fn of(trial: &Trial, history: &mut History) -> Result<Self, Interrupted> {
        /// No instruction that prints or faults looks at more working values than this.
        const MAX_OPERANDS: usize = 3;

        let present = history.present();
        let is_at_last_step = trial.wrong_byte().is_some() || trial.finish == Some(Finish::Ended);
        if is_at_last_step && present.step > 0 {
            let past = history.past_step(present.step)?;
            return Ok(Self {
                instruction: Some(past.instruction),
                cells: past.effect.takes.rev().take(MAX_OPERANDS).collect(),
                step: present.step - 1,
            });
        }
        Ok(Self {
            instruction: trial.next_instruction,
            cells: present.vm.top().into_iter().collect(),
            step: present.step,
        })
    }
}
