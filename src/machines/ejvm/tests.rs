//! eJVM's grammar, assembler and loader.

use pest::Parser;
use proptest::prelude::*;

use super::MACHINE;
use super::parse::{Grammar, Rule, parse};
use super::syntax::{Statement, TokenKind};
use crate::machines::load;
use crate::model::{ExecutableOptions, Program};
use crate::source::{Diagnostic, ErrorCode, File, Report, Source, codes};
use crate::testing::config;

/// In the text, `|` is a line break.
fn file(text: &str) -> File {
    File::new("test.ejvm", text.replace('|', "\n"))
}

/// A program whose `main` starts on line 3 with this code.
fn in_main(code: &str) -> String {
    format!(".program P|.method main()|{code}|RETURN|.end-method")
}

fn program(text: &str) -> Program {
    load(&MACHINE, &file(text), None).unwrap()
}

fn executable(text: &str, symbols: bool) -> Vec<u8> {
    let options = ExecutableOptions {
        symbols: Some(symbols),
    };
    program(text).executable.unwrap().to_bytes(options)
}

/// The line and code of each error.
fn errors(text: &str) -> Vec<(usize, ErrorCode)> {
    let rejection = load(&MACHINE, &file(text), None).err().unwrap();
    let line_of = |error: &Diagnostic| error.line(&rejection.source).unwrap().number();
    let errors = rejection.diagnostics.iter();
    errors.map(|error| (line_of(error), error.code)).collect()
}

#[test]
fn the_tree_has_typed_operands_with_their_places() {
    let text = ".method f(a, b)\nx: OP -0x10, 0xFFFF 32768 \"a;b\" né 1x ; note";
    let source = Source::new("test", text.into());
    let tree = parse(&source, &mut Report::default());
    let method = &tree.methods[0];
    assert_eq!(source.slice(method.parameters[1].span), "b");
    let [Statement::Label(label), Statement::Instruction(instruction)] = &method.body[..] else {
        panic!("a label and an instruction were expected");
    };
    assert_eq!(source.slice(label.span), "x");
    let operands = instruction.operands.iter();
    let operands: Vec<_> = operands
        .map(|token| (source.slice(token.word.span), token.kind))
        .collect();
    let expected = [
        ("-0x10", TokenKind::Number(-16)),
        ("0xFFFF", TokenKind::Number(-1)),
        ("32768", TokenKind::HugeNumber),
        ("\"a;b\"", TokenKind::String),
        ("né", TokenKind::Name),
        ("1x", TokenKind::Other),
    ];
    assert_eq!(operands, expected);
}

#[test]
fn layout_does_not_change_the_code() {
    let plain = ".program P|.constants|K 1|.end-constants|.method main()|.vars|a|b|.end-vars|\
                 l: IINC a 1|GOTO e|RETURN|e:|.end-method";
    let loose = "|; first|.METHOD  main ( ) ;c|.vars,|a,|.end-vars|.program P ; late|.Vars|,|b;|\
                 .end-vars|\u{a0}l :m:iinc,a,,0X1,|GOTO e;|return|e: .end-method|\
                 .constants|K,01|.end-constants ; last";
    assert_eq!(executable(loose, true), executable(plain, true));
}

#[test]
fn each_mistake_in_code_has_its_own_error() {
    let cases = [
        ("ILAOD", codes::UNKNOWN_INSTRUCTION),
        (".locals 3", codes::UNKNOWN_DIRECTIVE),
        ("GOTO far", codes::UNKNOWN_LABEL),
        ("ILOAD x", codes::UNKNOWN_VARIABLE),
        ("LDC K", codes::UNKNOWN_CONSTANT),
        ("INVOKEVIRTUAL f", codes::UNKNOWN_METHOD),
        ("BIPUSH", codes::MISSING_OPERAND),
        ("POP 1", codes::EXTRA_OPERAND),
        ("BIPUSH 32768", codes::OUT_OF_RANGE),
        ("BIPUSH -0x8001", codes::OUT_OF_RANGE),
        ("BIPUSH 1.5", codes::BAD_NUMBER),
        ("SETOUT TEXT", codes::BAD_OPERAND),
        ("1st: NOP", codes::BAD_NAME),
        ("a: a: NOP", codes::DUPLICATE_NAME),
        (".program Q", codes::DUPLICATE_NAME),
        ("// note: this", codes::SYNTAX),
        ("a: .vars|.end-vars", codes::MISPLACED),
    ];
    for (code, expected) in cases {
        assert_eq!(errors(&in_main(code)), [(3, expected)], "{code}");
    }
}

#[test]
fn a_broken_block_still_declares_its_names() {
    let text = ".program P|.constants|K|.errors|E oops|.end-constants|\
                .method main()|LDC K|ERR E|RETURN|.end-method|.end-method|NOP";
    let expected = [
        (2, codes::UNCLOSED_BLOCK),
        (3, codes::MISSING_OPERAND),
        (5, codes::BAD_STRING),
        (6, codes::UNOPENED_BLOCK),
        (12, codes::UNOPENED_BLOCK),
        (13, codes::MISPLACED),
    ];
    assert_eq!(errors(text), expected);
}

#[test]
fn too_many_declarations_are_one_error() {
    for count in [256, 5000] {
        let names: String = (0..count).map(|number| format!("v{number}|")).collect();
        let text = in_main(&format!(".vars|{names}.end-vars|ILOAD v{}", count - 1));
        assert_eq!(errors(&text), [(4 + 255, codes::LIMIT_EXCEEDED)]);
    }
}

fn disassembly(bytes: Vec<u8>) -> String {
    let program = load(&MACHINE, &File::new("test.ejx", bytes), None).unwrap();
    program.executable.unwrap().disassemble()
}

#[test]
fn the_error_table_is_found_without_debug_blocks() {
    let bodies = [
        "BIPUSH 65|OUT|ERR E|BIPUSH 10|OUT|RETURN",
        "ERR E|RETURN",
        "GOTO end|RETURN|end: NOP",
        "GOTO end|RETURN|end:",
    ];
    for body in bodies {
        let text =
            format!(".program P|.errors|E \"Oops!\"|.end-errors|.method main()|{body}|.end-method");
        let bare = disassembly(executable(&text, false));
        assert!(bare.contains("ERROR0 \"Oops!\""), "{bare}");
        assert_eq!(bare, disassembly(executable(&text, true)));
    }
}

#[test]
fn methods_keep_names_that_look_made_up() {
    let text = ".program P|.method main()|INVOKEVIRTUAL method2|RETURN|.end-method|\
                .method method2()|POP|RETURN|.end-method|.method method1()|RETURN|.end-method";
    let mut bytes = executable(text, true);
    let named = disassembly(bytes.clone());
    assert!(named.contains("INVOKEVIRTUAL method2\n"), "{named}");
    assert!(named.contains(".method method1()"), "{named}");

    // The last method's name becomes `_ethod1`, which is none, and its number is taken.
    let last_m = bytes.iter().rposition(|&byte| byte == b'm').unwrap();
    bytes[last_m] = b'_';
    let renamed = disassembly(bytes);
    assert!(renamed.contains("INVOKEVIRTUAL method2\n"), "{renamed}");
    assert!(renamed.contains(".method method2_()"), "{renamed}");
}

/// The hint of a program's only error.
fn hint(text: &str) -> String {
    let rejection = load(&MACHINE, &file(text), None).err().unwrap();
    assert_eq!(rejection.diagnostics.len(), 1, "{rejection}");
    rejection.first_error().hint.clone().unwrap()
}

#[test]
fn a_stray_comma_hides_no_other_mistake() {
    let text = in_main(".vars|a|, b|.end-vars|BIPUSH 1 2|,ILOAD b");
    let expected = [
        (5, codes::SYNTAX),
        (7, codes::EXTRA_OPERAND),
        (8, codes::SYNTAX),
    ];
    assert_eq!(errors(&text), expected);
}

#[test]
fn a_typo_is_told_from_a_label_without_its_colon() {
    let cases = [
        ("IFQE err|err: NOP", "did you mean `IFEQ`?"),
        ("GOOT halt|halt: NOP", "did you mean `GOTO`?"),
        (".vars|in|.end-vars|ILAOD in", "did you mean `ILOAD`?"),
        (
            "GOTO load|load IN",
            "a label needs a colon after it: write `load:`",
        ),
        (
            "again GOTO again",
            "a label needs a colon after it: write `again:`",
        ),
        (
            "start BIPUSH 1",
            "perhaps it is a label, which needs a colon: `start:`",
        ),
    ];
    for (code, expected) in cases {
        assert_eq!(hint(&in_main(code)), expected, "{code}");
    }
}

#[test]
fn the_code_that_a_hint_gives_for_a_character_assembles() {
    for (character, code) in [('a', "97"), ('한', "0xD55C")] {
        let hint = hint(&in_main(&format!("BIPUSH '{character}'")));
        assert!(hint.ends_with(code), "{hint}");
        program(&in_main(&format!("BIPUSH {code}")));
    }
}

#[test]
fn a_method_has_at_most_65535_bytes_in_source_and_in_an_executable() {
    let pushes = "BIPUSH 1|".repeat(65_535 / 3 - 1);
    let mut bytes = executable(&in_main(&format!("{pushes}NOP|NOP")), false);
    let too_long = in_main(&format!("{pushes}NOP|NOP|NOP"));
    assert_eq!(errors(&too_long), [(2, codes::LIMIT_EXCEEDED)]);

    // One more NOP at the start of the code, which moves the title on by one.
    bytes.insert(super::image::text_start(1, 0), 0);
    bytes[9] += 1;
    let rejection = load(&MACHINE, &File::new("test.ejx", bytes), None)
        .err()
        .unwrap();
    assert_eq!(rejection.first_error().code, codes::LIMIT_EXCEEDED);
}

/// Pieces of eJVM and of its usual mistakes, among any characters at all.
fn any_text() -> impl Strategy<Value = String> {
    let pieces = ".program|.constants|.errors|.method|.main|.vars|.var|.end-constants|\
                  .end-errors|.end-method|.end–vars|.method f(a, b)|main|(|)|,|:|;|\"|//|-|0x|7|\
                  IINC|RETURN|.|\u{a0}|\u{200b}";
    let pieces: Vec<&str> = pieces.split('|').collect();
    let piece = prop_oneof![
        6 => prop::sample::select(pieces).prop_map(String::from),
        3 => Just(" ".to_owned()),
        3 => Just("\n".to_owned()),
        1 => any::<char>().prop_map(String::from),
    ];
    prop::collection::vec(piece, 0..40).prop_map(|pieces| pieces.concat())
}

proptest! {
    #![proptest_config(config(3000))]

    #[test]
    fn the_grammar_takes_any_text(text in any_text()) {
        prop_assert!(Grammar::parse(Rule::program, &text).is_ok());

        // So does the parser, which reads a piece at a time. It would report giving up as a limit.
        let mut report = Report::default();
        parse(&Source::new("test", text), &mut report);
        for diagnostic in report.into_diagnostics() {
            prop_assert_ne!(diagnostic.code, codes::LIMIT_EXCEEDED);
        }
    }
}
