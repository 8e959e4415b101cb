//! `stackstep script`: debugger commands with no screen.

mod feeder;
mod transcript;

use std::io;
use std::ops::ControlFlow;
use std::path::{Path, PathBuf};

use anyhow::{Result, ensure};
use clap::{ArgMatches, Args};

pub(super) use self::feeder::Feeder;
use self::transcript::Transcript;
use super::console;
use super::exit::Exit;
use super::expectation::ExpectOptions;
use super::open::Opened;
use super::options::{HistoryOptions, RunOptions};
use crate::cli::paths::one_file;
use crate::commands::{Answer, Command, Debugger, Handover, Request, wording};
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
    feeder: Feeder,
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
        let mut debugger = match options.expect.open(&options.program.file, run)? {
            (Opened::Recording(recording), expectation) => {
                Debugger::open_recording(recording, limits, expectation)?
            }
            (Opened::Program { launch, input }, expectation) => {
                Debugger::open(*launch, limits, &Handover::initial(input, expectation))?
            }
        };
        let session = debugger.session();
        console::tell_warnings(session.program());
        let has_stdin = !options
            .files
            .iter()
            .any(|path| files::is_standard_input(path));
        let mut feeder = Feeder::new(has_stdin, session.launch().machine);

        debugger.set_predicting(options.history.predict);
        let opened = debugger.begin(options.history.goto, &mut feeder);
        for note in wording::sentences(&opened, &debugger) {
            console::tell(&format!("note: {note}"));
        }
        if let Some(path) = files::edited_beside_recording(debugger.session()) {
            let note = wording::edited_program(&path.display().to_string(), "`reload`");
            console::tell(&format!("note: {note}"));
        }
        Ok(Self {
            debugger,
            limits,
            feeder,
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
        let answer =
            match command.and_then(|command| self.debugger.execute(command, &mut self.feeder)) {
                Ok(answer) => answer,
                Err(error) => {
                    let message = error.to_string();
                    return Ok(Outcome::Failed {
                        code: error.code(),
                        message,
                    });
                }
            };
        if let Answer::Request(Request::Save(path)) = &answer {
            return self.save(Path::new(path));
        }
        if let Answer::Request(Request::Export { path, part }) = &answer {
            return self.export(path, part.as_deref());
        }
        if let Answer::Request(Request::Reload(path)) = &answer {
            return self.reload(path.as_deref().map(Path::new));
        }
        self.transcript
            .answer(&answer, &self.debugger, self.feeder.is_exhausted())?;
        let is_quit = matches!(answer, Answer::Request(Request::Quit));
        Ok(if is_quit {
            Outcome::Quit
        } else {
            Outcome::Done
        })
    }

    fn reload(&mut self, path: Option<&Path>) -> io::Result<Outcome> {
        let failed = |code, message| Ok(Outcome::Failed { code, message });
        let launch = match files::newer_version(self.debugger.session().launch(), path) {
            Ok(launch) => launch,
            Err(error) => return failed("not-loaded", format!("{error:#}")),
        };
        let handover = self.debugger.hand_over(&mut self.feeder);
        self.debugger = match Debugger::open(launch, self.limits, &handover) {
            Ok(debugger) => debugger,
            Err(rejection) => return failed("rejected", rejection.summary()),
        };
        let opened = self.debugger.begin(None, &mut self.feeder);
        self.transcript
            .answer(&opened, &self.debugger, self.feeder.is_exhausted())?;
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
            Err(error) => Ok(Outcome::Failed {
                code: "not-exported",
                message: format!("{error:#}"),
            }),
        }
    }

    fn save(&mut self, path: &Path) -> io::Result<Outcome> {
        match files::save_recording(&mut self.debugger, path) {
            Ok(path) => {
                self.transcript.saved(&path, &self.debugger)?;
                Ok(Outcome::Done)
            }
            Err(error) => {
                let message = format!("{error:#}");
                Ok(Outcome::Failed {
                    code: "not-saved",
                    message,
                })
            }
        }
    }
}

/// What one command means for the rest of the script.
enum Outcome {
    Done,
    Quit,
    Failed { code: &'static str, message: String },
}
