//! What the tests of several layers share.

mod programs;

use proptest::test_runner::{Config, RngSeed};

pub use programs::{INPUT, any_program};

use crate::debugger::{Command, Limits, Reply, Session};
pub use crate::debugger::{Launch, samples};
use crate::machines;
use crate::model::{Alerts, Setup, Stop, Tape, Vm};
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
    Launch {
        machine: machines::by_id(machine).unwrap(),
        file: File::new("program", bytes),
        spec: None,
        setup: Setup::default(),
    }
}

pub fn usual_limits() -> Limits {
    Limits {
        snapshots: Budget::of_mebibytes(DEFAULT_BUDGET_MIB),
        steps: None,
    }
}

pub fn command(session: &mut Session, line: &str) -> Reply {
    session
        .execute(Command::parse(line).unwrap(), &mut Unattended)
        .unwrap_or_else(|error| panic!("{line}: {error}"))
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
    let mut text = format!(
        "{:?} {:?} {:?}",
        vm.next_instruction(),
        vm.registers(),
        vm.top()
    );
    for index in (0..vm.depth()).rev().take(MOST) {
        let frame = vm.frame(crate::model::FrameId::new(index));
        let cells = frame
            .sections
            .iter()
            .flat_map(|section| section.cells.clone().take(MOST));
        text += &format!(
            "\n{} {:?}",
            frame.name,
            cells
                .map(|id| vm.cell(crate::model::FrameId::new(index), id))
                .collect::<Vec<_>>()
        );
    }
    for panel in (0..vm.panels().len()).map(|index| vm.panel(index, 30)) {
        text += &format!(
            "\n{:?}",
            (0..panel.rows)
                .take(MOST)
                .map(&panel.row)
                .collect::<Vec<_>>()
        );
    }
    text
}

/// Runs a program on [`INPUT`] to its fault, whose hint is then the one that the user gets.
/// In the text, `|` is a line break.
pub fn fault_of(machine: &str, text: &str) -> crate::model::Fault {
    let launch = launch(machine, text.replace('|', "\n"));
    let mut session = Session::new(launch, usual_limits()).unwrap();
    session.add_input(INPUT).unwrap();
    command(&mut session, "eof");
    command(&mut session, "continue");
    let crate::timeline::Status::Fault(fault) = session.timeline.status() else {
        panic!("no fault in {text}")
    };
    let mut fault = fault.clone();
    let vm = session.vm().duplicate();
    let hint = vm.hint(
        &fault,
        &mut crate::timeline::Recall::new(&mut session.timeline, &mut Unattended),
    );
    fault.hint = hint.or(fault.hint);
    fault
}
