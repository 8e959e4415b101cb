//! The parts of a recording, as they stand in its file. The field names are a contract.

use anyhow::{Context, Result, ensure};
use serde::{Deserialize, Serialize};

use crate::session::{Case, Compare, Expectation, Expected, Outcome};
use crate::source::{File, MAX_FILE_BYTES};

#[derive(Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
pub struct SavedBreakpoint {
    pub number: u64,
    pub place: String,
    #[serde(default)]
    pub condition: Option<String>,
}

#[derive(Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
pub struct SavedWatchpoint {
    pub number: u64,
    pub name: String,
    /// Which frame, counted from the outermost, of those at `step`.
    pub frame: usize,
    pub step: u64,
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub condition: Option<String>,
}

#[derive(Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
pub struct SavedFile {
    name: String,
    content: Content,
}

impl SavedFile {
    /// Without its folder, which means nothing on another computer.
    pub fn of(file: &File) -> Self {
        Self {
            name: file.base_name().into(),
            content: Content::of(&file.bytes),
        }
    }

    pub fn to_file(&self) -> Result<File> {
        let bytes = self.content.to_bytes()?;
        ensure!(
            bytes.len() as u64 <= MAX_FILE_BYTES,
            "the recording's {} is larger than the limit of {} MiB",
            self.name,
            MAX_FILE_BYTES >> 20
        );
        Ok(File::new(&self.name, bytes))
    }
}

/// Bytes, in a form that can be edited if they are text.
#[derive(Serialize, Deserialize)]
pub enum Content {
    /// To be joined with line breaks.
    Lines(Vec<String>),
    Hex(String),
}

impl Default for Content {
    fn default() -> Self {
        Self::Lines(Vec::new())
    }
}

impl Content {
    pub fn of(bytes: &[u8]) -> Self {
        match str::from_utf8(bytes) {
            Ok(text) if !text.contains('\0') => {
                Self::Lines(text.split('\n').map(String::from).collect())
            }
            _ => Self::Hex(hex::encode(bytes)),
        }
    }

    pub fn to_bytes(&self) -> Result<Vec<u8>> {
        match self {
            Self::Lines(lines) => Ok(lines.join("\n").into()),
            Self::Hex(digits) => {
                hex::decode(digits).context("the recording's `Hex` content is damaged")
            }
        }
    }
}

#[derive(Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
pub struct SavedExpectation {
    #[serde(default)]
    name: String,
    result: SavedResult,
    #[serde(default)]
    max_steps: Option<u64>,
    #[serde(default)]
    other_cases: Vec<SavedCase>,
    #[serde(default)]
    keep_the_change_secret: bool,
}

#[derive(Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
struct SavedResult {
    #[serde(default)]
    output: Option<Content>,
    #[serde(default)]
    compare: Compare,
    #[serde(default)]
    outcome: Outcome,
}

#[derive(Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
struct SavedCase {
    name: String,
    #[serde(default)]
    arguments: Vec<String>,
    #[serde(default)]
    input: Content,
    result: SavedResult,
    #[serde(default)]
    max_steps: Option<u64>,
}

impl SavedExpectation {
    pub fn of(expectation: &Expectation) -> Self {
        Self {
            name: expectation.name.clone(),
            result: SavedResult::of(&expectation.expected),
            max_steps: expectation.max_steps,
            other_cases: expectation.other_cases.iter().map(SavedCase::of).collect(),
            keep_the_change_secret: !expectation.may_reveal,
        }
    }

    pub fn to_expectation(&self) -> Result<Expectation> {
        let other_cases = self.other_cases.iter().map(SavedCase::to_case);
        Ok(Expectation {
            name: self.name.clone(),
            expected: self.result.to_expected()?,
            max_steps: self.max_steps,
            other_cases: other_cases.collect::<Result<_>>()?,
            may_reveal: !self.keep_the_change_secret,
        })
    }
}

impl SavedResult {
    fn of(expected: &Expected) -> Self {
        Self {
            output: expected.output.as_deref().map(Content::of),
            compare: expected.compare,
            outcome: expected.outcome,
        }
    }

    fn to_expected(&self) -> Result<Expected> {
        Ok(Expected {
            output: self.output.as_ref().map(Content::to_bytes).transpose()?,
            compare: self.compare,
            outcome: self.outcome,
        })
    }
}

impl SavedCase {
    fn of(case: &Case) -> Self {
        Self {
            name: case.name.clone(),
            arguments: case.arguments.clone(),
            input: Content::of(&case.input),
            result: SavedResult::of(&case.expected),
            max_steps: case.max_steps,
        }
    }

    fn to_case(&self) -> Result<Case> {
        Ok(Case {
            name: self.name.clone(),
            arguments: self.arguments.clone(),
            input: self.input.to_bytes()?,
            expected: self.result.to_expected()?,
            max_steps: self.max_steps,
        })
    }
}
