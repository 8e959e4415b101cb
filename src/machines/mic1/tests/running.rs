//! The rules of a cycle, and how runs end.

use proptest::prelude::*;

use super::{Run, changed, exercise, pair, store_of};
use crate::machines::mic1::codes::{DEFAULT_REACHED, NO_MICROCODE};
use crate::machines::mic1::op::{Op, Registers};
use crate::machines::mic1::register::Register;
use crate::model::{InstructionId, Setup, Stop};
use crate::source::{ErrorCode, codes};
use crate::testing::{
    INTERPRETER, any_jas_program, config, launch, naive_run, on_microcode, shown,
};

fn fault_code(run: &Run) -> Option<ErrorCode> {
    match &run.stop {
        Stop::Fault(fault) => Some(fault.code),
        _ => None,
    }
}

#[test]
fn a_read_lands_one_cycle_later_and_over_the_c_bus() {
    let run = Run::of_exercise(&exercise(
        "MAR = MDR = 1; wr|MDR = -1; rd|TOS = MDR = MDR - 1|OPC = MDR; goto stop",
    ));
    assert_eq!((run.register("TOS"), run.register("OPC")), (-2, 1));
    assert_eq!((run.cycles, run.stop), (4, Stop::Ended));
}

#[test]
fn every_setting_of_the_alu_does_what_its_gates_would() {
    const H: i32 = 0b0110;
    const B: i32 = -0b1100;
    for alu in 0..64_u8 {
        let mut store = store_of(&exercise("OPC = MDR; goto stop"));
        store.slots[0].word.alu = alu;
        let mut registers = Registers::default();
        registers[Register::H as usize] = H;
        registers[Register::Mdr as usize] = B;
        let line = |position: u8| -i32::from(alu >> position & 1);
        let a = (H & line(3)) ^ line(1);
        let b = B & line(2);
        let expected = [a & b, a | b, !b, a + b][usize::from(alu >> 4)] - line(0);
        let op = Op::decode(&store, 0, InstructionId::new(0));
        assert_eq!(op.compute(&registers), expected, "{alu:06b}");
    }
}

#[test]
fn in_aarhus_the_c_bus_wins_and_flags_follow_the_shifter() {
    let run = Run::of_exercise(
        "rd|mdr = 1|z = mdr >> 1; if (z) goto a; else goto b|a: tos = mdr|b: halt",
    );
    assert_eq!(run.vm.closing_output(None), b"return value: 1\n");
}

#[test]
fn in_mmv_flags_come_before_the_shifter() {
    let run = Run::of_exercise(&exercise(
        "H = 1 >> 1; if (Z) goto a; else goto b|a TOS = 1|b goto stop",
    ));
    assert_eq!(run.register("TOS"), 0);
}

#[test]
fn a_word_that_only_spins_ends_an_exercise_uncounted() {
    let run = Run::of_exercise(include_str!("../../../../samples/mic1/multiply.mal"));
    assert_eq!(run.register("TOS"), 42);
    assert_eq!((run.cycles, run.stop), (17, Stop::Ended));
}

#[test]
fn wide_works_in_one_word_and_in_two() {
    let main = ".var|x|.end-var|BIPUSH 64|WIDE|ISTORE x|WIDE|IINC x 1|WIDE|ILOAD x|OUT";
    let two_words = Run::of(&changed("", "", main));
    let one_word = Run::of(&changed(
        "fetch\n        goto (MBR OR",
        "fetch; goto (MBR OR",
        main,
    ));
    assert_eq!(two_words.tape.output(), b"A");
    assert_eq!(one_word.tape.output(), b"A");
    assert_eq!(one_word.cycles + 3, two_words.cycles);
}

#[test]
fn a_halt_is_a_fault_after_err_or_a_default_word() {
    assert_eq!(
        fault_code(&Run::of(&changed("", "", "ERR"))),
        Some(codes::PROGRAM_ERROR)
    );
    assert_eq!(
        fault_code(&Run::of(&changed("", "", "GC"))),
        Some(NO_MICROCODE)
    );
    let misspelt = changed("dup     goto push", "dup     goto Push", "BIPUSH 1|DUP");
    assert_eq!(fault_code(&Run::of(&misspelt)), Some(DEFAULT_REACHED));
}

#[test]
fn an_opcode_that_lands_in_other_code_faults_at_once() {
    let run = Run::of(&changed("", "", "BIPUSH 65|OUT|AIALOAD"));
    assert_eq!(run.tape.output(), b"A");
    assert_eq!(fault_code(&run), Some(NO_MICROCODE));
}

#[test]
fn a_return_from_main_ends_the_run_with_a_warning() {
    let run = Run::of(&changed("", "", "BIPUSH 65|IRETURN"));
    assert_eq!(run.stop, Stop::Ended);
    assert_eq!(run.tape.warnings()[0].cause.code, codes::BAD_JUMP);
    assert!(Run::of(&changed("", "", "NOP")).tape.warnings().is_empty());
}

#[test]
fn the_memory_and_the_patience_for_input_have_ends() {
    let far = exercise("H = 1 << 8|H = H << 8|MAR = H << 8; wr; goto stop");
    assert_eq!(
        fault_code(&Run::of_exercise(&far)),
        Some(codes::BAD_ADDRESS)
    );
    let polling = exercise("MAR = -1; rd; goto start");
    assert_eq!(
        fault_code(&Run::of_exercise(&polling)),
        Some(codes::INPUT_ENDED)
    );
}

#[test]
fn the_aarhus_tools_push_the_arguments_and_call_nothing() {
    let mut launch = pair(
        "mar = sp; rd|empty|tos = mdr + h|halt",
        ".method f|ireturn|.method main|.args 2|ireturn",
    );
    launch.setup.arguments = vec!["0x10".into()];
    assert_eq!(
        Run::of(&launch).vm.closing_output(None),
        b"return value: 17\n"
    );
}

proptest! {
    #![proptest_config(config(100))]

    #[test]
    fn the_sample_interpreter_does_what_jas_does(generated in any_jas_program()) {
        let by_jas = Run::of(&generated.0);
        prop_assume!(by_jas.stop == Stop::Ended && by_jas.cycles < 50_000);
        let by_microcode = Run::of(&on_microcode(INTERPRETER, generated.0.file));
        prop_assert_eq!(by_microcode.tape.output(), by_jas.tape.output());
        prop_assert_eq!(by_microcode.stop, Stop::Ended);
    }

    #[test]
    fn any_store_runs_and_can_be_shown(words in prop::collection::vec(any::<u8>(), 2560)) {
        let bytes = [&[0x12, 0x34, 0x56, 0x78], &words[..]].concat();
        let mut random = launch("mic1", bytes);
        random.interpreted = pair("", ".main|NOP|.end-main|.method f(a)|IRETURN|.end-method").interpreted;
        let vm = random.load().unwrap().image.boot(&Setup::default()).unwrap();
        for pair in naive_run(vm, 20).windows(2) {
            prop_assert!(!pair[0].vm.effect().sentence.is_empty());
            prop_assert!(shown(&*pair[1].vm).contains("MAR"));
            let wide = pair[1].vm.panel(0, 56);
            let names = (wide.row)(1).parts.into_iter().map(|part| part.text.len());
            prop_assert!(names.sum::<usize>() <= 56);
        }
    }
}
