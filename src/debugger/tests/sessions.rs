//! Input, endless loops, stopping, reloading and recordings.

use crate::debugger::{Carried, Command, Launch, Recording, Reply, Session, samples};
use crate::source::File;
use crate::testing::{command, launch, usual_limits};
use crate::timeline::{Activity, Host, Status, Unattended};

fn session(machine: &str, text: &str) -> Session {
    Session::new(launch(machine, text.replace('|', "\n")), usual_limits()).unwrap()
}

fn sample(name: &str) -> Session {
    let file = samples::all()
        .into_iter()
        .find(|sample| sample.name == name)
        .unwrap();
    Session::new(
        launch(name.split('/').next().unwrap(), file.bytes),
        usual_limits(),
    )
    .unwrap()
}

fn run(session: &mut Session, lines: &str) -> Reply {
    lines
        .split('|')
        .map(|line| command(session, line))
        .last()
        .unwrap()
}

fn note(text: &str) -> Reply {
    Reply::Moved(Some(text.into()))
}

#[test]
fn typed_input_is_used_again_until_it_is_cleared() {
    let mut session = sample("ejvm/double.ejvm");
    run(&mut session, "continue");
    assert!(session.is_waiting());
    run(&mut session, "input 21");
    session.resume(&mut Unattended);
    run(&mut session, "goto start|continue");
    assert_eq!(session.timeline.output(), b"42\n");
    run(&mut session, "goto 1|input clear");
    assert_eq!(
        (session.timeline.recorded(), session.timeline.status()),
        (1, Status::NeedsInput)
    );
    run(&mut session, "input 4|continue");
    assert_eq!(session.timeline.output(), b"8\n");
}

#[test]
fn another_answer_leaves_nothing_of_the_first_on_the_string_heap() {
    let mut session = session("ewvm", "read|pushs \"!\"|concat|writes");
    run(
        &mut session,
        "input first|continue|goto 0|input clear|input second|continue",
    );
    assert_eq!(session.timeline.output(), b"!second");
}

#[test]
fn a_breakpoint_just_after_an_input_instruction_is_hit() {
    let mut session = session("ewvm", "read|after: atoi|writei");
    run(&mut session, "break after|continue|input 5");
    assert_eq!(
        session.resume(&mut Unattended),
        Some(note("breakpoint 1 at after (line 2)"))
    );
}

#[test]
fn a_watchpoint_shows_both_values_in_both_directions() {
    let mut session = sample("ejvm/gcd.ejvm");
    let first = note("watchpoint 1: a was 84, and is now 48");
    assert_eq!(run(&mut session, "until gcd|watch a|continue"), first);
    assert_eq!(
        run(&mut session, "continue"),
        note("watchpoint 1: a was 48, and is now 12")
    );
    assert_eq!(run(&mut session, "reverse-continue"), first);
}

#[test]
fn expressions_see_the_selected_frame() {
    let mut session = sample("ejvm/fib.ejvm");
    let printed = run(
        &mut session,
        "break fib if n == 2|continue|frame 1|print n - -1 > 4 and not depth < 4 and FP < 0x10000000",
    );
    assert!(matches!(printed, Reply::Text(text) if text.ends_with(" = 1")));
    assert_eq!(run(&mut session, "print n"), Reply::Text("n = 4".into()));
}

#[test]
fn mistyped_names_get_suggestions() {
    let mut session = sample("ejvm/change.ejvm");
    for (line, meant) in [
        ("break ordr", "order"),
        ("print bil", "bill"),
        ("why bakc", "back"),
        ("break change if payd > 0", "paid"),
        ("goto strat", "start"),
    ] {
        let error = session
            .execute(Command::parse(line).unwrap(), &mut Unattended)
            .unwrap_err()
            .to_string();
        assert!(
            error.ends_with(&format!("did you mean `{meant}`?")),
            "{error}"
        );
    }
}

#[test]
fn an_endless_loop_is_named_with_its_shortest_length() {
    let loops = [
        (
            "ejvm",
            ".program P|.method main()|.vars|i|.end-vars|l: IINC i 1|GOTO l|RETURN|.end-method",
            "lines 6-7",
            "131,072 steps",
        ),
        (
            "ijvm",
            ".method main|l: bipush 0|invokevirtual f|pop|goto l|.method f|bipush 1|ireturn",
            "lines 2-8",
            "6 steps",
        ),
        ("jas", ".main|l: GOTO l|.end-main", "line 2", "step"),
        (
            "ewvm",
            "l: pushi 1|jz x|jump l|x: stop",
            "lines 1-3",
            "3 steps",
        ),
        ("rstack", "subr 0 main|lab l|jmp l", "line 3", "2 steps"),
    ];
    for (machine, text, lines, length) in loops {
        let told = format!(
            "endless loop in {lines}: the machine is in exactly the same state every {length}, so it can never end"
        );
        assert_eq!(run(&mut session(machine, text), "continue"), note(&told));
    }
}

#[test]
fn a_loop_that_only_changes_the_heap_is_not_called_endless() {
    let count_down = "alloc 1|start|pushg 0|pushi 90000|store 0|l: pushg 0|pushg 0|load 0|pushi 1|sub|store 0|pushg 0|load 0|not|jz l";
    let mut session = session("ewvm", count_down);
    run(&mut session, "continue");
    assert_eq!(session.timeline.status(), Status::Ended);
}

struct Impatient;

impl Host for Impatient {
    fn keep_going(&mut self, _: Activity, _: u64) -> bool {
        false
    }
}

#[test]
fn a_stopped_search_leaves_the_present_alone() {
    let mut session = session("ijvm", ".method main|.locals 2|l: iinc 1, 1|goto l");
    assert_eq!(
        session.execute(Command::Continue, &mut Impatient).unwrap(),
        note("stopped")
    );
    run(&mut session, "goto 500000|watch local2");
    assert!(
        session
            .execute(Command::ReverseContinue, &mut Impatient)
            .is_err()
    );
    assert!(
        session
            .execute(Command::Why("local2".into()), &mut Impatient)
            .is_err()
    );
    assert_eq!(session.timeline.step(), 500_000);
}

#[test]
fn breakpoints_follow_their_lines_and_labels_through_an_edit() {
    let mut old = session("ewvm", "read|a: pushi 1|pushi 2|gone: nop");
    run(&mut old, "break a|break 3|break gone|input kept");
    let mut new = session("ewvm", "// new|// lines|read|a: pushi 1|pushi 2|nop");
    assert_eq!(
        Carried::from_session(&old).apply(&mut new),
        ["the breakpoint at gone"]
    );
    assert_eq!(
        run(&mut new, "breakpoints"),
        Reply::Text("breakpoint 1 at a (line 4)\nbreakpoint 2 at line 5".into())
    );
    assert_eq!(new.timeline.input(), (&b"kept\n"[..], false));
}

#[test]
fn a_recording_of_a_binary_reopens_exactly() {
    let source = sample("jas/mirror.jas");
    let binary = source
        .program
        .executable
        .as_ref()
        .unwrap()
        .to_bytes(Default::default());
    let mut saved = Session::new(
        Launch {
            file: File::new("some/folder/m.ijvm", binary),
            ..source.launch
        },
        usual_limits(),
    )
    .unwrap();
    let folder = tempfile::tempdir().unwrap();
    let path = folder.path().join("moment.stackstep");
    run(
        &mut saved,
        &format!(
            "input añb|eof|break 9|break 12 if top > 1|delete 1|goto 9|watch local1|mark here It goes \"wrong\"|goto 40|goto 20|save {}",
            path.display()
        ),
    );

    let recording = Recording::parse(&File::read(&path).unwrap()).unwrap();
    let mut reopened = recording.start(usual_limits()).unwrap();
    recording.catch_up(&mut reopened, &mut Unattended).unwrap();
    for line in [
        "state",
        "breakpoints",
        "marks",
        "goto end|state",
        "reverse-continue",
        "state",
        "delete|continue|state",
    ] {
        assert_eq!(run(&mut reopened, line), run(&mut saved, line), "{line}");
    }
}

#[test]
fn a_variable_of_another_method_is_named_as_such() {
    let mut session = session("rstack", "subr 0 main|decl i int|ret");
    for line in ["print i", "watch i", "why i"] {
        let error = session
            .execute(Command::parse(line).unwrap(), &mut Unattended)
            .unwrap_err();
        assert!(error.to_string().contains("belongs to `main`"), "{error}");
    }
}

#[test]
fn a_mark_that_replaces_another_says_which() {
    let reply = run(
        &mut session("ewvm", "nop|nop"),
        "mark a first|step|mark a second",
    );
    assert_eq!(
        reply,
        Reply::Text("marked a at step 1: second, in place of a at step 0: first".into())
    );
}

#[test]
fn a_watched_cell_that_is_popped_and_pushed_again_has_changed() {
    for (machine, text, name) in [
        ("ewvm", "pushi 0|pop 1|pushi 0|nop", "gp[0]"),
        ("rstack", "subr 0 main|decl i int|popm 1|pushi 0|ret", "i"),
    ] {
        let mut session = session(machine, text);
        let declared = if machine == "ewvm" { 1 } else { 5 };
        let reply = run(
            &mut session,
            &format!("goto {declared}|watch {name}|continue"),
        );
        assert_eq!(
            reply,
            note(&format!("watchpoint 1: {name} was unset, and is now 0"))
        );
    }
}

#[test]
fn a_variable_with_a_hyphen_is_no_subtraction() {
    let mut session = session(
        "javm",
        "iconst 5|istore a|iconst 2|istore b|iconst 8|istore a-b|iconst 1|istore x.y|val a",
    );
    assert_eq!(
        run(&mut session, "break 9 if (a-b == 8)|continue"),
        note("breakpoint 1 at line 9 if (a-b == 8)")
    );
    for (expression, value) in [("a-b", 8), ("a - b", 3), ("b-a", -3), ("a-b + `x.y`", 9)] {
        assert_eq!(
            run(&mut session, &format!("print {expression}")),
            Reply::Text(format!("{expression} = {value}"))
        );
    }
}

#[test]
fn a_condition_on_a_variable_that_is_not_yet_declared_is_refused() {
    let mut session = session("rstack", "subr 0 main|call 0 f|ret|subr 0 f|decl k int|ret");
    assert!(
        session
            .execute(
                Command::parse("break f if k == 0").unwrap(),
                &mut Unattended
            )
            .is_err()
    );
    assert_eq!(
        run(&mut session, "break 6 if k == 0|continue"),
        note("breakpoint 1 at line 6 if k == 0")
    );
}
