//! The flags that say what a program should print.

use std::path::{Path, PathBuf};

use anyhow::{Result, ensure};
use clap::Args;
use encoding_rs::Encoding;

use super::open::{self, MAX_INPUT_BYTES, Opened};
use super::options::RunSettings;
use crate::classroom::cases::Cases;
use crate::commands::shell::CommandLine;
use crate::files;
use crate::session::{Compare, Expectation, Expected};
use crate::source::decode;

#[derive(Args, Clone, Default)]
#[group(multiple = false)]
pub struct ExpectOptions {
    /// A file with what the program should print
    #[arg(long, value_name = "FILE")]
    expect: Option<PathBuf>,
    /// The same as text, in which \n is a line break
    #[arg(long, value_name = "TEXT", allow_hyphen_values = true)]
    expect_text: Option<String>,
    /// Cases as for `test`, which give the input and the arguments too
    #[arg(long, value_name = "CASES.ron", conflicts_with_all = ["input", "input_text", "arguments"])]
    cases: Option<PathBuf>,
}

impl ExpectOptions {
    /// Opens a program or a recording, with what is expected of it. Of several cases, it gets the first.
    pub fn open(&self, path: &Path, run: &RunSettings) -> Result<(Opened, Option<Expectation>)> {
        let Some(cases_path) = &self.cases else {
            let expectation = self.expected()?.map(Expectation::new);
            return Ok((run.open(path)?, expectation));
        };
        let Cases {
            machine,
            may_reveal,
            mut cases,
        } = Cases::parse(&files::read(cases_path)?, run.max_steps)?;
        let first = cases.remove(0);
        let mut run = run.clone();
        run.machine.machine = run.machine.machine.or(machine);
        let mut opened = run.open(path)?;
        ensure!(
            matches!(opened, Opened::Program { .. }),
            "{} is a recording, which brings its own input: --cases needs a program",
            path.display()
        );
        if let Opened::Program { launch, input } = &mut opened {
            launch.setup.arguments = first.arguments;
            *input = Some(first.input);
        }
        let expectation = Expectation {
            name: first.name,
            expected: first.expected,
            max_steps: first.max_steps,
            other_cases: cases,
            may_reveal,
        };
        Ok((opened, Some(expectation)))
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
        // Notepad and PowerShell add a byte-order mark and CRs, which nobody means to expect.
        Ok(Some(if Encoding::for_bom(&bytes).is_some() {
            Expected::output(decode(&bytes).into_bytes(), Compare::Lines)
        } else if bytes.windows(2).any(|pair| pair == b"\r\n") {
            Expected::output(bytes, Compare::Lines)
        } else {
            Expected::output(bytes, Compare::Exact)
        }))
    }

    /// The file of cases, if that is what was given.
    pub fn cases_path(&self) -> Option<&Path> {
        self.cases.as_deref()
    }

    /// A command line with the same flag.
    pub fn repeat_in(&self, command: CommandLine) -> CommandLine {
        match (&self.expect, &self.expect_text, &self.cases) {
            (Some(path), ..) => command.with_path("--expect", path),
            (_, Some(text), _) => command.with("--expect-text", text),
            (.., Some(path)) => command.with_path("--cases", path),
            _ => command,
        }
    }
}
