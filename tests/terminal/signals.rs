//! Signals, and a terminal that closes.

use std::io::{Read, Write};

use portable_pty::{Child, PtyPair, native_pty_system};

use crate::common::pty::size;
use crate::common::{BINARY, Folder};
use crate::{COUNTS_FOR_EVER, assert_given_back, comes_true, command, open, send_signal};

#[test]
fn sigterm_gives_the_terminal_back_even_in_a_run() {
    let folder = Folder::new().with("count.vm", COUNTS_FOR_EVER);
    let mut pty = open(&folder, &["count.vm"]);
    pty.wait_for("step 0").send("c").wait_for("running");
    send_signal(pty.child.process_id().unwrap(), "TERM");
    assert!(!pty.finish().success());
    assert_given_back(&mut pty);
}

#[test]
fn a_closed_terminal_ends_the_process() {
    // With and without the hang-up signal, which only a controlling terminal sends.
    for is_controlling in [true, false] {
        let folder = Folder::new().with_sample("ejvm/fib.ejvm");
        let (pair, mut child) = open_in_bare_terminal(&folder, is_controlling);
        pair.master
            .try_clone_reader()
            .unwrap()
            .read_exact(&mut [0; 200])
            .unwrap();
        drop(pair);
        if !comes_true(|| child.try_wait().unwrap().is_some()) {
            child.kill().unwrap();
            panic!("it is still running");
        }
    }
}

#[test]
fn a_signal_leaves_a_copy_of_the_marks_and_says_where() {
    let folder = Folder::new().with("count.vm", COUNTS_FOR_EVER);
    for (signal, copy) in [
        ("TERM", "count.unsaved.stackstep"),
        ("HUP", "count.unsaved-2.stackstep"),
    ] {
        let mut pty = open(&folder, &["count.vm"]);
        pty.wait_for("step 0")
            .send("ss:mark a My caption\r")
            .wait_for("marked");
        pty.send("c").wait_for("running");
        send_signal(pty.child.process_id().unwrap(), signal);
        pty.finish();
        assert!(pty.screen().contents().contains(copy));
        folder
            .run(&format!("script {copy} -e marks"))
            .prints("a at step 2: My caption\n");
    }
}

#[test]
fn a_closed_terminal_leaves_a_copy_of_the_marks_that_the_next_opening_tells_of() {
    for is_controlling in [true, false] {
        let folder = Folder::new().with_sample("ejvm/fib.ejvm");
        let (pair, mut child) = open_in_bare_terminal(&folder, is_controlling);
        let mut reader = pair.master.try_clone_reader().unwrap();
        let mut writer = pair.master.take_writer().unwrap();
        read_past(&mut reader, "quit");
        writer.write_all(b":mark a\r").unwrap();
        read_past(&mut reader, "marked");
        drop((pair, reader, writer));
        assert!(comes_true(|| child.try_wait().unwrap().is_some()));
        open(&folder, &["fib.ejvm"]).wait_for("fib.unsaved.stackstep");
    }
}

#[test]
fn quitting_in_spite_of_the_warning_leaves_no_copy() {
    let folder = Folder::new().with_sample("ejvm/fib.ejvm");
    let mut pty = open(&folder, &["fib.ejvm"]);
    pty.wait_for("step 0")
        .send(":mark a\rq")
        .wait_for("not saved")
        .send("q");
    assert!(pty.finish().success());
    assert!(!folder.path("fib.unsaved.stackstep").exists());
}

/// Opens fib.ejvm in a terminal that the test can close.
fn open_in_bare_terminal(
    folder: &Folder,
    is_controlling: bool,
) -> (PtyPair, Box<dyn Child + Send + Sync>) {
    let pair = native_pty_system().openpty(size(80, 24)).unwrap();
    let mut command = command(folder, BINARY, &["fib.ejvm"]);
    command.env("TERM", "xterm");
    command.set_controlling_tty(is_controlling);
    let child = pair.slave.spawn_command(command).unwrap();
    (pair, child)
}

fn read_past(reader: &mut impl Read, text: &str) {
    let mut read = Vec::new();
    while !read.ends_with(text.as_bytes()) {
        let mut byte = [0];
        reader.read_exact(&mut byte).unwrap();
        read.extend(byte);
    }
}
