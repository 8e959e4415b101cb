//! Terminals and locales that can't show everything.

use crate::common::Folder;
use crate::shell;

const PROGRAM: &str = "pushs \"caf\u{e9}\"|writes";

/// All that a short session writes, with these variables set.
fn written_with(variables: &str) -> String {
    let folder = Folder::new().with("cafe.vm", PROGRAM);
    let mut pty = shell(&folder, &format!("{variables} \"$0\" cafe.vm"));
    pty.wait_for("step 0")
        .send("t")
        .wait_for("theme")
        .send("c")
        .wait_for("ended")
        .send("q");
    assert!(pty.finish().success());
    String::from_utf8(pty.written().into()).unwrap()
}

/// The numbers in all the codes that select a look.
fn renditions(written: &str) -> Vec<u32> {
    let mut numbers = Vec::new();
    for code in written.split("\x1b[").skip(1) {
        let end = code.find(char::is_alphabetic).unwrap();
        if code[end..].starts_with('m') {
            numbers.extend(code[..end].split(';').flat_map(str::parse::<u32>));
        }
    }
    numbers
}

#[test]
fn the_linux_console_gets_eight_colours_and_keeps_its_letters() {
    let written = written_with("TERM=linux");
    let renditions = renditions(&written);
    assert!(renditions.contains(&43), "the next line is on yellow");
    assert!(
        renditions
            .iter()
            .all(|number| matches!(number, 0..=7 | 30..=37 | 40..=47))
    );
    assert!(written.contains('\u{e9}'));
    assert!(written.replace('\u{e9}', "").is_ascii());
}

#[test]
fn a_vt100_gets_no_colours_but_still_a_highlight() {
    let written = written_with("TERM=vt100");
    let renditions = renditions(&written);
    assert!(renditions.contains(&7), "the next line is in reverse video");
    assert!(renditions.iter().all(|&number| number <= 7));
    assert!(written.is_ascii());
    assert!(!written.contains("?1000h"), "it has no mouse");
}

#[test]
fn the_c_locale_gets_ascii_and_keeps_its_colours() {
    let written = written_with("LANG=C");
    assert!(written.is_ascii());
    assert!(written.contains("caf?"));
    assert!(renditions(&written).contains(&38));
}
