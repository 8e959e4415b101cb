//! The screen for microcode and the program that it interprets.

use std::fs;

use super::driver::Driver;
use crate::files;
use crate::source::File;
use crate::testing::{INTERPRETER, on_microcode};

const PROGRAM: &str =
    ".main\n    BIPUSH 60\n    BIPUSH 5\n    IADD\n    OUT\n    HALT\n.end-main\n";

fn driver() -> Driver {
    let mut launch = on_microcode(INTERPRETER, File::new("sum.jas", PROGRAM));
    launch.file.name = "ijvm.mal".into();
    Driver::launch(launch)
}

#[test]
fn both_sources_and_the_data_path_show_at_every_usual_size() {
    for (width, height) in [(60, 16), (80, 24), (100, 32), (140, 40)] {
        let mut driver = driver().sized(width, height);
        driver.keys("n|n|n");
        driver
            .shows("iadd")
            .shows("IADD")
            .shows("OPC")
            .shows("N=0 Z=0")
            .shows("rd mem[32785]");
    }
}

#[test]
fn every_pane_can_be_drawn_at_any_size() {
    for (width, height) in [
        (0, 0),
        (20, 5),
        (55, 24),
        (56, 14),
        (56, 15),
        (72, 30),
        (130, 30),
    ] {
        let mut driver = driver().sized(width, height);
        driver.keys("n|Tab|Down|Tab|Tab|Down|Tab|Down|Tab|Tab|c");
        driver.sized(80, 24).shows("ended");
    }
}

#[test]
fn the_program_takes_breakpoints_by_key() {
    let mut driver = driver();
    driver
        .keys("Tab|Down|Down|b|c")
        .shows("●▶ 4")
        .shows("step 14");
}

#[test]
fn saving_either_file_reloads() {
    let folder = tempfile::tempdir().unwrap();
    let saved = |name: &str, text: &str| {
        let path = folder.path().join(name);
        fs::write(&path, text).unwrap();
        files::read(&path).unwrap()
    };
    let mut launch = on_microcode("", saved("sum.jas", PROGRAM));
    launch.file = saved("ijvm.mal", INTERPRETER);
    let mut driver = Driver::launch(launch);
    driver.keys(":break sum.jas:5|c");
    saved("sum.jas", &PROGRAM.replace(".main\n", ".main\n    NOP\n"));
    driver.tick_until("●▶ 6");
    saved(
        "ijvm.mal",
        &INTERPRETER.replace("out     H = 1", "out     H = 2"),
    );
    driver.tick_until("no constant 2");
}
