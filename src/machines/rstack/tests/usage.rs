//! What the interpreter reports of a run, and the calls that are known without one.

use super::load;
use crate::model::{Alerts, InstructionId, Setup, Tape, Usage};

/// The lines with an instruction whose usage is of some kind.
fn lines_where(text: &str, is_of_kind: fn(&Usage, InstructionId) -> bool) -> Vec<usize> {
    let program = load(text).unwrap();
    let listing = &program.listing;
    let mut usage = Usage::new(listing.sites.len(), 0);
    let mut alerts = Alerts {
        usage: Some(&mut usage),
        ..Alerts::default()
    };
    let mut vm = program.image.boot(&Setup::default()).unwrap();
    vm.run(&mut Tape::default(), 1000, &mut alerts);
    let found = listing.sites.ids().filter(|&id| is_of_kind(&usage, id));
    found.map(|id| listing.line_of(id).number()).collect()
}

#[test]
fn loads_and_stores_are_matched() {
    let text = "subr 0 main|decl a int|decl b int|printv a|pushi 1|popv a|peek b 0|ret";
    assert_eq!(
        lines_where(text, |usage, id| usage.of(id).loaded_unset.is_some()),
        [4]
    );
    assert_eq!(
        lines_where(text, |usage, id| usage.of(id).stored.is_some()),
        [6, 7]
    );
    assert_eq!(
        lines_where(text, |usage, id| usage.of(id).is_store_read),
        [6]
    );
}

#[test]
fn wrapping_is_reported_for_arithmetic_and_stores() {
    let text = "subr 0 main|decl s short|pushs 30000|pushs 30000|add|popv s\
                |pushi 70000|popv s|pushf 2.5|popv s|ret";
    assert_eq!(
        lines_where(text, |usage, id| usage.of(id).wrapped.is_some()),
        [5, 8]
    );
}

#[test]
fn only_a_return_that_clears_operands_abandons_them() {
    let text = "subr 0 main|decl r int|callr 1 r r f|pushi 1|ret|subr 1 f|decl x int|retr x";
    assert_eq!(
        lines_where(text, |usage, id| usage.of(id).abandoned.is_some()),
        [5]
    );
}

#[test]
fn calls_lead_to_their_subroutines() {
    let program = load("subr 0 main|call 0 f|ret|subr 0 f|ret").unwrap();
    let line = |instruction| program.listing.line_of(instruction).number();
    let calls = program.image.calls();
    let lines: Vec<_> = calls
        .iter()
        .map(|edge| [line(edge.call), line(edge.entry)])
        .collect();
    assert_eq!(lines, [[1, 2], [2, 5]]);
}
