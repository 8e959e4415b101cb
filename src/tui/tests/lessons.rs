//! Giving a lesson, and predicting, on the screen.

use std::fs;

use super::driver::Driver;
use super::files::Work;
use crate::files;
use crate::session::Session;
use crate::source::File;
use crate::testing::{INTERPRETER, on_microcode};

const LESSON: &str = "ejvm/recursion.stackstep";

fn session(driver: &Driver) -> &Session {
    driver.app.debugger().unwrap().session()
}

/// The words on the screen, however they are broken into rows.
fn words(driver: &mut Driver) -> String {
    Vec::from_iter(driver.screen().split_whitespace()).join(" ")
}

#[test]
fn the_prompt_for_a_mark_shows_that_a_name_comes_first() {
    Driver::sample("ejvm/fib.ejvm")
        .keys("m")
        .shows(":mark NAME");
}

#[test]
fn two_keys_give_the_whole_lesson_on_any_screen() {
    for (width, height, keys) in [(40, 12, "p"), (40, 12, "Up"), (80, 24, "p"), (80, 24, "Up")] {
        let mut driver = Driver::sample(LESSON).sized(width, height);
        driver.keys(keys);
        let mut pictures = Vec::new();
        let mut steps = Vec::new();
        while !driver.screen().contains("there is no mark after") {
            pictures.push(words(&mut driver));
            steps.push(session(&driver).step());
            driver.keys("PageDown");
        }
        for mark in session(&driver).marks() {
            let is_whole = pictures
                .iter()
                .any(|picture| picture.contains(&mark.caption));
            assert!(is_whole, "{} at {width}x{height}", mark.name);
        }
        for step in steps.iter().rev().skip(1) {
            assert_eq!(session(driver.keys("PageUp")).step(), *step);
        }
    }
}

#[test]
fn a_question_looks_the_same_whatever_is_known_of_the_future() {
    let mut fresh = Driver::sample("ejvm/fib.ejvm");
    fresh.keys(":goto 45|T|:ask q What will it push?|Up|Down|:goto q");
    let mut rehearsed = Driver::sample("ejvm/fib.ejvm");
    rehearsed.keys("c|:goto 45|T|:ask q What will it push?|Up|Down|:goto q");
    assert_eq!(rehearsed.screen(), fresh.screen());
    assert_eq!(rehearsed.buffer(), fresh.buffer());
}

#[test]
fn a_question_hides_the_sentence_and_the_cells_until_its_step_is_taken() {
    let mut driver = Driver::text("a.vm", "pushi 30\npushi 12\nadd\nwritei\n");
    driver.keys("Right|Right").shows("which is 42");
    let told = driver.buffer();
    driver.keys(":ask sum What will it push?").lacks("42");
    let hidden = driver.buffer();
    assert!((41..79).any(|column| told[(column, 3)] != hidden[(column, 3)]));
    driver.keys("Esc").lacks("What will").lacks("42");
    driver
        .keys("Right")
        .shows("Answer: ADD pushes 30 + 12, which is 42");
    driver.keys("Left").shows("What will it push?").lacks("42");
}

#[test]
fn a_question_hides_what_the_data_path_is_about_to_do() {
    let program = File::new(
        "a.jas",
        ".main\nBIPUSH 50\nBIPUSH 27\nIADD\nHALT\n.end-main\n",
    );
    for width in [80, 140] {
        let launch = on_microcode(INTERPRETER, program.clone());
        let mut driver = Driver::launch(launch).sized(width, 30);
        driver
            .keys(":until iadd|Right|Right")
            .shows("= 77")
            .shows("Z=0");
        driver
            .keys(":ask sum What will TOS be?")
            .lacks(" 77")
            .lacks("Z=0");
        driver.keys("Right").shows("= 77");
    }
}

#[test]
fn a_question_hides_a_fault() {
    let mut driver = Driver::text("a.vm", "pushi 1\npushi 0\ndiv\n");
    driver.keys("c").shows("fault");
    driver
        .keys(":ask q What now?")
        .lacks("ault")
        .lacks("✗")
        .lacks("zero");
    driver.keys("PageDown").shows("Fault at line 3");
}

#[test]
fn a_mark_brings_back_its_view() {
    let mut driver = Driver::sample("ejvm/fib.ejvm");
    driver.keys(":mark plain One|:goto 20|Tab|z|x|P|:mark zoomed Two|:goto zoomed");
    let zoomed = driver.screen();
    driver.keys("Esc|x|x|P|:goto 30|T|:mark tree Three|:goto plain");
    driver
        .lacks("Calls")
        .lacks("0x6")
        .shows("Source")
        .shows("oldPC");
    driver.keys("]");
    let panes = |screen: &str| Vec::from_iter(screen.lines().skip(1).take(15)).join("\n");
    assert_eq!(panes(&driver.screen()), panes(&zoomed));
    driver.keys("]").shows("[Calls]").shows("Source");
}

#[test]
fn a_caption_stays_until_escape_and_a_long_one_comes_in_pages() {
    let all: Vec<String> = (100..220).map(|number| format!("w{number}")).collect();
    let mut driver = Driver::sample("ejvm/fib.ejvm").sized(40, 12);
    driver.keys(&format!(
        ":goto 5|:mark b Short|:goto 1|:mark a {}|:goto a",
        all.join(" ")
    ));
    let mut seen = driver.screen();
    while driver.screen().contains("for more") {
        seen += &driver.keys("PageDown").screen();
        assert_eq!(session(&driver).step(), 1);
    }
    assert!(all.iter().all(|word| seen.matches(word).count() == 1));
    driver.keys("PageDown|Right|Right").shows("◇ Short");
    driver.keys("Esc").lacks("Short");
}

#[test]
fn in_a_lesson_the_blank_button_blanks_and_sets_no_breakpoint() {
    let mut driver = Driver::sample(LESSON);
    let picture = driver.screen();
    for keys in ["b", "."] {
        driver.keys(keys).lacks("sum");
        assert_eq!(driver.keys("PageDown").screen(), picture);
    }
    assert!(session(&driver).breakpoints().is_empty());
    assert_eq!(session(driver.keys("F9")).breakpoints().len(), 1);

    let mut student = Driver::sample("ejvm/fib.ejvm");
    assert_eq!(session(student.keys(":mark here|b")).breakpoints().len(), 1);
}

#[test]
fn a_student_types_predictions_and_gets_a_score() {
    let mut driver = Driver::text("a.vm", "pushi 30\npushi 12\nadd\njz x\nx: stop\n");
    driver
        .keys("a|c")
        .shows("What will ADD push?")
        .shows("answer>")
        .lacks("42");
    driver
        .keys("oops|Enter")
        .shows("doesn't count")
        .shows("answer>");
    driver.keys("Left").shows("step 1").lacks("answer>");
    driver
        .keys("Right|41|Enter")
        .shows("Wrong: it is 42, not 41.")
        .shows("Will JZ jump?");
    driver
        .keys("Esc")
        .shows("0/1 right")
        .keys("Right|n|Enter")
        .shows("Right: no.");
    driver
        .keys("Right")
        .shows("Score: 1 of 2 right at the first try.");
}

#[test]
fn a_lesson_offers_the_edited_program_that_lies_beside_it() {
    let work = Work::new("pushi 1\npushi 2\nadd\n");
    let lesson = work.folder.path().join("lesson.stackstep");
    let save = format!(":goto 2|:mark sum Adds.|:save {}", lesson.display());
    work.open().keys(&save);
    let open = || Driver::file(files::read(&lesson).unwrap()).sized(200, 24);
    open().lacks("differs");

    fs::write(work.path(), "nop\npushi 1\npushi 2\nadd\n").unwrap();
    for keys in ["r", ":reload"] {
        let mut driver = open();
        driver.shows("work.vm differs from the lesson's own copy: r loads that file instead");
        driver
            .keys(keys)
            .shows("1 mark has followed")
            .shows("at step 3")
            .shows("◆ Adds.");
    }
    open()
        .keys(":reload nowhere.vm")
        .shows("can't read nowhere.vm")
        .shows("at step 2");
}

#[test]
fn a_question_hides_output_that_an_earlier_why_has_quoted() {
    let mut driver = Driver::text("a.vm", "pushi 30\npushi 12\nadd\nwritei\nnop\n");
    driver
        .keys(":goto 2|:ask sum What is printed?|c|W|Left")
        .shows("later prints");
    driver
        .keys("Left")
        .shows("What is printed?")
        .lacks("later prints")
        .lacks("42");
}

#[test]
fn a_marks_question_is_not_asked_twice_over() {
    let mut driver = Driver::sample(LESSON);
    driver.keys("a|:goto argument").shows("Type a number");
    assert_eq!(driver.screen().matches("What will ISUB push?").count(), 1);
}
