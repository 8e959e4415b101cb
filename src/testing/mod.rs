//! What the tests of several rooms share.

mod programs;

use proptest::test_runner::{Config, RngSeed};

pub use self::programs::{INPUT, any_jas_program, any_program, any_program_or_microcode};
pub use crate::classroom::samples;
use crate::commands::{Answer, Command, Debugger};
use crate::machines;
use crate::model::{Alerts, Fault, FrameId, Stop, Tape, Vm};
pub use crate::session::Launch;
use crate::session::{Limits, Session};
use crate::source::File;
use crate::timeline::{Budget, DEFAULT_BUDGET_MIB, Unattended};

/// Seeded. `PROPTEST_CASES` and `PROPTEST_RNG_SEED` make a longer or another search.
pub fn config(cases: u32) -> Config {
    let is_set = |name: &str| std::env::var_os(name).is_some();
    let mut config = Config {
        failure_persistence: None,
        max_shrink_iters: 300,
        ..Config::default()
    };
    if !is_set("PROPTEST_CASES") {
        config.cases = cases;
    }
    if !is_set("PROPTEST_RNG_SEED") {
        config.rng_seed = RngSeed::Fixed(1);
    }
    config
}

pub fn launch(machine: &str, bytes: impl Into<Vec<u8>>) -> Launch {
    Launch::new(
        machines::by_id(machine).unwrap(),
        File::new("program", bytes),
    )
}

/// The sample microcode that has every standard IJVM instruction.
pub const INTERPRETER: &str = include_str!("../../samples/mic1/ijvm.mal");

/// A program, and the microcode that is to run it.
pub fn on_microcode(microcode: impl Into<Vec<u8>>, program: File) -> Launch {
    Launch {
        interpreted: Some(program),
        ..launch("mic1", microcode)
    }
}

pub fn usual_limits() -> Limits {
    Limits {
        snapshots: Budget::of_mebibytes(DEFAULT_BUDGET_MIB),
        steps: None,
    }
}

/// In the text, `|` is a line break.
pub fn debugger(machine: &str, text: &str) -> Debugger {
    let launch = launch(machine, text.replace('|', "\n"));
    Debugger::new(Session::new(launch, usual_limits()).unwrap())
}

/// Carries out a command that must work.
pub fn command(debugger: &mut Debugger, line: &str) -> Answer {
    let answer =
        Command::parse(line).and_then(|command| debugger.execute(command, &mut Unattended));
    answer.unwrap_or_else(|error| panic!("{line}: {error}"))
}

/// Gives a program [`INPUT`] as its whole input.
pub fn give_input(debugger: &mut Debugger) {
    debugger
        .execute(Command::Input(INPUT.into()), &mut Unattended)
        .unwrap();
    command(debugger, "eof");
}

/// Runs a program on [`INPUT`] to its fault, whose hint is then the one that the user gets.
/// In the text, `|` is a line break.
pub fn fault_of(machine: &str, text: &str) -> Fault {
    let mut debugger = debugger(machine, text);
    give_input(&mut debugger);
    command(&mut debugger, "continue");
    let fault = debugger.fault().cloned();
    fault.unwrap_or_else(|| panic!("no fault in {text}"))
}

pub struct NaiveState {
    pub vm: Box<dyn Vm>,
    pub output: Vec<u8>,
    pub input_read: usize,
}

/// A copy of the machine after every single step, on [`INPUT`].
pub fn naive_run(mut vm: Box<dyn Vm>, max_steps: usize) -> Vec<NaiveState> {
    let mut tape = Tape::default();
    tape.feed(INPUT.as_bytes());
    tape.end_input();
    let mut states = Vec::new();
    loop {
        states.push(NaiveState {
            vm: vm.duplicate(),
            output: tape.output().into(),
            input_read: tape.cursor.input,
        });
        if states.len() > max_steps {
            return states;
        }
        let slice = vm.run(&mut tape, 1, &mut Alerts::default());
        if slice.steps == 0 {
            let last = states.last().unwrap();
            assert!(!matches!(slice.stop, Stop::Paused(_)));
            assert_eq!(tape.output(), last.output, "a fault printed something");
            assert_eq!(shown(&*vm), shown(&*last.vm), "a fault changed something");
            return states;
        }
    }
}

/// Everything that the screen could show of a machine, as text.
pub fn shown(vm: &dyn Vm) -> String {
    const MOST: usize = 60;
    let next = vm.next_instruction();
    let mut text = format!("{next:?} {:?} {:?}", vm.registers(), vm.top());
    for id in (0..vm.depth()).rev().take(MOST).map(FrameId::new) {
        let frame = vm.frame(id);
        text += &format!("\n{}", frame.name);
        for section in &frame.sections {
            for cell in section.cells.clone().take(MOST) {
                text += &format!(" {:?}", vm.cell(id, cell));
            }
        }
    }
    for index in 0..vm.panels().len() {
        let panel = vm.panel(index, 30);
        for row in (0..panel.rows).take(MOST) {
            text += &format!("\n{:?}", (panel.row)(row));
        }
    }
    text
}
