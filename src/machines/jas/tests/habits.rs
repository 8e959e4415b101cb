//! Other courses' habits. In the programs here, `|` is a line break.

use crate::machines::detect;
use crate::machines::jas::MACHINE;
use crate::model::{Alerts, ExecutableOptions, Program, Setup, Stop, Tape};
use crate::source::{Diagnostic, ErrorCode, File, Rejection, codes};

const ASSUMED_MEANING: ErrorCode = ErrorCode::new("assumed-meaning");
const SHARED_OPCODE: ErrorCode = ErrorCode::new("shared-opcode");
const STRAY_TEXT: ErrorCode = ErrorCode::new("stray-text");

const BASIC_ROWS: &str = "0x10 BIPUSH byte|0xFD OUT|0xFF HALT|0xA7 GOTO label";

fn file(text: &str) -> File {
    File::new("program", text.replace('|', "\n"))
}

fn load(text: &str) -> Result<Program, Rejection> {
    (MACHINE.load)(&file(text), None)
}

fn load_with(rows: &str, text: &str) -> Program {
    let table = file(&format!("{BASIC_ROWS}|{rows}"));
    (MACHINE.load)(&file(text), Some(&table)).unwrap()
}

fn binary(program: Program) -> Vec<u8> {
    let executable = program.executable.unwrap();
    executable.to_bytes(ExecutableOptions::default())
}

fn assert_same_binary(text: &str, usual: &str) {
    let bytes = |text| binary(load(text).unwrap());
    assert_eq!(bytes(text), bytes(usual), "{text}");
}

fn codes_of(diagnostics: &[Diagnostic]) -> Vec<ErrorCode> {
    diagnostics.iter().map(|found| found.code).collect()
}

fn error_codes(text: &str) -> Vec<ErrorCode> {
    codes_of(&load(text).err().expect("it is rejected").diagnostics)
}

/// Runs a program to its end, and asks for the effect of every step on the way.
fn run(program: &Program) -> Tape {
    let mut vm = program.image.boot(&Setup::default()).unwrap();
    let mut tape = Tape::default();
    loop {
        vm.effect();
        match vm.run(&mut tape, 1, &mut Alerts::default()).stop {
            Stop::Paused(_) => {}
            Stop::Ended => return tape,
            _ => panic!("the program did not end well"),
        }
    }
}

#[test]
fn added_names_mean_what_they_do_in_the_jvm() {
    let cases = [
        ("INEG", "BIPUSH -7", 7),
        ("NEG", "BIPUSH 7", -7),
        ("INOT", "BIPUSH 5", -6),
        ("IXOR", "BIPUSH 12|BIPUSH 10", 6),
        ("IREM", "BIPUSH -7|BIPUSH 3", -1),
        ("IMOD", "BIPUSH 7|BIPUSH -3", 1),
    ];
    for (name, operands, result) in cases {
        let program = load_with(&format!("1 {name}"), &format!("{operands}|{name}|OUT"));
        assert_eq!(run(&program).output(), [result as u8], "{name}");
    }
}

#[test]
fn a_remainder_by_zero_is_a_fault() {
    let program = load_with("1 IREM", "BIPUSH 1|BIPUSH 0|IREM");
    let mut vm = program.image.boot(&Setup::default()).unwrap();
    let mut tape = Tape::default();
    let slice = vm.run(&mut tape, 10, &mut Alerts::default());
    assert!(matches!(slice.stop, Stop::Fault(fault) if fault.code == codes::DIVISION_BY_ZERO));
    assert!(tape.warnings().is_empty());
}

#[test]
fn each_assumed_meaning_is_warned_of_once() {
    let tape = run(&load_with("1 INEG|2 INOT", "BIPUSH 1|INEG|INEG|INOT|INEG"));
    let warnings = tape.warnings();
    assert_eq!(warnings.len(), 2);
    assert_eq!(warnings[1].instruction.index(), 3);
    for warning in warnings {
        assert_eq!(warning.cause.code, ASSUMED_MEANING);
    }
}

#[test]
fn an_unknown_instruction_with_a_label_is_a_branch() {
    let program = load_with("1 IFODD label", "BIPUSH 1|IFODD odd|HALT|odd: BIPUSH 2|OUT");
    let warnings = crate::check::warnings(&program);
    assert_eq!(codes_of(&warnings), [codes::UNSUPPORTED]);
}

#[test]
fn each_of_two_names_on_an_opcode_means_itself() {
    let program = load_with("1 INEG|1 INOT", "BIPUSH 5|INOT|OUT|BIPUSH 5|INEG|OUT");
    assert_eq!(codes_of(&program.warnings), [SHARED_OPCODE]);
    assert_eq!(run(&program).output(), [-6_i8 as u8, -5_i8 as u8]);
    assert!(load("LDCW =1|IOR").unwrap().warnings.is_empty());
}

#[test]
fn a_lone_const_takes_a_number_or_a_constant() {
    let text = ".constant|A 0|B 66|.end-constant|.main|LDC_W B|OUT|HALT|MINE B|MINE 9|.end-main";
    let program = load_with("0x13 LDC_W const|1 MINE const", text);
    assert!(program.warnings.is_empty());
    assert_eq!(run(&program).output(), b"B");
    assert!(binary(program).ends_with(&[1, 0, 1, 1, 9]));
}

#[test]
fn only_an_instruction_that_is_not_built_in_needs_a_table() {
    let is_needed_by = MACHINE.spec_beside.unwrap().is_needed_by;
    assert!(is_needed_by(&file(".main|BIPUSH 1|INEG|.end-main")));
    assert!(!is_needed_by(&file(".main|ILOAD nothing|.end-main")));
    let bytes = |text| File::new("program", binary(load_with("1 INEG", text)));
    assert!(is_needed_by(&bytes("BIPUSH 1|INEG")));
    assert!(!is_needed_by(&bytes("BIPUSH 1|OUT")));
}

#[test]
fn what_mmv_lets_pass_is_accepted() {
    assert_same_binary("BIPUSH 0x-3|BIPUSH 0X+1f", "BIPUSH -3|BIPUSH 31");
    assert_eq!(error_codes("BIPUSH -0x-3"), [codes::BAD_NUMBER]);
    let program = load(".main|.end-main|.method f(a): // why|ILOAD a|.end-method").unwrap();
    assert_eq!(codes_of(&program.warnings), [STRAY_TEXT]);
}

#[test]
fn without_main_the_lines_outside_the_blocks_run() {
    let method = ".method f()|IRETURN|.end-method";
    assert_same_binary(
        &format!(".var|x|.end-var|ILOAD x|{method}|INVOKEVIRTUAL f"),
        &format!(".main|.var|x|.end-var|ILOAD x|INVOKEVIRTUAL f|.end-main|{method}"),
    );
    assert_eq!(error_codes(method), [codes::BAD_MAIN]);
    assert_eq!(
        error_codes(&format!("ILOAD x|{method}")),
        [codes::UNKNOWN_VARIABLE]
    );
}

#[test]
fn with_main_the_lines_outside_the_blocks_are_still_ignored() {
    let text = "BIPUSH 1|.main|HALT|.end-main|.endvar|.note(a)|some words";
    assert_same_binary(text, "HALT");
}

#[test]
fn a_bare_listing_needs_no_declarations() {
    assert_same_binary(
        "ILOAD j|top: istore 1|WIDE IINC k 1|ILOAD J",
        ".main|.var|a|b|j|k|.end-var|ILOAD j|ISTORE b|WIDE IINC k 1|ILOAD j|.end-main",
    );
    assert_eq!(error_codes("ILOAD i|ISTORE i;"), [codes::UNKNOWN_VARIABLE]);
    assert_eq!(error_codes("ILOAD -1"), [codes::UNKNOWN_VARIABLE]);
    assert_eq!(error_codes("ILOAD 256"), [codes::OUT_OF_RANGE]);

    let listing = "ILOAD j|BIPUSH 3|IADD|ISTORE 0";
    assert_eq!(detect(&file(listing), None).unwrap().id, MACHINE.id);
    assert!(load(listing).unwrap().image.editor().is_some());
}

#[test]
fn naples_has_its_own_spellings() {
    let naples = "# é|.constant # c|R 1|.endconstant|.main|.var|x # y|.endvar|LDC_W R #1|\
                  BIPUSH '#'|INVOKEVIRTUAL .f|.endmethod|.f(a) # b|ILOAD a|IRETURN|.endmethod";
    let usual = ".constant|R 1|.end-constant|.main|.var|x|.end-var|LDC_W R|BIPUSH #23|\
                 INVOKEVIRTUAL f|.end-main|.method f(a)|ILOAD a|IRETURN|.end-method";
    assert_same_binary(naples, usual);
    let program = load(naples).unwrap();
    assert!(program.warnings.is_empty());
    assert!(program.listing.source.text.starts_with("# é"));
    assert_eq!(
        error_codes(".main|GLOAD x|.endmethod"),
        [codes::UNKNOWN_INSTRUCTION]
    );
}
