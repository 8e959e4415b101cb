//! Running a program against its cases, and finding the step at which each went wrong.

use std::hash::{DefaultHasher, Hash, Hasher};

use super::cases::ScoredCase;
use super::limits::{Watchdog, Watched};
use super::marks::{Grade, Obstacle, Verdict};
use crate::commands::shell::{CommandLine, Input};
use crate::commands::wording;
use crate::inquiry::trial::{self, Trial, Watch};
use crate::model::Program;
use crate::session::{Case, Launch};
use crate::source::Rejection;

/// A program that has been assembled once, for all its cases.
pub struct Grader<'a> {
    launch: &'a Launch,
    program: Program,
    watchdog: Watchdog<'a>,
}

impl<'a> Grader<'a> {
    /// Assembles the program.
    pub fn new(launch: &'a Launch, watchdog: Watchdog<'a>) -> Result<Self, Obstacle> {
        let program = launch.load().map_err(obstacle_of)?;
        if program.listing.is_empty() {
            let name = &launch.file.name;
            let message = format!("{name}: the program has no instructions");
            return Err(Obstacle::rejected(message));
        }
        Ok(Self {
            launch,
            program,
            watchdog,
        })
    }

    /// A grade for each case.
    pub fn grade_all(&self, cases: &[ScoredCase]) -> Vec<Grade> {
        let grade = |scored: &ScoredCase| match self.grade(scored) {
            Ok(grade) => grade,
            Err(rejection) => obstacle_of(rejection).to_grade(),
        };
        cases.iter().map(grade).collect()
    }

    /// Runs a case within the limits.
    pub fn run(&self, case: &Case, watch: Watch) -> Result<Watched, Rejection> {
        let setup = case.setup(&self.launch.setup);
        let vm = self.launch.boot_with(&self.program, &setup)?;
        Ok(self.watchdog.run(vm, &self.program.listing, case, watch))
    }

    /// What went wrong in a run that didn't pass.
    pub fn explain(&self, case: &Case, watched: &Watched) -> String {
        let listing = &self.program.listing;
        if let Some(complaint) = self.watchdog.complaint(watched, listing) {
            return complaint;
        }
        let mut message = wording::wrong_case(case, &watched.trial, listing);
        if watched.trial.differs_only_in_white_space {
            message += "; only white space differs";
        }
        message
    }

    fn grade(&self, scored: &ScoredCase) -> Result<Grade, Rejection> {
        let case = &scored.case;
        let watched = self.run(case, Watch::Closely)?;
        let trial = &watched.trial;
        let mut grade = Grade {
            step: Some(trial.steps),
            time: watched.time,
            ..Grade::new(watched.verdict)
        };
        if grade.has_passed() {
            return Ok(grade);
        }
        let setup = case.setup(&self.launch.setup);
        let boot = || self.launch.boot_with(&self.program, &setup);
        let step = trial.first_wrong_step(boot, self.program.listing.sites.len(), case)?;
        grade.step = Some(step);
        grade.message = Some(self.explain(case, &watched));
        if let Some(command) = self.command(scored, trial) {
            grade.command = Some(command.at_step(step).to_string());
        }
        if grade.verdict == Verdict::WrongOutput {
            grade.wrong_output = Some(hash_of_output(case, trial));
        }
        Ok(grade)
    }

    /// Opens the debugger on a case, if the program is a file that it can be pointed at.
    fn command(&self, scored: &ScoredCase, trial: &Trial) -> Option<CommandLine> {
        // A recording brings its own input, so it can't be opened on a case's.
        if self.launch.recording.is_some() || self.launch.file.path.is_none() {
            return None;
        }
        let case = &scored.case;
        let is_wrong_output = trial.verdict == trial::Verdict::WrongOutput;
        let needs_input = !case.input.is_empty() || !is_wrong_output || trial.saw_end_of_input;
        let input = if let Some(path) = &scored.input_path {
            Input::File(path)
        } else if needs_input {
            Input::Text(&case.input)
        } else {
            Input::Nothing
        };
        let mut launch = self.launch.clone();
        launch.setup = case.setup(&launch.setup);
        Some(CommandLine::for_run(&launch, input))
    }
}

fn obstacle_of(rejection: Rejection) -> Obstacle {
    Obstacle::rejected(rejection.summary())
}

/// A wrong run is stopped somewhere after the expected length, so only that much is compared.
fn hash_of_output(case: &Case, trial: &Trial) -> u64 {
    let wanted_length = case.expected.output.as_ref().map_or(0, Vec::len);
    let mut compared = &trial.output[..];
    if trial.finish.is_none() {
        compared = &compared[..compared.len().min(wanted_length + 1)];
    }
    let mut hasher = DefaultHasher::new();
    compared.hash(&mut hasher);
    hasher.finish()
}
