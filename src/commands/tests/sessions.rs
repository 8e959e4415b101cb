//! Input, endless loops, stopping, reloading and recordings.

use super::{complaint, run, sample};
use crate::commands::{Answer, Command, Debugger, json, wording};
use crate::session::{Recording, Session};
use crate::source::File;
use crate::testing::{command, debugger, launch, usual_limits};
use crate::timeline::{Host, Progress, Status, Unattended};

fn output(debugger: &Debugger) -> &[u8] {
    debugger.session().timeline().output()
}

fn resume(debugger: &mut Debugger) -> String {
    let answer = debugger.execute(Command::Resume, &mut Unattended).unwrap();
    wording::lines(&answer, debugger).concat()
}

/// The debugger for an edited text, and what it says on opening.
fn reload(old: &mut Debugger, text: &str) -> (Debugger, String) {
    let handover = old.hand_over(&mut Unattended);
    let launch = launch(old.session().launch().machine.id, text.replace('|', "\n"));
    let mut new = Debugger::open(launch, usual_limits(), &handover).unwrap();
    let answer = new.begin(None, &mut Unattended);
    let said = wording::lines(&answer, &new).join("\n");
    (new, said)
}

fn reopen(text: &str, goto: Option<u64>) -> (Debugger, String) {
    let recording = Recording::parse(&File::new("saved", text)).unwrap();
    let mut debugger = Debugger::open_recording(Box::new(recording), usual_limits(), None).unwrap();
    let answer = debugger.begin(goto, &mut Unattended);
    let said = wording::lines(&answer, &debugger).join("\n");
    (debugger, said)
}

#[test]
fn typed_input_is_used_again_until_it_is_cleared() {
    let mut debugger = sample("ejvm/double.ejvm");
    run(&mut debugger, "continue");
    assert!(debugger.session().is_waiting());
    run(&mut debugger, "input 21");
    resume(&mut debugger);
    run(&mut debugger, "goto start|continue");
    assert_eq!(output(&debugger), b"42\n");
    run(&mut debugger, "goto 1|input clear");
    assert_eq!(debugger.session().last_step_seen(), 1);
    assert_eq!(debugger.session().status(), Status::NeedsInput);
    run(&mut debugger, "input 4|continue");
    assert_eq!(output(&debugger), b"8\n");
}

#[test]
fn restart_takes_new_input_and_keeps_the_marks() {
    let mut debugger = sample("ejvm/double.ejvm");
    run(
        &mut debugger,
        "input 21|eof|expect 42|continue|mark done Over.|restart 5|continue",
    );
    assert_eq!(output(&debugger), b"10\n");
    assert_eq!(debugger.session().marks().len(), 1);
    assert_eq!(debugger.session().expectation(), None);
}

#[test]
fn another_answer_leaves_nothing_of_the_first_on_the_string_heap() {
    let mut debugger = debugger("ewvm", "read|pushs \"!\"|concat|writes");
    run(
        &mut debugger,
        "input first|continue|goto 0|input clear|input second|continue",
    );
    assert_eq!(output(&debugger), b"!second");
}

#[test]
fn a_breakpoint_just_after_an_input_instruction_is_hit() {
    let mut debugger = debugger("ewvm", "read|after: atoi|writei");
    run(&mut debugger, "break after|continue|input 5");
    assert_eq!(resume(&mut debugger), "breakpoint 1 at after (line 2)");
}

#[test]
fn a_watchpoint_shows_both_values_in_both_directions() {
    let mut debugger = sample("ejvm/gcd.ejvm");
    let first = "watchpoint 1: a was 84, and is now 48";
    assert_eq!(run(&mut debugger, "until gcd|watch a|continue"), first);
    assert_eq!(
        run(&mut debugger, "continue"),
        "watchpoint 1: a was 48, and is now 12"
    );
    assert_eq!(run(&mut debugger, "reverse-continue"), first);
}

#[test]
fn a_watchpoint_takes_a_condition_in_either_form() {
    for watch in ["watch a if a < 20", "watch a < 20", "watch a<20"] {
        let mut debugger = sample("ejvm/gcd.ejvm");
        let said = run(&mut debugger, &format!("until gcd|{watch}|continue"));
        assert_eq!(said, "watchpoint 1: a was 48, and is now 12");
    }
}

#[test]
fn expressions_see_the_selected_frame() {
    let mut debugger = sample("ejvm/fib.ejvm");
    run(&mut debugger, "break fib if n == 2|continue|frame 1");
    let printed = run(
        &mut debugger,
        "print n - -1 > 4 and not depth < 4 and FP < 0x10000000",
    );
    assert!(printed.ends_with(" = 1"));
    assert_eq!(run(&mut debugger, "print n"), "n = 4");
}

#[test]
fn hex_is_read_at_the_machines_width_and_an_exact_name_wins() {
    let text =
        ".program P|.method main()|.vars|sp|.end-vars|l: IINC sp -1|GOTO l|RETURN|.end-method";
    let mut debugger = debugger("ejvm", text);
    run(&mut debugger, "break l if sp == 0xFFFF|continue");
    assert_eq!(debugger.session().step(), 2);
    assert_eq!(run(&mut debugger, "print sp"), "sp = -1");
    assert_eq!(run(&mut debugger, "print SP"), "SP = 0x0FFFFFF5");
    assert_eq!(run(&mut debugger, "print PC < 0xFFFF"), "PC < 0xFFFF = 1");
}

#[test]
fn mistyped_names_get_suggestions() {
    let mut debugger = sample("ejvm/change.ejvm");
    for (line, meant) in [
        ("break ordr", "order"),
        ("print bil", "bill"),
        ("why bakc", "back"),
        ("history bakc", "back"),
        ("when payd > 0", "paid"),
        ("break change if payd > 0", "paid"),
        ("goto strat", "start"),
    ] {
        let error = complaint(&mut debugger, line);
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
        assert_eq!(run(&mut debugger(machine, text), "continue"), told);
    }
}

#[test]
fn a_loop_that_only_changes_the_heap_is_not_called_endless() {
    let count_down = "alloc 1|start|pushg 0|pushi 90000|store 0|\
                      l: pushg 0|pushg 0|load 0|pushi 1|sub|store 0|pushg 0|load 0|not|jz l";
    let mut debugger = debugger("ewvm", count_down);
    run(&mut debugger, "continue");
    assert_eq!(debugger.session().status(), Status::Ended);
}

struct Impatient;

impl Host for Impatient {
    fn keep_going(&mut self, _: Progress) -> bool {
        false
    }
}

#[test]
fn a_stopped_search_leaves_the_present_alone() {
    let mut debugger = debugger("ijvm", ".method main|.locals 2|l: iinc 1, 1|goto l");
    let stopped = debugger.execute(Command::Continue, &mut Impatient).unwrap();
    assert_eq!(wording::lines(&stopped, &debugger), ["stopped"]);
    run(&mut debugger, "goto 500000|watch local2");
    for line in [
        "reverse-continue",
        "why local2",
        "history local2",
        "calls",
        "findings",
        "reverse-when local2 == 1",
    ] {
        let error = debugger
            .execute(Command::parse(line).unwrap(), &mut Impatient)
            .unwrap_err();
        assert_eq!(error.code(), "interrupted", "{line}");
        assert_eq!(debugger.session().step(), 500_000);
    }
}

#[test]
fn breakpoints_follow_their_lines_and_labels_through_an_edit() {
    let mut old = debugger("ewvm", "read|a: pushi 1|pushi 2|gone: nop");
    run(&mut old, "break a|break 3|break gone|input kept");
    let (mut new, said) = reload(&mut old, "// new|// lines|read|a: pushi 1|pushi 2|nop");
    assert_eq!(
        said,
        "reloaded, with the same breakpoints and input; dropped the breakpoint at gone"
    );
    assert_eq!(
        run(&mut new, "breakpoints"),
        "breakpoint 1 at a (line 4)\nbreakpoint 2 at line 5"
    );
    assert_eq!(new.session().timeline().input(), b"kept\n");
    assert!(!new.session().timeline().input_has_ended());
}

#[test]
fn a_reload_returns_to_the_same_visit_and_says_whether_it_is_right_now() {
    let count_to = |last: u32, extra: &str| {
        format!(
            "pushi 0|start|{extra}l: pushg 0|writei|pushg 0|pushi 1|add|storeg 0|pushg 0|pushi {last}|sup|jz l"
        )
    };
    let mut old = debugger("ewvm", &count_to(2, ""));
    run(&mut old, "expect 0123|until 4|until 4|until 4");
    let (mut new, said) = reload(&mut old, &count_to(3, "nop|"));
    assert!(
        said.ends_with("same place, breakpoints and input\nthe output is right"),
        "{said}"
    );
    assert_eq!(new.session().step(), old.session().step() + 1);
    let (_, said) = reload(&mut new, &count_to(4, "nop|"));
    assert!(
        said.ends_with("not right yet: line 1 of the output: expected \"0123\", got \"01234\""),
        "{said}"
    );
}

#[test]
fn a_recording_of_a_binary_reopens_exactly() {
    let source = sample("jas/mirror.jas");
    let executable = source.session().program().executable.as_ref().unwrap();
    let binary = File::new(
        "some/folder/m.ijvm",
        executable.to_bytes(Default::default()),
    );
    let launch = source.session().launch().with_file(binary);
    let mut saved = Debugger::new(Session::new(launch, usual_limits()).unwrap());
    run(
        &mut saved,
        "input añb|eof|break 9|break 12 if top > 1|delete 1|goto 9|watch local1 if local1 != 7",
    );
    run(
        &mut saved,
        "name local1 count|expect b\\n|mark here It goes \"wrong\"|goto 40|goto 20",
    );

    let (mut reopened, _) = reopen(&Recording::of(saved.session()).to_text(), None);
    assert_eq!(
        reopened.session().expectation(),
        saved.session().expectation()
    );
    for line in [
        "state",
        "print count",
        "breakpoints",
        "marks",
        "goto end",
        "reverse-continue",
        "delete",
        "continue",
        "state",
    ] {
        let answers = [&mut reopened, &mut saved].map(|debugger| {
            let answer: Answer = command(debugger, line);
            json::answer(&answer, debugger, true)
        });
        assert_eq!(answers[0], answers[1], "{line}");
    }
}

#[test]
fn a_recording_that_was_edited_by_hand_opens_with_a_note() {
    let mut saved = debugger("ewvm", "nop|nop|here: nop|nop");
    run(&mut saved, "break here|goto 4");
    let text = Recording::of(saved.session())
        .to_text()
        .replace("\"here: nop\",", "");
    let (reopened, said) = reopen(&format!("// For week 3.\n{text}"), None);
    assert_eq!(reopened.session().step(), 3);
    assert!(
        said.contains("names step 4, but its run stops at step 3"),
        "{said}"
    );
    assert!(said.contains("the breakpoint at here"), "{said}");
}

#[test]
fn a_long_recording_opens_at_an_early_step_without_a_replay() {
    let saved = debugger("ijvm", ".method main|.locals 2|l: iinc 1, 1|goto l");
    let text = Recording::of(saved.session())
        .to_text()
        .replace("recorded: 0", "recorded: 900000000000");
    let (reopened, _) = reopen(&text, Some(3));
    assert_eq!(reopened.session().timeline().recorded(), 3);
    assert_eq!(reopened.session().last_step_seen(), 900_000_000_000);
}

#[test]
fn a_variable_of_another_method_is_named_as_such() {
    let mut debugger = debugger("rstack", "subr 0 main|decl i int|ret");
    for line in ["print i", "watch i", "why i"] {
        let error = complaint(&mut debugger, line);
        assert!(error.contains("belongs to `main`"), "{error}");
    }
}

#[test]
fn a_mark_that_replaces_another_says_which_and_keeps_its_caption() {
    let mut debugger = debugger("ewvm", "nop|nop");
    let said = run(&mut debugger, "mark a first|step|mark a second");
    assert_eq!(
        said,
        "marked a at step 1: second, in place of a at step 0: first"
    );
    assert_eq!(
        run(&mut debugger, "step|mark a|marks"),
        "a at step 2: second"
    );
    assert!(debugger.session().has_unsaved_marks());
}

#[test]
fn a_watched_cell_that_is_popped_and_pushed_again_changes_twice() {
    for (machine, text, name, declared) in [
        ("ewvm", "pushi 0|pop 1|pushi 0|nop", "gp[0]", 1),
        (
            "rstack",
            "subr 0 main|decl i int|popm 1|pushi 0|ret",
            "i",
            5,
        ),
    ] {
        let mut debugger = debugger(machine, text);
        let said = run(
            &mut debugger,
            &format!("goto {declared}|watch {name}|continue"),
        );
        assert_eq!(
            said,
            format!("watchpoint 1: {name} was 0, and the last step took it off the stack")
        );
        assert_eq!(
            run(&mut debugger, "continue"),
            format!("watchpoint 1: {name} was unset, and is now 0")
        );
    }
}

#[test]
fn a_variable_with_a_hyphen_is_no_subtraction() {
    let text = "iconst 5|istore a|iconst 2|istore b|iconst 8|istore a-b|iconst 1|istore x.y|val a";
    let mut debugger = debugger("javm", text);
    let said = run(&mut debugger, "break 9 if (a-b == 8)|continue");
    assert_eq!(said, "breakpoint 1 at line 9 if (a-b == 8)");
    for (expression, value) in [("a-b", 8), ("a - b", 3), ("b-a", -3), ("a-b + `x.y`", 9)] {
        let said = run(&mut debugger, &format!("print {expression}"));
        assert_eq!(said, format!("{expression} = {value}"));
    }
    assert!(run(&mut debugger, "why x.y").starts_with("1 is"));
    assert!(run(&mut debugger, "why a-b").starts_with("8 is"));
}

#[test]
fn a_condition_on_a_variable_that_is_not_yet_declared_is_refused() {
    let mut debugger = debugger("rstack", "subr 0 main|call 0 f|ret|subr 0 f|decl k int|ret");
    assert!(complaint(&mut debugger, "break f if k == 0").starts_with("unknown name `k`"));
    assert_eq!(
        run(&mut debugger, "break 6 if k == 0|continue"),
        "breakpoint 1 at line 6 if k == 0"
    );
}
