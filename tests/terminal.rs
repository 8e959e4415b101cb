//! The real binary in a real terminal, which it has to give back as it found it.
#![cfg(unix)]

mod common;

use std::process::Command;
use std::time::Duration;

use common::pty::{Pty, size};
use common::{BINARY, Folder};
use portable_pty::{CommandBuilder, native_pty_system};

const RIGHT: &str = "\x1b[C";
const LEFT: &str = "\x1b[D";
const COUNTS_FOR_EVER: &str = "pushi 0|l: pushi 1|add|jump l";

fn command(folder: &Folder, program: &str, words: &[&str]) -> CommandBuilder {
    let mut command = CommandBuilder::new(program);
    command.args(words);
    command.cwd(folder.path(""));
    command.env("XDG_CONFIG_HOME", folder.path(""));
    command.env_remove("VISUAL");
    command.env("EDITOR", "sh editor.sh");
    command
}

fn open(folder: &Folder, words: &[&str]) -> Pty {
    Pty::spawn(command(folder, BINARY, words), 80, 24)
}

fn signal(pty: &Pty, name: &str) {
    let line = format!("kill -{name} {}", pty.child.process_id().unwrap());
    assert!(
        Command::new("sh")
            .args(["-c", &line])
            .status()
            .unwrap()
            .success()
    );
}

fn comes_true(mut holds: impl FnMut() -> bool) -> bool {
    (0..3000).any(|attempt| {
        std::thread::sleep(Duration::from_millis(attempt.min(10)));
        holds()
    })
}

#[track_caller]
fn assert_given_back(pty: &mut Pty) {
    pty.wait_until(|screen| !screen.alternate_screen() && !screen.hide_cursor());
    assert!(
        !pty.screen().bracketed_paste()
            && pty.screen().mouse_protocol_mode() == vt100::MouseProtocolMode::None
    );
    let fresh = native_pty_system()
        .openpty(size(80, 24))
        .unwrap()
        .master
        .get_termios()
        .unwrap()
        .local_flags;
    let is_cooked = || pty.master.get_termios().unwrap().local_flags == fresh;
    assert!(comes_true(is_cooked), "still in raw mode");
}

#[test]
fn it_steps_both_ways_and_quits() {
    let folder = Folder::new().with_sample("ejvm/double.ejvm");
    let mut pty = open(&folder, &["double.ejvm"]);
    pty.wait_for("step 0")
        .send("c")
        .wait_for("input>")
        .send("\x1b[200~21\x1b[201~\r")
        .wait_for("ended at step 61");
    assert!(
        pty.screen().alternate_screen()
            && pty.screen().mouse_protocol_mode() != vt100::MouseProtocolMode::None
    );
    pty.send(LEFT)
        .send(LEFT)
        .send(RIGHT)
        .wait_for("step 60 of 61")
        .resize(40, 12)
        .wait_for("q quit")
        .send("q");
    assert!(pty.finish().success());
    assert_given_back(&mut pty);
}

#[test]
fn a_long_run_shows_progress_and_stops_on_a_key() {
    let folder = Folder::new().with("count.vm", COUNTS_FOR_EVER);
    let mut pty = open(&folder, &["count.vm"]);
    for key in ["\x1b", "\x03"] {
        pty.wait_for("paused at step")
            .send("c")
            .wait_for("running, at step")
            .send(key)
            .wait_for("stopped")
            .wait_for("q quit");
    }
}

#[test]
fn sigterm_gives_the_terminal_back_even_in_a_run() {
    let folder = Folder::new().with("count.vm", COUNTS_FOR_EVER);
    let mut pty = open(&folder, &["count.vm"]);
    pty.wait_for("step 0").send("c").wait_for("running");
    signal(&pty, "TERM");
    assert!(!pty.finish().success());
    assert_given_back(&mut pty);
}

#[test]
fn suspending_gives_it_back_until_the_process_goes_on() {
    let folder = Folder::new().with_sample("ejvm/fib.ejvm");
    let mut pty = open(&folder, &["fib.ejvm"]);
    for by_key in [true, false] {
        pty.wait_for("q quit");
        if by_key {
            _ = pty.send("\x1a")
        } else {
            signal(&pty, "TSTP")
        }
        assert_given_back(&mut pty);
        // The stop itself comes a moment after the terminal is given back.
        let state = || {
            Command::new("ps")
                .args([
                    "-o",
                    "stat=",
                    "-p",
                    &pty.child.process_id().unwrap().to_string(),
                ])
                .output()
                .unwrap()
                .stdout
        };
        assert!(comes_true(|| state().trim_ascii().starts_with(b"T")));
        signal(&pty, "CONT");
        pty.wait_for("Source").wait_for("q quit");
    }
    pty.send(RIGHT).wait_for("step 1");
}

#[test]
fn a_closed_terminal_ends_the_process() {
    // With and without the hang-up signal, which only a controlling terminal sends.
    for is_controlling in [true, false] {
        let folder = Folder::new().with_sample("ejvm/fib.ejvm");
        let (pair, mut command) = (
            native_pty_system().openpty(size(80, 24)).unwrap(),
            command(&folder, BINARY, &["fib.ejvm"]),
        );
        command.env("TERM", "xterm");
        command.set_controlling_tty(is_controlling);
        let mut child = pair.slave.spawn_command(command).unwrap();
        std::io::Read::read_exact(&mut pair.master.try_clone_reader().unwrap(), &mut [0; 200])
            .unwrap();
        drop(pair);
        if !comes_true(|| child.try_wait().unwrap().is_some()) {
            child.kill().unwrap();
            panic!("it is still running");
        }
    }
}

#[test]
fn saving_reloads_and_the_editor_opens_at_the_line() {
    let folder = Folder::new()
        .with("work.vm", "nop|oops")
        .with("editor.sh", "echo \"pushi $1\" > \"$2\"");
    let mut pty = open(&folder, &["work.vm"]);
    pty.wait_for("unknown instruction `oops`")
        .send("e")
        .wait_for("pushi +2")
        .wait_for("step 0");
    folder.write("work.vm", "pushs \"saved elsewhere\"");
    pty.wait_for("saved elsewhere").wait_for("reloaded");
    folder.write("work.vm", "broken again");
    pty.wait_for("1 error").send("q");
    assert_eq!(pty.finish().exit_code(), 3);
}

#[test]
fn piped_input_goes_to_the_program_and_keys_to_the_screen() {
    let folder = Folder::new().with_sample("ejvm/double.ejvm");
    let mut pty = Pty::spawn(
        command(
            &folder,
            "sh",
            &["-c", "echo 50 | \"$0\" double.ejvm", BINARY],
        ),
        80,
        24,
    );
    pty.wait_for("step 0").send("c").wait_for("│100");
}

#[test]
fn the_picker_copies_a_sample_out() {
    let folder = Folder::new()
        .with("notes.txt", "stop by the shop|and buy milk")
        .with("out.txt", "start|pushi 1|writei|stop");
    let mut pty = open(&folder, &[]);
    pty.wait_for("In this folder")
        .wait_for("out.txt")
        .wait_for("q quit");
    assert!(!pty.screen().contents().contains("notes.txt"));
    pty.send("je")
        .wait_for("copied to change.ejvm")
        .send("\r")
        .wait_for("step 0");
    assert!(folder.read("change.ejvm").starts_with(b"; A bug"));
}
