//! Going back in runs whose states are large enough to be paged and journaled.

use crate::commands::Debugger;
use crate::model::{Alerts, Tape, Vm};
use crate::session::{Limits, Session};
use crate::testing::{command, launch};
use crate::timeline::Budget;

const STEPS: u64 = 60_000;

/// Many snapshots, as in a far longer run.
const DENSE: Budget = Budget {
    bytes: 4 << 20,
    spacing: 1000,
    steps_per_byte: 0,
};

/// Writes all over a deep stack.
const SCATTERING: &str = "pushn 30000|pushi 0|start|l: pushgp|pushg 30000|pushi 7919|mul|pushi 30000|mod|\
                pushg 30000|storen|pushg 30000|pushi 1|add|storeg 30000|jump l";

fn debugger(machine: &str, text: &str) -> Debugger {
    let limits = Limits {
        snapshots: DENSE,
        steps: None,
    };
    Debugger::new(Session::new(launch(machine, text.replace('|', "\n")), limits).unwrap())
}

/// With what a program can't see of its frames.
fn assert_same(found: &dyn Vm, expected: &dyn Vm, step: u64) {
    assert!(found.same_as(expected), "at step {step}");
    for index in (0..found.depth()).step_by(97) {
        let frame = found.frame_numbered(index);
        assert_eq!(found.frame_serial(frame), expected.frame_serial(frame));
    }
}

/// Goes to and fro, and compares each state with that of a run that only went forward.
fn assert_any_step_is_right(machine: &str, text: &str) {
    let mut debugger = debugger(machine, text);
    let mut steps = vec![STEPS];
    for turn in 1..5 {
        let step = turn * 37_081 % STEPS;
        steps.extend([step, step - 1, step - 2, step - 700, step - 701, step + 900]);
    }

    let mut sorted = steps.clone();
    sorted.sort();
    let mut vm = debugger.session().vm().duplicate();
    let mut tape = Tape::default();
    let mut expected = Vec::new();
    for (from, to) in [0].iter().chain(&sorted).zip(&sorted) {
        let slice = vm.run(&mut tape, to - from, &mut Alerts::default());
        assert_eq!(slice.steps, to - from);
        expected.push(vm.duplicate());
    }
    assert!(vm.size_in_bytes() > 300_000, "the state is small");

    for step in steps {
        command(&mut debugger, &format!("goto {step}"));
        let position = sorted.binary_search(&step).unwrap();
        assert_same(debugger.session().vm(), &*expected[position], step);
        assert!(debugger.session().timeline().snapshots().bytes() <= DENSE.bytes);
    }
}

/// Asks questions near the end, and then compares a state with that of a run that only went forward.
#[test]
fn questions_leave_a_deep_stack_as_it_was() {
    let mut debugger = debugger("ewvm", SCATTERING);
    let start = debugger.session().vm().duplicate();
    for question in [
        "why gp[7919]",
        "reverse-when top > 9",
        "history gp[30000]",
        "why gp[30000]",
    ] {
        command(&mut debugger, "goto 9500");
        command(&mut debugger, question);
        command(&mut debugger, "back");
        let step = debugger.session().step();
        let mut expected = start.duplicate();
        expected.run(&mut Tape::default(), step, &mut Alerts::default());
        assert_same(debugger.session().vm(), &*expected, step);
    }
}

#[test]
fn writes_all_over_a_deep_stack_are_undone() {
    assert_any_step_is_right("ewvm", SCATTERING);
}

#[test]
fn a_recursion_that_rises_and_falls_is_undone() {
    let jas = ".constant|deep 2500|.end-constant|.main|l: BIPUSH 0|LDC_W deep|INVOKEVIRTUAL f|GOTO l|.end-main|\
               .method f(n)|.var|VARIABLES|.end-var|ILOAD n|IFEQ end|\
               BIPUSH 0|ILOAD n|BIPUSH 1|ISUB|INVOKEVIRTUAL f|IINC n 1|end: ILOAD n|IRETURN|.end-method";
    let variables: Vec<String> = (0..40).map(|number| format!("v{number}")).collect();
    assert_any_step_is_right("jas", &jas.replace("VARIABLES", &variables.join("|")));

    let ewvm = "pushn 20000|start|l: pushi 2500|pusha f|call|jump l|\
                f: pushl -1|jz end|pushl -1|pushi 1|sub|pusha f|call|storeg 5|end: return";
    assert_any_step_is_right("ewvm", ewvm);
}

#[test]
fn a_runaway_recursion_is_undone() {
    let text = "subr 0 main|call 0 f|ret|subr 0 f|decl a int|decl b int|call 0 f|ret";
    assert_any_step_is_right("rstack", text);
}

#[test]
fn a_heap_of_large_and_small_blocks_is_undone() {
    let text = "alloc 30000|pushi 0|start|l: pushg 0|pushg 1|pushi 7919|mul|pushi 30000|mod|pushg 1|storen|alloc 2|pushg 1|store 1|\
                alloc 3|free|alloc 1|pop 1|popst|pushg 1|pushi 1|add|storeg 1|jump l";
    assert_any_step_is_right("ewvm", text);
}

#[test]
fn snapshots_are_charged_only_for_what_changed() {
    for reserve in ["alloc 100000", "pushn 100000"] {
        let text = format!("pushi 0|{reserve}|start|l: pushg 0|pushi 1|add|storeg 0|jump l");
        let mut debugger = debugger("ewvm", &text);
        command(&mut debugger, "goto 10000");
        // Whole copies would fill the budget with two.
        assert!(debugger.session().timeline().snapshots().count() >= 10);
    }
}

#[test]
fn a_run_that_rewrites_its_whole_heap_keeps_one_copy_behind_it() {
    let text = ".constant|size 200000|.end-constant|.main|.var|a|i|.end-var|LDC_W size|NEWARRAY|ISTORE a|\
                lap: LDC_W size|ISTORE i|l: IINC i -100|ILOAD i|IFLT lap|\
                ILOAD i|ILOAD i|ILOAD a|IASTORE|GOTO l|.end-main";
    let mut debugger = crate::testing::debugger("jas", text);
    command(&mut debugger, "goto 2000000");
    let machine = debugger.session().vm().size_in_bytes();
    let kept = debugger.session().timeline().snapshots().bytes();
    assert!(
        (machine / 2..machine * 3 / 2).contains(&kept),
        "{kept} of {machine}"
    );
}
