//! What the grammar takes, and what is said of the rest.

use proptest::prelude::*;

use super::{errors, load};
use crate::machines::rstack;
use crate::machines::rstack::code::{MAX_INSTRUCTIONS, check_size};
use crate::machines::rstack::compile::ARGUMENT_COUNT;
use crate::machines::rstack::op::Op;
use crate::machines::rstack::syntax::{self, Rule, StatementKind};
use crate::model::ExecutableOptions;
use crate::source::{File, Report, Source, Span, codes};
use crate::testing::config;

fn bytes(text: &str) -> Vec<u8> {
    let executable = load(text).unwrap().executable.unwrap();
    executable.to_bytes(ExecutableOptions::default())
}

#[test]
fn literals_have_all_their_spellings() {
    let cases = [
        ("pushi +7i", "pushi 7"),
        ("pushs -56s", "pushs -56"),
        ("pushf .5f", "pushf 0.5"),
        ("pushf 2.", "pushf 2"),
        ("pushf 1E+3", "pushf 1000"),
        ("printc ' '", "pushc 32|printc"),
        ("printc '", "pushc 39|printc"),
        ("printc ,", "pushc 44|printc"),
        ("printc /", "pushc 47|printc"),
        ("printc 'é'", "pushc 233|printc"),
    ];
    for (statement, bytecode) in cases {
        let compiled = bytes(&format!("subr 0 main|{statement}"));
        let assembled = bytes(&format!(".bytecode|{bytecode}"));
        assert_eq!(compiled[17..], assembled, "{statement}");
    }
}

#[test]
fn bytecode_takes_every_mnemonic_and_ignores_addresses() {
    for op in Op::all() {
        let mut expected = Vec::new();
        op.encode(&mut expected);
        assert_eq!(
            bytes(&format!("// c|.bytecode| 17: {}", op.text())),
            expected
        );
    }
    assert_eq!(bytes(".bytecode|end:|byte 1 2c|byte"), [1, 2]);
}

#[test]
fn each_mistake_has_its_code() {
    let cases = [
        ("pushi 1.5", codes::BAD_NUMBER),
        ("pushs 32768", codes::OUT_OF_RANGE),
        ("pushi 99999999999999999999", codes::OUT_OF_RANGE),
        ("printc ab", codes::BAD_NUMBER),
        ("printc ' 'x", codes::EXTRA_OPERAND),
        ("lab 1st", codes::BAD_NAME),
        ("decl int i", codes::BAD_OPERAND),
        ("goto end", codes::UNKNOWN_INSTRUCTION),
        ("add // sum", codes::MISPLACED),
        ("call 1 main", ARGUMENT_COUNT),
    ];
    for (line, code) in cases {
        assert_eq!(
            errors(&format!("subr 0 main|{line}|ret")),
            [(2, code)],
            "{line}"
        );
    }
    assert_eq!(errors("subr 0 f|ret"), [(1, codes::BAD_MAIN)]);
}

#[test]
fn a_stray_comma_is_one_error_and_hides_no_other() {
    let text = "subr 0, main|decl x, int|call 2 x, x f|add,|pushf 2,5|ret|subr 2 f|,|ret";
    let comma = codes::SYNTAX;
    let expected = [
        (1, comma),
        (2, comma),
        (3, comma),
        (4, comma),
        (5, codes::BAD_NUMBER),
        (8, comma),
    ];
    assert_eq!(errors(text), expected);
    assert_eq!(errors(".bytecode|byte 1, 2|halt"), [(2, comma)]);
}

#[test]
fn a_malformed_definition_causes_no_errors_at_its_uses() {
    let text = "subr 0 main|decl x|lab a b|call 1 x f|jmp a|subr f|ret";
    let lines: Vec<usize> = errors(text).iter().map(|&(line, _)| line).collect();
    assert_eq!(lines, [2, 3, 6]);
}

#[test]
fn a_float_that_becomes_infinity_is_warned_of() {
    let lints = load("subr 0 main|printf 1e39|printf 1e38|ret")
        .unwrap()
        .lints;
    assert_eq!(
        lints.iter().map(|lint| lint.code).collect::<Vec<_>>(),
        [codes::OUT_OF_RANGE]
    );
    assert!(
        load(".bytecode|byte 71 0 0 128 127|halt")
            .unwrap()
            .lints
            .is_empty()
    );
}

#[test]
fn a_program_over_the_limit_is_refused() {
    let load_halts = |amount| rstack::load(&File::new("program.rbc", vec![0; amount]), None);
    assert!(check_size("program.rbc", &vec![0; MAX_INSTRUCTIONS]).is_ok());
    assert!(load_halts(200_000).is_ok());
    let rejection = load_halts(MAX_INSTRUCTIONS + 1).err().unwrap();
    assert_eq!(rejection.first_error().code, codes::LIMIT_EXCEEDED);

    let text = format!("subr 0 main{}", "|ret".repeat(MAX_INSTRUCTIONS / 3));
    assert_eq!(
        load(&text).err().unwrap().first_error().code,
        codes::LIMIT_EXCEEDED
    );
}

#[test]
fn source_with_a_zero_byte_is_not_run_as_a_binary() {
    assert_eq!(
        errors("subr 0 main|re\0t"),
        [(2, codes::UNKNOWN_INSTRUCTION)]
    );
}

/// Words of the language and pieces that are none, run together in any order.
fn any_text() -> impl Strategy<Value = String> {
    let mut words: Vec<String> = syntax::keywords()
        .map(|word| format!("\n{word} "))
        .collect();
    let pieces = "\n|\n| | | |\t|\u{a0}|x|main|0|1|-|.|e|'|' '|,|:|/|//|int|byte|halt|pushc";
    words.extend(pieces.split('|').map(String::from));
    let piece = prop_oneof![
        9 => prop::sample::select(words),
        1 => any::<char>().prop_map(String::from),
    ];
    prop::collection::vec(piece, 0..24).prop_map(|pieces| pieces.concat())
}

proptest! {
    #![proptest_config(config(1500))]

    #[test]
    fn the_grammar_takes_any_text_and_drops_no_line_silently(text in any_text()) {
        let source = Source::new("program", text);
        let whole = Span::new(0, source.text.len());
        for line in syntax::lines(Rule::lines, &source, whole) {
            prop_assert!(line.is_ok());
            let mut report = Report::default();
            if let Some(statement) = syntax::parse_statement(line, &source, &mut report)
                && matches!(statement.kind, StatementKind::Malformed)
            {
                prop_assert!(report.has_errors());
            }
        }

        let mut report = Report::default();
        for line in syntax::lines(Rule::bytecode_line, &source, whole) {
            prop_assert!(line.is_ok());
            syntax::parse_instruction(line, &source, &mut report);
        }
        let errors = report.into_diagnostics();
        prop_assert!(errors.iter().all(|error| error.code != codes::LIMIT_EXCEEDED));
    }
}
