use proptest::prelude::*;

use super::{Run, load};
use crate::machines::ewvm::syntax::Reader;
use crate::machines::ewvm::{codes, mnemonics};
use crate::source::{ErrorCode, Source};
use crate::testing::config;

fn listed(text: &str) -> Vec<String> {
    let listing = load(text).unwrap().listing;
    let sites = listing.sites.iter().filter(|site| !site.text.is_empty());
    sites.map(|site| site.text.to_owned()).collect()
}

fn error_codes(text: &str) -> Vec<ErrorCode> {
    let rejection = load(text).err().expect("the text is rejected");
    rejection
        .diagnostics
        .iter()
        .map(|error| error.code)
        .collect()
}

#[test]
fn the_grammar_and_the_table_agree_on_every_mnemonic() {
    for mnemonic in mnemonics::all() {
        let mut fitting = 0;
        for operand in ["", "1", "\"a\"", "a", "1, 2"] {
            let instruction = format!("{mnemonic} {operand}");
            let text = format!("a: {instruction}");
            if load(&text).is_ok() && listed(&text) == [instruction.trim_end()] {
                fitting += 1;
            }
        }
        assert_eq!(fitting, 1, "{mnemonic}");
    }
}

#[test]
fn white_space_is_optional_and_line_ends_mean_nothing() {
    assert_eq!(
        listed("pushi1dup1addstoreg 0while0:jz|WHILE0 // why|check-1 ,|+2pushf1e3nop"),
        [
            "PUSHI 1",
            "DUP 1",
            "ADD",
            "STOREG 0",
            "JZ WHILE0",
            "CHECK -1, +2",
            "PUSHF 1e3",
            "NOP"
        ]
    );
}

#[test]
fn a_run_of_letters_before_a_colon_is_one_label() {
    assert_eq!(listed("nop addsub: jump addsub"), ["NOP", "JUMP addsub"]);
}

#[test]
fn a_long_run_of_glued_instructions_is_read() {
    assert_eq!(listed(&"pushf1or".repeat(20_000)).len(), 40_000);
}

#[test]
fn the_last_of_two_labels_wins() {
    let text = "jump a|A: pushi 1 writei|a: pushi 2 writei";
    assert_eq!(load(text).unwrap().warnings[0].code, codes::DUPLICATE_NAME);
    assert_eq!(Run::of(text).output(), "2");
}

#[test]
fn each_faulty_line_gets_one_error_with_its_code() {
    let text = "my_loop: dup|dup dup|pushs 5|popcorn|pushi 1.5|; note|call f|jz end|pushs \"open";
    let expected = [
        codes::BAD_NAME,
        codes::BAD_OPERAND,
        codes::BAD_OPERAND,
        codes::UNKNOWN_INSTRUCTION,
        codes::BAD_NUMBER,
        codes::SYNTAX,
        codes::EXTRA_OPERAND,
        codes::UNKNOWN_LABEL,
        codes::BAD_STRING,
    ];
    assert_eq!(error_codes(text), expected);
    assert_eq!(error_codes("pop // one"), [codes::MISSING_OPERAND]);
}

#[test]
fn a_hint_offers_only_a_label_that_can_be_written() {
    let hint = |text| {
        let rejection = load(text).err().expect("the text is rejected");
        rejection.first_error().hint.clone().unwrap()
    };
    assert_eq!(
        hint("call f"),
        "to call it, write `PUSHA f`, and then `CALL`"
    );
    for (text, offered) in [
        ("call sum_to", "`PUSHA sumto`"),
        ("call add_one", "`PUSHA addone`"),
        ("call _", "`PUSHA name`"),
        ("my_loop pushi 1", "`myloop:`"),
    ] {
        let hint = hint(text);
        assert!(hint.contains(offered), "{hint}");
        assert!(hint.ends_with("with no underscore"), "{hint}");
    }
}

proptest! {
    #![proptest_config(config(500))]

    #[test]
    fn the_grammar_takes_any_text(
        text in "(pushi|pushs|pushf|jz|check|or|a|1|e|//|[-\":,. \n\u{a0}]|(?s:.)){0,30}"
    ) {
        let source = Source::new("test.vm", text.clone());
        for item in Reader::new(&source) {
            prop_assert!(item.is_ok());
        }
        if let Err(rejection) = load(&text) {
            prop_assert_ne!(rejection.first_error().code, codes::LIMIT_EXCEEDED);
        }
    }
}
