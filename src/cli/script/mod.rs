//! `stackstep script`: debugger commands with no screen.

mod transcript;

use std::fmt::Display;
use std::io;
use std::ops::ControlFlow;
use std::path::{Path, PathBuf};

use anyhow::{Result, ensure};
use clap::{ArgMatches, Args};

use self::transcript::Transcript;
use super::console;
use super::exit::Exit;
use super::expectation::{Assignment, ExpectOptions};
use super::options::{HistoryOptions, RunOptions};
use super::paths::one_file;
use super::stdin_host::StdinHost;
use crate::commands::{Answer, Command, Debugger, Request, wording};
use crate::session::Limits;
use crate::source::words::clip;
use crate::timeline::Unattended;
use crate::tui::FigureStyle;
use crate::{export, files};

#[derive(Args)]
pub struct Options {
    #[command(flatten)]
    program: RunOptions,
    /// A command; give as many as you like
    #[arg(short = 'e', long = "execute", value_name = "COMMAND")]
    commands: Vec<String>,
    /// A file with a command a line, or - to take them from stdin as they come
    #[arg(short = 'x', long = "commands", value_name = "FILE", value_parser = one_file())]
    files: Vec<PathBuf>,
    /// Print each command's answer as one line of JSON
    #[arg(long)]
    json: bool,
    #[command(flatten)]
    expect: ExpectOptions,
    #[command(flatten)]
    history: HistoryOptions,
}

/// Where some commands come from.
enum Batch<'a> {
    One(&'a str),
    File(&'a Path),
}

struct Script {
    debugger: Debugger,
    limits: Limits,
    host: StdinHost,
    transcript: Transcript,
}

pub fn main(options: &Options, matches: &ArgMatches) -> Result<Exit> {
    let batches = batches(options, matches);
    ensure!(
        !batches.is_empty(),
        "give a command with -e, or a file of them with -x"
    );
    let mut script = Script::open(options)?;
    for batch in batches {
        if let ControlFlow::Break(exit) = script.perform_all(batch)? {
            return Ok(exit);
        }
    }
    Ok(Exit::Success)
}

/// In the order in which the command line gives them.
fn batches<'a>(options: &'a Options, matches: &ArgMatches) -> Vec<Batch<'a>> {
    let positions = |id: &str| matches.indices_of(id).into_iter().flatten();
    let single = options.commands.iter().map(|line| Batch::One(line));
    let in_files = options.files.iter().map(|path| Batch::File(path));
    let mut batches: Vec<_> = positions("commands").zip(single).collect();
    batches.extend(positions("files").zip(in_files));
    batches.sort_by_key(|(position, _)| *position);
    batches.into_iter().map(|(_, batch)| batch).collect()
}

impl Script {
    fn open(options: &Options) -> Result<Self> {
        let run = &options.program.run;
        let limits = options.history.limits(run);
        let Assignment {
            opened,
            expectation,
        } = options.expect.open(&options.program.file, run)?;
        let mut debugger = opened.into_debugger(limits, expectation)?;
        let session = debugger.session();
        let has_stdin = !options
            .files
            .iter()
            .any(|path| files::is_standard_input(path));
        let mut host = StdinHost::new(has_stdin, session.launch().machine);

        debugger.set_predicting(options.history.predict);
        let answer = debugger.begin(options.history.goto, &mut host);
        for note in wording::sentences(&answer, &debugger) {
            console::tell(&format!("note: {note}"));
        }
        if let Some(path) = files::edited_beside_recording(debugger.session()) {
            let note = wording::edited_program(&path.display().to_string(), "`reload`");
            console::tell(&format!("note: {note}"));
        }
        Ok(Self {
            debugger,
            limits,
            host,
            transcript: Transcript {
                is_json: options.json,
            },
        })
    }

    fn perform_all(&mut self, batch: Batch) -> Result<ControlFlow<Exit>> {
        match batch {
            Batch::One(line) => self.perform_lines([line.to_owned()], None),
            Batch::File(path) if files::is_standard_input(path) => {
                self.perform_lines(io::stdin().lines().map_while(Result::ok), None)
            }
            Batch::File(path) => {
                let text = files::read(path)?.to_source().text;
                self.perform_lines(text.lines().map(String::from), Some(path))
            }
        }
    }

    fn perform_lines(
        &mut self,
        lines: impl IntoIterator<Item = String>,
        file: Option<&Path>,
    ) -> Result<ControlFlow<Exit>> {
        for (line, number) in lines.into_iter().zip(1..) {
            if line.trim().is_empty() || line.trim_start().starts_with('#') {
                continue;
            }
            match self.perform(&line)? {
                Outcome::Done => {}
                Outcome::Quit => return Ok(ControlFlow::Break(Exit::Success)),
                Outcome::Failed { code, message } => {
                    let place = file.map(|path| format!("{}:{number}: ", path.display()));
                    let command = format!("{}`{}`", place.unwrap_or_default(), clip(line.trim()));
                    self.transcript
                        .failure(&command, code, &message, &self.debugger)?;
                    return Ok(ControlFlow::Break(Exit::Failure));
                }
            }
        }
        Ok(ControlFlow::Continue(()))
    }

    fn perform(&mut self, line: &str) -> io::Result<Outcome> {
        let command = Command::parse(line);
        let result = command.and_then(|command| self.debugger.execute(command, &mut self.host));
        match result {
            Err(error) => Ok(Outcome::failed(error.code(), error)),
            Ok(Answer::Request(Request::Save(path))) => self.save(Path::new(&path)),
            Ok(Answer::Request(Request::Export { path, part })) => {
                self.export(&path, part.as_deref())
            }
            Ok(Answer::Request(Request::Reload(path))) => {
                self.reload(path.as_deref().map(Path::new))
            }
            Ok(answer @ Answer::Request(Request::Quit)) => {
                self.print(&answer)?;
                Ok(Outcome::Quit)
            }
            Ok(answer) => {
                self.print(&answer)?;
                Ok(Outcome::Done)
            }
        }
    }

    fn print(&self, answer: &Answer) -> io::Result<()> {
        let is_input_exhausted = self.host.is_exhausted();
        self.transcript
            .answer(answer, &self.debugger, is_input_exhausted)
    }

    fn reload(&mut self, path: Option<&Path>) -> io::Result<Outcome> {
        let launch = match files::newer_version(self.debugger.session().launch(), path) {
            Ok(launch) => launch,
            Err(error) => return Ok(Outcome::failed("not-loaded", error)),
        };
        let handover = self.debugger.hand_over(&mut self.host);
        self.debugger = match Debugger::open(launch, self.limits, &handover) {
            Ok(debugger) => debugger,
            Err(rejection) => return Ok(Outcome::failed("rejected", rejection.summary())),
        };
        let opened = self.debugger.begin(None, &mut self.host);
        self.print(&opened)?;
        Ok(Outcome::Done)
    }

    fn export(&mut self, path: &str, part: Option<&str>) -> io::Result<Outcome> {
        let style = FigureStyle::light(false);
        // Standard input is for the session's own run, and not for the page's copy of it.
        match export::carry_out_command(path, part, &mut self.debugger, &style, &mut Unattended) {
            Ok(exported) => {
                self.transcript.exported(&exported)?;
                Ok(Outcome::Done)
            }
            Err(error) => Ok(Outcome::failed("not-exported", error)),
        }
    }

    fn save(&mut self, path: &Path) -> io::Result<Outcome> {
        match files::save_recording(&mut self.debugger, path) {
            Ok(saved) => {
                self.transcript.saved(&saved, &self.debugger)?;
                Ok(Outcome::Done)
            }
            Err(error) => Ok(Outcome::failed("not-saved", error)),
        }
    }
}

/// What one command means for the rest of the script.
enum Outcome {
    Done,
    Quit,
    Failed { code: &'static str, message: String },
}

impl Outcome {
    /// With the error's causes, if it has any.
    fn failed(code: &'static str, error: impl Display) -> Self {
        let message = format!("{error:#}");
        Self::Failed { code, message }
    }
}
