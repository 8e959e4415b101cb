//! `stackstep script`: debugger commands with no screen.

use std::io::{self, Write};
use std::path::{Path, PathBuf};

use anyhow::{Result, ensure};
use clap::{ArgMatches, Args};

use super::console;
use super::exit::Exit;
use super::open::Opened;
use super::options::{HistoryOptions, RunOptions};
use crate::debugger::{Carried, Command, Recording, Reply, Session, call_chain, report};
use crate::model::Incoming;
use crate::source::words::{clip, visible, visible_char};
use crate::source::{File, Severity, lossy_chars};
use crate::timeline::{Host, Status, Unattended};

#[derive(Args)]
pub struct Options {
    #[command(flatten)]
    program: RunOptions,
    /// A command; give as many as you like
    #[arg(short = 'e', long = "execute", value_name = "COMMAND")]
    commands: Vec<String>,
    /// A file with a command a line, or - to take them from stdin as they come
    #[arg(short = 'x', long = "commands", value_name = "FILE")]
    files: Vec<PathBuf>,
    #[command(flatten)]
    history: HistoryOptions,
}

enum Commands<'a> {
    One(&'a str),
    File(&'a Path),
}

/// Gives the program standard input as it asks for it.
struct Feeder {
    has_stdin: bool,
    /// Where the end of input would only be a fault, the program waits instead, for an `input` command.
    passes_on_the_end: bool,
    is_exhausted: bool,
}

impl Host for Feeder {
    fn more_input(&mut self) -> Incoming<Vec<u8>> {
        match if self.has_stdin {
            console::read_line()
        } else {
            Incoming::Waiting
        } {
            Incoming::Ready(line) => Incoming::Ready(line),
            Incoming::Ended if self.passes_on_the_end => Incoming::Ended,
            _ => {
                self.is_exhausted = true;
                Incoming::Waiting
            }
        }
    }
}

struct Script {
    session: Session,
    feeder: Feeder,
}

pub fn main(options: &Options, matches: &ArgMatches) -> Result<Exit> {
    ensure!(
        options.commands.len() + options.files.len() > 0,
        "give a command with -e, or a file of them with -x"
    );
    let (run, stdin) = (&options.program.run, Path::new("-"));
    let limits = options.history.limits(run);
    let session = match run.open(Recording::read_file(&options.program.file)?)? {
        Opened::Program(launch) => {
            let mut session = Session::new(launch, limits)?;
            run.whole_input()?
                .map(|input| Carried::whole_input(input).apply(&mut session));
            session
        }
        Opened::Recording(recording) => {
            let mut session = recording.start(limits)?;
            recording.catch_up(&mut session, &mut Unattended)?;
            session
        }
    };
    console::diagnose(&session.listing().source, &session.program.warnings);
    let has_stdin = !options.files.iter().any(|path| path == stdin);
    let feeder = Feeder {
        has_stdin,
        passes_on_the_end: session.launch.machine.reads_end_of_input,
        is_exhausted: !has_stdin,
    };
    let mut script = Script { session, feeder };
    options
        .history
        .goto
        .map(|step| script.session.jump(step, &mut script.feeder));

    let positions = |id: &str| matches.indices_of(id).into_iter().flatten();
    let single = positions("commands").zip(options.commands.iter().map(|line| Commands::One(line)));
    let mut sources: Vec<_> = single
        .chain(positions("files").zip(options.files.iter().map(|path| Commands::File(path))))
        .collect();
    sources.sort_by_key(|source| source.0);
    for (_, source) in sources {
        let (name, lines): (_, Box<dyn Iterator<Item = String>>) = match source {
            Commands::One(line) => (None, Box::new(std::iter::once(line.into()))),
            Commands::File(path) if path == stdin => {
                (None, Box::new(io::stdin().lines().map_while(Result::ok)))
            }
            Commands::File(path) => (
                Some(path),
                Box::new(
                    File::read(path)?
                        .to_source()
                        .text
                        .lines()
                        .map(String::from)
                        .collect::<Vec<_>>()
                        .into_iter(),
                ),
            ),
        };
        for (number, line) in (1..)
            .zip(lines)
            .filter(|(_, line)| !line.trim().is_empty() && !line.trim_start().starts_with('#'))
        {
            let place = name
                .map(|path| format!("{}:{number}: ", path.display()))
                .unwrap_or_default();
            if let Some(exit) = script.perform(&line, &place)? {
                return Ok(exit);
            }
        }
    }
    Ok(Exit::Success)
}

impl Script {
    /// Returns the exit status if the script stops here.
    fn perform(&mut self, line: &str, place: &str) -> Result<Option<Exit>> {
        let (printed, warned) = (
            self.session.timeline.output().len(),
            self.session.timeline.warnings().len(),
        );
        let reply = Command::parse(line).and_then(|command| match command {
            Command::State => Ok(Reply::Json(
                self.session.state_json(self.feeder.is_exhausted),
            )),
            _ => self.session.execute(command, &mut self.feeder),
        });
        let lines = match reply {
            Ok(Reply::Json(json)) => return Ok(writeln!(io::stdout(), "{json}").map(|()| None)?),
            Ok(Reply::Text(text)) => text.lines().map(Into::into).collect(),
            Ok(Reply::Moved(note)) => {
                echo(
                    self.session
                        .timeline
                        .output()
                        .get(printed..)
                        .unwrap_or_default(),
                )?;
                self.after_move(note, warned)
            }
            Ok(Reply::Quit) => return Ok(Some(Exit::Success)),
            Err(error) => {
                console::tell(&format!("error: {place}`{}`: {error:#}", clip(line.trim())));
                return Ok(Some(Exit::Failure));
            }
        };
        // Only `state` may print a line that starts with a brace.
        let text: String = lines
            .iter()
            .map(|line: &String| {
                format!(
                    "{}{}\n",
                    if line.starts_with('{') { " " } else { "" },
                    visible(line)
                )
            })
            .collect();
        io::stdout().write_all(text.as_bytes())?;
        Ok(None)
    }

    /// Why the move stopped, and where.
    fn after_move(&self, note: Option<String>, warned: usize) -> Vec<String> {
        let (session, timeline) = (&self.session, &self.session.timeline);
        let (listing, vm) = (session.listing(), session.vm());
        let warnings = timeline.warnings().iter().skip(warned);
        console::diagnose(
            &listing.source,
            &warnings
                .map(
                    |crate::model::Warning {
                         instruction: at,
                         cause: warning,
                     }| {
                        report::diagnostic(listing, Severity::Warning, Some(at.index()), warning)
                    },
                )
                .collect::<Vec<_>>(),
        );

        let mut lines = Vec::from_iter(note);
        lines.extend(
            session
                .story
                .iter()
                .flat_map(|story| story.text().lines().map(String::from).collect::<Vec<_>>()),
        );
        lines.extend(
            session
                .mark_here()
                .filter(|mark| !mark.caption.is_empty())
                .map(|mark| format!("{}: {}", mark.name, mark.caption)),
        );
        let position = vm.next_instruction().map(|next| {
            format!(
                "{}, line {}: {}",
                call_chain::heading(vm, vm.depth() - 1),
                listing.line_of(next),
                listing.site(next).text
            )
        });
        lines.push(format!(
            "step {}, {}",
            timeline.step(),
            position.as_deref().unwrap_or("the program has ended")
        ));
        match timeline.status() {
            Status::Fault(fault) => lines.push(format!("fault: {}", fault.message)),
            Status::NeedsInput if self.feeder.is_exhausted => {
                lines.push("it waits for input: give it a line with `input TEXT`".into())
            }
            _ => {}
        }
        lines
    }
}

/// Shows what the program printed, a piece at a time, since it can be most of the memory in use.
fn echo(output: &[u8]) -> io::Result<()> {
    let mut out = io::BufWriter::new(io::stdout().lock());
    for line in output.split_inclusive(|&byte| byte == b'\n') {
        let line = line
            .strip_suffix(b"\r\n")
            .or(line.strip_suffix(b"\n"))
            .unwrap_or(line);
        write!(out, "| ")?;
        for (_, character) in lossy_chars(line) {
            out.write_all(visible_char(character).encode_utf8(&mut [0; 4]).as_bytes())?;
        }
        writeln!(out)?;
    }
    out.flush()
}
