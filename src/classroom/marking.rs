//! Running a program against its cases, and finding the step at which each went wrong.

use serde::Serialize;

use crate::commands::shell::{CommandLine, Input};
use crate::commands::wording;
use crate::inquiry::trial::{self, Trial};
use crate::model::Program;
use crate::session::{Case, Launch};
use crate::source::Rejection;
use crate::timeline::Unattended;

/// What came of one program on one case. The names in JSON are a contract.
#[derive(Clone, Copy, Debug, PartialEq, Serialize)]
#[serde(rename_all = "kebab-case")]
pub enum Verdict {
    Pass,
    WrongOutput,
    Fault,
    NoFault,
    Endless,
    StepLimit,
    /// It can't be read, assembled or started, or it has no instructions.
    Rejected,
}

/// A verdict, and how to see the cause.
#[derive(Clone, Serialize)]
pub struct Grade {
    pub verdict: Verdict,
    /// The step at which it ended or first went wrong.
    pub step: Option<u64>,
    pub message: Option<String>,
    /// The command line that opens the debugger at that step.
    pub command: Option<String>,
}

impl Grade {
    /// For a program that never ran.
    pub fn rejected(message: String) -> Self {
        Self {
            verdict: Verdict::Rejected,
            step: None,
            message: Some(message),
            command: None,
        }
    }
}

/// A grade for each case.
pub fn grade_all(launch: &Launch, cases: &[Case]) -> Vec<Grade> {
    let reject_all = |message| vec![Grade::rejected(message); cases.len()];
    let program = match launch.load() {
        Ok(program) => program,
        Err(rejection) => return reject_all(rejection.summary()),
    };
    if program.listing.is_empty() {
        return reject_all(format!(
            "{}: the program has no instructions",
            launch.file.name
        ));
    }
    let grade = |case| {
        grade(launch, &program, case)
            .unwrap_or_else(|rejection| Grade::rejected(rejection.summary()))
    };
    cases.iter().map(grade).collect()
}

fn grade(launch: &Launch, program: &Program, case: &Case) -> Result<Grade, Rejection> {
    let trial = Trial::of(launch, program, case, &mut Unattended)?;
    let verdict = match trial.verdict {
        trial::Verdict::Pass => {
            return Ok(Grade {
                verdict: Verdict::Pass,
                step: Some(trial.steps),
                message: None,
                command: None,
            });
        }
        trial::Verdict::WrongOutput => Verdict::WrongOutput,
        trial::Verdict::Fault => Verdict::Fault,
        trial::Verdict::NoFault => Verdict::NoFault,
        trial::Verdict::Endless => Verdict::Endless,
        trial::Verdict::StepLimit | trial::Verdict::Stopped => Verdict::StepLimit,
    };
    let mut launch = launch.clone();
    launch.setup = case.setup(&launch.setup);
    let mut step = trial.steps;
    if trial.wrong_byte().is_some() {
        let instruction_count = program.listing.sites.len();
        step = trial
            .replay(
                launch.boot(program)?,
                instruction_count,
                case,
                &mut Unattended,
            )
            .step();
    }
    let needs_input =
        !case.input.is_empty() || verdict != Verdict::WrongOutput || trial.saw_end_of_input;
    let input = if needs_input {
        Input::Text(&case.input)
    } else {
        Input::Nothing
    };
    // A recording brings its own input, so it can't be opened on a case's.
    let can_reopen = launch.recording.is_none();
    Ok(Grade {
        verdict,
        step: Some(step),
        message: Some(wording::wrong_case(case, &trial, &program.listing)),
        command: can_reopen.then(|| {
            CommandLine::for_run(&launch, input)
                .at_step(step)
                .to_string()
        }),
    })
}
