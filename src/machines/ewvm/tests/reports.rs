use super::{boot, load};
use crate::model::{Alerts, InstructionId, Stop, Tape, Usage, WatchedCell};

/// The indices of the instructions whose usage has some property.
fn instructions_that(text: &str, has: fn(&Usage, InstructionId) -> bool) -> Vec<usize> {
    let sites = load(text).unwrap().listing.sites.len();
    let mut usage = Usage::new(sites, 0);
    let mut alerts = Alerts {
        usage: Some(&mut usage),
        ..Alerts::default()
    };
    let slice = boot(text).run(&mut Tape::default(), 1_000, &mut alerts);
    assert_eq!(slice.stop, Stop::Ended);
    (0..sites)
        .filter(|&index| has(&usage, InstructionId::new(index)))
        .collect()
}

fn unread_stores(text: &str) -> Vec<usize> {
    instructions_that(text, |usage, id| {
        usage.of(id).stored.is_some() && !usage.of(id).is_store_read
    })
}

const NONE: [usize; 0] = [];

#[test]
fn a_store_is_unread_only_if_nothing_uses_its_value() {
    assert_eq!(
        unread_stores("pushn 1 pushi 1 storeg 0 pushi 2 storeg 0 pushg 0 writei"),
        [2]
    );
    assert_eq!(
        unread_stores("pushn 1 pushi 1 storeg 0 pushgp load 0 writei"),
        NONE
    );
    assert_eq!(unread_stores("pushn 1 pushi 1 storeg 0 writei"), NONE);
    assert_eq!(unread_stores("alloc 1 pushi 1 store 0"), NONE);
    assert_eq!(
        unread_stores(include_str!("../../../../samples/ewvm/power.vm")),
        NONE
    );
}

#[test]
fn a_stored_zero_is_how_compilers_declare_a_variable() {
    let text = "pushs \"\" storeg 0 pushi 0 storeg 1 pushg 1 writei";
    assert_eq!(unread_stores(text), NONE);
    assert_eq!(
        instructions_that(text, |usage, id| usage.of(id).loaded_unset.is_some()),
        NONE
    );
}

#[test]
fn a_reserved_cell_or_a_gap_has_no_value_yet() {
    let reads_unset =
        |text| instructions_that(text, |usage, id| usage.of(id).loaded_unset.is_some());
    assert_eq!(reads_unset("pushn 2 pushi 1 storeg 0 pushg 0 pushg 1"), [4]);
    assert_eq!(reads_unset("pushi 1 storeg 1 pushg 1 pushg 0"), [3]);
}

#[test]
fn only_a_quotient_wraps() {
    let text = "pushi 10000000000 pushi 2 mul pushi 2 div pushi 2 div";
    assert_eq!(
        instructions_that(text, |usage, id| usage.of(id).wrapped.is_some()),
        [4]
    );
}

#[test]
fn values_are_abandoned_only_where_nothing_explains_them() {
    let abandons = |text| instructions_that(text, |usage, id| usage.of(id).abandoned.is_some());
    assert_eq!(abandons("pushn 1 start pushi 2 stop"), [3]);
    assert_eq!(abandons("pushn 1 start stop"), NONE);
    assert_eq!(
        abandons("start pushi 1 pushn 2 pushgp load 2 writei stop"),
        NONE
    );
    assert_eq!(abandons("pushi 5 pushg 0 writei stop"), NONE);
    assert_eq!(
        abandons("pushi 5 pusha f call stop f: pushi 1 return"),
        NONE
    );
}

#[test]
fn a_watcher_may_let_whole_numbers_pass() {
    let cells = [WatchedCell {
        ignored: Some(0..=5),
        ..WatchedCell::new(1)
    }];
    let mut alerts = Alerts {
        cells: &cells,
        ..Alerts::default()
    };
    let mut vm = boot("pushi 1 storeg 1 pushi 5 storeg 1 pushf 0.5 storeg 1 nop");
    assert_eq!(vm.run(&mut Tape::default(), 100, &mut alerts).steps, 6);
}

/// What the first call returns, as a watcher of calls is told.
fn result_of(text: &str) -> Option<String> {
    let mut vm = boot(text);
    let mut alerts = Alerts {
        floor: 1,
        ..Alerts::default()
    };
    vm.run(&mut Tape::default(), 100, &mut alerts);
    let Stop::Paused(fired) = vm.run(&mut Tape::default(), 100, &mut alerts).stop else {
        panic!("no return in {text}");
    };
    Some(vm.read(fired.result?)?.to_string())
}

#[test]
fn a_result_is_found_under_fp_or_on_top() {
    let call = "pushi 0 pushi 3 pusha f call stop f: pushn 1";
    let result = |body| result_of(&format!("{call} {body} return"));
    assert_eq!(result("pushl -1 dup 1 mul storel -2").unwrap(), "9");
    assert_eq!(result("pushl -1 dup 1 mul storel -1 pop 1").unwrap(), "9");
    assert_eq!(result("pushl -1 dup 1 mul").unwrap(), "9");
    assert_eq!(result("pushl -1 writei"), None);
}
