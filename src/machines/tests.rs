//! Properties that every machine has.

use proptest::prelude::*;
use proptest::sample::Index;

use super::{MACHINES, detect, load};
use crate::check;
use crate::model::{Alerts, CellId, ExecutableOptions, Origin, Setup, Tape, Vm};
use crate::source::{File, Look, render_all};
use crate::testing::{INPUT, any_program, config, naive_run, shown};
use crate::testing::{Launch, samples};

fn boot(launch: &Launch) -> Box<dyn Vm> {
    launch.boot(&launch.load().unwrap()).unwrap()
}

fn stack_cells(vm: &dyn Vm) -> Vec<CellId> {
    (0..vm.depth())
        .flat_map(|frame| vm.frame(crate::model::FrameId::new(frame)).sections)
        .flat_map(|section| section.cells)
        .collect()
}

/// Does everything to a file that the product can. It passes if nothing panics.
pub fn exercise(machine: usize, bytes: &[u8], spec: Option<&[u8]>) {
    let (machine, file) = (
        MACHINES[machine % MACHINES.len()],
        File::new("program", bytes),
    );
    _ = detect(&file, None);
    let program = match load(
        machine,
        &file,
        spec.map(|spec| File::new("spec", spec)).as_ref(),
    ) {
        Ok(program) => program,
        Err(rejection) => {
            let text = render_all(&rejection.source, &rejection.diagnostics, Look::Plain);
            return assert!(
                text.contains("error") && !text.contains(|c: char| c.is_control() && c != '\n'),
                "{text:?}"
            );
        }
    };
    render_all(
        &program.listing.source,
        &check::warnings(&program),
        Look::Plain,
    );
    if let Some(executable) = &program.executable {
        _ = load(machine, &File::new("again", executable.disassemble()), None);
        _ = load(
            machine,
            &File::new(
                "again",
                executable.to_bytes(ExecutableOptions {
                    symbols: Some(true),
                }),
            ),
            None,
        );
    }
    let setups = [Vec::new(), vec!["3".into()]].map(|arguments| Setup {
        arguments,
        stack_size: None,
    });
    let Some(mut vm) = setups
        .iter()
        .find_map(|setup| program.image.boot(setup).ok())
    else {
        return;
    };
    let mut tape = Tape::default();
    tape.feed(INPUT.as_bytes());
    tape.end_input();
    for budget in [1; 60].into_iter().chain([2000, 1]) {
        if vm.size_in_bytes() > 1 << 20 {
            return;
        }
        let before = vm.duplicate();
        shown(&*before);
        if vm.run(&mut tape, budget, &mut Alerts::default()).steps == 0 {
            return;
        }
        before.effect();
    }
}

/// Splices, so that a mutant is near to a valid file and gets far into the loader.
fn mutated(mut bytes: Vec<u8>, edits: &[(Index, Index, u8, u8)]) -> Vec<u8> {
    const PIECES: &[&str] = &[
        "\n",
        " ",
        "-",
        "\"",
        "'",
        ":",
        "(",
        ",",
        "99999999999",
        "0x",
        "\u{1b}[2J",
        "é",
        "\u{a0}",
        "255",
        "-1",
        ".",
        "\t",
        "//",
        "\0",
    ];
    for (here, there, kind, byte) in edits {
        let (at, other) = (here.index(bytes.len() + 1), there.index(bytes.len() + 1));
        let stretch = |from: usize| from..bytes.len().min(from + usize::from(byte % 24));
        match kind % 5 {
            0 | 1 if at < bytes.len() => {
                bytes[at] = if kind % 5 == 0 {
                    *byte
                } else {
                    bytes[at].wrapping_add(byte % 5).wrapping_sub(2)
                }
            }
            2 => drop(bytes.drain(stretch(at))),
            3 => drop(bytes.splice(at..at, bytes[stretch(other)].to_vec())),
            _ => drop(bytes.splice(at..at, PIECES[usize::from(*byte) % PIECES.len()].bytes())),
        }
    }
    bytes
}

proptest! {
    #![proptest_config(config(150))]

    #[test]
    fn a_disassembly_assembles_to_the_same_code(program in any_program(), symbols: bool) {
        let launch = program.0;
        if let Some(executable) = launch.load().unwrap().executable {
            let bare = ExecutableOptions { symbols: Some(false) };
            let binary = Launch { file: File::new("binary", executable.to_bytes(ExecutableOptions { symbols: Some(symbols) })), ..launch.clone() };
            let text = binary.load().unwrap().executable.unwrap().disassemble();
            let again = Launch { file: File::new("text", text.clone()), ..launch.clone() }.load().unwrap().executable.unwrap();
            prop_assert_eq!(again.to_bytes(bare), executable.to_bytes(bare), "{}", text);

            let outputs = [&launch, &binary].map(|launch| naive_run(boot(launch), 500).into_iter().map(|state| state.output).collect::<Vec<_>>());
            prop_assert_eq!(&outputs[0], &outputs[1]);
        }
    }

    #[test]
    fn many_steps_at_once_are_as_many_single_steps(program in any_program(), budgets in prop::collection::vec(1..90_u64, 12)) {
        let states = naive_run(boot(&program.0), 1100);
        let (mut vm, mut tape, mut step) = (boot(&program.0), Tape::default(), 0);
        tape.feed(INPUT.as_bytes());
        tape.end_input();
        for budget in budgets {
            let steps = vm.run(&mut tape, budget, &mut Alerts::default()).steps as usize;
            prop_assert_eq!(steps, (budget as usize).min(states.len() - 1 - step));
            step += steps;
            prop_assert_eq!(shown(&*vm), shown(&*states[step].vm));
            prop_assert_eq!(tape.output(), &states[step].output);
        }
    }

    #[test]
    fn an_effect_tells_what_its_step_does(program in any_program()) {
        for pair in naive_run(boot(&program.0), 300).windows(2) {
            let (before, after) = (&*pair[0].vm, &*pair[1].vm);
            let effect = before.effect();
            prop_assert!(!effect.sentence.is_empty());
            for cell in stack_cells(after) {
                match effect.origin_of(cell) {
                    None => prop_assert_eq!(before.read(cell), after.read(cell), "{}", effect.sentence),
                    Some(Origin::Copied { from, .. }) => prop_assert_eq!(before.read(from), after.read(cell), "{}", effect.sentence),
                    Some(_) => {}
                }
            }
        }
    }

    #[test]
    fn check_finds_no_fault_with_balanced_code(program in any_program()) {
        let is_about_the_stack = |message: &str| ["underflow", "leaks", "paths meet", "past the end", "too few", "unreachable"].iter().any(|word| message.contains(word));
        let alarms: Vec<_> = check::warnings(&program.0.load().unwrap()).into_iter().filter(|warning| is_about_the_stack(&warning.message)).collect();
        prop_assert_eq!(alarms, []);
    }

    #[test]
    fn the_machine_is_told_from_content_alone(program in any_program()) {
        let executable = program.0.load().unwrap().executable.map(|executable| executable.to_bytes(ExecutableOptions::default()));
        for bytes in executable.into_iter().chain([program.0.file.bytes.clone()]) {
            prop_assert_eq!(detect(&File::new("out.txt", bytes), None).unwrap().id, program.0.machine.id);
        }
    }
}

proptest! {
    #![proptest_config(config(1500))]

    #[test]
    fn no_mutant_of_a_source_or_binary_panics(program in any_program(), as_binary: bool, edits in prop::collection::vec(any::<(Index, Index, u8, u8)>(), 1..4)) {
        let executable = program.0.load().unwrap().executable.filter(|_| as_binary);
        let bytes = executable.map_or(program.0.file.bytes, |executable| executable.to_bytes(ExecutableOptions { symbols: Some(edits[0].3 % 2 == 0) }));
        exercise(MACHINES.iter().position(|machine| machine.id == program.0.machine.id).unwrap(), &mutated(bytes, &edits), None);
    }

    #[test]
    fn no_machine_panics_on_a_mutant_of_any_sample(sample: Index, machine: usize, edits in prop::collection::vec(any::<(Index, Index, u8, u8)>(), 0..4)) {
        let table = mutated(b"0x10 bipush byte\n0x15 iload varnum\n0xAC ireturn\n0xB6 invokevirtual method\n0x99 ifeq label\n".into(), &edits);
        let bytes = mutated(sample.get(&samples::all()).bytes.clone(), &edits);
        exercise(machine, &bytes, Some(&*table).filter(|_| edits.len() == 1));
    }
}
