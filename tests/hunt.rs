//! `stackstep hunt`, on the programs in `bugs/`. Each has one planted bug, model-written and model-labelled.

mod common;

use std::fs;

use common::{Folder, project_file};
use serde_json::{Value, json};

const DOUBLE_CASES: &str = r#"cases: [
    (name: "two", input: "2\n", output: "4"),
    (name: "five", input: "5\n", output: "10"),
    (name: "zero", input: "0\n", output: "0"),
]"#;

/// It squares where it should double, which the first case can't tell.
const SQUARES: &str = "read|atoi|dup 1|mul|writei";

fn hunt(folder: &Folder, words: &str) -> Value {
    let outcome = folder.run(&format!("hunt {words} --json"));
    let found = outcome.state();
    assert_eq!(
        outcome.status,
        i32::from(found["right"] == false),
        "{outcome:#?}"
    );
    found
}

#[test]
fn each_planted_bug_that_one_change_mends_has_its_line_named_first() {
    for line in fs::read_to_string(project_file("tests/bugs/bugs.jsonl"))
        .unwrap()
        .lines()
    {
        let bug: Value = serde_json::from_str(line).unwrap();
        let folder = Folder::new();
        let text = |key: &str| bug[key].as_str().unwrap();
        folder.write(
            "buggy",
            fs::read(project_file("tests/bugs").join(text("file"))).unwrap(),
        );
        folder.write("input", text("input"));
        folder.write("expected", text("expected"));
        let found = hunt(
            &folder,
            "buggy --input input --expect expected --reveal --seconds 600",
        );
        assert_eq!(found["complete"], true);
        if text("kind") == "overflow16" {
            assert_eq!(found["suspects"], json!([]));
            assert_eq!(found["depends_on"][0], bug["line"]);
            continue;
        }
        assert_eq!(found["suspects"][0]["line"], bug["line"], "{}", bug["file"]);
        for suspect in found["suspects"].as_array().unwrap() {
            folder.write("mended", suspect["mended"].as_str().unwrap());
            folder
                .run("run mended --input input")
                .prints(text("expected"));
        }
    }
}

#[test]
fn a_right_program_has_nothing_to_find() {
    let folder = Folder::new().with("a.vm", SQUARES);
    folder
        .feed("hunt a.vm --expect-text 4", "2\n")
        .prints("the output is right: there is nothing to find\n");
    let found = hunt(&folder, "a.vm --input-text 2 --expect-text 4");
    assert_eq!(
        [&found["right"], &found["difference"], &found["suspects"]],
        [&json!(true), &json!(null), &json!([])]
    );
    folder.run("hunt a.vm").fails(2, "--expect");
}

#[test]
fn the_change_is_shown_only_on_request_and_the_file_is_never_touched() {
    let folder = Folder::new()
        .with("a.vm", SQUARES)
        .with("cases.ron", &format!("({DOUBLE_CASES})"));
    let plain = folder.run("hunt a.vm --cases cases.ron").stdout;
    assert!(
        plain.contains("look at line 4: a change there makes the output right"),
        "{plain}"
    );
    assert!(
        plain.contains("all 3 cases back this") && !plain.contains("add"),
        "{plain}"
    );
    let found = hunt(&folder, "a.vm --cases cases.ron");
    assert_eq!(found["suspects"][0], json!({"line": 4, "cases": 3}));
    assert_eq!(found["difference"], json!({"step": 5, "line": 5}));
    let revealed = hunt(&folder, "a.vm --cases cases.ron --reveal");
    assert_eq!(
        revealed["suspects"][0]["mended"],
        "read\natoi\ndup 1\nadd\nwritei"
    );
    assert_eq!(folder.read("a.vm"), SQUARES.replace('|', "\n").as_bytes());
}

#[test]
fn cases_can_forbid_the_change_even_through_a_recording() {
    let folder = Folder::new()
        .with("a.vm", SQUARES)
        .with("cases.ron", &format!("(reveal: false, {DOUBLE_CASES})"));
    assert_eq!(
        hunt(&folder, "a.vm --cases cases.ron --reveal")["suspects"][0],
        json!({"line": 4, "cases": 3})
    );
    folder.run("script a.vm --cases cases.ron -e 'save kept'");
    let said = folder
        .run("script kept.stackstep -e hunt -e hunt -e hunt")
        .stdout;
    assert!(
        said.contains("the stack holds [25]; with line 4 changed, it would hold [10]"),
        "{said}"
    );
    assert!(
        said.contains("don't allow showing") && !said.contains("add"),
        "{said}"
    );
}

#[test]
fn one_case_is_said_to_prove_little() {
    let said = Folder::new()
        .with("a.vm", SQUARES)
        .run("hunt a.vm --input-text 5 --expect-text 10")
        .stdout;
    assert!(said.contains("one case proves little"), "{said}");
    assert!(
        said.ends_with("stackstep a.vm --input-text 5 --expect-text 10\n"),
        "{said}"
    );
}

#[test]
fn a_search_that_runs_out_of_time_says_so() {
    let found = hunt(
        &Folder::new().with("a.vm", SQUARES),
        "a.vm --input-text 5 --expect-text 10 --seconds 0",
    );
    assert_eq!([&found["complete"], &found["right"]], [false, false]);
}

#[test]
fn an_expected_file_may_be_saved_as_windows_does() {
    let folder = Folder::new().with("a.vm", "pushi 1|writei|writeln|pushi 2|writei|writeln");
    let utf16: Vec<u8> = "\u{feff}1\r\n2\r\n"
        .encode_utf16()
        .flat_map(u16::to_le_bytes)
        .collect();
    for bytes in [
        b"1\r\n2\r\n".to_vec(),
        b"\xEF\xBB\xBF1\n2\n".to_vec(),
        utf16,
    ] {
        folder.write("expected", bytes);
        assert_eq!(hunt(&folder, "a.vm --expect expected")["right"], true);
    }
}

#[test]
fn an_executable_has_no_lines_to_hunt() {
    let folder = Folder::new().with_sample("ejvm/change.ejvm");
    folder.run("asm change.ejvm");
    folder
        .run("hunt change.ejx --expect-text 8")
        .fails(2, "disasm");
}

#[test]
fn pushing_the_answer_is_no_mend() {
    // No slip leads from 245 to 48, but 48 is among the numbers that are tried.
    let folder = Folder::new().with("a.vm", "read|atoi|pushi 7|mul|pushi 7|mul|writei");
    let found = hunt(&folder, "a.vm --input-text 5 --expect-text 48 --reveal");
    assert_eq!(found["suspects"], json!([]));
}

#[test]
fn a_slip_in_the_case_itself_is_pointed_out() {
    let folder = Folder::new().with("a.vm", "read|atoi|pushi 7|mul|writei");
    let says = |words: &str| folder.run(&format!("hunt a.vm {words}")).stdout;
    assert!(says("--expect-text 1234").contains("reads input and was given none"));
    let with_line_break = says(r"--input-text 5 --expect-text '35\n'");
    assert!(with_line_break.contains("only the line break at the end is missing"));
    let and_wrong = says(r"--input-text 5 --expect-text '12\n'");
    assert!(and_wrong.contains("leave out the last \\n"), "{and_wrong}");
}
