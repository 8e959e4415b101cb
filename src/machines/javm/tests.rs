//! Tests of JAVM. In a program's text, `|` is a line break.

use std::rc::Rc;

use proptest::prelude::*;

use super::assemble::assemble;
use super::op::VariableId;
use super::syntax::{Instructions, mnemonics};
use super::tree::{Rotation, Side, Tree};
use super::vm::{STACK_VALUES, Space};
use crate::model::{
    Alerts, CellId, Effect, FrameId, InstructionId, Origin, Program, Setup, Tape, Usage,
};
use crate::source::{Rejection, Report, Source, codes};
use crate::testing::{config, fault_of, naive_run};

fn load(text: &str, space: Space) -> Result<Program, Rejection> {
    assemble(Source::new("program", text.replace('|', "\n")), space)
}

fn last_effect(text: &str) -> Effect {
    let program = load(text, Space::Tree).unwrap();
    let states = naive_run(program.image.boot(&Setup::default()).unwrap(), 200);
    states[states.len() - 2].vm.effect()
}

#[test]
fn the_grammar_has_every_mnemonic() {
    assert_eq!(mnemonics().count(), 33);
    for mnemonic in mnemonics() {
        let is_taken = |operand| load(&format!("{mnemonic}{operand}"), Space::Tree).is_ok();
        assert!(is_taken("") != is_taken("\t 4 "), "{mnemonic}");
    }
}

#[test]
fn each_mistake_has_its_code() {
    let cases = [
        ("iconst 2.7", codes::BAD_NUMBER),
        ("iconst 2147483648", codes::OUT_OF_RANGE),
        ("fconst inf", codes::BAD_NUMBER),
        ("iload a", codes::BAD_OPERAND),
        ("par 0", codes::UNKNOWN_INSTRUCTION),
    ];
    for (text, code) in cases {
        let rejection = load(text, Space::Array).err().unwrap();
        assert_eq!(rejection.first_error().code, code, "{text}");
    }
}

#[test]
fn an_index_keeps_its_value_however_it_is_written() {
    let text = "val +04|val 4|val -0|val -10|val 99999999999999999999";
    let program = load(text, Space::Array).unwrap();
    let vm = program.image.boot(&Setup::default()).unwrap();
    assert_eq!(
        vm.variable_names(FrameId::OUTERMOST),
        [
            "local[4]",
            "local[0]",
            "local[-10]",
            "local[99999999999999999999]"
        ]
    );
}

#[test]
fn a_float_that_becomes_infinity_is_warned_of() {
    let lints = load("fconst 1e39|fconst 1e38", Space::Tree).unwrap().lints;
    assert_eq!(
        lints.iter().map(|lint| lint.code).collect::<Vec<_>>(),
        [codes::OUT_OF_RANGE]
    );
}

#[test]
fn val_reads_its_variable() {
    let val = last_effect("iconst 1|istore a|val a");
    assert!(val.reads(STACK_VALUES as CellId));
}

#[test]
fn arithmetic_that_wraps_says_so() {
    let cases = [
        ("iconst 2147483647|iconst 1|iadd", Some(1 << 31)),
        ("iconst -2147483648|iconst -1|idiv", Some(1 << 31)),
        ("iconst -2147483648|ineg", Some(1 << 31)),
        ("iconst 2147483647|iconst 1|fadd", None),
        ("iconst 2|iconst 3|imul", None),
    ];
    for (text, exact) in cases {
        let effect = last_effect(text);
        let Some(Origin::Computed { unwrapped, .. }) = effect.origin_of(0) else {
            panic!("{text} computes nothing");
        };
        assert_eq!(unwrapped, exact, "{text}");
        assert_eq!(effect.sentence.contains("wraps"), exact.is_some(), "{text}");
    }
}

#[test]
fn a_numbered_variable_has_one_name_in_a_sentence() {
    assert_eq!(
        last_effect("iconst 1|istore 4|iconst 2|istore 2").sentence,
        "stores 2 in local[2], a new left child of local[4]; no rotation is needed"
    );
}

#[test]
fn a_hint_tells_the_history_of_the_value_at_fault() {
    let cases = [
        (
            "iconst 5|istore a|top",
            codes::STACK_UNDERFLOW,
            "the 5 from `iconst 5` on line 1 was taken by `istore a` on line 2",
        ),
        (
            "iconst 1|iconst 2|fadd|iconst 3|imul",
            codes::WRONG_TYPE,
            "3 has type float (1); it is 1 + 2, from `fadd` on line 3; `f2i` makes an int of it",
        ),
        (
            "iconst 1|istore a|fconst 2|fstore a|iload a",
            codes::WRONG_TYPE,
            "it was stored by `fstore a` on line 4",
        ),
        (
            "iconst 0|istore n|iconst 1|iload n|idiv",
            codes::DIVISION_BY_ZERO,
            "it is a copy of `n`, which got it from `istore n` on line 2",
        ),
        (
            &"iconst 9|".repeat(17),
            codes::STACK_OVERFLOW,
            "the lowest, 9, has been there since `iconst 9` on line 1",
        ),
    ];
    for (text, code, ending) in cases {
        let fault = fault_of("javm", text);
        assert_eq!(fault.code, code);
        let hint = fault.hint.unwrap();
        assert!(hint.ends_with(ending), "{hint}");
    }
}

#[test]
fn an_undefined_variable_is_called_a_slip_only_if_nothing_stores_it() {
    let cases = [
        (
            "sum1",
            "iload sum2|istore sum2",
            "`sum2` is first stored further down, on line 4",
        ),
        (
            "sum",
            "iload smu",
            "no line stores `smu`: did you mean `sum`?",
        ),
        ("10", "iload 12", "no line stores `local[12]`"),
        (
            "a,",
            "iload a",
            "no line stores `a`: a comma counts as part of a name",
        ),
    ];
    for (stored, rest, hint) in cases {
        let fault = fault_of("javm", &format!("iconst 1|istore {stored}|{rest}"));
        assert_eq!(fault.hint.as_deref(), Some(hint));
    }
}

#[test]
fn a_run_reports_its_wraps_and_which_stores_are_read() {
    let text = "iconst 2147483647|istore a|iload a|iconst 1|iadd|istore b";
    let program = load(text, Space::Tree).unwrap();
    let mut usage = Usage::new(program.listing.sites.len(), 0);
    let mut alerts = Alerts {
        usage: Some(&mut usage),
        ..Alerts::default()
    };
    let mut vm = program.image.boot(&Setup::default()).unwrap();
    vm.run(&mut Tape::default(), 100, &mut alerts);

    let on_line = |line: usize| usage.of(InstructionId::new(line - 1));
    assert_eq!(on_line(5).wrapped, Some(5));
    assert!(on_line(2).is_store_read);
    assert_eq!(on_line(6).stored, Some(6));
    assert!(!on_line(6).is_store_read);
}

#[test]
fn a_zigzag_takes_two_rotations() {
    let keys = ["m", "f", "t", "c", "i", "g"].map(Rc::<str>::from);
    let mut tree = Tree::default();
    let mut rotations = Vec::new();
    for _ in &keys {
        rotations.extend(tree.insert(&keys));
    }
    let double = Rotation {
        at: VariableId::new(0),
        tall_side: Side::Left,
        first_at: Some(VariableId::new(1)),
    };
    assert_eq!(rotations, [double]);

    let parent_key = |index| match tree.parent(VariableId::new(index)) {
        Some(parent) => &*keys[parent.index()],
        None => "null",
    };
    assert_eq!(
        [0, 1, 2, 3, 4, 5].map(parent_key),
        ["i", "i", "m", "f", "null", "f"]
    );
}

/// Mnemonics and pieces of operands, run together in any order.
fn any_text() -> impl Strategy<Value = String> {
    let mut words: Vec<String> = mnemonics().map(|word| format!("\n{word} ")).collect();
    let pieces = "\n|\n| | |\t|x|0|1|7|-|+|.|e|,|//|iconst |fconst ";
    words.extend(pieces.split('|').map(String::from));
    let piece = prop_oneof![
        9 => prop::sample::select(words),
        1 => prop::char::range('!', '\u{24f}').prop_map(String::from),
    ];
    prop::collection::vec(piece, 0..24).prop_map(|pieces| pieces.concat())
}

proptest! {
    #![proptest_config(config(1000))]

    #[test]
    fn every_line_of_any_text_is_an_instruction_or_an_error(text in any_text()) {
        let filled_lines = text.lines().filter(|line| !line.trim().is_empty()).count();
        let source = Source::new("program", text.replace('\u{85}', " "));
        let mut report = Report::default();
        let mut instructions = Instructions::of(&source);
        let mut good_lines = 0;
        while instructions.read(&mut report).is_some() {
            good_lines += 1;
        }
        let errors = report.into_diagnostics();
        prop_assert!(errors.iter().all(|error| error.code != codes::LIMIT_EXCEEDED));
        prop_assert_eq!(good_lines + errors.len(), filled_lines);
    }
}
