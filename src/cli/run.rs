//! `stackstep run`, and the straight run that `trace` shares with it.

use std::io::{self, Write};
use std::path::{Path, PathBuf};

use anyhow::Result;

use super::console;
use super::exit::Exit;
use super::open::Opened;
use super::options::RunOptions;
use crate::debugger::report::{self, Replayed};
use crate::debugger::{Launch, Recording};
use crate::model::{Fault, Incoming, Program};
use crate::source::Severity;
use crate::source::words::count;
use crate::timeline::{Event, Finish, Straight};

const FLUSH_BYTES: usize = 1 << 16;
/// More input than this is not spelled out in the command that reopens a run.
const MAX_QUOTED_INPUT: usize = 2000;

pub fn main(options: &RunOptions) -> Result<Exit> {
    Runner::open(options)?.run()
}

pub struct Runner {
    pub launch: Launch,
    pub program: Program,
    pub machine: Straight,
    /// What is yet to be written to standard output.
    pub out: Vec<u8>,
    is_in_mid_line: bool,
    warnings_told: usize,
    input_path: Option<PathBuf>,
    input_start: Vec<u8>,
}

impl Runner {
    pub fn open(options: &RunOptions) -> Result<Self> {
        let (launch, input) = match options.run.open(Recording::read_file(&options.file)?)? {
            Opened::Program(launch) => (
                launch,
                options.run.whole_input()?.map(|input| (input, true)),
            ),
            Opened::Recording(recording) => (recording.launch()?, Some(recording.input()?)),
        };
        let mut runner = Self {
            input_path: options.run.input.clone(),
            ..Self::new(launch, options.run.max_steps)?
        };
        if let Some((input, is_whole)) = input {
            runner.feed(&input);
            if is_whole {
                runner.machine.tape.end_input();
            }
        }
        Ok(runner)
    }

    pub fn new(launch: Launch, step_limit: Option<u64>) -> Result<Self> {
        let program = launch.load()?;
        let machine = Straight::new(
            launch.boot(&program)?,
            program.listing.sites.len(),
            step_limit,
        );
        console::diagnose(&program.listing.source, &program.warnings);
        Ok(Self {
            launch,
            program,
            machine,
            out: Vec::new(),
            is_in_mid_line: false,
            warnings_told: 0,
            input_path: None,
            input_start: Vec::new(),
        })
    }

    pub fn run(mut self) -> Result<Exit> {
        loop {
            let event = self.machine.run_a_while();
            self.take_output();
            self.flush()?;
            if let Some(finish) = self.handle(event)? {
                return self.conclude(&finish, true);
            }
        }
    }

    /// Moves what the program has printed to `out`.
    pub fn take_output(&mut self) {
        self.out.extend_from_slice(self.machine.tape.output());
        self.machine.tape.drop_output();
    }

    /// Does what the run needs in order to go on. Returns the finish if it can't.
    #[inline]
    pub fn handle(&mut self, event: Event) -> Result<Option<Finish>> {
        if self.out.len() >= FLUSH_BYTES || !matches!(event, Event::Paused) {
            self.flush()?;
        }
        match event {
            Event::Paused => {}
            Event::Over(finish) => return Ok(Some(finish)),
            Event::NeedsInput => match console::read_line() {
                Incoming::Ready(line) => self.feed(&line),
                _ => self.machine.tape.end_input(),
            },
        }
        Ok(None)
    }

    fn feed(&mut self, input: &[u8]) {
        self.input_start.extend(
            input
                .iter()
                .take((MAX_QUOTED_INPUT + 1).saturating_sub(self.input_start.len())),
        );
        self.machine.tape.drop_read_input();
        self.machine.tape.feed(input);
    }

    fn flush(&mut self) -> io::Result<()> {
        if let Some(&last) = self.out.last() {
            let mut stdout = io::stdout().lock();
            stdout.write_all(&self.out).and_then(|()| stdout.flush())?;
            self.is_in_mid_line = last != b'\n';
            self.out.clear();
        }
        while let Some(crate::model::Warning {
            instruction,
            cause: warning,
        }) = self.machine.tape.warnings().get(self.warnings_told)
        {
            let warning = report::diagnostic(
                &self.program.listing,
                Severity::Warning,
                Some(instruction.index()),
                warning,
            );
            self.start_a_line();
            console::diagnose(&self.program.listing.source, &[warning]);
            self.warnings_told += 1;
        }
        Ok(())
    }

    /// Keeps a message apart from output on the same screen.
    fn start_a_line(&mut self) {
        if std::mem::take(&mut self.is_in_mid_line) && console::are_streams_merged() {
            console::write_rendered("\n");
        }
    }

    pub fn conclude(mut self, finish: &Finish, with_closing_output: bool) -> Result<Exit> {
        if with_closing_output {
            self.out.extend(self.machine.closing_output(finish));
        }
        self.flush()?;
        let (listing, step) = (self.program.listing.clone(), self.machine.point.step);
        let (fault, exit) = match finish {
            Finish::Ended => return Ok(Exit::Success),
            Finish::Fault(fault) => (fault.clone(), Exit::Failure),
            Finish::Endless(cycle) => (report::endless_loop(&listing, cycle), Exit::Failure),
            Finish::StepLimit => {
                let message = format!(
                    "stopped here after {}, the limit that --max-steps sets",
                    count(step, "step")
                );
                (
                    Fault::new(crate::source::codes::UNSORTED, message),
                    Exit::StepLimit,
                )
            }
        };
        self.start_a_line();
        let input = match &self.input_path {
            Some(path) => Replayed::File(path),
            None if self.input_start.len() > MAX_QUOTED_INPUT => {
                Replayed::File(Path::new("FILE-WITH-THE-SAME-INPUT"))
            }
            None => Replayed::Text(&self.input_start, self.machine.tape.input_has_ended()),
        };
        let command = report::reopening_command(&self.launch, input, step);
        let trouble = report::fault(&listing, &*self.machine.point.vm, &fault, console::look());
        console::write_rendered(&format!(
            "{trouble}\nto look at this step in the debugger:\n  {command}\n"
        ));
        Ok(exit)
    }
}
