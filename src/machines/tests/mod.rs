//! Properties that every machine has.

mod effects;
mod mutants;

use proptest::prelude::*;

use super::{detect, load};
use crate::check;
use crate::model::{Alerts, ExecutableOptions, Machine, Program, Setup, Tape, Vm};
use crate::source::{File, codes};
use crate::testing::{
    INPUT, Launch, any_program, any_program_or_microcode, config, naive_run, shown,
};

fn load_bytes(machine: &Machine, bytes: impl Into<Vec<u8>>) -> Program {
    load(machine, &File::new("program", bytes), None).unwrap()
}

fn program_of(launch: &Launch) -> Program {
    launch.load().unwrap()
}

fn boot(program: &Program) -> Box<dyn Vm> {
    program.image.boot(&Setup::default()).unwrap()
}

fn tape_with_input() -> Tape {
    let mut tape = Tape::default();
    tape.feed(INPUT.as_bytes());
    tape.end_input();
    tape
}

/// The program in its machine's file format, if there is one.
fn executable_of(program: &Program, symbols: bool) -> Option<Vec<u8>> {
    let options = ExecutableOptions {
        symbols: Some(symbols),
    };
    Some(program.executable.as_ref()?.to_bytes(options))
}

/// What has been printed after each step.
fn outputs(program: &Program) -> Vec<Vec<u8>> {
    let states = naive_run(boot(program), 500);
    states.into_iter().map(|state| state.output).collect()
}

proptest! {
    #![proptest_config(config(150))]

    #[test]
    fn a_disassembly_assembles_to_the_same_code(generated in any_program(), symbols: bool) {
        let machine = generated.0.machine;
        let original = program_of(&generated.0);
        if let Some(bytes) = executable_of(&original, symbols) {
            let binary = load_bytes(machine, bytes);
            prop_assert_eq!(outputs(&binary), outputs(&original));

            let text = binary.executable.unwrap().disassemble();
            let again = executable_of(&load_bytes(machine, text.clone()), false);
            prop_assert_eq!(again, executable_of(&original, false), "{}", text);
        }
    }

    #[test]
    fn many_steps_at_once_are_as_many_single_steps(
        generated in any_program_or_microcode(),
        budgets in prop::collection::vec(1..90_usize, 12),
    ) {
        let program = program_of(&generated.0);
        let states = naive_run(boot(&program), 1100);
        let mut vm = boot(&program);
        let mut tape = tape_with_input();
        let mut step = 0;
        for budget in budgets {
            let steps_left = states.len() - 1 - step;
            let slice = vm.run(&mut tape, budget as u64, &mut Alerts::default());
            prop_assert_eq!(slice.steps as usize, budget.min(steps_left));
            step += slice.steps as usize;
            prop_assert_eq!(shown(&*vm), shown(&*states[step].vm));
            prop_assert_eq!(tape.output(), &states[step].output);
        }
    }

    #[test]
    fn check_finds_no_fault_with_balanced_code(generated in any_program()) {
        let about_flow = [
            codes::STACK_UNDERFLOW,
            codes::TOO_FEW_ARGUMENTS,
            codes::PAST_END,
            codes::BAD_RETURN,
            check::LEAKING_LOOP,
            check::UNEVEN_STACK,
            check::UNREACHABLE_CODE,
        ];
        for warning in check::warnings(&program_of(&generated.0)) {
            prop_assert!(!about_flow.contains(&warning.code), "{:?}", warning);
        }
    }

    #[test]
    fn the_machine_is_told_from_content_alone(generated in any_program()) {
        let launch = generated.0;
        let mut contents = vec![launch.file.bytes.clone()];
        if let Some(executable) = program_of(&launch).executable {
            contents.push(executable.to_bytes(ExecutableOptions::default()));
        }
        for bytes in contents {
            let detected = detect(&File::new("out.txt", bytes), None).unwrap();
            prop_assert_eq!(detected.id, launch.machine.id);
        }
    }
}

#[test]
fn a_bare_listing_is_jas_only_where_no_other_machine_runs_it() {
    let machine_of = |text: &str| detect(&File::new("a.txt", text), None).unwrap().id;
    assert_eq!(machine_of("nop\n"), "ewvm");
    assert_eq!(machine_of("iload x\nistore y\n"), "jas");
}
