//! Each machine's rules where they are easy to get wrong, and files as people save them.

mod common;

use common::{Folder, project_file};

fn run(machine: &str, text: &str, input: &str) -> common::Outcome {
    Folder::new()
        .with("program", text)
        .feed(&format!("run --machine {machine} program"), input)
}

fn assembled(machine: &str, text: &str, flags: &str) -> String {
    let folder = Folder::new().with("program", text);
    folder
        .run(&format!("asm --machine {machine} program -o out {flags}"))
        .prints("");
    hex::encode(folder.read("out"))
}

const SAMPLES: &[(&str, &str, &str)] = &[
    ("ejvm/change.ejvm", "", "-8\n"),
    ("ejvm/double.ejvm", "", "8\n"),
    ("ejvm/fib.ejvm", "", "8\n"),
    ("ejvm/gcd.ejvm", "", "12\n"),
    ("ejvm/hello.ejvm", "", "Hi!\n"),
    ("ijvm/shout.j", "", "4 AB\nreturn value: 4\n"),
    ("ijvm/triangle.j", "100", "return value: 5050\n"),
    ("jas/mirror.jas", "", "ba 4\n"),
    ("jas/stars.jas", "", "*\n**\n***\n****\n"),
    ("ewvm/power.vm", "", "3 to the 4th is 81\n"),
    ("ewvm/squares.vm", "", "How many? The last is 16\n"),
    ("javm/celsius.javm", "", "36.6667\n36\n"),
    ("javm/rotations.javm", "", "bee\neel\ncat\nnull\n"),
    (
        "rstack/digits.smp",
        "",
        "4\n\nCompile values:\nPC: 16\nsp: -1\nrstack: empty\nfpsp: -1\nfpstack: empty\n",
    ),
];

#[test]
fn samples_give_the_same_result_however_they_are_saved() {
    let utf16 = |text: &str, order: fn(u16) -> [u8; 2]| {
        format!("\u{feff}{text}")
            .encode_utf16()
            .flat_map(order)
            .collect::<Vec<u8>>()
    };
    for (name, arguments, expected) in SAMPLES {
        let clean = std::fs::read_to_string(project_file("samples").join(name)).unwrap();
        let spaced = |blank: &str| {
            let mut text = String::new();
            for line in clean.lines() {
                if line.contains(['"', '\'']) {
                    text += line;
                } else {
                    text += &line.replace(' ', blank);
                }
                text.push('\n');
            }
            text
        };
        let variants: [Vec<u8>; 9] = [
            clean.clone().into(),
            format!("\u{feff}{}", clean.replace('\n', "\r\n")).into(),
            clean.replace('\n', "\r").into(),
            clean.trim_end().into(),
            utf16(&clean, u16::to_le_bytes),
            utf16(&clean, u16::to_be_bytes),
            spaced("\t").into(),
            spaced("\u{a0}").into(),
            encoding_rs::WINDOWS_1252.encode(&spaced("\u{a0}")).0.into(),
        ];
        let folder = Folder::new();
        for bytes in variants {
            folder.write("mein Prögramm.txt", bytes);
            folder
                .feed(&format!("run 'mein Prögramm.txt' {arguments}"), "4 ab\r\n")
                .prints(expected);
            let checked = folder.run("check 'mein Prögramm.txt'");
            // The page that grades EWVM refuses some of these, and `check` says so.
            if name.starts_with("ewvm") {
                assert_eq!(checked.status, 0, "{checked:#?}");
            } else {
                checked.prints("mein Prögramm.txt: ok\n");
            }
        }
    }
}

#[test]
fn ejvm_executables_are_exact() {
    let text = ".program P|.constants|K -2|.end-constants|.errors|E \"é\"|.end-errors|.method main()|l: LDC K|IFEQ l|RETURN|.end-method";
    let (tables, code, tail) = ("0101010000001900000000", "fffe120099fffeb1", "000200e90050");
    assert_eq!(
        assembled("ejvm", text, ""),
        format!("654a564d10020000002e{tables}001f{code}080006006d00610069006e{tail}")
    );
    assert_eq!(
        assembled("ejvm", text, "--no-debug"),
        format!("654a564d100200000023{tables}0000{code}{tail}")
    );
}

#[test]
fn ejvm_wraps_and_joins_surrogates() {
    let main = |body: &str| format!(".program P|.method main()|{body}|RETURN|.end-method");
    run(
        "ejvm",
        &main("SETOUT NUMBER|BIPUSH 32767|BIPUSH 1|IADD|OUT"),
        "",
    )
    .prints("-32768");
    run("ejvm", &main("IN|OUT|IN|OUT|BIPUSH 0xD834|OUT"), "𝄞").prints("𝄞\u{fffd}");
    let folder = Folder::new().with("a.ejvm", &main("BIPUSH 1|BIPUSH 2"));
    folder.run("run a.ejvm --stack-size 13").prints("");
    folder
        .run("run a.ejvm --stack-size 12")
        .fails(1, "a.ejvm:4:1");
}

#[test]
fn ijvm_shares_pool_entries_and_shows_stale_locals() {
    let bytecode = assembled(
        "ijvm",
        ".method main ldc_w 11 ldc_w 0 ireturn .method f iload 256",
        "",
    );
    assert!(String::from_utf8(hex::decode(bytecode).unwrap()).unwrap().ends_with(
        "13 00 01 13 00 00 ac 00 01 00 00 c4\n15 01 00 \nconstant pool: 2 words\n00000000\n0000000b\n"
    ));
    run(
        "ijvm",
        ".method main bipush 0 bipush 77 pop invokevirtual f ireturn .method f .locals 1 iload 1 ireturn",
        "",
    )
    .prints("return value: 77\n");
    assert!(
        run("ijvm", ".method main ireturn", "")
            .prints("return value: 0\n")
            .stderr
            .contains("warning")
    );
    run("ijvm", ".method main bipush 1 istore 0", "").fails(1, "link pointer");
}

#[test]
fn jas_binaries_are_exact() {
    let text = ".main|.var|x|.end-var|a: WIDE|IINC x -1|LDC_W =5|INVOKEVIRTUAL f|.end-main|.method f|IRETURN|.end-method";
    let plain =
        "1deadfad0001000000000008000000050000000b0000000000000010c4840000ff130000b6000100010000ac";
    assert_eq!(assembled("jas", text, ""), plain);
    let symbols =
        "eeeeeeee0000000f000000006d61696e000000000b6600ffffffff0000000b000000006d61696e236100";
    assert_eq!(
        assembled("jas", text, "--symbols"),
        format!("{plain}{symbols}")
    );
}

#[test]
fn jas_takes_added_instructions_from_a_table() {
    let folder = Folder::new().with("a.jas", ".main|BIPUSH 5|BIPUSH 13|IMUL|OUT|I2C|.end-main");
    let folder = folder.with(
        "ijvm.conf",
        "0x10 BIPUSH byte // push|0xFD OUT|0x68 IMUL|0x92 I2C",
    );
    folder
        .run("run a.jas")
        .fails(1, "doesn't know what it does");
    assert_eq!(
        folder
            .run("run a.jas --spec ijvm.conf")
            .fails(1, "doesn't know what it does")
            .stdout,
        "A"
    );
}

#[test]
fn an_added_instruction_points_to_the_microcode_beside_it() {
    let folder = Folder::new()
        .with("a.jas", ".main|BIPUSH -65|INEG|OUT|.end-main")
        .with("plain.jas", ".main|BIPUSH 65|OUT|.end-main")
        .with("ijvm.conf", "0x10 BIPUSH byte|0xFD OUT|0x74 INEG")
        .with("mine.mal", "");
    let outcome = folder.run("run a.jas");
    assert!(
        outcome
            .prints("A")
            .stderr
            .contains("note: mine.mal lies beside it"),
        "{outcome:#?}"
    );
    let outcome = folder.run("run plain.jas --spec ijvm.conf");
    assert_eq!(outcome.prints("A").stderr, "");
}

#[test]
fn ewvm_has_its_quirks_and_warns_once_a_place() {
    run(
        "ewvm",
        "pushs \"a\" pushs \"b\" concat writes pushf 1e21 writef pushi -7 pushi 2 div writei",
        "",
    )
    .prints("ba1e+21-3");
    run("ewvm", "pushi 4 storeg 2pushg 2writeipushg 1 writei", "").fails(1, "an unset cell");
    let outcome = run(
        "ewvm",
        "pushi 2 start l: pushs \"x\" pushs \"x\" equal writei pushg 0 pushi 1 sub dup 1 storeg 0 not jz l",
        "",
    );
    assert_eq!(outcome.prints("00").stderr.matches("warning").count(), 1);
}

#[test]
fn javm_prints_its_exceptions_as_the_course_does() {
    assert_eq!(
        run("javm", "fconst 1234567|top||iconst 0|idiv", "")
            .fails(1, "program:5")
            .stdout,
        "1.23457e+06\nType mismatch: line 5"
    );
    assert_eq!(
        run("javm-array", "iconst 1|istore 256", "")
            .fails(1, "program:2")
            .stdout,
        "Array out of range: line 2"
    );
}

#[test]
fn rstack_compiles_to_the_course_bytes_and_dumps_at_the_end() {
    let start_up = "4610000000461100000046010000002c00";
    assert_eq!(
        assembled("rstack", "subr 0 main|decl s short|retr s", ""),
        format!("{start_up}45000046000000004946010000004d5e30")
    );
    let dump = "\nCompile values:\nPC: 7\nsp: 1\nrstack: 'A', 0.5, \nfpsp: -1\nfpstack: empty\n";
    run("rstack", ".bytecode|pushc 65|pushf 0.5|halt", "").prints(dump);
}

/// On eJVM and both IJVMs, a program that reads a character into `n` in its first three steps.
fn readers() -> Folder {
    Folder::new()
        .with("a.ejvm", ".program P|.method main()|.vars|n|.end-vars|NOP|IN|ISTORE n|RETURN|.end-method")
        .with("a.j", ".method main|.locals 1|.define n = 1|bipush 0|invokevirtual getchar|istore n|iload n|ireturn")
        .with("a.jas", ".main|.var|n|.end-var|NOP|IN|ISTORE n|HALT|.end-main")
}

#[test]
fn why_tells_which_character_a_value_that_was_read_stands_for() {
    let folder = readers();
    for (file, input, expected) in [
        ("a.ejvm", "5", "53 is the code of the character '5'"),
        ("a.j", "5", "53 is the code of the character '5'"),
        ("a.jas", "5", "53 is the code of the character '5'"),
        ("a.jas", r"\n", r"10 is the code of the character '\n'"),
        ("a.ejvm", "한", "-10916 is the code of the character '한'"),
        ("a.ejvm", "😀", "is half of a character"),
        ("a.j", "é", "195 is a byte of the input"),
        ("a.j", "", "-1 is the mark of the input's end"),
        ("a.jas", "", "0 is the mark of the input's end, or else"),
    ] {
        let words = format!("script {file} --input-text '{input}' -e 'goto 3' -e 'why n'");
        let outcome = folder.run(&words);
        assert!(outcome.stdout.contains(expected), "{file}: {outcome:#?}");
    }
}

#[test]
fn an_argument_that_was_meant_as_input_points_to_the_flag_for_that() {
    let folder = readers();
    for file in ["a.ejvm", "a.j", "a.jas"] {
        let outcome = folder.run(&format!("run {file} 5"));
        outcome.fails(3, r#"`--input-text "5\n"`"#);
    }
}

#[test]
fn a_label_alone_without_its_colon_is_one_error_that_says_so() {
    let frames = [
        (
            "a.ejvm",
            ".program P|.method main()|",
            "|RETURN|.end-method",
        ),
        ("a.j", ".method main|", ""),
        ("a.jas", ".main|", "|.end-main"),
    ];
    let cases = [
        ("GOTO base|base|NOP", true),
        ("base|NOP|GOTO base|GOTO base", true),
        ("GOTO base|base", true),
        ("base|NOP", false),
        ("GOTO base|base|base: NOP", false),
    ];
    for (file, head, tail) in frames {
        for (code, lacks_colon) in cases {
            let folder = Folder::new().with(file, &format!("{head}{code}{tail}"));
            let outcome = folder.run(&format!("run {file}"));
            let errors = &outcome.fails(3, "unknown instruction `base`").stderr;
            assert_eq!(errors.matches("error: ").count(), 1, "{errors}");
            assert_eq!(errors.contains("write `base:`"), lacks_colon, "{errors}");
        }
    }
}
