//! Text to bytes, and back.

use proptest::prelude::*;

use super::{bytes_of, changed, exercise, load, pair, store_of};
use crate::check;
use crate::machines::mic1::codes::*;
use crate::machines::mic1::microinstruction::Microinstruction;
use crate::source::{ErrorCode, codes};
use crate::testing::{INTERPRETER, config, launch};

const AARHUS: &str = "goto Go # the entry|up = 0x60:|also: h = inv(tos) << 8; rd|go: z = sp - 1; if (z) goto up2; else goto up|up2: empty|halt";

/// The code and the line of the first thing that is said of a text, and whether it is an error.
fn first_diagnostic(text: &str) -> (ErrorCode, usize, bool) {
    let (source, diagnostics) = match load(text) {
        Ok(program) => (program.listing.source.clone(), program.warnings),
        Err(rejection) => (rejection.source, rejection.diagnostics),
    };
    let first = diagnostics
        .first()
        .unwrap_or_else(|| panic!("nothing is said of {text}"));
    (
        first.code,
        first.line(&source).unwrap().number(),
        first.is_error(),
    )
}

#[test]
fn each_expression_has_its_alu_bits() {
    let expressions = [
        ("H", 0x18),
        ("TOS", 0x14),
        ("NOT H", 0x1A),
        ("NOT TOS", 0x24),
        ("H + TOS", 0x3C),
        ("TOS + H + 1", 0x3D),
        ("H + 1", 0x39),
        ("TOS+1", 0x35),
        ("TOS - H", 0x3F),
        ("TOS - 1", 0x36),
        ("- H", 0x3B),
        ("H AND TOS", 0x0C),
        ("TOS OR H", 0x1C),
        ("0", 0x10),
        ("1", 0x11),
        ("-1", 0x12),
    ];
    for (expression, bits) in expressions {
        let store = store_of(&exercise(&format!("OPC = {expression}; goto stop")));
        assert_eq!(store.word(0).alu, bits, "{expression}");
    }
}

#[test]
fn a_binary_has_the_fields_at_the_top_of_five_bytes() {
    let bytes = bytes_of(&exercise("PC = PC + 1; fetch; goto (MBR OR 0x100)"));
    assert_eq!(bytes.len(), 2564);
    assert_eq!(
        bytes[..9],
        [0x12, 0x34, 0x56, 0x78, 0x80, 0x43, 0x50, 0x21, 0x10]
    );
}

#[test]
fn branches_are_placed_before_the_other_lines() {
    let store = store_of(&exercise(
        "H = 1|Z = H; if (Z) goto yes; else goto no|no goto stop|yes H = 0; goto stop",
    ));
    assert_eq!(store.word(0).next, 2);
    assert_eq!(store.word(2).next, 1);
    assert_eq!(store.word(0x101).alu, 0x10);
}

#[test]
fn an_aarhus_store_is_text_that_starts_with_its_entry() {
    let text = String::from_utf8(bytes_of(AARHUS)).unwrap();
    let lines: Vec<&str> = text.lines().collect();
    assert_eq!(lines.len(), 513);
    assert_eq!(lines[0], "entry: 000");
    assert_eq!(
        lines[2],
        "001:  0301370004  Z = SP - 1; if (Z) goto 0x160; else goto 0x060;"
    );
    assert_eq!(
        lines[0x61],
        "060:  0008ac8027  H = (inv (TOS)) << 8; rd; goto 0x001;"
    );
}

#[test]
fn a_disassembly_assembles_to_the_same_store() {
    for text in [INTERPRETER, AARHUS] {
        let bytes = bytes_of(text);
        let binary = launch("mic1", bytes.clone()).load().unwrap();
        assert_eq!(bytes_of(&binary.executable.unwrap().disassemble()), bytes);
    }
}

#[test]
fn a_mistake_is_an_error_at_its_line() {
    let mistakes = [
        ("H = H - MDR", BAD_EXPRESSION),
        ("H = H - 1", BAD_EXPRESSION),
        ("H = H + H", BAD_EXPRESSION),
        ("H = 1 + H", BAD_EXPRESSION),
        ("H = -TOS", BAD_EXPRESSION),
        ("H = TOS << 1", BAD_EXPRESSION),
        ("H = 2", BAD_EXPRESSION),
        ("H = MAR", BAD_EXPRESSION),
        ("MBR = H", BAD_EXPRESSION),
        ("MAR = LV + MBRU", TWO_B_SOURCES),
        ("Z = H; if (Z) goto stop", MISSING_ELSE),
        ("tos = H", WRONG_CASE),
        ("H = TOS; RD", WRONG_CASE),
        ("here: H = 1", codes::SYNTAX),
        ("H = TOS rd", codes::SYNTAX),
        ("H = TOS;; rd", codes::SYNTAX),
        ("H = TSO", codes::BAD_OPERAND),
        ("goto MBR", codes::BAD_NAME),
        (".lable far 0x10", codes::UNKNOWN_DIRECTIVE),
        (".label far 0x200", codes::OUT_OF_RANGE),
        (".label far 16", codes::BAD_NUMBER),
        (".label other 0xFF", ADDRESS_CLASH),
        ("start H = 1", codes::DUPLICATE_NAME),
    ];
    for (line, code) in mistakes {
        let text = exercise(&format!("nop|{line}|goto stop"));
        assert_eq!(first_diagnostic(&text), (code, 5, true), "{line}");
    }
}

#[test]
fn a_line_that_can_not_be_placed_is_an_error() {
    let swapped =
        "Z = H; if (Z) goto a; else goto b|a N = H; if (N) goto b; else goto a|b goto stop";
    assert_eq!(first_diagnostic(&exercise(swapped)), (BRANCH_PAIR, 5, true));
    assert_eq!(
        first_diagnostic(&exercise("goto stop|lost goto stop")),
        (NO_ADDRESS, 5, true)
    );
    assert_eq!(
        first_diagnostic(".default goto a|a H = 1"),
        (MISSING_JUMP, 2, true)
    );
    assert_eq!(
        first_diagnostic("a H = 1|goto a"),
        (codes::MISSING_DIRECTIVE, 2, true)
    );
    let full = exercise(&("nop|".repeat(600) + "goto stop"));
    assert_eq!(first_diagnostic(&full), (codes::LIMIT_EXCEEDED, 516, true));
}

#[test]
fn what_mmv_lets_pass_gets_a_warning() {
    let doubtful = [
        ("nop|H = 1; TOS = 0; goto stop", REPEATED_PART),
        ("nop|goto start; goto stop", REPEATED_PART),
        ("nop|rd; wr; goto stop", READ_WITH_WRITE),
        (
            "nop|if (Z) goto a; else goto b|a goto stop|b goto stop",
            NOTHING_TESTED,
        ),
        ("nop|goto Stop", codes::UNKNOWN_LABEL),
        ("rd|H = MDR; goto stop", EARLY_MDR),
        ("nop|fetch|fetch; goto (MBR)", EARLY_DISPATCH),
        ("nop|H = 1", FALLS_THROUGH),
        ("nop|Z = H; if (Z) goto stop; else goto start", BRANCH_PAIR),
        (
            "nop|Z = H; if (Z) goto stop; else goto a|a goto start",
            BRANCH_PAIR,
        ),
    ];
    for (lines, code) in doubtful {
        assert_eq!(
            first_diagnostic(&exercise(lines)),
            (code, 5, false),
            "{lines}"
        );
    }
    assert_eq!(
        load(&exercise("rd|rd|H = MDR; goto stop"))
            .unwrap()
            .warnings
            .len(),
        0
    );
}

#[test]
fn the_aarhus_assembler_is_stricter() {
    let mistakes = [
        ("rd; wr", READ_WITH_WRITE),
        ("h = 1; tos = 0", REPEATED_PART),
        ("h = h = 1", REPEATED_PART),
        ("goto nowhere", codes::UNKNOWN_LABEL),
        ("h = 1;", codes::SYNTAX),
        ("tos", BAD_EXPRESSION),
        ("h = 1; halt", codes::MISPLACED),
        ("A: empty", codes::DUPLICATE_NAME),
    ];
    for (line, code) in mistakes {
        assert_eq!(
            first_diagnostic(&format!("a: empty|{line}|halt")),
            (code, 2, true),
            "{line}"
        );
    }
}

#[test]
fn microcode_of_the_other_dialect_is_named_as_that() {
    let Err(rejection) = pair(AARHUS, ".main|HALT|.end-main").load() else {
        panic!("it loaded");
    };
    assert_eq!(rejection.first_error().code, WRONG_DIALECT);
}

#[test]
fn check_misses_the_microcode_of_an_opcode_and_nothing_else() {
    let program = changed("", "", "BIPUSH 1|NEWARRAY|HALT").load().unwrap();
    let warnings = check::warnings(&program);
    assert_eq!(
        Vec::from_iter(warnings.iter().map(|warning| warning.code)),
        [NO_MICROCODE]
    );
}

#[test]
fn cycles_are_counted_along_every_way() {
    let costs = load(INTERPRETER).unwrap().image.costs();
    let cost = |name: &str| {
        let cost = costs.iter().find(|cost| cost.name == name).unwrap();
        (cost.least, cost.most)
    };
    assert_eq!(cost("iadd"), (5, Some(5)));
    assert_eq!(cost("ifeq"), (8, Some(13)));
    assert_eq!(cost("halt"), (0, Some(0)));
    let looping = exercise(
        "goto (MBR)|.label down 0x10|down TOS = TOS - 1; if (N) goto a; else goto b|b goto down|a goto start",
    );
    let costs = load(&looping).unwrap().image.costs();
    assert_eq!((costs[1].least, costs[1].most), (3, None));
}

proptest! {
    #![proptest_config(config(400))]

    #[test]
    fn the_grammar_takes_any_text(
        is_mmv: bool,
        text in r"((H|tos|MDR|goto|if|else|Z|rd|halt|inv|NOT|\.label|\.default|0x1F|1|a|//|<<|[-+=;:()#|]|\PC) ?){0,14}",
    ) {
        let ending = if is_mmv { "a goto a|.default goto a" } else { "a: halt" };
        match load(&format!("{text}|{ending}")) {
            Ok(program) => prop_assert!(!program.listing.is_empty()),
            Err(rejection) => prop_assert!(rejection.first_error().line(&rejection.source).is_some()),
        }
    }

    #[test]
    fn the_fields_of_a_word_hold_all_its_bits(bits in 0..1_u64 << 36) {
        prop_assert_eq!(Microinstruction::from_bits(bits).to_bits(), bits);
    }
}
