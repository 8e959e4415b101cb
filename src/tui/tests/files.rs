//! Opening programs, and what saving their files does.

use std::fs;
use std::path::PathBuf;

use tempfile::TempDir;

use super::driver::Driver;
use crate::files;
use crate::source::Line;
use crate::tui::app::Request;
use crate::tui::{Choices, Start};

/// A program's file in a scratch folder.
pub struct Work {
    pub folder: TempDir,
}

impl Work {
    pub fn new(text: &str) -> Self {
        let work = Self {
            folder: tempfile::tempdir().unwrap(),
        };
        work.save(text);
        work
    }

    pub fn path(&self) -> PathBuf {
        self.folder.path().join("work.vm")
    }

    pub fn save(&self, text: &str) {
        fs::write(self.path(), text).unwrap();
    }

    pub fn open(&self) -> Driver {
        Driver::file(files::read(&self.path()).unwrap())
    }
}

#[test]
fn a_saved_file_loads_again_and_a_broken_one_waits() {
    let work = Work::new("read\nwrit\n");
    let mut driver = work.open();
    driver.shows("unknown instruction").keys("e");
    assert_eq!(
        driver.request,
        Some(Request::Edit {
            path: work.path(),
            line: Line::new(2)
        })
    );
    work.save("read\nwrites\n");
    driver
        .tick_until("step 0")
        .keys("Down|b|c|typed|Enter|:mark here|Home");
    work.save("read\nwrites\noops\n");
    driver.tick_until("1 error");
    work.save("nop\nread\nwrites\n");
    driver.tick_until("reloaded").shows("1 mark has followed");
    driver.keys("c").shows("breakpoint 1 at line 3");
    driver.keys("c").shows("│typed");
}

#[test]
fn a_save_behind_the_picker_or_the_help_is_not_missed() {
    for key in ["o", "?"] {
        let work = Work::new("pushi 1\n");
        let mut driver = work.open();
        driver.tick().tick().keys(key);
        work.save("pushi 4711\n");
        driver.tick().tick().tick();
        driver
            .keys("Esc")
            .tick_until("pushi 4711")
            .shows("reloaded");
    }
}

#[test]
fn the_picker_opens_a_sample_with_its_arguments() {
    let mut driver = Driver::start(Start::Picker, &Choices::default());
    driver
        .shows("Samples")
        .click("triangle.j")
        .shows("Recursion: adds up");
    driver.keys("Enter|c").shows("return value: 10");
}

#[test]
fn leaving_marks_that_are_not_saved_is_asked_about_once() {
    let mut driver = Driver::sample("ejvm/fib.ejvm");
    assert_eq!(
        driver.keys(":mark a Caption|q").shows("not saved").request,
        None
    );
    assert_eq!(driver.keys("Right|:quit").shows("not saved").request, None);
    assert_eq!(driver.keys(":quit").request, Some(Request::Quit));
    assert_eq!(driver.keys(":mark b|q").shows("not saved").request, None);

    driver
        .keys("Right|o")
        .shows("not saved")
        .keys("o")
        .shows("Samples");
    assert_eq!(driver.keys("Esc|q").shows("not saved").request, None);
    assert_eq!(driver.keys("q").request, Some(Request::Quit));
}

#[test]
fn marks_count_as_unsaved_behind_errors_and_not_once_they_are_saved() {
    let work = Work::new("nop\n");
    let mut driver = work.open();
    driver.keys(":mark a");
    work.save("oops\n");
    assert_eq!(
        driver
            .tick_until("1 error")
            .keys("q")
            .shows("not saved")
            .request,
        None
    );
    work.save("nop\nnop\n");
    let save = format!(":save {}", work.folder.path().join("lesson").display());
    driver.tick_until("reloaded").keys(&save).shows("saved");
    assert_eq!(driver.keys("q").request, Some(Request::Quit));
}

#[test]
fn export_draws_the_view_without_the_keys_and_leaves_the_screen_as_it_is() {
    let folder = tempfile::tempdir().unwrap();
    let figure = folder.path().join("step.txt");
    let mut driver = Driver::sample("ejvm/fib.ejvm");
    driver.keys(":goto 2|Tab|z|x");
    driver.keys(&format!(":export {}", figure.display()));
    driver.shows("wrote").shows("[Stack]");
    let text = fs::read_to_string(figure).unwrap();
    assert!(
        text.contains("─ Stack ─") && text.contains("0x6 n"),
        "{text}"
    );
    assert!(!text.contains("Source") && !text.contains("quit"), "{text}");

    let page = folder.path().join("run.html");
    driver.keys(&format!(":export {}", page.display()));
    driver.shows("wrote").shows("at step 2").lacks("of 254");
    driver
        .keys(":export run.pdf")
        .shows("can't tell what to make");
}
