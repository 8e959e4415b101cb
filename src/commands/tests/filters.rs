//! Conditions that the interpreter decides by itself: the run hardly pauses, and stops in the right place.

use crate::commands::Answer;
use crate::model::filter::{Filter, Test};
use crate::model::{Alerts, Stop, Tape};
use crate::session::{Binding, Expression, StopReason};
use crate::testing::{command, debugger, naive_run};

const TREE: &str = ".method main|bipush 0|bipush 6|invokevirtual tree|ireturn|\
                    .method tree|.args 2|iload 1|ifeq leaf|iinc 1, -1|bipush 0|iload 1|invokevirtual tree|\
                    bipush 0|iload 1|invokevirtual tree|leaf: iload 1|ireturn";

const EWVM_CALLS: &str = "pushi 0|start|l: pushg 0|pusha f|call|pop 1|pushg 0|pushi 1|add|dup 1|storeg 0|\
                          pushi 50|equal|jz l|stop|f: pushl -1|pushf 0.5|fadd|pop 1|return";

const ARRAY: &str = ".main|.var|a|i|.end-var|BIPUSH 9|NEWARRAY|ISTORE a|\
                     l: ILOAD i|DUP|ILOAD a|IASTORE|IINC i 1|ILOAD i|BIPUSH 9|ISUB|IFLT l|HALT|.end-main";

/// Makes a list of four blocks. `gp[0]` is the newest, and `gp[1]` stays the first.
const LIST: &str = "alloc 1|dup 1|pushi 0|start|l: pushg 2|pushi 1|add|alloc 1|dup 1|pushg 0|store 0|\
                    storeg 0|storeg 2|pushg 2|pushi 3|equal|jz l|stop";

/// Counts `y` and then `x` up in tenths, which no float is exactly.
const TENTHS: &str = "subr 0 main|decl x float|decl y float|lab l|pushv y|pushf 0.1|add|popv y|\
                      pushv y|popv x|pushv x|pushf 0.65|cmplt|jmpc l|ret";

/// How often a whole run pauses for a condition, other than to have it compiled for a method.
fn pauses(machine: &str, program: &str, condition: &str) -> usize {
    let debugger = debugger(machine, program);
    let session = debugger.session();
    let condition = Expression::parse(condition).unwrap();
    let mut vm = session.vm().duplicate();
    let mut tape = Tape::default();
    let mut filter = Filter::default();
    let mut pauses = 0;
    loop {
        let mut alerts = Alerts {
            filter: Some(&filter),
            ..Alerts::default()
        };
        match vm.run(&mut tape, 100_000, &mut alerts).stop {
            Stop::Paused(_) if filter.lacks_test() => {
                let scope = session.names().innermost_scope(&*vm);
                let formula = condition.compile(scope, Binding::RunningFrame).unwrap();
                filter.supply(Test::of(formula));
            }
            Stop::Paused(_) => pauses += 1,
            stop => {
                assert_eq!(stop, Stop::Ended);
                return pauses;
            }
        }
    }
}

/// Where a command leads from step 0. On its first pass a short run pauses at every step, which
/// would hide a miss.
fn step_found(machine: &str, program: &str, line: &str) -> u64 {
    let mut debugger = debugger(machine, program);
    command(&mut debugger, "continue");
    command(&mut debugger, "goto 0");
    command(&mut debugger, line);
    debugger.session().step()
}

#[test]
fn a_condition_that_never_holds_never_pauses() {
    for condition in [
        "arg1 == -7",
        "top < 0 or depth > 9",
        "SP == 5000",
        "LV + arg1 == 5000",
        "arg1 == 6 and depth == 4",
        "PC == 1 and arg1 > 0",
        "arg1 + depth == 9",
        "top - arg1 > 9",
        "arg1 == 0xFFFFFFF9",
        "top > 6 and top < 9",
        "top + SP == -7",
    ] {
        assert_eq!(pauses("ijvm", TREE, condition), 0, "{condition}");
    }
    for condition in [
        "fp[-1] > gp[0]",
        "top == -1",
        "SP > 9",
        "gp[0] == 0.5",
        "top == 0.25",
        "gp[gp[0] - 1] == -1",
        "struct#0#0 == 0",
        "SP - GP > 9",
    ] {
        assert_eq!(pauses("ewvm", EWVM_CALLS, condition), 0, "{condition}");
    }
    for condition in ["a[i] > i", "a[a[i]] > i", "a[i + i] > 9", "array#0#3 == 4"] {
        assert_eq!(pauses("jas", ARRAY, condition), 0, "{condition}");
    }
    assert_eq!(pauses("ewvm", LIST, "gp[0] == gp[1] and gp[2] == 2"), 0);
    assert_eq!(pauses("rstack", TENTHS, "x > y and y > 0"), 0);
    assert!(pauses("ijvm", TREE, "arg1 == 6") > 0);
}

#[test]
fn an_element_is_followed_as_its_index_changes() {
    let mut debugger = debugger("jas", ARRAY);
    command(&mut debugger, "when a[i] == 5");
    assert_eq!(debugger.session().step(), 3 + 5 * 9 + 4);
}

/// Searches from every step in both directions, and compares with a list of all the states.
fn assert_every_search_is_right(machine: &str, program: &str, text: &str) {
    let mut debugger = debugger(machine, program);
    let condition = Expression::parse(text).unwrap();
    let session = debugger.session();
    let mut holding = Vec::new();
    let states = naive_run(session.vm().duplicate(), 1000);
    for (step, state) in (0..).zip(&states) {
        if condition.holds(session.names().innermost_scope(&*state.vm)) {
            holding.push(step);
        }
    }
    assert!(!holding.is_empty(), "{text} never holds");

    let last = states.len() as u64 - 1;
    command(&mut debugger, "continue");
    for start in (0..last).step_by(3) {
        command(&mut debugger, &format!("goto {start}"));
        command(&mut debugger, &format!("when {text}"));
        let next = holding.iter().copied().find(|&step| step > start);
        assert_eq!(
            debugger.session().step(),
            next.unwrap_or(last),
            "{text} after {start}"
        );

        if let Some(previous) = holding.iter().copied().rfind(|&step| step < start) {
            command(&mut debugger, &format!("goto {start}"));
            command(&mut debugger, &format!("reverse-when {text}"));
            assert_eq!(debugger.session().step(), previous, "{text} before {start}");
        }
    }
}

#[test]
fn searches_for_elements_agree_with_a_list_of_all_states() {
    for condition in [
        "a[3] == 3",
        "a[i - 1] + a[2] == 7",
        "a[i] > a[i + 1]",
        "a[a[2] + 1] == 3",
        "a[8 - i] == 4",
        "top == a[i - 1] + 1",
        "a[i + i] == 0 and i > 1",
        "a[top - 1] == 2",
        "top[1] == 1",
    ] {
        assert_every_search_is_right("jas", ARRAY, condition);
    }
    let block = "alloc 6|pushi 0|start|l: pushg 0|pushg 1|pushg 1|pushf 0.5|fmul|storen|\
                 pushg 1|pushi 1|add|dup 1|storeg 1|pushi 6|equal|jz l|stop";
    for condition in [
        "gp[0][4] == 2",
        "gp[0][gp[1]] == 1.5",
        "gp[0][gp[1] - 1] + gp[1] == 4",
        "top - gp[0][2] == 3",
        "not top < 9",
        "top != 0 and gp[1] == 2",
        "top == 1.5",
        "top > 1.2 and top < 2.6",
        "3 - top >= 2.5 and top != 0",
        "gp[gp[1]] == 1",
        "fp[gp[1] - 2] == 0.5",
        "gp[0][gp[0][1] + gp[0][1]] == 0.5",
        "top == gp[0]",
    ] {
        assert_every_search_is_right("ewvm", block, condition);
    }
}

#[test]
fn searches_for_addresses_and_floats_agree_with_a_list_of_all_states() {
    for condition in [
        "gp[0] == gp[1]",
        "gp[0] != gp[1]",
        "gp[0][0] == gp[1]",
        "gp[0][0][0] == gp[1]",
    ] {
        assert_every_search_is_right("ewvm", LIST, condition);
    }
    for condition in [
        "x == 0.3",
        "x + y > 0.6",
        "x <= 0.2 and y > 0.2",
        "top == 0.4",
    ] {
        assert_every_search_is_right("rstack", TENTHS, condition);
    }
}

#[test]
fn searches_in_a_recursion_agree_with_a_list_of_all_states() {
    let tree = TREE.replace("bipush 6", "bipush 3");
    for condition in [
        "arg1 + depth == 4",
        "arg1 == 0 or depth == 3",
        "top < arg1",
        "top == 1 and SP > 20",
        "SP == 30 or top == 2",
        "top == 3 or SP == 31 or SP == 36",
        "PC == 24 and arg1 == 1",
        "PC == 28 and top == 0",
        "top > 0 and top <= 2",
        "top + SP == 31",
    ] {
        assert_every_search_is_right("ijvm", &tree, condition);
    }
}

#[test]
fn a_real_passes_a_bound_between_two_whole_numbers() {
    let mut debugger = debugger("ewvm", EWVM_CALLS);
    command(&mut debugger, "when top > 2.2 and top < 2.7");
    assert_eq!(debugger.session().step(), 2 + 2 * 17 + 6);
}

#[test]
fn start_moves_the_cells_that_fp_names() {
    let mut debugger = debugger("ewvm", "nop|nop|pushi 7|nop|start|nop|stop");
    command(&mut debugger, "when fp[-1] == 7");
    assert_eq!(debugger.session().step(), 5);
}

#[test]
fn a_search_backward_sees_where_start_moved_the_cells() {
    let mut debugger = debugger("ewvm", "pushi 7|nop|start|nop|nop|nop|stop");
    command(&mut debugger, "goto 6");
    command(&mut debugger, "reverse-when fp[0] == 7");
    assert_eq!(debugger.session().step(), 2);
}

#[test]
fn a_watchpoints_condition_follows_the_cells_that_start_moved() {
    let mut debugger = debugger("ewvm", "pushi 0|start|pushi 5|pushi 1|storeg 0|nop|stop");
    command(&mut debugger, "goto 1");
    command(&mut debugger, "watch gp[0] if fp[0] == 5");
    command(&mut debugger, "continue");
    assert_eq!(debugger.session().step(), 5);
}

#[test]
fn a_swap_of_the_return_address_moves_the_slots() {
    let program = ".bytecode|pushi 0|pushi 1|pushi 21|pushi 2|call|\
                   pushi 0|popm|swp|pushi 7|pushi 8|halt";
    let mut debugger = debugger("rstack", program);
    // On its first pass a short run pauses at every step, which would hide a miss.
    command(&mut debugger, "continue");
    command(&mut debugger, "goto 5");
    command(&mut debugger, "when arg0 == 7");
    assert_eq!(debugger.session().step(), 9);
}

#[test]
fn a_block_that_is_made_again_gives_its_elements_back() {
    let program = "alloc 1|popst|nop|alloc 1|pushi 7|store 0|nop|stop";
    assert_eq!(step_found("ewvm", program, "when gp[0][0] == 7"), 6);
}

#[test]
fn a_name_follows_a_block_that_is_made_again_in_another_place() {
    let program = "alloc 1|alloc 1|nop|popst|popst|alloc 5|alloc 1|pushi 7|store 0|nop|stop";
    let mut debugger = debugger("ewvm", program);
    command(&mut debugger, "continue");
    command(&mut debugger, "goto 2");
    command(&mut debugger, "when struct#1#0 == 7");
    assert_eq!(debugger.session().step(), 9);
}

/// The two values that a watchpoint shows, which is set at a step and met by `continue`.
fn change_seen(machine: &str, program: &str, step: u64, watch: &str) -> [String; 2] {
    let mut debugger = debugger(machine, program);
    command(&mut debugger, "continue");
    command(&mut debugger, &format!("goto {step}"));
    command(&mut debugger, watch);
    let Answer::Moved(moved) = command(&mut debugger, "continue") else {
        panic!("`continue` is a move");
    };
    let StopReason::Watchpoint { old, new, .. } = moved.reason else {
        panic!("{:?}", moved.reason);
    };
    [old, new].map(|value| value.unwrap().to_string())
}

#[test]
fn a_watchpoint_knows_the_old_value_of_any_kind_after_writes_that_passed() {
    let seen = change_seen("ewvm", LIST, 4, "watch gp[0] if gp[2] == 2");
    assert_eq!(seen, ["struct#2#0", "struct#3#0"]);
    let halves = "pushi 0|start|l: pushg 0|pushf 0.25|fadd|storeg 0|pushg 0|pushi 2|fsup|jz l|stop";
    let seen = change_seen("ewvm", halves, 2, "watch gp[0] if gp[0] > 1.6");
    assert_eq!(seen, ["1.5", "1.75"]);
    let seen = change_seen("rstack", TENTHS, 6, "watch x if x > 0.35");
    assert_eq!(seen, ["0.3", "0.4"]);
}

#[test]
fn a_watchpoint_sees_a_value_come_back_after_a_write_that_passed() {
    let program =
        "pushi 5|pushi 0|start|pushi 6|storeg 0|pushi 1|storeg 1|pushi 5|storeg 0|nop|stop";
    let seen = change_seen("ewvm", program, 3, "watch gp[0] if gp[1] == 1");
    assert_eq!(seen, ["6", "5"]);
}

#[test]
fn a_float_that_is_stored_again_is_no_change_but_one_that_gets_a_sign_is() {
    let program = "subr 0 main|decl x float|pushf 0.0|popv x|pushf 0.0|popv x|\
                   pushf 0.0|pushf -1.0|mul|popv x|ret";
    assert_eq!(change_seen("rstack", program, 5, "watch x"), ["0", "-0"]);
    let program = "pushf 0.5|start|pushf 0.5|storeg 0|pushf 1.5|storeg 0|nop|stop";
    assert_eq!(
        change_seen("ewvm", program, 2, "watch gp[0]"),
        ["0.5", "1.5"]
    );
}

#[test]
fn an_or_that_is_used_as_a_number_needs_no_value_on_its_right() {
    let program = ".main|.var|a|.end-var|NOP|BIPUSH 1|ISTORE a|NOP|BIPUSH 0|INVOKEVIRTUAL f|HALT|.end-main|\
                   .method f()|.var|b|.end-var|BIPUSH 0|IRETURN|.end-method";
    assert_eq!(step_found("jas", program, "when (a or b) == 1"), 3);
}

#[test]
fn code_that_runs_on_into_a_subroutine_has_its_names() {
    let program = "subr 0 main|decl a int|pushi 7|popv a|subr 0 next|decl b int|ret";
    assert_eq!(step_found("rstack", program, "when b == 7"), 8);
}

#[test]
fn a_return_finds_a_variable_that_its_callee_wrote() {
    let program = "pushi 0|start|pushi 1|pusha f|call|pusha g|call|nop|stop|\
                   f: return|g: pushi 7|storel -1|return";
    assert_eq!(
        step_found("ewvm", program, "when fp[0] == 7 and depth == 1"),
        11
    );
}

#[test]
fn a_return_finds_an_element_that_its_callee_wrote() {
    let program = ".main|.var|a|.end-var|BIPUSH 1|NEWARRAY|ISTORE a|BIPUSH 0|INVOKEVIRTUAL idle|\
                   ILOAD a|INVOKEVIRTUAL set|NOP|HALT|.end-main|\
                   .method idle()|BIPUSH 0|IRETURN|.end-method|\
                   .method set(b)|BIPUSH 7|BIPUSH 0|ILOAD b|IASTORE|BIPUSH 0|IRETURN|.end-method";
    assert_eq!(step_found("jas", program, "when a[0] == 7"), 15);
}

#[test]
fn a_write_of_a_huge_whole_number_is_not_passed_over() {
    let program = "pushi 0|start|nop|pushi 8000000000000000|storeg 0|nop|stop";
    assert_eq!(
        step_found("ewvm", program, "when gp[0] == 8000000000000000"),
        5
    );
}

#[test]
fn hex_is_read_on_a_machine_whose_words_have_64_bits() {
    let mut debugger = debugger("ewvm", "pushi -1|pushi 4294967295|pushi 0|nop|stop");
    command(&mut debugger, "when top == 0xFFFFFFFF");
    assert_eq!(debugger.session().step(), 2);
    command(&mut debugger, "when top == 0x0");
    assert_eq!(debugger.session().step(), 3);
}
