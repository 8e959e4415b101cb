//! The files that the screen opens, watches and hands to an editor.

use std::fs;
use std::os::unix::fs::PermissionsExt;

use crate::common::Folder;
use crate::{open, shell};

/// Replaces the file with a program that pushes the editor's first argument.
const EDITOR: &str = "echo \"pushi $1\" > \"$2\"";

#[test]
fn saving_reloads_and_the_editor_opens_at_the_line() {
    let folder = Folder::new()
        .with("work.vm", "nop|oops")
        .with("editor.sh", EDITOR);
    let mut pty = open(&folder, &["work.vm"]);
    pty.wait_for("unknown instruction `oops`").send("e");
    pty.wait_for("pushi +2").wait_for("step 0");
    folder.write("work.vm", "pushs \"saved elsewhere\"");
    pty.wait_for("saved elsewhere").wait_for("reloaded");
    folder.write("work.vm", "broken again");
    pty.wait_for("1 error").send("q");
    assert_eq!(pty.finish().exit_code(), 3);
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
    pty.send("je").wait_for("copied to change.ejvm");
    pty.send("\r").wait_for("step 0");
    assert!(folder.read("change.ejvm").starts_with(b"; A bug"));
}

/// A folder with a program to edit, and an editor that can be run by this name.
fn with_editor_called(name: &str) -> Folder {
    let folder = Folder::new()
        .with("my $work.vm", "nop")
        .with(name, &format!("#!/bin/sh|{EDITOR}"));
    fs::set_permissions(folder.path(name), fs::Permissions::from_mode(0o755)).unwrap();
    folder
}

#[test]
fn the_editors_command_is_read_by_a_shell_and_the_files_name_is_not() {
    for setting in ["~/ed", "$HOME/ed", "true && \"./ed\""] {
        let folder = with_editor_called("ed");
        let mut pty = shell(&folder, &format!("EDITOR='{setting}' \"$0\" 'my $work.vm'"));
        pty.wait_for("step 0").send("e").wait_for("pushi +1");
    }
}

#[test]
fn with_no_editor_set_a_usual_one_is_found() {
    for name in ["nano", "vi"] {
        let folder = with_editor_called(name);
        let mut pty = shell(&folder, "EDITOR= PATH=$HOME \"$0\" 'my $work.vm'");
        pty.wait_for("step 0").send("e").wait_for("pushi +1");
    }
}

#[test]
fn a_missing_editor_is_named() {
    let folder = Folder::new().with("work.vm", "nop");
    let mut pty = shell(&folder, "EDITOR=no-such-editor \"$0\" work.vm");
    pty.wait_for("step 0")
        .send("e")
        .wait_for("can't start the editor `no-such-editor`");
}

#[test]
fn a_program_comes_from_a_pipe_and_no_file_stands_in_for_it() {
    let folder = Folder::new().with("-", "pushi 9|writei");
    let mut pty = shell(
        &folder,
        "printf 'start\\npushi 4711\\nwritei\\nstop' | \"$0\" -",
    );
    pty.wait_for("step 0")
        .send("r")
        .wait_for("reloaded")
        .send("c")
        .wait_for("│4711");
}

#[test]
fn a_recording_that_fails_to_open_leaves_the_next_program_at_its_start() {
    let folder = Folder::new().with("b.vm", "start|pushi 1|pushi 2|add|writei|stop");
    folder.run("script b.vm -e 'step 3' -e 'save a.stackstep'");
    let recording = String::from_utf8(folder.read("a.stackstep")).unwrap();
    folder.write("a.stackstep", recording.replace("writei", "oops"));
    let mut pty = open(&folder, &[]);
    pty.wait_for("a.stackstep").send("\r").wait_for("oops`");
    pty.send("j\r")
        .wait_for("paused at step 0")
        .wait_for("q quit");
}
