//! In these tests' programs, `|` is a line break.

mod editing;
mod effects;
mod hints;
mod reports;
mod running;
mod syntax;
mod views;
mod warnings;

use super::MACHINE;
use crate::machines;
use crate::model::{Alerts, Program, Setup, Stop, Tape, Vm};
use crate::source::{ErrorCode, File, Rejection};

const MAX_STEPS: u64 = 1_000_000;

fn load(text: &str) -> Result<Program, Rejection> {
    let file = File::new("test.vm", text.replace('|', "\n"));
    machines::load(&MACHINE, &file, None)
}

fn boot(text: &str) -> Box<dyn Vm> {
    load(text).unwrap().image.boot(&Setup::default()).unwrap()
}

/// A machine that has run, and what came of it.
struct Run {
    vm: Box<dyn Vm>,
    tape: Tape,
    stop: Stop,
}

impl Run {
    fn of(text: &str) -> Self {
        Self::for_steps(text, MAX_STEPS)
    }

    fn for_steps(text: &str, steps: u64) -> Self {
        let mut vm = boot(text);
        let mut tape = Tape::default();
        tape.feed("7\n".repeat(10).as_bytes());
        tape.end_input();
        let stop = vm.run(&mut tape, steps, &mut Alerts::default()).stop;
        Self { vm, tape, stop }
    }

    fn output(&self) -> &str {
        assert_eq!(self.stop, Stop::Ended);
        str::from_utf8(self.tape.output()).unwrap()
    }

    fn warnings(&self) -> Vec<ErrorCode> {
        let warnings = self.tape.warnings().iter();
        warnings.map(|warning| warning.cause.code).collect()
    }
}
