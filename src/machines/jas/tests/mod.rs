//! In the programs here, `|` is a line break.

mod habits;

use proptest::prelude::*;

use super::MACHINE;
use super::limits::MAX_OPERANDS;
use crate::model::{ExecutableOptions, Program};
use crate::source::{Diagnostic, ErrorCode, File, Rejection, codes};
use crate::testing::config;

fn load(text: &str) -> Result<Program, Rejection> {
    (MACHINE.load)(&File::new("program", text.replace('|', "\n")), None)
}

fn binary(text: &str) -> Vec<u8> {
    let executable = load(text).unwrap().executable.unwrap();
    executable.to_bytes(ExecutableOptions::default())
}

fn errors(text: &str) -> Vec<Diagnostic> {
    load(text).err().expect("it is rejected").diagnostics
}

fn error_codes(text: &str) -> Vec<ErrorCode> {
    errors(text).iter().map(|error| error.code).collect()
}

fn main_with(code: &str) -> String {
    format!(".main|{code}|.end-main")
}

#[test]
fn numbers_have_the_forms_of_all_three_assemblers() {
    let forms = "65~+65~6_5~0x41~0X4_1~#41~0101~0o101~0b1000001~'A'~'A~-191";
    for form in forms.split('~') {
        let bytes = binary(&main_with(&format!("BIPUSH {form} // a comment")));
        assert_eq!(bytes.last(), Some(&65), "{form}");
    }
    for form in ["08", "0x", "0b2", "1a", "'ab'", "'é'", "--1", "_"] {
        let found = error_codes(&main_with(&format!("BIPUSH {form}")));
        assert_eq!(found, [codes::BAD_NUMBER], "{form}");
    }
}

#[test]
fn a_string_may_hold_what_would_end_a_word() {
    let mut by_hand = String::new();
    for code in [b' ', b':', b'/', b'/', b'\n', b'"', b'A', b'A', b'A'] {
        by_hand += &format!("BIPUSH {code}|OUT|");
    }
    let printed = main_with(r#"here: #print " ://\n\"\x41\101\u0041""#);
    assert_eq!(binary(&printed), binary(&main_with(&by_hand)));
}

#[test]
fn a_name_may_look_like_anything() {
    let odd = ".main|.var|5|.end-var|.main: ILOAD 5|GOTO .main|end: .end-main";
    let plain = ".main|.var|x|.end-var|top: ILOAD x|GOTO top|.end-main";
    assert_eq!(binary(odd), binary(plain));
}

#[test]
fn blocks_are_read_on_after_a_mistake() {
    let unclosed = ".main|.var|x|.end-main|.method f|ILOAD y|.end-main";
    let found = error_codes(unclosed);
    assert_eq!(found.len(), 3);
    assert_eq!(found[0], codes::UNCLOSED_BLOCK);
    assert_eq!(found[2], codes::UNOPENED_BLOCK);

    let late = main_with("ILOAD x|.var|x|.end-var");
    assert_eq!(error_codes(&late), [codes::MISPLACED]);
}

/// Any text, with more of what the grammar looks for than chance would give.
fn any_text() -> impl Strategy<Value = String> {
    let pieces = "|.main|~|.method~|.var|~|.constant|~.end-main~.end-var~.end–method~.endmethod~|.f(a)~.~ ~ ~|~|~//~\
                  #~#print ~WIDE ~ILOAD ~BIPUSH ~LDC_W ~x~:~,~=~(~)~-~0~8~0x~_~'~\"~\\";
    let pieces: Vec<String> = pieces.split('~').map(String::from).collect();
    let piece = prop_oneof![9 => prop::sample::select(pieces), 1 => "[^\0]{0,3}"];
    prop::collection::vec(piece, 0..30).prop_map(|pieces| pieces.concat())
}

proptest! {
    #![proptest_config(config(1000))]

    /// The parser panics on a text that its grammar refuses, so it has to reach the last line.
    #[test]
    fn the_grammar_takes_any_text(text in any_text()) {
        let text = format!("{text}|.method last()|BIPUSH 1000|.end-method");
        prop_assert!(error_codes(&text).contains(&codes::OUT_OF_RANGE));
    }
}

#[test]
fn an_endless_line_is_one_error() {
    let line = format!("NOP{}", " a".repeat(MAX_OPERANDS + 1));
    assert_eq!(error_codes(&main_with(&line)), [codes::LIMIT_EXCEEDED]);
}

#[test]
fn a_text_may_be_as_long_as_a_book() {
    let print = format!("#print \"{}\"", "a".repeat(100_000));
    assert!(binary(&main_with(&print)).len() > 300_000);
}

#[test]
fn a_table_may_give_an_instruction_any_number_of_operands() {
    let operands = 2 * MAX_OPERANDS;
    let table = File::new("table", format!("1 LONG{}", " byte".repeat(operands)));
    let text = format!(".main\nLONG{}\n.end-main", " 0".repeat(operands));
    let program = (MACHINE.load)(&File::new("program", text), Some(&table)).unwrap();
    let first = program.listing.sites.iter().next().unwrap();
    assert_eq!(first.bytes.len(), 1 + operands);
}

#[test]
fn a_binary_may_declare_a_million_variables() {
    let methods: u8 = 16;
    let mut bytes = vec![0x1D, 0xEA, 0xDF, 0xAD, 0, 1, 0, 0, 0, 0, 0, 4 * methods];
    for method in 0..methods {
        bytes.extend([0, 0, 0, 1 + 5 * method]);
    }
    bytes.extend([0, 0, 0, 0, 0, 0, 0, 1 + 5 * methods, 0xFF]);
    for _ in 0..methods {
        bytes.extend([0, 1, 0xFF, 0xFF, 0xAC]);
    }
    let program = (MACHINE.load)(&File::new("program", bytes), None).unwrap();
    assert!(program.listing.source.line_count() > 1_000_000);
}

#[test]
fn a_stray_comma_is_one_error() {
    let programs = [
        main_with(".var|i|.end-var|IINC i, 1"),
        main_with(".var|i|.end-var|IINC i,1"),
        main_with(".var|i|.end-var|IINC i , 1"),
        main_with(".var|i, j|.end-var|ILOAD i|ILOAD j"),
        main_with("INVOKEVIRTUAL f") + "|.method f(a, b,)|ILOAD a|ILOAD b|.end-method",
    ];
    for program in programs {
        assert_eq!(error_codes(&program), [codes::SYNTAX], "{program}");
    }
}

fn hint_for(code: &str) -> String {
    let errors = errors(&main_with(code));
    assert_eq!(errors.len(), 1, "{code}");
    errors[0].hint.clone().unwrap()
}

#[test]
fn a_typo_is_not_taken_for_a_label() {
    assert!(hint_for("IFQE ERR|ERR: HALT").contains("`IFEQ`"));
    assert!(hint_for("GOTO done|done HALT").contains("`done:`"));
}

#[test]
fn only_a_push_is_sent_to_the_constant_pool() {
    assert!(hint_for("BIPUSH 1000").contains("LDC_W"));
    assert!(!hint_for(".var|i|.end-var|IINC i 1000").contains("LDC_W"));
    assert!(hint_for(".var|i|.end-var|BIPUSH i").contains("ILOAD"));
}

#[test]
fn symbols_bring_every_name_back() {
    let source = ".main|go€: HALT|.end-main|.method main()|IRETURN|.end-method|\
                  .method c#()|again#: GOTO again#|.end-method";
    let executable = load(source).unwrap().executable.unwrap();
    let bytes = executable.to_bytes(ExecutableOptions {
        symbols: Some(true),
    });
    let program = (MACHINE.load)(&File::new("program", bytes), None).unwrap();
    let text = &program.listing.source.text;
    for line in ["go€:", ".method main()", ".method c#()", "again#:"] {
        assert!(
            text.lines().any(|found| found == line),
            "{line} in {}",
            &**text
        );
    }
}
