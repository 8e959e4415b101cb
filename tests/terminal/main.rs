//! The real binary in a real terminal, which it has to give back as it found it.
#![cfg(unix)]

#[path = "../common/mod.rs"]
mod common;
mod files;
mod job_control;
mod keys;
mod old_terminals;
mod signals;

use std::process::Command;
use std::thread;
use std::time::Duration;

use common::pty::{Pty, size};
use common::{BINARY, Folder};
use portable_pty::{CommandBuilder, native_pty_system};
use vt100::MouseProtocolMode;

const RIGHT: &str = "\x1b[C";
const LEFT: &str = "\x1b[D";
const ESC: &str = "\x1b";
const CTRL_C: &str = "\x03";
const CTRL_Z: &str = "\x1a";

const COUNTS_FOR_EVER: &str = "pushi 0|l: pushi 1|add|jump l";

/// A command that runs in the folder, and sees none of the user's own settings.
fn command(folder: &Folder, program: &str, words: &[&str]) -> CommandBuilder {
    let mut command = CommandBuilder::new(program);
    command.args(words);
    command.cwd(folder.path(""));
    command.env("HOME", folder.path(""));
    command.env("STACKSTEP_SETTINGS", folder.path(common::SETTINGS));
    command.env_remove("VISUAL");
    command.env("EDITOR", "sh editor.sh");
    command
}

fn open(folder: &Folder, words: &[&str]) -> Pty {
    Pty::spawn(command(folder, BINARY, words), 80, 24)
}

/// Runs a line of shell, in which `$0` is the binary.
fn shell(folder: &Folder, line: &str) -> Pty {
    Pty::spawn(command(folder, "sh", &["-c", line, BINARY]), 80, 24)
}

fn send_signal(process: u32, name: &str) {
    let line = format!("kill -{name} {process}");
    let status = Command::new("sh").args(["-c", &line]).status().unwrap();
    assert!(status.success());
}

fn comes_true(mut holds: impl FnMut() -> bool) -> bool {
    for _ in 0..3000 {
        if holds() {
            return true;
        }
        thread::sleep(Duration::from_millis(10));
    }
    false
}

#[track_caller]
fn assert_given_back(pty: &mut Pty) {
    pty.wait_until(|screen| !screen.alternate_screen() && !screen.hide_cursor());
    assert!(!pty.screen().bracketed_paste());
    assert_eq!(pty.screen().mouse_protocol_mode(), MouseProtocolMode::None);
    let fresh = native_pty_system().openpty(size(80, 24)).unwrap();
    let usual_flags = fresh.master.get_termios().unwrap().local_flags;
    let is_cooked = || pty.master.get_termios().unwrap().local_flags == usual_flags;
    assert!(comes_true(is_cooked), "still in raw mode");
}
