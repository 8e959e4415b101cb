//! `script --json`: a line of data for each command.

mod common;

use common::Folder;
use serde_json::{Value, json};

/// The answers to commands with `|` between them.
fn answers(folder: &Folder, words: &str, commands: &str) -> Vec<Value> {
    let outcome = folder.feed(
        &format!("script {words} --json -x -"),
        commands.replace('|', "\n"),
    );
    let lines = outcome.stdout.lines();
    lines
        .map(|line| serde_json::from_str(line).unwrap())
        .collect()
}

fn last_answer(folder: &Folder, words: &str, commands: &str) -> Value {
    answers(folder, words, commands).pop().unwrap()
}

#[track_caller]
fn assert_has(answer: &Value, expected: Value) {
    for (key, value) in expected.as_object().unwrap() {
        assert_eq!(&answer[key], value, "{key} in {answer}");
    }
}

#[test]
fn every_command_gives_one_line_with_its_step() {
    let commands = "help|break fib|continue|watch n|breakpoints|delete|where|frame 1|print depth|\
        step|back|next|reverse-next|finish|reverse-finish|reverse-continue|until fib|\
        when n == 2|reverse-when n == 4|why n|follow 1|retrace|why-here|why-not 1|calls|row 2|\
        history n|name n k|findings|mark m|marks|goto end|continue|why-printed|expect 8|hunt|\
        ask q Why?|stepwise q|view hex|previous-mark|next-mark|click back|unmark q|\
        goto 4|predict|step|answer 1|predict off|reload|\
        input x|input clear|eof|restart|save out|state|quit";
    let lines = answers(
        &Folder::new().with_sample("ejvm/fib.ejvm"),
        "fib.ejvm",
        commands,
    );
    assert_eq!(
        lines.len(),
        commands.split('|').count(),
        "{:?}",
        lines.last()
    );
    assert!(
        lines
            .iter()
            .all(|line| line["step"].is_u64() && line.get("error").is_none())
    );
}

#[test]
fn a_move_says_why_it_stopped_and_what_it_printed() {
    let folder = Folder::new()
        .with("a.vm", "pushi 0|start|pushi 5|writei|here: pushi 1|storeg 0|read|atoi|dup 1|jz spin|pushi 0|div|spin: jump spin")
        .with("end.vm", "pushi 1|writei");
    let cases = [
        (
            "step 4",
            json!({"step": 4, "stop": "arrived", "output": "5", "line": 5}),
        ),
        (
            "step 4|back",
            json!({"step": 3, "stop": "arrived", "output": ""}),
        ),
        (
            "break here|continue",
            json!({"step": 4, "stop": "breakpoint", "number": 1}),
        ),
        (
            "step|watch gp[0]|continue",
            json!({"step": 6, "stop": "watchpoint", "old": 0, "new": 1}),
        ),
        ("continue", json!({"step": 6, "stop": "input"})),
        (
            "input 1|continue",
            json!({"stop": "fault", "code": "division-by-zero"}),
        ),
        (
            "input 0|continue",
            json!({"stop": "endless", "code": "endless-loop", "lines": [13]}),
        ),
        ("step|back 5", json!({"step": 0, "stop": "start"})),
        (
            "expect 6|continue",
            json!({"step": 4, "stop": "wrong-output", "right": false}),
        ),
    ];
    for (commands, expected) in cases {
        assert_has(&last_answer(&folder, "a.vm", commands), expected);
    }
    assert_has(
        &last_answer(&folder, "a.vm --max-steps 2", "continue"),
        json!({"step": 2, "stop": "limit"}),
    );
    assert_has(
        &last_answer(&folder, "end.vm", "continue"),
        json!({"stop": "ended", "output": "1"}),
    );
}

#[test]
fn questions_give_their_answers_as_data() {
    let folder = Folder::new().with_sample("ejvm/fib.ejvm");
    let ask = |command: &str| last_answer(&folder, "fib.ejvm", &format!("when n == 5|{command}"));
    assert_has(&ask("print n + 1"), json!({"value": 6}));
    let frames = &ask("where")["frames"];
    assert_has(
        &frames[0],
        json!({"name": "fib", "arguments": [5], "number": 0}),
    );
    assert_has(&frames[2], json!({"name": "main", "arguments": []}));
    let chain = &ask("why n")["chain"];
    assert_has(&chain[0], json!({"kind": "passed", "method": "fib"}));
    assert_has(
        &chain[1],
        json!({"kind": "computed", "formula": "6 + (-1)"}),
    );
    assert_has(
        &ask("continue|calls")["calls"][1],
        json!({"name": "fib", "arguments": [6], "result": 8, "depth": 1, "step": 2}),
    );
    assert_has(&ask("history n")["history"][0], json!({"value": 5}));
}

#[test]
fn a_failed_command_has_an_error_and_ends_the_script() {
    let outcome = Folder::new()
        .with("a.vm", "nop")
        .run("script a.vm --json -e step -e 'print x' -e state");
    assert_eq!((outcome.status, outcome.stdout.lines().count()), (1, 2));
    assert_has(&outcome.state(), json!({"step": 1, "code": "unknown-name"}));
    assert!(outcome.state()["error"].is_string());
}

#[test]
fn every_diagnostic_has_a_code() {
    let folder = Folder::new()
        .with("a.vm", "add")
        .with("b.vm", "jump nowhere");
    let found: Value =
        serde_json::from_str(&folder.run("check --json a.vm b.vm c.vm").stdout).unwrap();
    let codes: Vec<&Value> = found
        .as_array()
        .unwrap()
        .iter()
        .map(|each| &each["code"])
        .collect();
    assert_eq!(
        codes,
        ["stack-underflow", "unknown-label", "unreadable-file"]
    );
}
