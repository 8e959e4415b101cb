//! Expected output, and the three answers of a hunt.

use super::{complaint, run, sample};
use crate::source::Line;
use crate::testing::debugger;

#[test]
fn each_request_gives_away_a_little_more() {
    let mut debugger = sample("ejvm/change.ejvm");
    assert!(complaint(&mut debugger, "hunt").contains("`expect TEXT`"));
    let place = run(&mut debugger, "expect 8|hunt");
    assert!(place.starts_with("look at line"), "{place}");
    assert!(!place.contains('`'), "{place}");
    assert_eq!(debugger.session().step(), 0);
    let line = debugger.line_of_interest().unwrap();
    assert!(debugger.suspect_lines().unwrap().contains(&line));

    let departure = run(&mut debugger, "hunt");
    let step = debugger.session().step();
    assert!(
        step > 0 && departure.starts_with(&format!("at step {step} ")),
        "{departure}"
    );
    assert!(run(&mut debugger, "hunt").starts_with(&format!("line {line}: exchange `ILOAD")));
}

#[test]
fn every_machine_with_source_is_hunted() {
    let cases = [
        (
            "ejvm",
            ".program P|.method main()|SETOUT NUMBER|BIPUSH 9|BIPUSH 4|IADD|OUT|RETURN|.end-method",
            "5",
            6,
        ),
        (
            "ijvm",
            ".method main|bipush 9|bipush 4|iadd|ireturn",
            "return value: 5",
            4,
        ),
        (
            "jas",
            ".main|BIPUSH 70|BIPUSH 5|IADD|OUT|HALT|.end-main",
            "A",
            4,
        ),
        ("ewvm", "pushi 9|pushi 4|add|writei", "36", 3),
        ("javm", "iconst 9|iconst 4|iadd|top", "36", 3),
        ("javm-array", "iconst 9|iconst 4|iadd|top", "36", 3),
    ];
    for (machine, text, output, line) in cases {
        let mut debugger = debugger(machine, text);
        run(&mut debugger, &format!("expect {output}|hunt"));
        assert_eq!(
            debugger.line_of_interest(),
            Some(Line::new(line)),
            "{machine}"
        );
    }

    let program = |operation: &str| {
        format!("subr 0 main|decl x int|pushi 9|pushi 4|{operation}|popv x|printv x|ret")
    };
    let mut right = debugger("rstack", &program("mul"));
    run(&mut right, "continue");
    let output = right
        .session()
        .timeline()
        .output()
        .escape_ascii()
        .to_string();
    let mut wrong = debugger("rstack", &program("add"));
    run(&mut wrong, &format!("expect {output}|hunt"));
    assert_eq!(wrong.line_of_interest(), Some(Line::new(5)));
}

#[test]
fn faults_and_endless_loops_are_hunted() {
    let count_down = |step: &str| {
        format!("pushi 3|start|l: pushg 0|writei|pushg 0|pushi 1|{step}|storeg 0|pushg 0|not|jz l")
    };
    for (text, line) in [(count_down("mul"), 7), (count_down("sub|sub"), 7)] {
        let mut debugger = debugger("ewvm", &text);
        run(&mut debugger, "expect 321|hunt");
        assert!(
            debugger.suspect_lines().unwrap().contains(&Line::new(line)),
            "{text}"
        );
    }
    let mut silent = debugger(
        "jas",
        ".main|BIPUSH 3|l: BIPUSH 0|ISUB|DUP|IFEQ e|GOTO l|e: BIPUSH 65|IADD|OUT|HALT|.end-main",
    );
    assert!(run(&mut silent, "expect A|hunt").starts_with("look at line"));
}

#[test]
fn with_no_mend_it_offers_what_the_wrong_value_depends_on() {
    let mut debugger = debugger("ewvm", "pushi 6|pushi 7|mul|nop|writei");
    let said = run(&mut debugger, "expect forty-two|hunt");
    assert!(
        said.starts_with("no one-line change makes the output right"),
        "{said}"
    );
    assert!(
        said.ends_with("the first wrong value depends on lines 3, 2 and 1"),
        "{said}"
    );
}

#[test]
fn a_hunt_asks_for_the_input_that_the_run_lacks() {
    let mut debugger = debugger("ewvm", "read|atoi|dup 1|mul|writei");
    assert_eq!(run(&mut debugger, "expect 10|hunt"), "");
    assert!(debugger.session().is_waiting());
    assert!(run(&mut debugger, "input 5|hunt").starts_with("look at line 4"));
}

#[test]
fn continue_stops_once_at_wrong_output_and_tells_what_is_missing_at_the_end() {
    let text = "pushi 1|writei|pushi 2|writei|pushi 3|writei";
    let mut wrong = debugger("ewvm", text);
    assert_eq!(
        run(&mut wrong, "expect 153|continue"),
        "line 1 of the output: expected \"153\", got \"12\""
    );
    assert_eq!(wrong.session().step(), 4);
    run(&mut wrong, "continue");
    assert_eq!(wrong.session().step(), 6);

    let said = run(&mut debugger("ewvm", text), "expect 123\\n4|continue");
    assert_eq!(
        said,
        "line 1 of the output: expected \"123\\n\", got \"123\""
    );
    assert_eq!(
        run(&mut debugger("ewvm", text), "expect 123|continue"),
        "the output is right"
    );
}
