use proptest::prelude::*;
use proptest::sample::select;

use super::Run;
use crate::machines::ewvm::codes;
use crate::model::Stop;
use crate::testing::{config, fault_of};

fn hint(text: &str) -> String {
    fault_of("ewvm", text).hint.unwrap_or_default()
}

#[track_caller]
fn assert_hint(text: &str, parts: &[&str]) {
    let hint = hint(text);
    for part in parts {
        assert!(
            hint.contains(part),
            "{text}\n  gives: {hint}\n  lacks: {part}"
        );
    }
}

#[test]
fn a_popped_variable_is_traced_to_its_store_and_its_taker() {
    let story = "gp[0] was stored on line 4, and taken off the stack by ADD on line 6";
    let popped = "start|pushi 0|pushi 8|storeg 0|pushi 1|add|writei";
    assert_hint(&format!("{popped}|pushg 0|writei"), &[story]);
    assert_hint(&format!("{popped}|pushs \"x\"|pushg 0|writei"), &[story]);
    assert_hint(
        &format!("{popped}|pushi 1|storeg 2|pushg 0|writei"),
        &[story],
    );
    assert_hint(
        "pushn 3|pop 3|pushg 2",
        &["gp[2] was reserved on line 1, and taken off the stack by POP on line 2"],
    );
}

#[test]
fn the_local_of_an_earlier_call_is_another_variable() {
    let text = "pusha f call|pusha g call|stop|f: pushi 1 storel 0 pop 1 return|g: pushl 0 writei";
    assert_hint(
        text,
        &["PUSHL on line 5 read fp[0], which lay past the top"],
    );
}

#[test]
fn an_argument_sought_above_fp_is_found_below_it() {
    let call = "pushi 0|storeg 0|start|pushi 4|pusha twice|call|stop|twice:";
    let story = ["Arguments lie at negative offsets, and fp[-1] held 4"];
    assert_hint(&format!("{call}|pushl 0|pushi 2|mul|return"), &story);
    assert_hint(&format!("{call}|pushl 1"), &story);
    assert_hint(&format!("{call}|pushi 1 storel 1|pushl 0 writei"), &story);
    assert!(!hint(&format!("{call}|pushl -1 pushl 5")).contains("Arguments"));
}

#[test]
fn a_read_below_the_stack_tells_whether_there_was_a_call() {
    assert_hint("nop|f: pushl -1 writei", &["no call was in progress"]);
    assert_hint("pusha f call|f: pushl -1 writei", &["too few arguments"]);
}

#[test]
fn an_unset_cell_is_traced_to_its_block_or_its_gap() {
    assert_hint(
        "alloc 2|load 1|writei",
        &["struct#0#1", "since ALLOC on line 1"],
    );
    assert_hint(
        "pushi 1|storeg 1|pushg 0|writei",
        &["read gp[0], a gap that STOREG on line 2 left"],
    );
}

#[test]
fn operands_in_the_wrong_order_are_named_with_their_pushes() {
    assert_hint(
        "pushi 0|storeg 0|start|pushi 6|pushgp|store 0",
        &[
            "6 from PUSHI on line 4 and then stack#0 from PUSHGP on line 5",
            "wrong way round",
        ],
    );
    assert_hint(
        "pushi 0|pushs \"a\"|charat",
        &["the string and then", "wrong way round"],
    );
    assert_hint("pushi 0|pushi 5|alloc 1|storen", &["wrong order"]);
}

#[test]
fn a_value_too_many_is_traced_to_its_dup() {
    let text = "alloc 2|start|pushg 0|pushi 1|pushs \"6\"|dup 1|atoi|storen";
    assert_hint(text, &["one value too many, from the DUP on line 6"]);
    assert_hint(
        "alloc 2|pushi 0|pushi 1|pushi 2|storen",
        &["one cell deeper"],
    );
}

#[test]
fn a_variable_that_is_taken_as_an_operand_is_named() {
    assert_hint(
        "pushs \"a\"|storeg 0|pushi 1|add",
        &["is the variable gp[0] itself, stored on line 2"],
    );
}

#[test]
fn atoi_is_suggested_only_for_what_was_read() {
    assert_hint("pushi 1|read|add", &["comes from READ on line 2", "ATOI"]);
    assert_eq!(
        hint("pushi 1|pushs \"a\"|add"),
        "string#0 \"a\" comes from PUSHS on line 2"
    );
}

#[test]
fn with_no_cause_to_show_the_hint_says_where_the_value_came_from() {
    assert_eq!(
        hint("pushn 1|start|pushi 2|pushi 2 sub|storeg 0|pushi 1|pushg 0|div"),
        "PUSHG on line 7 read 0 from gp[0]; it was stored there on line 5, and comes from SUB on line 4"
    );
    assert_hint(
        "alloc 2|pushi 1 pushi 1|add|loadn",
        &["2 comes from ADD on line 3"],
    );
    assert_hint("pushi 3|check 0, 2", &["3 comes from PUSHI on line 1"]);
}

#[test]
fn a_released_block_is_traced_to_its_release() {
    assert_hint("alloc 1|dup 1|free|load 0", &["FREE on line 3 released"]);
    assert_hint("alloc 1|popst|load 0", &["POPST on line 2 released"]);
}

#[test]
fn an_underflow_says_where_the_values_went() {
    assert_hint("pushi 5|writei|writei", &["WRITEI on line 2 took 5"]);
    assert_hint(
        "pushi 5|add",
        &["the one value there is 5, from PUSHI on line 1"],
    );
    assert_hint(
        "pushi 5|start|writei",
        &["nothing has been pushed since START"],
    );
    assert_hint(
        "pushi 5|pusha f call|f: writei",
        &["`f` has pushed nothing", "PUSHL -1"],
    );
    assert!(!hint("pusha f call|f: writei").contains("arguments"));

    let story = ["`f`, called on line 1, left no value"];
    assert_hint("pusha f call|writei|f: return", &story);
    assert_hint("pusha f call|writei|f: pushi 1 writei return", &story);
}

#[test]
fn one_huge_reservation_is_not_blamed_on_a_loop() {
    assert_hint("pushn 99999999", &["this one instruction"]);
}

/// Pieces that make a program likely to run for a while, and then to fault in any of the ways.
const PIECES: &str = "pushi 0|pushi 1|pushi 2|pushf 0.5|pushs \"1\"|pushn 2|pushgp|pushfp|alloc 2|\
    pushg 0|pushg 2|pushl 0|pushl -1|storeg 0|storeg 3|storel 1|storel -1|load 1|loadn|store 0|\
    storen|padd|dup 1|dup 2|copy 2|pop 1|popn|swap|add|div|equal|concat|charat|atoi|writei|writes|\
    allocn|free|popst|start|pusha f call|call|return|jz f|pushi -99999999999999999999";

fn pieces() -> impl Strategy<Value = String> {
    let piece = select(PIECES.split('|').collect::<Vec<_>>());
    prop::collection::vec(piece, 1..12).prop_map(|pieces| pieces.join("|"))
}

proptest! {
    #![proptest_config(config(400))]

    #[test]
    fn every_wrong_or_missing_operand_gets_a_hint(main in pieces(), function in pieces()) {
        let text = format!("pushn 2|pushgp|pushi 1|{main}|f: {function}");
        if let Stop::Fault(fault) = Run::for_steps(&text, 200).stop {
            let hint = hint(&text);
            let is_about_operand = [codes::WRONG_TYPE, codes::STACK_UNDERFLOW].contains(&fault.code);
            prop_assert!(!is_about_operand || !hint.is_empty(), "{}", fault.message);
        }
    }
}

#[test]
fn a_guess_is_left_out_where_the_run_speaks_against_it() {
    assert!(!hint("pushi 5 pusha f call|f: pushl -1 add").contains("arguments"));
    assert!(!hint("pushn 1|pushgp|padd").contains("wrong way round"));
    assert!(!hint("read atoi|atoi").contains("stay a string"));
    assert!(!hint("pushs \"x\"|pushi 1|writes").contains("WRITEI"));
}
