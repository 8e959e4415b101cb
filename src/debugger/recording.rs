//! Recordings: a session as one self-contained file. Since a run is deterministic, it holds no states.

use std::path::{Path, PathBuf};

use anyhow::{Context, Result, bail, ensure};
use serde::{Deserialize, Serialize};

use super::{Command, Launch, Limits, Mark, Session, ron_file};
use crate::machines;
use crate::model::Setup;
use crate::source::{File, decode, write_atomically};
use crate::timeline::{Arrival, Host, Unattended};

const EXTENSION: &str = "stackstep";
const FIRST_WORD: &str = "Recording(";
const MAX_BYTES: u64 = 1 << 30;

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
    breakpoints: Vec<Breakpoint>,
    #[serde(default)]
    watchpoints: Vec<Watchpoint>,
    #[serde(default)]
    marks: Vec<Mark>,
    #[serde(default)]
    spec: Option<Embedded>,
    program: Embedded,
}

#[derive(Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
struct Breakpoint {
    number: u64,
    place: String,
    #[serde(default)]
    condition: Option<String>,
}

#[derive(Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
struct Watchpoint {
    number: u64,
    name: String,
    /// Which frame, counted from the outermost, of those at `step`.
    frame: usize,
    step: u64,
}

#[derive(Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
struct Embedded {
    name: String,
    content: Content,
}

#[derive(Serialize, Deserialize)]
enum Content {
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
    fn of(bytes: &[u8]) -> Self {
        match str::from_utf8(bytes) {
            Ok(text) if !text.contains('\0') => {
                Self::Lines(text.split('\n').map(Into::into).collect())
            }
            _ => Self::Hex(hex::encode(bytes)),
        }
    }

    fn bytes(&self) -> Result<Vec<u8>> {
        match self {
            Self::Lines(lines) => Ok(lines.join("\n").into()),
            Self::Hex(digits) => {
                hex::decode(digits).context("the recording's `Hex` content is damaged")
            }
        }
    }
}

impl Embedded {
    /// Without its folder, which means nothing on another computer.
    fn of(file: &File) -> Self {
        Self {
            name: Path::new(&file.name)
                .file_name()
                .unwrap_or_default()
                .to_string_lossy()
                .into(),
            content: Content::of(&file.bytes),
        }
    }

    fn file(&self) -> Result<File> {
        Ok(File::new(&self.name, self.content.bytes()?))
    }
}

impl Recording {
    pub fn of(session: &Session) -> Self {
        let (launch, timeline) = (&session.launch, &session.timeline);
        let breakpoints = session.stops.breakpoints().iter().map(|stop| Breakpoint {
            number: stop.number,
            place: stop.place.clone(),
            condition: stop
                .condition
                .as_ref()
                .map(|condition| condition.text.clone()),
        });
        let watchpoints = session.stops.watchpoints().iter();
        Self {
            version: ron_file::VERSION,
            machine: launch.machine.id.into(),
            arguments: launch.setup.arguments.clone(),
            stack_size: launch.setup.stack_size,
            input: Content::of(timeline.input().0),
            input_ended: timeline.input().1,
            step: timeline.step(),
            recorded: timeline.recorded(),
            breakpoints: breakpoints.collect(),
            watchpoints: watchpoints
                .map(|stop| Watchpoint {
                    number: stop.number,
                    name: stop.name.clone(),
                    frame: stop.frame,
                    step: stop.set_at,
                })
                .collect(),
            marks: session.marks.clone(),
            spec: launch.spec.as_ref().map(Embedded::of),
            program: Embedded::of(&launch.file),
        }
    }

    /// Returns the path, which gets the extension if it has none.
    pub fn save(&self, path: &Path) -> Result<PathBuf> {
        ensure!(
            path.file_name().is_some(),
            "`save` needs a file's name, such as lesson.{EXTENSION}"
        );
        let path = if path.extension().is_none() && !path.exists() {
            path.with_extension(EXTENSION)
        } else {
            path.into()
        };
        if path.exists() {
            let existing = path
                .is_file()
                .then(|| File::read_up_to(&path, MAX_BYTES))
                .transpose()?;
            let existing = existing.filter(Self::starts).with_context(|| {
                format!(
                    "{} exists and is not a recording, so it was left alone",
                    path.display()
                )
            })?;
            Self::parse(&existing).with_context(|| format!("{} was left alone", path.display()))?;
        }
        let text = ron::ser::to_string_pretty(self, ron::ser::PrettyConfig::new().new_line("\n"))?;
        write_atomically(&path, format!("Recording{text}\n").as_bytes())?;
        Ok(path)
    }

    /// Reads a file that may be a program or a recording. A recording may be the larger.
    pub fn read_file(path: &Path) -> Result<File> {
        if path
            .extension()
            .is_some_and(|extension| extension == EXTENSION)
        {
            File::read_up_to(path, MAX_BYTES)
        } else {
            File::read(path)
        }
    }

    pub fn is_in(file: &File) -> bool {
        file.extension() == EXTENSION || Self::starts(file)
    }

    fn starts(file: &File) -> bool {
        decode(&file.bytes[..file.bytes.len().min(64)])
            .trim_start()
            .starts_with(FIRST_WORD)
    }

    pub fn parse(file: &File) -> Result<Self> {
        ron_file::parse(file, "recording")
    }

    pub fn launch(&self) -> Result<Launch> {
        let machine = machines::by_id(&self.machine).with_context(|| {
            format!(
                "the recording is for `{}`, which this stackstep doesn't have",
                self.machine
            )
        })?;
        let setup = Setup {
            arguments: self.arguments.clone(),
            stack_size: self.stack_size,
        };
        Ok(Launch {
            machine,
            file: self.program.file()?,
            spec: self.spec.as_ref().map(Embedded::file).transpose()?,
            setup,
        })
    }

    /// With whether it has ended.
    pub fn input(&self) -> Result<(Vec<u8>, bool)> {
        Ok((self.input.bytes()?, self.input_ended))
    }

    /// A session at step 0, with the input, the marks and the breakpoints.
    pub fn start(&self, limits: Limits) -> Result<Session> {
        let mut session = Session::new(self.launch()?, limits)?;
        session.timeline.add_input(&self.input.bytes()?);
        if self.input_ended {
            session.timeline.end_input();
        }
        session.marks = self.marks.clone();
        session.marks.sort_by_key(|mark| mark.step);
        for Breakpoint {
            number,
            place,
            condition,
        } in &self.breakpoints
        {
            let condition = condition
                .as_ref()
                .map(|condition| format!(" if {condition}"))
                .unwrap_or_default();
            session.stops.number_next(*number);
            let command = Command::parse(&format!("break {place}{condition}"));
            command
                .and_then(|command| session.execute(command, &mut Unattended))
                .context("the recording has a bad breakpoint")?;
        }
        Ok(session)
    }

    /// Runs that session to where it was saved, which can take as long as it first did.
    pub fn catch_up(&self, session: &mut Session, host: &mut dyn Host) -> Result<()> {
        let mut seek =
            |session: &mut Session, step: u64| match session.timeline.seek::<()>(step, host) {
                Arrival::Goal => Ok(()),
                Arrival::Interrupted(_) | Arrival::StepLimit => {
                    bail!("stopped before the recording's step {step}")
                }
                _ => bail!(
                    "the recording is damaged: its run stops at step {}, before step {step}",
                    session.timeline.step()
                ),
            };
        for Watchpoint {
            number,
            name,
            frame,
            step,
        } in &self.watchpoints
        {
            seek(session, *step)?;
            ensure!(
                *frame < session.vm().depth(),
                "the recording has a watchpoint on a frame that isn't there"
            );
            session.stops.number_next(*number);
            session
                .stops
                .add_watchpoint(session.timeline.vm(), *step, *frame, name)
                .context("the recording has a bad watchpoint")?;
        }
        seek(session, self.recorded)?;
        seek(session, self.step)
    }
}
