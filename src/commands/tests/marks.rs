//! Marks: following edits, in a session and in a recording, and taking turns under a clicker.

use proptest::prelude::*;

use super::{complaint, run, sample};
use crate::commands::{Answer, Debugger, wording};
use crate::session::{Launch, Recording, Session};
use crate::source::File;
use crate::testing::{
    INTERPRETER, any_program_or_microcode, command, config, debugger, give_input, on_microcode,
    usual_limits,
};
use crate::timeline::Unattended;

/// Counts down from 3. A lap is 7 steps, and the first `sub` is next at step 4.
const LOOP: &str =
    "pushi 3|start|again: pushg 0|pushi 1|sub|dup 1|storeg 0|jz out|jump again|out: stop";

fn steps(debugger: &Debugger) -> Vec<(&str, u64)> {
    let marks = debugger.session().marks().iter();
    marks.map(|mark| (&*mark.name, mark.step)).collect()
}

/// Hands the session over to another version, and gives what is said of that.
fn relaunch(debugger: &mut Debugger, launch: Launch) -> String {
    let handover = debugger.hand_over(&mut Unattended);
    *debugger = Debugger::open(launch, usual_limits(), &handover).unwrap();
    let opened = debugger.begin(None, &mut Unattended);
    wording::lines(&opened, debugger).join("\n")
}

/// In the texts, `|` is a line break.
fn edit(debugger: &mut Debugger, old: &str, new: &str) -> String {
    let launch = debugger.session().launch();
    let text = launch.file.to_source().text.replace('\n', "|");
    assert!(text.contains(old), "no {old} in {text}");
    let text = text.replacen(old, new, 1).replace('|', "\n");
    let launch = launch.with_file(File::new("program", text));
    relaunch(debugger, launch)
}

fn saved(debugger: &mut Debugger) -> String {
    command(debugger, "save lesson");
    Recording::of(debugger.session()).to_text()
}

fn reopen(text: &str) -> (Debugger, String) {
    let recording = Recording::parse(&File::new("lesson.stackstep", text)).unwrap();
    let mut debugger = Debugger::open_recording(Box::new(recording), usual_limits(), None).unwrap();
    let opened = debugger.begin(None, &mut Unattended);
    let said = wording::lines(&opened, &debugger).join("\n");
    (debugger, said)
}

fn marked_loop() -> Debugger {
    let mut debugger = debugger("ewvm", LOOP);
    run(
        &mut debugger,
        "mark title Loops|goto 4|mark first One|goto 18|ask third What now?|continue|mark over Done|goto 18",
    );
    debugger
}

#[test]
fn marks_keep_to_their_line_and_their_visit() {
    let edits = [
        ("pushi 3", "nop|pushi 3", [0, 5, 19, 24]),
        ("pushi 1", "nop|pushi 1", [0, 5, 21, 26]),
        ("|sub|", "||// one less|   SUB  // here|", [0, 4, 18, 23]),
        ("|sub|", "|nop|minus: sub|", [0, 5, 21, 26]),
        ("pushi 1|sub", "pushi -1|add", [0, 4, 18, 23]),
        ("pushi 3", "pushi 4", [0, 4, 18, 30]),
    ];
    for (old, new, expected) in edits {
        let mut debugger = marked_loop();
        edit(&mut debugger, old, new);
        let found: Vec<u64> = steps(&debugger).iter().map(|mark| mark.1).collect();
        assert_eq!(found, expected, "{new}");
        assert_eq!(debugger.session().step(), expected[2], "{new}");
    }
}

#[test]
fn marks_go_with_a_function_that_is_moved() {
    let main = "start|pusha f|call|pusha g|call|stop";
    let f = "f: pushi 1|writei|return";
    let g = "g: pushi 2|pushi 3|add|writef|return";
    let mut debugger = debugger("ewvm", &format!("{main}|{f}|{g}"));
    run(&mut debugger, "goto 4|mark in-f|goto 10|mark in-g");
    edit(&mut debugger, &format!("{f}|{g}"), &format!("{g}|{f}"));
    assert_eq!(steps(&debugger), [("in-f", 4), ("in-g", 10)]);
}

#[test]
fn a_mark_with_no_step_is_kept_and_reported_and_comes_back() {
    let mut debugger = marked_loop();
    let said = edit(&mut debugger, "pushi 3", "pushi 2");
    let lost = "the mark third has no step: it was not found at visit 3 to line 5";
    assert!(said.contains(lost), "{said}");
    assert_eq!(complaint(&mut debugger, "goto third"), lost);
    assert!(run(&mut debugger, "marks").ends_with("It says: What now?"));

    let (mut debugger, said) = reopen(&saved(&mut debugger));
    assert!(said.contains(lost), "{said}");
    edit(&mut debugger, "pushi 2", "nop|pushi 3");
    assert_eq!(steps(&debugger)[2], ("third", 19));

    let said = edit(&mut debugger, "pushi 1|sub|", "");
    assert!(
        said.contains("the mark first has no step: its line, `SUB`, is gone"),
        "{said}"
    );
    assert!(said.contains("the mark over has no step"), "{said}");
    run(&mut debugger, "goto 3|mark third|unmark first|unmark over");
    assert_eq!(
        run(&mut debugger, "marks"),
        "title at step 0: Loops\nthird at step 3 (a question): What now?"
    );
}

#[test]
fn marks_follow_an_edit_by_hand_of_the_recording() {
    let text = saved(&mut marked_loop());
    let (_, said) = reopen(&text);
    assert_eq!(said, "");

    let (debugger, said) = reopen(&text.replace("\"pushi 1\",", "\"nop\", \"pushi 1\","));
    let expected = [("title", 0), ("first", 5), ("third", 21), ("over", 26)];
    assert_eq!(steps(&debugger), expected);
    assert_eq!(said, "3 marks have followed their lines to other steps");
    assert_eq!(debugger.session().step(), 21);
    assert!(!debugger.session().has_unsaved_marks());

    let (debugger, _) = reopen(&text.replace("step: 4,", "step: 5,"));
    assert_eq!(steps(&debugger)[1], ("first", 5));
}

#[test]
fn marks_that_were_given_one_name_by_hand_are_both_kept() {
    let (debugger, _) = reopen(&saved(&mut marked_loop()).replace("\"third\"", "\"first\""));
    assert_eq!(steps(&debugger)[1..3], [("first", 4), ("first-2", 18)]);
}

#[test]
fn a_damaged_anchor_leaves_its_mark_on_its_step() {
    let text = saved(&mut marked_loop()).replace("\"pushi 3\",", "\"nop\", \"pushi 3\",");
    for (old, new) in [
        ("line: 5", "line: 0"),
        ("visit: 1,", "visit: 1, outline: 9,"),
    ] {
        let (debugger, said) = reopen(&text.replacen(old, new, 1));
        assert_eq!(steps(&debugger)[1], ("first", 4));
        assert!(
            said.contains("check 1 mark whose line is not known"),
            "{said}"
        );
    }
    let (_, said) = reopen(&text.replacen("line: 5", "line: 99999", 1));
    assert!(said.contains("the mark first has no step"), "{said}");
}

#[test]
fn a_lesson_of_the_last_release_opens_as_it_was_and_then_follows_edits() {
    let (mut debugger, said) = reopen(
        r#"Recording(version: 1, machine: "ewvm", step: 2, recorded: 3,
            marks: [(name: "sum", step: 2, caption: "Adds."), (name: "plain", step: 3)],
            program: (name: "a.vm", content: Lines(["pushi 1", "pushi 2", "add", "writei"])))"#,
    );
    assert_eq!(said, "");
    assert_eq!(
        run(&mut debugger, "marks"),
        "sum at step 2: Adds.\nplain at step 3"
    );
    assert_eq!(debugger.shown_mark().unwrap().view, None);
    edit(&mut debugger, "pushi 2", "nop|pushi 2");
    assert_eq!(steps(&debugger), [("sum", 3), ("plain", 4)]);
}

#[test]
fn on_microcode_a_mark_follows_edits_of_either_file() {
    let launch = |microcode: &str, first: &str| {
        let text = format!(".main\n{first}BIPUSH 1\nBIPUSH 2\nIADD\nHALT\n.end-main\n");
        on_microcode(microcode, File::new("a.jas", text))
    };
    let session = Session::new(launch(INTERPRETER, ""), usual_limits()).unwrap();
    let mut debugger = Debugger::new(session);
    run(&mut debugger, "until a.jas:3|step 2|mark push");
    let place = |debugger: &Debugger| {
        let position = wording::position(debugger.session());
        let (_, cycle) = position.split_once(": ").unwrap();
        cycle.split(" on line").next().unwrap().to_owned()
    };
    let before = place(&debugger);
    let step = debugger.session().step();
    assert!(before.ends_with("(in BIPUSH 2"), "{before}");

    let longer = format!("// A note.\n{INTERPRETER}");
    relaunch(&mut debugger, launch(&longer, "BIPUSH 7\n"));
    let (mut debugger, _) = reopen(&saved(&mut debugger));
    run(&mut debugger, "goto start|goto push");
    assert_eq!(place(&debugger), before);
    let followed = debugger.session().step();
    run(&mut debugger, "goto start|until a.jas:4|step 2");
    assert_eq!(followed, debugger.session().step());
    assert!(followed > step);
}

/// The step and the caption after each click, until there is no further one.
fn clicks(debugger: &mut Debugger, line: &str) -> Vec<String> {
    let mut seen = Vec::new();
    loop {
        let name = debugger.shown_mark().map_or("-", |mark| &mark.name);
        seen.push(format!("{} {name}", debugger.session().step()));
        if let Answer::NoFurtherMark(_) = command(debugger, line) {
            return seen;
        }
    }
}

#[test]
fn a_clicker_goes_through_turns_answers_and_stretches_and_back_the_same_way() {
    let mut debugger = sample("ejvm/fib.ejvm");
    run(
        &mut debugger,
        "mark a A|mark b B|goto 4|ask c C?|goto 10|mark d D|stepwise d|goto 13|mark e E|goto 40|mark f F|goto start",
    );
    let mut forward = clicks(&mut debugger, "click");
    let expected = [
        "0 a", "0 b", "4 c", "5 c", "10 d", "11 d", "12 d", "13 e", "40 f",
    ];
    assert_eq!(forward, expected);
    forward.reverse();
    assert_eq!(clicks(&mut debugger, "click back"), forward);
    let marks_only = ["0 a", "0 b", "4 c", "10 d", "13 e", "40 f"];
    assert_eq!(clicks(&mut debugger, "next-mark"), marks_only);

    run(
        &mut debugger,
        "goto start|mark a Again|stepwise d off|unmark c",
    );
    assert_eq!(
        clicks(&mut debugger, "click"),
        ["0 a", "0 b", "10 d", "13 e", "40 f"]
    );
}

#[test]
fn with_no_marks_a_clicker_steps() {
    let mut debugger = sample("ejvm/fib.ejvm");
    run(&mut debugger, "click|click|click back");
    assert_eq!(debugger.session().step(), 1);
}

#[test]
fn a_caption_stays_until_another_mark_is_met_or_passed() {
    let mut debugger = sample("ejvm/fib.ejvm");
    run(&mut debugger, "goto 9|mark b B|goto 2|mark a A");
    for (line, expected) in [
        ("step 3", Some("a")),
        ("goto 9", Some("b")),
        ("goto 30", Some("b")),
        ("goto 1", None),
    ] {
        run(&mut debugger, line);
        assert_eq!(
            debugger.shown_mark().map(|mark| &*mark.name),
            expected,
            "{line}"
        );
    }
}

#[test]
fn a_machines_own_pane_does_not_take_the_word_for_the_call_tree() {
    let mut debugger = marked_loop();
    assert_eq!(
        run(&mut debugger, "view calls hex"),
        "the view has the call tree and numbers in hex"
    );
    assert_eq!(
        run(&mut debugger, "view calls-pane zoom"),
        "the view has Calls zoomed"
    );
}

#[test]
fn mistakes_with_marks_get_advice() {
    let mut debugger = marked_loop();
    for (line, advice) in [
        (
            "unmark frist",
            "no mark is called `frist`: did you mean `first`?",
        ),
        (
            "ask q",
            "the question is missing: write `ask NAME QUESTION`",
        ),
        (
            "ask 5 Why?",
            "`5` already means a step, so it can't name a mark",
        ),
        (
            "view stak",
            "`stak` is no part of a view: did you mean `stack`?",
        ),
        (
            "stepwise first no",
            "can't read `no`: write `stepwise NAME [off]`",
        ),
    ] {
        assert_eq!(complaint(&mut debugger, line), advice);
    }
}

proptest! {
    #![proptest_config(config(40))]

    #[test]
    fn on_every_machine_blank_lines_move_no_mark(
        program in any_program_or_microcode(),
        wanted in prop::collection::btree_set(0..300u64, 1..5),
    ) {
        let mut debugger = Debugger::new(Session::new(program.0.clone(), usual_limits()).unwrap());
        give_input(&mut debugger);
        let mut marked = Vec::new();
        for step in &wanted {
            run(&mut debugger, &format!("goto {step}|ask m{step} Well?"));
            marked.push(debugger.session().step());
        }
        let mut launch = program.0;
        let file = launch.interpreted.as_mut().unwrap_or(&mut launch.file);
        file.bytes = file.to_source().text.replacen('\n', "\n\n", 7).into();
        relaunch(&mut debugger, launch);
        let found: Vec<u64> = steps(&debugger).iter().map(|mark| mark.1).collect();
        prop_assert_eq!(found, marked);
    }
}
