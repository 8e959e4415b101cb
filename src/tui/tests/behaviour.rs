//! What keys, the mouse and saved files do.

use std::fs;

use crossterm::event::{Event, MouseButton, MouseEventKind};
use ratatui::style::{Color, Modifier};

use super::Driver;
use crate::source::File;
use crate::timeline::Unattended;
use crate::tui::app::Request;
use crate::tui::theme::Role;
use crate::tui::{Choices, Preferences, Start};

#[test]
fn a_run_asks_for_input_once_and_takes_edits_and_pastes() {
    let mut driver = Driver::sample("ejvm/double.ejvm");
    driver.keys("c").shows("input>").keys("19|Backspace|Home");
    driver.send(Event::Paste("2".into()));
    driver
        .keys("Enter")
        .shows("│42")
        .keys("Home")
        .shows("unread 21⏎")
        .keys("c")
        .shows("│42")
        .shows("ended");
}

#[test]
fn the_prompt_completes_and_remembers() {
    let mut driver = Driver::sample("ejvm/change.ejvm");
    driver
        .keys(":|brea|Tab")
        .shows("break  breakpoints")
        .keys("Space|ord|Tab|if cu|Tab|== 1|Enter")
        .shows("breakpoint 1 at order (line 17) if cups == 1");
    driver
        .keys("c|:print bill")
        .shows("bill = 8")
        .keys(":|Up|Up")
        .shows(":break order if cups == 1");
}

#[test]
fn the_cursor_finds_sets_and_runs() {
    let mut driver = Driver::sample("ejvm/change.ejvm");
    driver
        .keys("/isub|b")
        .shows("● 42")
        .keys("b")
        .shows("deleted breakpoint 1")
        .keys("Enter")
        .shows("▶42");
    driver
        .keys("Tab|Down|Down|Down|Down|Down|Down|Down")
        .shows("▷27");
}

#[test]
fn a_character_of_the_output_leads_to_its_step_and_back() {
    Driver::sample("ejvm/hello.ejvm")
        .keys("c|Tab|Tab|h|Enter")
        .shows("step 4 of 9")
        .shows("printed by line 14")
        .keys("Backspace")
        .shows("ended");
}

#[test]
fn the_mouse_sets_asks_and_drags() {
    let mut driver = Driver::sample("ejvm/change.ejvm");
    driver
        .click("17 order")
        .shows("● 17")
        .keys(":delete|c")
        .click("-8 back")
        .shows("-8 is 12 − 20")
        .keys("End");
    driver
        .mouse(MouseEventKind::Down(MouseButton::Left), 1, 16)
        .shows("printed by line 31");
    driver
        .mouse(MouseEventKind::Down(MouseButton::Left), 5, 22)
        .shows("step 4 ")
        .mouse(MouseEventKind::Drag(MouseButton::Left), 11, 3)
        .shows("step 10 ");
    (0..9).for_each(|_| _ = driver.mouse(MouseEventKind::ScrollUp, 10, 5));
    driver.shows(" 1 ; A bug");
}

#[test]
fn playing_pauses_at_a_breakpoint() {
    let mut driver = Driver::sample("ejvm/hello.ejvm");
    driver.keys(":break 13|++++++|Space").shows("playing 300/s");
    while driver.screen().contains("playing") {
        driver.app.tick(&mut Unattended);
    }
    driver
        .shows("paused at step 2")
        .shows("breakpoint 1 at line 13");
}

#[test]
fn numbers_show_in_three_ways() {
    Driver::sample("ejvm/hello.ejvm")
        .keys("PageDown|x")
        .shows("0x48")
        .keys("x")
        .shows("'H'")
        .keys("x")
        .shows(" 72")
        .keys("PageUp")
        .shows("step 0");
}

#[test]
fn the_top_stays_in_view_while_the_stack_scrolls() {
    let mut driver = Driver::file(File::new("long.vm", "pushn 500\nstart\npushi 77\nnop"));
    driver
        .keys("Right|Right|Right")
        .shows("more")
        .keys("Tab|Ctrl-d|Ctrl-d|Ctrl-d|Ctrl-d")
        .shows("top: 77")
        .shows("gp[468]");
}

#[test]
fn a_saved_file_loads_again_and_a_broken_one_waits() {
    let folder = tempfile::tempdir().unwrap();
    let path = folder.path().join("work.vm");
    let save = |driver: &mut Driver, text: &str| {
        fs::write(&path, text).unwrap();
        assert!(driver.app.reload_if_changed().unwrap());
    };
    fs::write(&path, "read\nwrit\n").unwrap();
    let mut driver = Driver::file(File::read(&path).unwrap());
    assert_eq!(
        driver.shows("unknown instruction").keys("e").request,
        Some(Request::Edit(path.clone(), 2))
    );
    save(&mut driver, "read\nwrites\n");
    driver.keys("Down|b|c|typed|Enter|:mark here");
    save(&mut driver, "read\nwrites\noops\n");
    driver.shows("1 error");
    save(&mut driver, "nop\nread\nwrites\n");
    driver
        .shows("reloaded")
        .shows("The marks keep")
        .keys("c")
        .shows("breakpoint 1 at line 3")
        .keys("c")
        .shows("│typed");
}

#[test]
fn the_picker_opens_a_sample_with_its_arguments() {
    let mut driver = Driver::start(Start::Picker, &Choices::default());
    driver
        .shows("Samples")
        .click("triangle.j")
        .shows("Recursion: adds up")
        .keys("Enter|c")
        .shows("return value: 10");
}

#[test]
fn escape_codes_in_a_program_are_shown_as_text() {
    let mut driver = Driver::file(File::new(
        "\x1b[31m.vm",
        "// \x1b[2J \u{9b}\npushs \"\x1b]0;x\x07\r\"\ndup 1\nwrites\nerr \"\x1b[H\"",
    ));
    let screen = driver.keys("c").shows("␛]0;x␇").screen();
    assert!(
        !screen.contains(|c: char| c.is_control() && c != '\n'),
        "{screen:?}"
    );
}

#[test]
fn no_color_means_no_colours_but_still_a_highlight() {
    let mut driver = Driver::start(
        Start::Picker,
        &Choices {
            no_color: true,
            ascii: true,
            ..Choices::default()
        },
    );
    for keys in ["Enter|:goto 24|b", "p", "p|?"] {
        let buffer = driver.keys(keys).buffer();
        assert!(buffer.content.iter().all(|cell| cell.fg == Color::Reset
            && cell.bg == Color::Reset
            && cell.symbol().is_ascii()));
        assert!(buffer.content.iter().any(|cell| {
            cell.modifier
                .intersects(Modifier::REVERSED | Modifier::BOLD)
        }));
    }
}

#[test]
fn settings_and_themes_hold_only_what_they_change() {
    let folder = tempfile::tempdir().unwrap();
    let choices = Choices {
        settings: Some(folder.path().join("settings.ron")),
        ..Choices::default()
    };
    let settings = |text: &str| {
        fs::write(choices.settings.as_ref().unwrap(), text).unwrap();
        Preferences::new(&choices).map_err(|error| format!("{error:#}"))
    };
    fs::write(
        folder.path().join("mine.ron"),
        "(base: \"dark\", styles: {Label: (fg: \"#102030\")})",
    )
    .unwrap();
    let label = || settings("(theme: \"mine\")").unwrap().theme()[Role::Label].fg;
    assert_eq!(label(), Some(Color::Rgb(16, 32, 48)));
    fs::write(
        folder.path().join("mine"),
        "(styles: {Label: (fg: \"red\")})",
    )
    .unwrap();
    assert_eq!(label(), Some(Color::Red));
    let theme = settings("(theme: \"mine.ron\", keys: {Step: [\"F5\"]})")
        .unwrap()
        .theme()
        .clone();
    assert_eq!(
        (theme[Role::Label].fg, theme[Role::Label].add_modifier),
        (Some(Color::Rgb(16, 32, 48)), Modifier::BOLD)
    );
    assert_eq!(theme[Role::Screen].bg, Some(Color::Indexed(234)));
    Driver::start(Start::Picker, &choices)
        .keys("Enter|F5|s")
        .shows("step 1")
        .shows("F5 step");

    for (text, complaint) in [
        ("(\n\n  keys: {Step: [\"Rihgt\"]})", "settings.ron:3:"),
        ("(\nstyles: {Lable: ()})", "settings.ron:2:"),
        ("(version: 2, new: 1)", "version 2"),
    ] {
        let error = settings(text).err().unwrap();
        assert!(error.contains(complaint), "{error}");
    }
}

#[test]
fn a_closing_dump_leaves_the_programs_output_in_view() {
    Driver::file(File::new("a.smp", "subr 0 main\nprinti 4711\nret"))
        .keys("c")
        .shows("│4711");
}

#[test]
fn the_innermost_frame_is_named_on_the_smallest_screen() {
    let mut driver = Driver::sample("ejvm/frames.stackstep").sized(40, 12);
    driver.keys("p|]|]").shows("fib(n=6)");
}

#[test]
fn missing_arguments_are_asked_for() {
    let mut driver = Driver::file(File::new("a.j", ".method main\n.args 2\niload 1\nireturn"));
    driver
        .shows("Press Enter to give")
        .keys("Enter|42|Enter|Right|:why arg1")
        .shows("42 is what `arg1` held");
}

#[test]
fn the_base_applies_to_heaps_too() {
    let mut driver = Driver::file(File::new("a.vm", "alloc 1 pushi 72 store 0"));
    driver
        .keys("c")
        .click("Structs")
        .keys("x")
        .shows("0x48")
        .keys("x")
        .shows("'H'");
}
