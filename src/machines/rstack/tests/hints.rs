//! Hints that come from the run.

use proptest::prelude::*;

use super::states;
use crate::machines::rstack::faults::{BAD_COUNT, NO_FRAME_OPEN};
use crate::machines::rstack::op::Op;
use crate::model::{Alerts, Stop, Tape};
use crate::source::{ErrorCode, codes};
use crate::testing::{config, fault_of};

#[track_caller]
fn assert_hint(text: &str, code: ErrorCode, hint: &str) {
    let fault = fault_of("rstack", text);
    assert_eq!(fault.code, code);
    assert_eq!(fault.hint.as_deref(), Some(hint));
}

#[test]
fn a_popped_variable_names_who_stored_and_who_took_it() {
    assert_hint(
        "subr 0 main|decl a int|decl b int|pushi 5|popv b|popv a|printi 1|printv b|ret",
        codes::BAD_ADDRESS,
        "`b` was set by `popv b` on line 5, and then `popv a` on line 6 took it as an operand: \
         perhaps a push is missing",
    );
    assert_hint(
        "subr 0 main|decl a int|pushf 0.5|add|printv a|ret",
        codes::WRONG_TYPE,
        "`a` was set by `decl a int` on line 2, and then `add` on line 4 took it as an operand: \
         perhaps a push is missing",
    );
}

#[test]
fn of_two_losses_of_a_variable_the_first_is_named() {
    assert_hint(
        "subr 0 main|decl a int|decl b int|popv a|pushi 1|pushi 2|popv b|popv a|printv b|ret",
        codes::BAD_ADDRESS,
        "`b` was set by `decl b int` on line 3, and then `popv a` on line 4 took it as an operand: \
         perhaps a push is missing",
    );
}

#[test]
fn a_missing_operand_names_what_would_be_taken_for_it() {
    assert_hint(
        "subr 0 main|decl x int|popv x|ret",
        codes::BAD_ADDRESS,
        "this has too few operands, so it would take `x`: perhaps a push is missing",
    );
    assert_hint(
        "subr 0 main|add|ret",
        codes::STACK_UNDERFLOW,
        "this has too few operands, so it would take the return address: perhaps a push is missing",
    );
}

#[test]
fn callr_of_a_subroutine_with_no_result_names_its_ret() {
    assert_hint(
        "subr 0 main|decl r int|callr 0 r f|ret|subr 0 f|ret",
        codes::BAD_ADDRESS,
        "this has too few operands, so it would take `r`: \
         `ret` on line 6 gave `callr` no result, as only `retr` does",
    );
}

#[test]
fn a_wrong_offset_is_not_blamed_on_a_pop() {
    assert_hint(
        "subr 0 main|decl x int|peek x 1|ret",
        codes::BAD_ADDRESS,
        "slots count from 0, and `main` has 0 arguments and then 1 variable",
    );
}

#[test]
fn a_spoilt_return_address_is_traced() {
    assert_hint(
        "subr 0 main|popm 1|ret",
        codes::BAD_ADDRESS,
        "the return address was set by `subr 0 main` on line 1, and then `popm 1` on line 2 \
         took it as an operand: perhaps a push is missing",
    );
    assert_hint(
        "subr 0 main|pushi 100|add|ret",
        codes::BAD_JUMP,
        "`ret` on line 4 went to byte 116, and not back to its call: \
         the int 116 is 16 + 100, from `add` on line 3",
    );
    assert_hint(
        "subr 0 main|decl x int|pushi 44|popv x|poke -1 x|ret",
        NO_FRAME_OPEN,
        "`ret` on line 6 went to byte 44, and not back to its call: \
         the int 44 was stored by `poke -1 x` on line 5",
    );
}

#[test]
fn a_value_that_is_refused_is_traced() {
    assert_hint(
        "subr 0 main|decl n int|pushi 1|pushv n|div|ret",
        codes::DIVISION_BY_ZERO,
        "the int 0 is a copy of `n`, which had not been set since `decl n int` on line 2",
    );
    assert_hint(
        "subr 0 main|pushf 1|pushi 2|swp|jmpc l|lab l|ret",
        codes::WRONG_TYPE,
        "the float 1 was pushed by `pushf 1` on line 2",
    );
    assert_hint(
        ".bytecode|pushi 1|pushi 2|add|popm",
        BAD_COUNT,
        "the int 3 is 1 + 2, from `add` on line 4",
    );
}

#[test]
fn running_off_the_end_says_what_is_missing() {
    assert_hint(
        "subr 0 main|jmp end|ret|lab end",
        codes::PAST_END,
        "`main` came to its end without a `ret` or `retr`",
    );
    assert_hint(
        ".bytecode|pushi 1",
        codes::PAST_END,
        "no `halt` follows `pushi 1` on line 2",
    );
}

#[test]
fn an_empty_stack_names_the_last_cell_to_go() {
    assert_hint(
        ".bytecode|pushi 4|printi|printi",
        codes::STACK_UNDERFLOW,
        "the int 4 came from `pushi 4` on line 2, but `printi` on line 3 took it",
    );
}

/// Bytecode in a frame, with small numbers so that some offsets, counts and addresses are good.
fn any_bytecode() -> impl Strategy<Value = String> {
    let texts: Vec<String> = Op::all().map(Op::text).collect();
    let instruction = prop_oneof![
        (-2..5).prop_map(|number| format!("pushi {number}")),
        prop::sample::select(texts),
    ];
    let body = prop::collection::vec(instruction, 1..12);
    body.prop_map(|body| {
        format!(
            ".bytecode|pushi 16|pushi 17|pushi 1|call|halt|{}",
            body.join("|")
        )
    })
}

proptest! {
    #![proptest_config(config(400))]

    #[test]
    fn any_value_that_is_refused_has_a_history(text in any_bytecode()) {
        let mut last = states(&text).pop().unwrap().vm;
        let stop = last.run(&mut Tape::default(), 1, &mut Alerts::default()).stop;
        if let Stop::Fault(fault) = stop {
            let hint = fault_of("rstack", &text).hint;
            if matches!(fault.code, codes::WRONG_TYPE | codes::DIVISION_BY_ZERO | codes::BAD_JUMP) {
                prop_assert!(hint.is_some_and(|hint| hint.contains(" on line ")));
            }
        }
    }
}
