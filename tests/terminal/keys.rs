//! Keys and pastes, as a terminal sends them.

use vt100::MouseProtocolMode;

use crate::common::Folder;
use crate::{COUNTS_FOR_EVER, CTRL_C, ESC, LEFT, RIGHT, assert_given_back, open, shell};

#[test]
fn it_steps_both_ways_and_quits() {
    let folder = Folder::new().with_sample("ejvm/double.ejvm");
    let mut pty = open(&folder, &["double.ejvm"]);
    pty.wait_for("step 0").send("c").wait_for("input>");
    pty.send("\x1b[200~21\x1b[201~\r")
        .wait_for("ended at step 61");
    assert!(pty.screen().alternate_screen());
    assert_ne!(pty.screen().mouse_protocol_mode(), MouseProtocolMode::None);
    pty.send(LEFT)
        .send(LEFT)
        .send(RIGHT)
        .wait_for("step 60 of 61");
    pty.resize(40, 12).wait_for("q quit").send("q");
    assert!(pty.finish().success());
    assert_given_back(&mut pty);
}

#[test]
fn a_long_run_shows_progress_and_stops_on_a_key() {
    let folder = Folder::new().with("count.vm", COUNTS_FOR_EVER);
    let mut pty = open(&folder, &["count.vm"]);
    for key in [ESC, CTRL_C] {
        pty.wait_for("paused at step")
            .send("c")
            .wait_for("running, at step");
        pty.send(key).wait_for("stopped").wait_for("q quit");
    }
}

#[test]
fn piped_input_goes_to_the_program_and_keys_to_the_screen() {
    let folder = Folder::new().with_sample("ejvm/double.ejvm");
    let mut pty = shell(&folder, "echo 50 | \"$0\" double.ejvm");
    pty.wait_for("step 0").send("c").wait_for("│100");
}

#[test]
fn an_esc_that_comes_with_another_key_is_not_lost() {
    let folder = Folder::new().with("count.vm", COUNTS_FOR_EVER);
    let mut pty = open(&folder, &["count.vm"]);
    pty.wait_for("step 0").send(":oops").wait_for(":oops");
    pty.send("\x1bs").wait_for("step 1").wait_for("q quit");
    pty.send("?").wait_for("stackstep · help");
    pty.send(&format!("{ESC}{RIGHT}"))
        .wait_for("paused at step 2");
    pty.send("c")
        .wait_for("running")
        .send("\x1bq")
        .wait_for("stopped");
    pty.send("g").wait_for("paused at step 0");
}

#[test]
fn a_paste_that_the_terminal_does_not_mark_stays_input() {
    let folder = Folder::new().with("echo.vm", "read|read|read|concat|concat|writes");
    for line_break in ["\r", "\n", "\r\n"] {
        let mut pty = open(&folder, &["echo.vm"]);
        pty.wait_for("step 0").send("c").wait_for("input>");
        pty.send(&"q1|q2|q3|".replace('|', line_break))
            .wait_for("ended");
        pty.wait_for("read q1⏎q2⏎q3⏎");
    }
    let mut pty = open(&folder, &["echo.vm"]);
    pty.wait_for("step 0").send("c").wait_for("input>");
    pty.send("q1\rq2\rq3")
        .wait_for("q3")
        .send("\r")
        .wait_for("ended");
}

#[test]
fn a_breakpoint_can_be_set_during_a_run() {
    let folder = Folder::new().with("count.vm", COUNTS_FOR_EVER);
    let mut pty = open(&folder, &["count.vm"]);
    pty.wait_for("step 0")
        .send("c")
        .wait_for("running, at step");
    // The first line has run for the last time, so the run goes on.
    pty.send("b")
        .wait_for("breakpoint 1 at line 1")
        .wait_for("running, at step");
    pty.send("jjb")
        .wait_for("paused at step")
        .wait_for("breakpoint 2 at line 3");
    pty.wait_for("▶ 3");
}

#[test]
fn a_long_run_shows_its_output_and_its_stack_as_it_goes() {
    let text = "pushs \"under way\"|writes|pushi 4711|pushi 0|l: pushi 1|add|jump l";
    let folder = Folder::new().with("count.vm", text);
    let mut pty = open(&folder, &["count.vm"]);
    pty.wait_for("step 0")
        .send("c")
        .wait_for("running, at step");
    pty.wait_for("│under way").wait_for("  4711");
    assert!(pty.screen().contents().contains("running, at step"));
}

#[test]
fn with_the_expected_output_one_key_marks_the_faulty_line() {
    let folder = Folder::new().with("a.vm", "start|pushi 40|pushi 2|sub|writei|stop");
    let mut pty = open(&folder, &["a.vm", "--expect-text", "80"]);
    pty.wait_for("H hunt")
        .send("H")
        .wait_for("look at line 4")
        .wait_for("»  4 sub");
}
