//! The flags that say what a program should print.

use std::path::{Path, PathBuf};

use anyhow::{Context, Result, bail};
use clap::Args;

use super::console;
use super::open::{self, MAX_INPUT_BYTES, Opened};
use super::options::{MachineOptions, RunSettings};
use super::paths::one_file;
use crate::classroom::cases::{self, Cases};
use crate::classroom::limits::{Limits, Watchdog};
use crate::classroom::reference;
use crate::commands::shell::CommandLine;
use crate::files::{self, Stopwatch};
use crate::model::Setup;
use crate::session::{Compare, Expectation, Expected};

#[derive(Args, Clone, Default)]
#[group(multiple = false)]
pub struct ExpectOptions {
    /// A file with what the program should print
    #[arg(long, value_name = "FILE", value_parser = one_file())]
    expect: Option<PathBuf>,
    /// The same as text, in which \n is a line break
    #[arg(long, value_name = "TEXT", allow_hyphen_values = true)]
    expect_text: Option<String>,
    /// Cases as for `test`, which give the input and the arguments too
    #[arg(long, value_name = "CASES.ron", conflicts_with_all = ["input", "input_text", "arguments"])]
    #[arg(value_parser = one_file())]
    cases: Option<PathBuf>,
}

/// A program or a recording, and what the command line expects of it.
pub struct Assignment {
    pub opened: Opened,
    pub expectation: Option<Expectation>,
}

impl ExpectOptions {
    /// Opens a program or a recording, with what is expected of it. Of several cases, it gets the first.
    pub fn open(&self, path: &Path, run: &RunSettings) -> Result<Assignment> {
        let Some(cases_path) = &self.cases else {
            let expectation = self.expected()?.map(Expectation::new);
            let opened = run.open(path)?;
            return Ok(Assignment {
                opened,
                expectation,
            });
        };
        let mut run = run.clone();
        let given = read_cases(
            cases_path,
            run.max_steps,
            &mut run.machine,
            Limits::default(),
        )?;
        let mut cases: Vec<_> = given.cases.into_iter().map(|scored| scored.case).collect();
        let first = cases.remove(0);
        let mut opened = run.open(path)?;
        let Opened::Program { launch, input } = &mut opened else {
            bail!(
                "{} is a recording, which brings its own input: --cases needs a program",
                path.display()
            );
        };
        launch.setup.arguments = first.arguments;
        *input = Some(first.input);
        let expectation = Expectation {
            name: first.name,
            expected: first.expected,
            max_steps: first.max_steps,
            other_cases: cases,
            may_reveal: given.may_reveal,
        };
        Ok(Assignment {
            opened,
            expectation: Some(expectation),
        })
    }

    fn expected(&self) -> Result<Option<Expected>> {
        if let Some(text) = &self.expect_text {
            let output = open::unescape(text, "--expect-text")?;
            return Ok(Some(Expected::output(output, Compare::Exact)));
        }
        let Some(path) = &self.expect else {
            return Ok(None);
        };
        let bytes = files::read_up_to(path, MAX_INPUT_BYTES)?.bytes;
        Ok(Some(cases::expected_from_file(bytes)))
    }

    /// The file of cases, if that is what was given.
    pub fn cases_path(&self) -> Option<&Path> {
        self.cases.as_deref()
    }

    /// A command line with the same flag.
    pub fn repeat_in(&self, command: CommandLine) -> CommandLine {
        match (&self.expect, &self.expect_text, &self.cases) {
            (Some(path), ..) => command.with_path("--expect", path),
            (_, Some(text), _) => command.with_text("--expect-text", text),
            (.., Some(path)) => command.with_path("--cases", path),
            _ => command,
        }
    }
}

/// Reads a file of cases and the files that it names, and runs its reference program.
///
/// The machine that it names goes into `machine`, unless that has one.
pub fn read_cases(
    path: &Path,
    max_steps: Option<u64>,
    machine: &mut MachineOptions,
    limits: Limits,
) -> Result<Cases> {
    let read_beside = |name: &str| {
        let folder = path.parent().unwrap_or(Path::new(""));
        files::read(&folder.join(name))
    };
    let mut cases = Cases::parse(&files::read(path)?, max_steps, read_beside)?;
    if machine.machine.is_none() {
        machine.machine = cases.machine.clone();
    }
    let Some(file) = cases.reference.clone() else {
        return Ok(cases);
    };
    let launch = machine
        .launch(file, Setup::default())
        .context("the reference can't be used")?;
    let watchdog = Watchdog {
        limits,
        clock: &Stopwatch::start(),
    };
    for disagreement in reference::complete(&mut cases.cases, &launch, watchdog)? {
        console::tell(&format!("warning: {disagreement}"));
    }
    Ok(cases)
}
