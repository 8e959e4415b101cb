//! The files that the screen opens, watches and hands to an editor.

use crate::common::Folder;
use crate::open;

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
