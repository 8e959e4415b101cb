//! In the programs here, `|` is a line break.

use proptest::prelude::*;

use super::MACHINE;
use crate::model::{ExecutableOptions, Program};
use crate::source::{Diagnostic, File, Rejection, codes};
use crate::testing::config;

fn load(text: &str) -> Result<Program, Rejection> {
    (MACHINE.load)(&File::new("program", text.replace('|', "\n")), None)
}

fn bytecode(text: &str) -> String {
    let executable = load(text).unwrap().executable.unwrap();
    String::from_utf8(executable.to_bytes(ExecutableOptions::default())).unwrap()
}

fn errors(text: &str) -> Vec<Diagnostic> {
    load(text).err().expect("it is rejected").diagnostics
}

fn error_codes(text: &str) -> Vec<crate::source::ErrorCode> {
    errors(text).iter().map(|error| error.code).collect()
}

fn value_of(expression: &str) -> i32 {
    let text = bytecode(&format!(".method main .define two = 2 ldc_w {expression}"));
    let last_word = text.lines().last().unwrap();
    u32::from_str_radix(last_word, 16).unwrap() as i32
}

#[test]
fn expressions_go_from_left_to_right_and_a_minus_binds_tightest() {
    assert_eq!(value_of("10 - 3 - 2"), 5);
    assert_eq!(value_of("10 - (3 - two)"), 9);
    assert_eq!(value_of("-3 + 1"), -2);
    assert_eq!(value_of("--010 // eight|+ 0X10"), 24);
    assert_eq!(value_of("-(2147483648)"), i32::MIN);
}

#[test]
fn a_line_of_very_many_brackets_is_read() {
    assert_eq!(value_of(&format!("0{}", "-(1)".repeat(20_000))), -20_000);
}

#[test]
fn a_line_break_is_a_blank() {
    assert_eq!(
        bytecode(".Method|MAIN .locals1 top:iinc|1|,|-1 dup goto(top)"),
        bytecode(".method main|.locals 1|top:|iinc 1, -1|dup|goto top")
    );
}

#[test]
fn a_definition_is_wrong_only_if_it_is_used() {
    assert!(load(".method main|.define a = 08|.define b = b|nop").is_ok());
    let used = ".method main|.define a = 08|bipush a";
    assert_eq!(error_codes(used), [codes::BAD_NUMBER]);
}

#[test]
fn a_missing_operand_leaves_the_next_instruction_alone() {
    let found = error_codes(".method main|iload|bipush 200");
    assert_eq!(found, [codes::MISSING_OPERAND, codes::OUT_OF_RANGE]);
}

#[test]
fn deep_nesting_is_one_error_even_on_a_small_stack() {
    let check = || {
        let nested = |depth: usize| format!("{}7{}", "(".repeat(depth), ")".repeat(depth));
        assert_eq!(value_of(&nested(200)), 7);
        assert_eq!(value_of(&format!("{}7", "-".repeat(200))), 7);

        let mut chain = String::from(".method main|.define a0 = 1|");
        for link in 1..600 {
            chain += &format!(".define a{link} = a{}|", link - 1);
        }
        assert!(load(&format!("{chain}bipush a499")).is_ok());
        let found = error_codes(&format!("{chain}bipush a599"));
        assert_eq!(found, [codes::LIMIT_EXCEEDED]);

        for operand in [
            nested(201),
            nested(100_000),
            "-".repeat(9_000),
            "-(".repeat(9_000),
        ] {
            let found = error_codes(&format!(".method main|bipush {operand}|ireturn"));
            assert_eq!(found, [codes::LIMIT_EXCEEDED]);
        }
    };
    let thread = std::thread::Builder::new().stack_size(1 << 20).spawn(check);
    thread.unwrap().join().unwrap();
}

/// Any text, with more of what the grammars look for than chance would give.
fn any_text(pieces: &'static str) -> impl Strategy<Value = String> {
    let pieces: Vec<String> = pieces.split('~').map(String::from).collect();
    let piece = prop_oneof![9 => prop::sample::select(pieces), 1 => ".{0,3}"];
    prop::collection::vec(piece, 0..30).prop_map(|pieces| pieces.concat())
}

/// A grammar that refuses a text makes its parser panic, or report pest's limit.
fn assert_is_read(outcome: Result<Program, Rejection>) {
    if let Err(rejection) = outcome {
        assert!(rejection.diagnostics.iter().any(Diagnostic::is_error));
        for diagnostic in &rejection.diagnostics {
            assert_ne!(diagnostic.code, codes::LIMIT_EXCEEDED);
        }
    }
}

proptest! {
    #![proptest_config(config(1000))]

    #[test]
    fn the_grammar_takes_any_text(text in any_text(
        ".method main ~.method~.args~.locals~.define ~.main~.~ ~ ~|~//~bipush ~iinc ~goto ~dup ~x~:~,~=~(~)~+~-~0~8~0x~'"
    )) {
        assert_is_read(load(&text));
    }

    #[test]
    fn the_grammar_of_bytecode_takes_any_text(text in any_text(
        "method area: 4 bytes ~constant pool: 1 words ~00 01 00 00 ~0~1~ff~0x~+~ ~|~main"
    )) {
        assert_is_read(load(&format!("main index: 0 {text}")));
    }

    #[test]
    fn the_grammar_of_tables_takes_any_text(text in any_text(
        "0x10~0~8~-~256~ ~ ~,~\n~#~//~nop~byte~label"
    )) {
        let program = File::new("program", ".method main done:");
        assert_is_read((MACHINE.load)(&program, Some(&File::new("table", text))));
    }
}

#[test]
fn one_mistake_is_one_error() {
    let mistakes = [
        ".define a = 'a'|bipush a",
        ".define a, 1|bipush a",
        ".define a = 1,|bipush a",
        "bipush 1,|ireturn",
        "again nop|goto again",
        "again : nop|goto again",
    ];
    for code in mistakes {
        assert_eq!(errors(&format!(".method main|{code}")).len(), 1, "{code}");
    }
}

#[test]
fn hints_fit_the_operand() {
    let hint = |code: &str| errors(&format!(".method main|{code}")).remove(0).hint;
    assert!(hint("ldc_w 0xfffffffe").unwrap().contains("-2"));
    assert_eq!(hint("ldc_w 3000000000"), None);
    assert!(hint("\x1b[32mnop").unwrap().contains("colour"));
    assert!(hint("iinc 1, 200").unwrap().contains("iadd"));
    assert!(hint("iinc 1 -1").unwrap().contains("subtraction"));
    assert!(!hint("iinc 1 1").unwrap().contains("subtraction"));
}

#[test]
fn bytecode_that_fills_the_memory_loads_but_does_not_start() {
    let words = 640 * 1024 / 4;
    let pool = "0 ".repeat(words);
    let text =
        format!("main index: 0|method area: 4 bytes|0 1 0 0|constant pool: {words} words|{pool}");
    let booted = load(&text).unwrap().image.boot(&Default::default());
    assert_eq!(booted.err().unwrap().code, codes::LIMIT_EXCEEDED);
}

#[test]
fn an_expression_may_be_of_any_length() {
    assert_eq!(value_of(&format!("7{}", " + 0".repeat(20_000))), 7);
}
