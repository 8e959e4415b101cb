//! Expected output, and the hunt.

use super::driver::Driver;
use super::files::Work;

/// Subtracts the wrong way round, on line 3.
const SUBTRACTS: &str = "start\npushi 2\npushi 9\nsub\nwritei\nwriteln\nstop\n";

#[test]
fn the_first_wrong_character_has_what_should_stand_there_under_it() {
    let mut driver = Driver::text("a.vm", "pushs \"sum=259\"\nwrites\nnop\nnop");
    driver
        .keys(":expect sum=219|c")
        .shows("paused at step 2")
        .shows("H find the faulty line");
    driver.shows("│sum=259 ").shows("│     ↑ expected 19 ");
    driver.keys("Left").lacks("↑ expected");
}

#[test]
fn what_is_missing_or_extra_is_shown_at_the_end() {
    let mut driver = Driver::text("a.vm", "pushs \"ab\"\nwrites");
    driver.keys(":expect abc|c").shows("│  ↑ expected c ");
    driver.keys(":expect a").shows("│ ↑ expected nothing more");
    driver
        .keys(":expect ab")
        .shows("right")
        .lacks("↑ expected")
        .lacks("find the");
    Driver::text("a.vm", "nop")
        .keys(":expect 7|c")
        .shows("│↑ expected 7 ");
}

#[test]
fn the_end_of_a_run_offers_the_hunt_which_asks_for_the_right_output() {
    let mut driver = Driver::sample("ejvm/change.ejvm");
    driver.keys("c").shows("H wrong? find the bug");
    driver.keys("H").shows("What should the program print?");
    // The wrong output is recalled, and its sign taken off.
    driver
        .keys("Up")
        .shows("expected> -8")
        .keys("Home|Delete|Enter");
    driver
        .shows("look at line")
        .shows("»")
        .shows("one case proves little");
}

#[test]
fn each_press_gives_away_a_little_more() {
    let mut driver = Driver::text("a.vm", SUBTRACTS);
    driver
        .keys(":expect 7|H")
        .shows("look at line")
        .shows("H where it goes wrong")
        .lacks("`");
    driver
        .keys("H")
        .shows("changed, it would")
        .shows("H show the change");
    driver.keys("Right|Left").shows("»");
    driver.keys("H").shows("`");
}

#[test]
fn a_hunt_that_needs_input_asks_for_it_and_goes_on() {
    let mut driver = Driver::text("a.vm", "start\nread\natoi\npushi 2\nsub\nwritei\nstop\n");
    driver
        .keys("H|42|Enter")
        .shows("input>")
        .keys("40|Enter")
        .shows("look at line");
}

#[test]
fn a_save_says_at_once_whether_the_program_is_right() {
    let work = Work::new(SUBTRACTS);
    let mut driver = work.open();
    driver.keys(":expect 7|Right");
    work.save(&SUBTRACTS.replace("sub", "add"));
    driver.tick_until("not right yet").shows("step 1");
    work.save(&SUBTRACTS.replace("sub", "swap\nsub"));
    driver.tick_until("the output is right").shows("step 1");
}

#[test]
fn the_verdict_of_a_reload_comes_first_even_beside_a_score() {
    let work = Work::new("pushi 1\nwritei\n");
    let mut driver = work.open();
    driver.keys(":expect 1|c|a|r");
    let screen = driver.screen();
    let verdict = screen.find("the output is right").unwrap();
    let score = screen.find("No question was answered").unwrap();
    assert!(verdict < score, "{screen}");
}
