//! What keys and the mouse do on the debugger's screen.

use crossterm::event::{Event, MouseButton, MouseEventKind};

use super::driver::Driver;

const PRESS: MouseEventKind = MouseEventKind::Down(MouseButton::Left);
const DRAG: MouseEventKind = MouseEventKind::Drag(MouseButton::Left);

#[test]
fn a_run_asks_for_input_once_and_takes_edits_and_pastes() {
    let mut driver = Driver::sample("ejvm/double.ejvm");
    driver.keys("c").shows("input>").keys("19|Backspace|Home");
    driver.send(Event::Paste("2".into()));
    driver.keys("Enter").shows("│42");
    driver.keys("Home").shows("unread 21⏎");
    driver.keys("c").shows("│42").shows("ended");
}

#[test]
fn the_prompt_completes_and_remembers() {
    let mut driver = Driver::sample("ejvm/change.ejvm");
    driver.keys(":|brea|Tab").shows("break  breakpoints");
    driver.keys("Space|ord|Tab|if cu|Tab|== 1|Enter");
    driver.shows("breakpoint 1 at order (line 17) if cups == 1");
    driver.keys("c|:print bill").shows("bill = 8");
    driver.keys(":|Up|Up").shows(":break order if cups == 1");
}

#[test]
fn the_cursor_finds_sets_and_runs() {
    let mut driver = Driver::sample("ejvm/change.ejvm");
    driver.keys("/isub|b").shows("● 42");
    driver.keys("b").shows("deleted breakpoint 1");
    driver.keys("Enter").shows("▶42");
    driver
        .keys("Tab|Down|Down|Down|Down|Down|Down|Down")
        .shows("▷27");
}

#[test]
fn a_character_of_the_output_leads_to_its_step_and_back() {
    let mut driver = Driver::sample("ejvm/hello.ejvm");
    driver
        .keys("c|Tab|Tab|h|Enter")
        .shows("step 4 of 9")
        .shows("printed by line 14");
    driver.keys("Backspace").shows("ended");
}

#[test]
fn the_mouse_sets_asks_and_drags() {
    let mut driver = Driver::sample("ejvm/change.ejvm");
    driver.click("17 order").shows("● 17");
    driver
        .keys(":delete|c")
        .click("-8 back")
        .shows("-8 is 12 − 20");
    driver
        .keys("End")
        .click("-8      ")
        .shows("printed by line 31");
    driver.mouse(PRESS, 5, 22).shows("step 4 ");
    driver.mouse(DRAG, 11, 3).shows("step 10 ");
    for _ in 0..9 {
        driver.mouse(MouseEventKind::ScrollUp, 10, 5);
    }
    driver.shows(" 1 ; A bug");
}

#[test]
fn playing_pauses_at_a_breakpoint() {
    let mut driver = Driver::sample("ejvm/hello.ejvm");
    driver.keys(":break 13|++++++|Space").shows("playing 300/s");
    driver
        .tick_until("paused at step 2")
        .shows("breakpoint 1 at line 13");
}

#[test]
fn numbers_show_in_three_ways() {
    let mut driver = Driver::sample("ejvm/hello.ejvm");
    driver.keys("PageDown|x").shows("0x48");
    driver.keys("x").shows("'H'");
    driver.keys("x").shows(" 72");
    driver.keys("PageUp").shows("step 0");
}

#[test]
fn the_base_applies_to_heaps_too() {
    let mut driver = Driver::text("a.vm", "alloc 1 pushi 72 store 0");
    driver.keys("c");
    driver.keys("x").shows("0x48");
    driver.keys("x").shows("'H'");
}

#[test]
fn the_top_stays_in_view_while_the_stack_scrolls() {
    let mut driver = Driver::text("long.vm", "pushn 500\nstart\npushi 77\nnop");
    driver.keys("Right|Right|Right").shows("more");
    driver.keys("Tab|Ctrl-d|Ctrl-d|Ctrl-d|Ctrl-d");
    driver.shows("top: 77").shows("gp[476]");
}

#[test]
fn escape_codes_in_a_program_are_shown_as_text() {
    let text = "// \x1b[2J \u{9b}\npushs \"\x1b]0;x\x07\r\"\ndup 1\nwrites\nerr \"\x1b[H\"";
    let mut driver = Driver::text("\x1b[31m.vm", text);
    let screen = driver.keys("c").shows("␛]0;x␇").screen();
    let is_control = |character: char| character.is_control() && character != '\n';
    assert!(!screen.contains(is_control), "{screen:?}");
}

#[test]
fn output_keeps_its_combining_marks_and_the_cursor_steps_over_them() {
    let mut driver = Driver::text(
        "a.vm",
        "pushs \"a\"\nwrites\npushs \"e\u{301}\u{323}\"\nwrites",
    );
    driver.keys("c").shows("│ae\u{301}\u{323} ");
    driver.keys("Tab|Tab|h|Enter").shows("printed by line 2");
}

#[test]
fn a_closing_dump_leaves_the_programs_output_in_view() {
    Driver::text("a.smp", "subr 0 main\nprinti 4711\nret")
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
    let mut driver = Driver::text("a.j", ".method main\n.args 2\niload 1\nireturn");
    driver.shows("Press Enter to give").keys("Enter|42|Enter");
    driver
        .keys("Right|:why arg1")
        .shows("42 is what `arg1` held");
}

#[test]
fn the_caret_under_a_mistake_far_to_the_right_is_in_view() {
    let text = format!("{} oops {}", "pushi 1 ".repeat(15), "nop ".repeat(30));
    for width in [40, 80] {
        let screen = Driver::text("a.vm", &text).sized(width, 24).screen();
        let lines: Vec<&str> = screen.lines().collect();
        let carets = lines
            .iter()
            .position(|line| line.contains("^^^^"))
            .expect(&screen);
        assert_eq!(
            lines[carets].find('^'),
            lines[carets - 1].find("oops"),
            "{screen}"
        );
    }
}

#[test]
fn a_key_with_alt_is_not_that_key() {
    let mut driver = Driver::sample("ejvm/fib.ejvm");
    for keys in ["Alt-q", ":|Alt-q", "?|Alt-q", "o|Alt-q"] {
        assert_eq!(driver.keys(keys).request, None, "{keys}");
    }
    driver.keys("Alt-s").shows("step 0");
    driver
        .keys(":|print oops|Alt-Backspace|depth|Enter")
        .shows("depth = 1");
}
