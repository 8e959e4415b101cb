//! `stackstep run`, and the plain run that `trace` shares with it.

use std::io;
use std::path::PathBuf;

use anyhow::Result;

use super::console;
use super::exit::Exit;
use super::open::Opened;
use super::options::RunOptions;
use crate::commands::shell::{CommandLine, Input};
use crate::commands::wording;
use crate::inquiry::hint;
use crate::model::{Fault, Incoming, Program};
use crate::session::Launch;
use crate::source::{Look, escapes};
use crate::timeline::{Event, Finish, PlainRun};

const FLUSH_BYTES: usize = 1 << 16;

/// A fault's hint comes from running the program again, so this much of the input is kept.
const MAX_KEPT_INPUT: usize = 16 << 20;

pub fn main(options: &RunOptions) -> Result<Exit> {
    Runner::open(options)?.run()
}

/// A run that is joined to the standard streams.
pub struct Runner {
    pub launch: Launch,
    pub program: Program,
    pub run: PlainRun,
    /// What is yet to be written to standard output.
    pub out: Vec<u8>,
    is_in_mid_line: bool,
    warnings_told: usize,
    input: KeptInput,
}

/// The input so far, to run the program again on.
#[derive(Default)]
struct KeptInput {
    /// It stops growing once it is past the limit.
    bytes: Vec<u8>,
    /// The file that a flag gave it in.
    path: Option<PathBuf>,
    /// How much of it a recording brings, and whether that is all.
    in_recording: usize,
    is_all_in_recording: bool,
}

impl Runner {
    pub fn open(options: &RunOptions) -> Result<Self> {
        let settings = &options.run;
        let mut runner = match settings.open(&options.file)? {
            Opened::Program { launch, input } => {
                let mut runner = Self::new(*launch, settings.max_steps)?;
                if let Some(input) = input {
                    runner.feed(&input);
                    runner.run.tape.end_input();
                }
                runner
            }
            Opened::Recording(recording) => {
                let mut runner = Self::new(recording.launch()?, settings.max_steps)?;
                runner.feed(&recording.input()?);
                let added = settings.input_text.as_deref().and_then(escapes::unescape);
                let added_length = added.as_ref().map_or(0, Vec::len);
                runner.input.in_recording = runner.input.bytes.len().saturating_sub(added_length);
                if recording.input_has_ended() {
                    runner.run.tape.end_input();
                    runner.input.is_all_in_recording = added.is_none();
                }
                runner
            }
        };
        runner.input.path = settings.input.clone();
        Ok(runner)
    }

    pub fn new(launch: Launch, step_limit: Option<u64>) -> Result<Self> {
        let program = launch.load()?;
        let run = PlainRun::new(
            launch.boot(&program)?,
            program.listing.sites.len(),
            step_limit,
        );
        console::tell_warnings(&program);
        Ok(Self {
            launch,
            program,
            run,
            out: Vec::new(),
            is_in_mid_line: false,
            warnings_told: 0,
            input: KeptInput::default(),
        })
    }

    pub fn run(mut self) -> Result<Exit> {
        loop {
            let event = self.run.run_a_while();
            self.take_output();
            if let Some(finish) = self.handle(event)? {
                self.out.extend(self.run.closing_output(&finish));
                return self.conclude(&finish);
            }
            self.flush()?;
        }
    }

    /// Moves what the program has printed to `out`.
    #[inline]
    pub fn take_output(&mut self) {
        self.out.extend_from_slice(self.run.tape.output());
        self.run.tape.drop_output();
    }

    /// Does what the run needs in order to go on. Returns the finish if it can't.
    #[inline]
    pub fn handle(&mut self, event: Event) -> io::Result<Option<Finish>> {
        match event {
            Event::Over(finish) => return Ok(Some(finish)),
            Event::Paused if self.out.len() < FLUSH_BYTES => {}
            Event::Paused => self.flush()?,
            Event::NeedsInput => {
                self.flush()?;
                match console::read_line() {
                    Incoming::Ready(line) => self.feed(&line),
                    Incoming::Waiting | Incoming::Ended => self.run.tape.end_input(),
                }
            }
        }
        Ok(None)
    }

    fn feed(&mut self, input: &[u8]) {
        let room = (MAX_KEPT_INPUT + 1).saturating_sub(self.input.bytes.len());
        self.input.bytes.extend(&input[..input.len().min(room)]);
        self.run.tape.drop_read_input();
        self.run.tape.feed(input);
    }

    /// Writes the output and the warnings so far.
    pub fn flush(&mut self) -> io::Result<()> {
        if let Some(&last) = self.out.last() {
            console::print(&self.out)?;
            self.is_in_mid_line = last != b'\n';
            self.out.clear();
        }
        let listing = self.program.listing.clone();
        while let Some(warning) = self.run.tape.warnings().get(self.warnings_told) {
            let diagnostic = warning.diagnostic(&listing);
            self.start_a_line();
            console::diagnose(&listing.source, &[diagnostic]);
            self.warnings_told += 1;
        }
        Ok(())
    }

    /// Keeps a message apart from output on the same screen.
    fn start_a_line(&mut self) {
        if self.is_in_mid_line && console::are_streams_merged() {
            console::write_rendered("\n");
        }
        self.is_in_mid_line = false;
    }

    /// Writes the rest of the output, and tells of a run that didn't end normally.
    pub fn conclude(mut self, finish: &Finish) -> Result<Exit> {
        match self.flush().and_then(|()| console::finish_printing()) {
            // The verdict stands, though nobody reads the output.
            Err(error) if console::is_closed_pipe(&error) => {}
            outcome => outcome?,
        }
        let step = self.run.point.step;
        let fault = match finish {
            Finish::Ended => return Ok(Exit::Success),
            Finish::Fault(fault) => self.with_hint(fault),
            Finish::Endless(cycle) => wording::endless_loop(&self.program.listing, cycle),
            Finish::StepLimit => wording::step_limit(step),
        };
        self.start_a_line();
        let trouble = wording::fault_report(
            &self.program.listing,
            &*self.run.point.vm,
            &fault,
            Look::Coloured,
        );
        let command = CommandLine::for_run(&self.launch, self.input_to_repeat()).at_step(step);
        console::write_rendered(&format!(
            "{trouble}\nto look at this step in the debugger:\n  {command}\n"
        ));
        Ok(match finish {
            Finish::StepLimit => Exit::StepLimit,
            _ => Exit::Failure,
        })
    }

    fn with_hint(&self, fault: &Fault) -> Fault {
        if self.input.bytes.len() > MAX_KEPT_INPUT {
            return fault.clone();
        }
        hint::by_running_again(
            &self.launch,
            &self.program,
            &self.input.bytes,
            &self.run.point,
            fault,
        )
    }

    fn input_to_repeat(&self) -> Input<'_> {
        if let Some(path) = &self.input.path {
            return Input::File(path);
        }
        let own = &self.input.bytes[self.input.in_recording..];
        let needs_none = own.is_empty() && !self.run.tape.input_has_ended();
        if needs_none || self.input.is_all_in_recording {
            return Input::Nothing;
        }
        Input::quoted_if_short(own)
    }
}
