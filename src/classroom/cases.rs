//! A file of cases. Its field names are a contract.

use anyhow::{Result, ensure};
use serde::Deserialize;

use crate::machines;
use crate::session::{Case, Compare, Expected, Outcome};
use crate::source::{File, ron_file};

/// The cases that a program is held to.
pub struct Cases {
    /// The id of the machine that the programs are for, if the file names one.
    pub machine: Option<String>,
    /// Whether `hunt` may show the change that it finds.
    pub may_reveal: bool,
    /// There is at least one.
    pub cases: Vec<Case>,
}

#[derive(Deserialize)]
#[serde(deny_unknown_fields)]
struct CasesFile {
    #[serde(rename = "version")]
    _version: Option<u32>,
    machine: Option<String>,
    max_steps: Option<u64>,
    reveal: Option<bool>,
    cases: Vec<CaseEntry>,
}

#[derive(Deserialize)]
#[serde(deny_unknown_fields)]
struct CaseEntry {
    #[serde(default)]
    name: String,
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

impl Cases {
    /// Reads the file. `max_steps` takes the place of the file's own limit, but not of a case's.
    pub fn parse(file: &File, max_steps: Option<u64>) -> Result<Self> {
        let parsed: CasesFile = ron_file::parse(file, "file of cases")?;
        let name = &file.name;
        ensure!(!parsed.cases.is_empty(), "{name} has no cases");
        if let Some(id) = &parsed.machine {
            ensure!(
                machines::by_id(id).is_some(),
                "{name} names the machine `{id}`, which doesn't exist"
            );
        }
        let max_steps = max_steps.or(parsed.max_steps);
        let numbered = parsed.cases.into_iter().zip(1..);
        Ok(Self {
            machine: parsed.machine,
            may_reveal: parsed.reveal.unwrap_or(true),
            cases: numbered
                .map(|(entry, number)| entry.into_case(number, max_steps))
                .collect(),
        })
    }
}

impl CaseEntry {
    fn into_case(self, number: usize, usual_max_steps: Option<u64>) -> Case {
        let spell = |argument| match argument {
            Argument::Number(number) => number.to_string(),
            Argument::Text(text) => text,
        };
        Case {
            name: if self.name.is_empty() {
                number.to_string()
            } else {
                self.name
            },
            input: self.input.into_bytes(),
            arguments: self.arguments.into_iter().map(spell).collect(),
            expected: Expected {
                output: self.output.map(String::into_bytes),
                compare: Compare::Exact,
                outcome: self.outcome,
            },
            max_steps: self.max_steps.or(usual_max_steps),
        }
    }
}
