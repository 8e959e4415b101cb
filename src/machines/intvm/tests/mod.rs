//! Tests of the engine, through the three machines that stand on it. In a program, `|` is a line break.

mod any_fault;
mod editor;
mod effects;
mod hints;
mod limits;
mod runs;
mod usage;

use crate::machines;
use crate::model::{Alerts, Program, Setup, Tape, Vm};
use crate::source::{File, Rejection};

const MACHINES: [&str; 3] = ["ejvm", "ijvm", "jas"];

struct Sample {
    machine: &'static str,
    text: String,
}

/// The sample programs of the three machines.
fn samples() -> Vec<Sample> {
    let mut samples = Vec::new();
    for file in crate::testing::samples::all() {
        if let Ok(machine) = machines::detect(&file, None)
            && MACHINES.contains(&machine.id)
            && machine.extensions.contains(&file.extension().as_str())
        {
            let text = String::from_utf8(file.bytes).expect("a sample is text");
            samples.push(Sample {
                machine: machine.id,
                text,
            });
        }
    }
    assert!(samples.len() >= MACHINES.len());
    samples
}

/// A setup that the program starts with.
fn setup_for(program: &Program) -> Setup {
    let setups = (0..4).map(|count| Setup {
        arguments: vec!["3".into(); count],
        stack_size: None,
    });
    let mut fitting = setups.filter(|setup| program.image.boot(setup).is_ok());
    fitting.next().expect("main has few arguments")
}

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
