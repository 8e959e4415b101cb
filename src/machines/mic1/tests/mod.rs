//! The Mic-1 by itself. What it shares with the other machines is tested with theirs.

mod assembler;
mod questions;
mod running;

use super::store::Store;
use crate::model::{Alerts, ExecutableOptions, Program, Setup, Stop, Tape, Vm};
use crate::source::{File, Rejection};
use crate::testing::{INTERPRETER, Launch, launch, on_microcode};

/// In the texts, `|` is a line break.
fn pair(microcode: &str, program: &str) -> Launch {
    let name = if program.starts_with(".method") {
        "p.j"
    } else {
        "p.jas"
    };
    on_microcode(
        microcode.replace('|', "\n"),
        File::new(name, program.replace('|', "\n")),
    )
}

/// The sample interpreter with one line changed, running a main program.
fn changed(old: &str, new: &str, main: &str) -> Launch {
    assert!(INTERPRETER.contains(old), "{old}");
    pair(
        &INTERPRETER.replacen(old, new, 1),
        &format!(".main|{main}|.end-main"),
    )
}

/// Lines that start at address 0, and may jump to `stop`.
fn exercise(lines: &str) -> String {
    format!(".label start 0x00|.label stop 0xFF|.default goto stop|start {lines}|stop goto stop")
}

fn load(text: &str) -> Result<Program, Rejection> {
    launch("mic1", text.replace('|', "\n")).load()
}

fn bytes_of(text: &str) -> Vec<u8> {
    let executable = load(text).unwrap().executable.unwrap();
    executable.to_bytes(ExecutableOptions::default())
}

fn store_of(text: &str) -> Store {
    Store::read(&File::new("store", bytes_of(text))).unwrap()
}

/// A run to its end.
struct Run {
    vm: Box<dyn Vm>,
    tape: Tape,
    cycles: u64,
    stop: Stop,
}

impl Run {
    fn of(launch: &Launch) -> Self {
        Self::of_machine(launch.boot(&launch.load().unwrap()).unwrap())
    }

    fn of_exercise(text: &str) -> Self {
        Self::of_machine(load(text).unwrap().image.boot(&Setup::default()).unwrap())
    }

    fn of_machine(mut vm: Box<dyn Vm>) -> Self {
        let mut tape = Tape::default();
        tape.feed(crate::testing::INPUT.as_bytes());
        tape.end_input();
        let slice = vm.run(&mut tape, 2_000_000, &mut Alerts::default());
        Self {
            vm,
            tape,
            cycles: slice.steps,
            stop: slice.stop,
        }
    }

    fn register(&self, name: &str) -> i64 {
        let registers = self.vm.registers();
        let register = registers.iter().find(|register| register.name == name);
        register.unwrap().value.as_integer().unwrap()
    }
}
