//! What instructions say of themselves.

use super::states;
use crate::model::Effect;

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
