//! Ctrl-Z, with a shell above the debugger and without one.

use std::process::Command;

use crate::common::pty::Pty;
use crate::common::{BINARY, Folder};
use crate::{CTRL_Z, RIGHT, comes_true, command, open, send_signal};

/// Starts the debugger and stays, as a course's wrapper does.
const WRAPPER: &str = "\"$STACKSTEP\" fib.ejvm|echo wrapper ended";

/// Gives its process to the debugger.
const STARTER: &str = "echo $$ > pid|exec \"$STACKSTEP\" fib.ejvm";

fn folder() -> Folder {
    Folder::new()
        .with_sample("ejvm/fib.ejvm")
        .with("wrapper.sh", WRAPPER)
        .with("starter.sh", STARTER)
}

/// An interactive shell that has been told to run a script.
fn shell_running(folder: &Folder, script: &str) -> Pty {
    let mut command = command(folder, "sh", &["-i"]);
    command.env("STACKSTEP", BINARY);
    command.env_remove("ENV");
    let mut pty = Pty::spawn(command, 80, 24);
    pty.send(&format!("sh {script}\r")).wait_for("q quit");
    pty
}

fn process_of_starter(folder: &Folder) -> u32 {
    String::from_utf8(folder.read("pid"))
        .unwrap()
        .trim()
        .parse()
        .unwrap()
}

/// As `ps` has it: T for stopped, and Z or nothing for ended.
fn state_of(process: u32) -> Option<u8> {
    let mut ps = Command::new("ps");
    ps.args(["-o", "stat=", "-p", &process.to_string()]);
    ps.output().unwrap().stdout.trim_ascii().first().copied()
}

fn wait_for_the_shell(pty: &mut Pty) {
    pty.wait_until(|screen| !screen.alternate_screen())
        .wait_for("Stopped");
}

fn times_taken(pty: &Pty) -> usize {
    String::from_utf8_lossy(pty.written())
        .matches("\x1b[?1049h")
        .count()
}

#[test]
fn a_wrapper_script_stops_and_goes_on_with_the_debugger() {
    let folder = folder();
    let mut pty = shell_running(&folder, "wrapper.sh");
    pty.send(CTRL_Z);
    wait_for_the_shell(&mut pty);
    pty.send("fg\r")
        .wait_for("q quit")
        .send(RIGHT)
        .wait_for("step 1");
    pty.send("q").wait_for("wrapper ended");
}

#[test]
fn the_signal_does_what_the_key_does() {
    let folder = folder();
    let mut pty = shell_running(&folder, "starter.sh");
    send_signal(process_of_starter(&folder), "TSTP");
    wait_for_the_shell(&mut pty);
    pty.send("fg\r")
        .wait_for("q quit")
        .send(RIGHT)
        .wait_for("step 1");
}

#[test]
fn with_no_job_control_it_does_not_stop() {
    let folder = folder();
    let mut pty = open(&folder, &["fib.ejvm"]);
    pty.wait_for("q quit")
        .send(CTRL_Z)
        .send(RIGHT)
        .wait_for("step 1");
}

#[test]
fn the_screen_is_retaken_only_in_the_foreground() {
    let folder = folder();
    let mut pty = shell_running(&folder, "starter.sh");
    pty.send(CTRL_Z);
    wait_for_the_shell(&mut pty);
    pty.send("bg; echo in the back''ground\r")
        .wait_for("in the background");
    let process = process_of_starter(&folder);
    assert!(comes_true(|| state_of(process) == Some(b'T')));
    pty.send("echo still the shell''s\r")
        .wait_for("still the shells");
    assert_eq!(times_taken(&pty), 1);
    pty.send("fg\r")
        .wait_for("q quit")
        .send(RIGHT)
        .wait_for("step 1");
}

#[test]
fn a_stopped_debugger_can_be_killed() {
    for _ in 0..8 {
        let folder = folder();
        let mut pty = shell_running(&folder, "starter.sh");
        pty.send(CTRL_Z);
        wait_for_the_shell(&mut pty);
        // These are what `kill %1` sends in bash.
        let process = process_of_starter(&folder);
        send_signal(process, "TERM");
        send_signal(process, "CONT");
        assert!(comes_true(|| matches!(
            state_of(process),
            None | Some(b'Z')
        )));
    }
}
