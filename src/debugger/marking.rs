//! Running a program against a case, and finding the step at which it went wrong.

use anyhow::{Result, ensure};
use serde::{Deserialize, Serialize};

use super::report::{self, Replayed};
use super::{Launch, ron_file};
use crate::model::Program;
use crate::source::File;
use crate::source::words::{count, quoted};
use crate::timeline::{Budget, Event, Finish, Straight, Timeline, Unattended};

const DEFAULT_MAX_STEPS: u64 = 100_000_000;
/// Finding the step behind a byte of output needs few snapshots, and many cases run at once.
const SNAPSHOT_MIB: u32 = 32;

#[derive(Deserialize)]
#[serde(deny_unknown_fields)]
pub struct Cases {
    #[serde(rename = "version")]
    _version: Option<u32>,
    pub machine: Option<String>,
    pub max_steps: Option<u64>,
    pub cases: Vec<Case>,
}

#[derive(Deserialize)]
#[serde(deny_unknown_fields)]
pub struct Case {
    #[serde(default)]
    pub name: String,
    #[serde(default)]
    input: String,
    #[serde(default)]
    arguments: Vec<Argument>,
    /// `None` accepts any.
    output: Option<String>,
    #[serde(default)]
    outcome: Outcome,
    max_steps: Option<u64>,
}

#[derive(Deserialize)]
#[serde(
    untagged,
    expecting = "an argument is a whole number, or a text in double quotes"
)]
enum Argument {
    Number(i64),
    Text(String),
}

#[derive(Clone, Copy, Default, PartialEq, Deserialize)]
enum Outcome {
    #[default]
    Ok,
    Fault,
}

#[derive(Clone, Copy, Debug, PartialEq, Serialize)]
#[serde(rename_all = "kebab-case")]
pub enum Verdict {
    Pass,
    WrongOutput,
    Fault,
    NoFault,
    Endless,
    StepLimit,
    Rejected,
}

#[derive(Clone, Serialize)]
pub struct Grade {
    pub verdict: Verdict,
    /// The step at which it ended or first went wrong.
    pub step: Option<u64>,
    pub message: Option<String>,
    pub command: Option<String>,
}

impl Cases {
    pub fn parse(file: &File) -> Result<Self> {
        let mut cases: Self = ron_file::parse(file, "file of cases")?;
        ensure!(!cases.cases.is_empty(), "{} has no cases", file.name);
        for (index, case) in cases
            .cases
            .iter_mut()
            .enumerate()
            .filter(|(_, case)| case.name.is_empty())
        {
            case.name = (index + 1).to_string();
        }
        Ok(cases)
    }
}

impl Grade {
    pub fn rejected(message: String) -> Self {
        Self {
            verdict: Verdict::Rejected,
            step: None,
            message: Some(message),
            command: None,
        }
    }
}

/// `max_steps` holds for a case that sets no limit of its own.
pub fn grade(launch: &Launch, case: &Case, max_steps: Option<u64>) -> Grade {
    let mut launch = launch.clone();
    let spelled = |argument: &Argument| match argument {
        Argument::Number(number) => number.to_string(),
        Argument::Text(text) => text.clone(),
    };
    launch.setup.arguments = case.arguments.iter().map(spelled).collect();
    let (program, vm) = match launch
        .load()
        .and_then(|program| Ok((launch.boot(&program)?, program)))
    {
        Ok((vm, program)) => (program, vm),
        Err(refusal) => return Grade::rejected(refusal.first_error()),
    };
    let limit = case.max_steps.or(max_steps).unwrap_or(DEFAULT_MAX_STEPS);
    let mut run = Straight::new(vm.duplicate(), program.listing.sites.len(), Some(limit));
    run.tape.feed(case.input.as_bytes());
    run.tape.end_input();
    let (finish, output) = run_while_right(&mut run, case.output.as_deref());

    let expected = case.output.as_deref().unwrap_or_default().as_bytes();
    let agreed = output
        .iter()
        .zip(expected)
        .take_while(|(got, wanted)| got == wanted)
        .count();
    let is_wrong_in_course = agreed < output.len() && agreed < run.point.cursor.output;
    let mut step = run.point.step;
    let (verdict, message) =
        match finish.and_then(|finish| wrong_ending(&program, &run, &finish, case.outcome)) {
            Some(ending) if !is_wrong_in_course => ending,
            _ if output == expected => {
                return Grade {
                    verdict: Verdict::Pass,
                    step: Some(step),
                    message: None,
                    command: None,
                };
            }
            _ => (Verdict::WrongOutput, difference(expected, &output, agreed)),
        };
    if is_wrong_in_course {
        let mut timeline = Timeline::new(
            vm,
            program.listing.sites.len(),
            Budget::of_mebibytes(SNAPSHOT_MIB),
        );
        timeline.add_input(case.input.as_bytes());
        timeline.end_input();
        timeline.seek::<()>(step, &mut Unattended);
        step = timeline
            .step_that_printed(agreed, &mut Unattended)
            .unwrap_or(step);
    }
    let command = report::reopening_command(
        &launch,
        Replayed::Text(
            case.input.as_bytes(),
            verdict != Verdict::WrongOutput || run.point.cursor.saw_end,
        ),
        step,
    );
    Grade {
        verdict,
        step: Some(step),
        message: Some(message),
        command: Some(command),
    }
}

/// Stops as soon as the output is too long to be right, so that a flood costs nothing.
fn run_while_right(run: &mut Straight, expected: Option<&str>) -> (Option<Finish>, Vec<u8>) {
    loop {
        let event = run.run_a_while();
        if expected.is_none() {
            run.tape.drop_output();
        }
        if let Event::Over(finish) = event {
            let closing = expected
                .map(|_| run.closing_output(&finish))
                .unwrap_or_default();
            return (Some(finish), [run.tape.output(), &closing].concat());
        } else if run.tape.output().len() > expected.map_or(0, str::len) {
            return (None, run.tape.output().into());
        }
    }
}

fn wrong_ending(
    program: &Program,
    run: &Straight,
    finish: &Finish,
    expected: Outcome,
) -> Option<(Verdict, String)> {
    let place = run
        .point
        .vm
        .next_instruction()
        .map(|next| program.listing.place_name(next))
        .unwrap_or_default();
    Some(match (finish, expected) {
        (Finish::Ended, Outcome::Ok) | (Finish::Fault(_), Outcome::Fault) => return None,
        (Finish::Ended, Outcome::Fault) => (
            Verdict::NoFault,
            "it ended normally, but should have stopped with a fault".into(),
        ),
        (Finish::Fault(fault), Outcome::Ok) => (
            Verdict::Fault,
            format!("fault at {place}: {}", fault.message),
        ),
        (Finish::Endless(cycle), _) => (
            Verdict::Endless,
            report::endless_loop(&program.listing, cycle).message,
        ),
        (Finish::StepLimit, _) => (
            Verdict::StepLimit,
            format!(
                "still running at {place} after {}",
                count(run.point.step, "step")
            ),
        ),
    })
}

/// The first line that differs, from shortly before the difference.
fn difference(expected: &[u8], got: &[u8], agreed: usize) -> String {
    const CONTEXT: usize = 20;
    let line_start = expected[..agreed]
        .iter()
        .rposition(|&byte| byte == b'\n')
        .map_or(0, |at| at + 1);
    let excerpt = |bytes: &[u8]| match bytes[line_start.max(agreed.saturating_sub(CONTEXT))..]
        .split_inclusive(|&byte| byte == b'\n')
        .next()
    {
        Some(line) => quoted(&String::from_utf8_lossy(line)),
        None => "nothing more".into(),
    };
    let line = expected[..agreed]
        .iter()
        .filter(|&&byte| byte == b'\n')
        .count()
        + 1;
    format!(
        "line {line} of the output: expected {}, got {}",
        excerpt(expected),
        excerpt(got)
    )
}
