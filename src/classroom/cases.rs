//! A file of cases. Its field names are a contract.

use std::path::PathBuf;

use anyhow::{Context, Result, bail, ensure};
use encoding_rs::Encoding;
use serde::Deserialize;

use super::marks::Points;
use crate::machines;
use crate::session::{Case, Compare, Expected, Outcome};
use crate::source::words::{clip, did_you_mean};
use crate::source::{File, decode, ron_file};

/// The cases that a program is held to.
pub struct Cases {
    /// The id of the machine that the programs are for, if the file names one.
    pub machine: Option<String>,
    /// Whether `hunt` may show the change that it finds.
    pub may_reveal: bool,
    /// The name of the file to mark, among those that a student hands in.
    pub wanted_file: Option<String>,
    /// The program that gives the output of cases that state none.
    pub reference: Option<File>,
    /// There is at least one.
    pub cases: Vec<ScoredCase>,
    /// The files on disk that all of this was read from.
    pub paths: Vec<PathBuf>,
}

/// A case, and what it means for a student's mark.
pub struct ScoredCase {
    pub case: Case,
    pub points: Points,
    /// Whether it is kept from students.
    pub is_hidden: bool,
    /// The file that its input was read from.
    pub input_path: Option<PathBuf>,
}

#[derive(Default, Deserialize)]
#[serde(deny_unknown_fields)]
struct CasesFile {
    #[serde(rename = "version")]
    _version: Option<u32>,
    machine: Option<String>,
    max_steps: Option<u64>,
    compare: Option<Compare>,
    reveal: Option<bool>,
    file: Option<String>,
    reference: Option<String>,
    cases: Vec<CaseEntry>,
}

#[derive(Deserialize)]
#[serde(deny_unknown_fields)]
struct CaseEntry {
    #[serde(default)]
    name: String,
    input: Option<String>,
    input_file: Option<String>,
    #[serde(default)]
    arguments: Vec<Argument>,
    output: Option<String>,
    output_file: Option<String>,
    compare: Option<Compare>,
    #[serde(default)]
    outcome: Outcome,
    max_steps: Option<u64>,
    points: Option<f64>,
    #[serde(default)]
    hidden: bool,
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
    /// Reads the file, and with `read` those that it names.
    ///
    /// `max_steps` takes the place of the file's own limit, but not of a case's.
    pub fn parse(
        file: &File,
        max_steps: Option<u64>,
        read: impl Fn(&str) -> Result<File>,
    ) -> Result<Self> {
        let parsed: CasesFile = ron_file::parse_or_default(file, "file of cases")?;
        ensure!(!parsed.cases.is_empty(), "{} has no cases", file.name);
        if let Some(id) = &parsed.machine {
            check_machine(id, file)?;
        }
        let mut paths = Vec::from_iter(file.path.clone());
        let mut read_and_note = |name: &str| {
            let named = read(name)?;
            paths.extend(named.path.clone());
            Ok(named)
        };

        let mut cases = Vec::new();
        for (mut entry, number) in parsed.cases.into_iter().zip(1_usize..) {
            if entry.name.is_empty() {
                entry.name = number.to_string();
            }
            entry.max_steps = entry.max_steps.or(max_steps).or(parsed.max_steps);
            entry.compare = entry.compare.or(parsed.compare);
            let place = format!("{}, case {}", file.name, clip(&entry.name));
            cases.push(entry.into_case(&mut read_and_note).context(place)?);
        }
        let reference = parsed.reference.as_deref().map(read_and_note).transpose();
        let reference = reference.with_context(|| format!("{}, `reference`", file.name))?;
        Ok(Self {
            machine: parsed.machine,
            may_reveal: parsed.reveal.unwrap_or(true),
            wanted_file: parsed.file,
            reference,
            cases,
            paths,
        })
    }

    /// What a program gets that passes them all.
    pub fn full_points(&self) -> Points {
        self.cases.iter().map(|scored| scored.points).sum()
    }
}

fn check_machine(id: &str, file: &File) -> Result<()> {
    if machines::by_id(id).is_some() {
        return Ok(());
    }
    let name = &file.name;
    let mut message = format!("{name} names the machine `{id}`, which doesn't exist");
    let ids = machines::MACHINES.iter().map(|machine| machine.id);
    if let Some(hint) = did_you_mean(id, ids) {
        message += &format!(": {hint}");
    }
    bail!(message)
}

impl CaseEntry {
    fn into_case(self, read: &mut impl FnMut(&str) -> Result<File>) -> Result<ScoredCase> {
        let mut input_path = None;
        let input = match (self.input, self.input_file) {
            (Some(_), Some(_)) => bail!("give `input` or `input_file`, not both"),
            (Some(text), None) => text.into_bytes(),
            (None, Some(name)) => {
                let file = read(&name)?;
                input_path = file.path;
                file.bytes
            }
            (None, None) => Vec::new(),
        };
        let mut expected = match (self.output, self.output_file) {
            (Some(_), Some(_)) => bail!("give `output` or `output_file`, not both"),
            (Some(text), None) => Expected::output(text.into_bytes(), Compare::Exact),
            (None, Some(name)) => expected_from_file(read(&name)?.bytes),
            (None, None) => Expected::default(),
        };
        expected.outcome = self.outcome;
        if let Some(compare) = self.compare {
            expected.compare = compare;
        }
        let points = match self.points {
            Some(number) => Points::new(number)?,
            None => Points::ONE,
        };
        let case = Case {
            name: self.name,
            input,
            arguments: self.arguments.into_iter().map(Argument::spell).collect(),
            expected,
            max_steps: self.max_steps,
        };
        Ok(ScoredCase {
            case,
            points,
            is_hidden: self.hidden,
            input_path,
        })
    }
}

impl Argument {
    fn spell(self) -> String {
        match self {
            Self::Number(number) => number.to_string(),
            Self::Text(text) => text,
        }
    }
}

/// What a file of right output asks for.
///
/// Notepad and PowerShell add a byte-order mark and CRs, which nobody means to expect.
pub fn expected_from_file(bytes: Vec<u8>) -> Expected {
    if Encoding::for_bom(&bytes).is_some() {
        Expected::output(decode(&bytes).into_bytes(), Compare::Lines)
    } else if bytes.windows(2).any(|pair| pair == b"\r\n") {
        Expected::output(bytes, Compare::Lines)
    } else {
        Expected::output(bytes, Compare::Exact)
    }
}
