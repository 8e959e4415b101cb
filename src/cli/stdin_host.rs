//! The host of `script` and `export`: it gives the program standard input as it asks for it.

use super::console;
use crate::files::HuntTimer;
use crate::model::{Incoming, Machine};
use crate::timeline::{Host, Progress};

pub struct StdinHost {
    /// Standard input may be taken up by commands.
    has_stdin: bool,
    /// Where the end of input would only be a fault, the program waits instead, for an `input` command.
    passes_on_the_end: bool,
    is_exhausted: bool,
    timer: HuntTimer,
}

impl StdinHost {
    pub fn new(has_stdin: bool, machine: &Machine) -> Self {
        Self {
            has_stdin,
            passes_on_the_end: machine.reads_end_of_input,
            is_exhausted: !has_stdin,
            timer: HuntTimer::default(),
        }
    }

    /// Whether it is known to have no more input.
    pub fn is_exhausted(&self) -> bool {
        self.is_exhausted
    }
}

impl Host for StdinHost {
    fn keep_going(&mut self, progress: Progress) -> bool {
        self.timer.allows(progress)
    }

    fn more_input(&mut self) -> Incoming<Vec<u8>> {
        if !self.has_stdin {
            return Incoming::Waiting;
        }
        match console::read_line() {
            Incoming::Ready(line) => Incoming::Ready(line),
            Incoming::Ended if self.passes_on_the_end => Incoming::Ended,
            Incoming::Ended | Incoming::Waiting => {
                self.is_exhausted = true;
                Incoming::Waiting
            }
        }
    }
}
