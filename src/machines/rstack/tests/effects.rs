//! What instructions say of themselves.

use super::states;
use crate::model::{Effect, Origin};

/// The effect of the step with this many before it.
fn effect(text: &str, step: usize) -> Effect {
    states(text)[step].vm.effect()
}

#[test]
fn peek_reads_its_source_and_not_its_destination() {
    let peek = effect("subr 0 main|decl a int|decl b int|peek a 1|ret", 8);
    assert!(peek.reads(2) && !peek.reads(1));
    assert!(peek.writes(1));
}

#[test]
fn halt_reads_the_stack_that_it_prints() {
    let halt = effect(".bytecode|pushi 1|pushi 2|halt", 2);
    assert!(halt.reads(0) && halt.reads(1));
}

/// The effect of the last step before the `halt`.
fn last_effect(bytecode: &str) -> Effect {
    let text = format!(".bytecode|{bytecode}|halt");
    effect(&text, states(&text).len() - 3)
}

fn unwrapped(effect: &Effect, cell: u64) -> Option<i64> {
    match effect.origin_of(cell) {
        Some(Origin::Computed { unwrapped, .. }) => unwrapped,
        other => panic!("{other:?} is not computed"),
    }
}

#[test]
fn arithmetic_that_wraps_says_so() {
    let cases = [
        ("pushs 30000|pushs 30000|add", Some(60_000)),
        ("pushs -32768|pushs -1|div", Some(32_768)),
        ("pushc 1|pushc 2|sub", Some(-1)),
        ("pushi 65536|pushi 65536|mul", Some(1 << 32)),
        ("pushs 30000|pushi 30000|add", None),
    ];
    for (text, exact) in cases {
        let effect = last_effect(text);
        assert_eq!(unwrapped(&effect, 0), exact, "{text}");
        assert_eq!(effect.sentence.contains("wraps"), exact.is_some(), "{text}");
    }
}

#[test]
fn a_store_into_a_short_can_wrap() {
    let store = effect("subr 0 main|decl s short|pushi 70000|popv s|ret", 7);
    assert_eq!(unwrapped(&store, 1), Some(70_000));
    assert_eq!(
        store.sentence,
        "stores 70000 in s, which was 0, but it wraps round to the short 4464"
    );
}

#[test]
fn sentences_name_their_values() {
    let popm = last_effect("pushi 7|pushf 0.5|pushi 2|popm");
    assert_eq!(
        popm.sentence,
        "takes the count 2, and throws 7 and 0.5 away"
    );

    let text = "subr 0 main|decl n int|call 1 n f|ret|subr 1 f|decl x int|peek x -2|ret";
    assert_eq!(
        effect(text, 10).sentence,
        "calls f with 0, and pushes 2 on the fpstack"
    );
    assert_eq!(
        effect(text, 14).sentence,
        "copies the caller's n, which is 0, to x"
    );
}
