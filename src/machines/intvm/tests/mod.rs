//! Tests of the engine, through the three machines that stand on it. In a program, `|` is a line break.

mod any_fault;
mod effects;
mod hints;
mod limits;

use crate::machines;
use crate::model::{Alerts, Program, Setup, Tape, Vm};
use crate::source::{File, Rejection};

fn load(machine: &str, bytes: impl Into<Vec<u8>>) -> Result<Program, Rejection> {
    let machine = machines::by_id(machine).expect("the machine exists");
    machines::load(machine, &File::new("program", bytes), None)
}

/// The machine after a number of steps.
fn after(machine: &str, text: &str, steps: u64) -> Box<dyn Vm> {
    let program = load(machine, text.replace('|', "\n")).expect("the program assembles");
    let booted = program.image.boot(&Setup::default());
    let mut vm = booted.expect("the program starts");
    let slice = vm.run(&mut Tape::default(), steps, &mut Alerts::default());
    assert_eq!(slice.steps, steps);
    vm
}

/// An eJVM program whose main has this code from line 3 on, and these further methods.
fn ejvm(main: &str, methods: &str) -> String {
    format!(".program P|.method main()|{main}|RETURN|.end-method|{methods}")
}
