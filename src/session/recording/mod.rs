//! Recordings: a session as one self-contained file. Since a run is deterministic, it holds no states.

mod format;
mod marks;
mod reopen;

use std::collections::HashSet;
use std::path::PathBuf;

use anyhow::{Context, Result, ensure};
use flate2::Crc;
use ron::ser::PrettyConfig;
use serde::{Deserialize, Serialize};

use self::format::{Content, SavedBreakpoint, SavedExpectation, SavedFile, SavedWatchpoint};
use self::marks::{Basis, SavedMark};
pub use self::reopen::Repair;
use super::{Alias, Breakpoint, Expression, Launch, Session, Watchpoint};
use crate::machines;
use crate::model::Setup;
use crate::source::{File, decode, ron_file};

/// How much of a file is looked at to tell whether it is a recording.
const SNIFFED_BYTES: usize = 1 << 16;

/// A saved session. What a session doesn't use is left out, so that older versions can open it too.
#[derive(Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
pub struct Recording {
    version: u32,
    machine: String,
    #[serde(default)]
    arguments: Vec<String>,
    #[serde(default)]
    stack_size: Option<u32>,
    #[serde(default)]
    input: Content,
    #[serde(default)]
    input_ended: bool,
    step: u64,
    /// The furthest step that had been visited.
    #[serde(default)]
    recorded: u64,
    #[serde(default)]
    breakpoints: Vec<SavedBreakpoint>,
    #[serde(default)]
    watchpoints: Vec<SavedWatchpoint>,
    #[serde(default)]
    marks: Vec<SavedMark>,
    #[serde(default, skip_serializing_if = "Option::is_none")]
    marked_on: Option<Basis>,
    #[serde(default, skip_serializing_if = "Vec::is_empty")]
    names: Vec<Alias>,
    #[serde(default, skip_serializing_if = "Option::is_none")]
    expected: Option<SavedExpectation>,
    #[serde(default)]
    spec: Option<SavedFile>,
    program: SavedFile,
    #[serde(default, skip_serializing_if = "Option::is_none")]
    microcode: Option<SavedFile>,
    /// Where it was read from.
    #[serde(skip)]
    path: Option<PathBuf>,
}

impl Recording {
    /// The extension that a recording usually has.
    pub const EXTENSION: &str = "stackstep";

    /// The most that its file can have. It holds the whole input, so it may be larger than a program.
    pub const MAX_BYTES: u64 = 1 << 30;

    /// Whether it has a mark of a name that another has not.
    pub fn has_marks_missing_from(&self, other: &Self) -> bool {
        let names: HashSet<&str> = other.marks.iter().map(|mark| &*mark.name).collect();
        self.marks.iter().any(|mark| !names.contains(&*mark.name))
    }

    /// A session as it is now.
    pub fn of(session: &Session) -> Self {
        let launch = session.launch();
        let timeline = session.timeline();
        let mut basis = Basis::default();
        let marks = marks::save(&session.marks, &mut basis);
        let mut marked_on = None;
        if !marks.is_empty() {
            basis.checksum = checksum(session);
            marked_on = Some(basis);
        }
        Self {
            version: ron_file::VERSION,
            machine: launch.machine.id.into(),
            arguments: launch.setup.arguments.clone(),
            stack_size: launch.setup.stack_size,
            input: Content::of(timeline.input()),
            input_ended: timeline.input_has_ended(),
            step: session.step(),
            recorded: session.last_step_seen(),
            breakpoints: session.breakpoints().iter().map(save_breakpoint).collect(),
            watchpoints: session.watchpoints().iter().map(save_watchpoint).collect(),
            marks,
            marked_on,
            names: session.names().aliases().to_vec(),
            expected: session.expectation().map(SavedExpectation::of),
            spec: launch.spec.as_ref().map(SavedFile::of),
            program: SavedFile::of(launch.program_file()),
            microcode: launch.microcode_file().map(SavedFile::of),
            path: None,
        }
    }

    /// The contents of its file.
    pub fn to_text(&self) -> String {
        let fields = ron::ser::to_string_pretty(self, PrettyConfig::new().new_line("\n"));
        format!("Recording{}\n", fields.expect("RON can hold every field"))
    }

    /// Whether a file is meant to be a recording, by its name or by how it starts.
    pub fn is_in(file: &File) -> bool {
        file.extension() == Self::EXTENSION || Self::starts(file)
    }

    /// Whether a file starts as a recording does, after any comments.
    pub fn starts(file: &File) -> bool {
        let start = decode(&file.bytes[..file.bytes.len().min(SNIFFED_BYTES)]);
        let after_name = ron_file::skip_preamble(&start).strip_prefix("Recording");
        after_name.is_some_and(|rest| rest.trim_start().starts_with('('))
    }

    /// Reads its file.
    pub fn parse(file: &File) -> Result<Self> {
        let mut recording: Self = ron_file::parse(file, "recording")?;
        recording.path = file.path.clone();
        Ok(recording)
    }

    /// The program, and how it was started.
    pub fn launch(&self) -> Result<Launch> {
        let id = &self.machine;
        let machine = machines::by_id(id).with_context(|| {
            format!("the recording is for `{id}`, which this stackstep doesn't have")
        })?;
        let mut file = self.program.to_file()?;
        let mut interpreted = None;
        if let Some(microcode) = &self.microcode {
            ensure!(
                machine.load_microcode.is_some(),
                "the recording has microcode, but `{id}` runs none"
            );
            interpreted = Some(std::mem::replace(&mut file, microcode.to_file()?));
        }
        Ok(Launch {
            machine,
            file,
            interpreted,
            spec: self.spec.as_ref().map(SavedFile::to_file).transpose()?,
            setup: Setup {
                arguments: self.arguments.clone(),
                stack_size: self.stack_size,
            },
            recording: self.path.clone(),
        })
    }

    /// All the input, read or not.
    pub fn input(&self) -> Result<Vec<u8>> {
        self.input.to_bytes()
    }

    /// Whether the program had been given all its input.
    pub fn input_has_ended(&self) -> bool {
        self.input_ended
    }

    /// Adds the rest of the input to what it has.
    pub fn complete_input(&mut self, rest: &[u8]) -> Result<()> {
        self.input = Content::of(&[&self.input()?, rest].concat());
        self.input_ended = true;
        Ok(())
    }
}

/// Of all that decides a session's run.
fn checksum(session: &Session) -> String {
    let launch = session.launch();
    let mut parts: Vec<&[u8]> = launch.files().map(|file| &*file.bytes).collect();
    parts.extend(launch.setup.arguments.iter().map(String::as_bytes));
    parts.push(session.timeline().input());
    let mut crc = Crc::new();
    for part in parts {
        crc.update(part);
        crc.update(&[0]);
    }
    format!("{:08x}", crc.sum())
}

fn save_breakpoint(breakpoint: &Breakpoint) -> SavedBreakpoint {
    SavedBreakpoint {
        number: breakpoint.number,
        place: breakpoint.place.clone(),
        condition: text_of(&breakpoint.condition),
    }
}

fn save_watchpoint(watchpoint: &Watchpoint) -> SavedWatchpoint {
    SavedWatchpoint {
        number: watchpoint.number,
        name: watchpoint.target.name.clone(),
        frame: watchpoint.set_in.index(),
        step: watchpoint.set_at,
        condition: text_of(&watchpoint.condition),
    }
}

fn text_of(condition: &Option<Expression>) -> Option<String> {
    condition.as_ref().map(|condition| condition.text().into())
}
