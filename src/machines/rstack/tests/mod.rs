//! Tests of rstack. In a program's text, `|` is a line break.

mod edits;
mod effects;
mod hints;
mod syntax;
mod usage;

use crate::model::{Program, Setup};
use crate::source::{ErrorCode, File, Rejection};
use crate::testing::{NaiveState, naive_run};

fn load(text: &str) -> Result<Program, Rejection> {
    super::load(&File::new("program", text.replace('|', "\n")), None)
}

/// The line and the code of each diagnostic of a program that is rejected.
fn errors(text: &str) -> Vec<(usize, ErrorCode)> {
    let rejection = load(text).err().expect("the program has a mistake");
    let mut errors = Vec::new();
    for error in &rejection.diagnostics {
        errors.push((error.line(&rejection.source).unwrap().number(), error.code));
    }
    errors
}

/// The machine before every step, and after the last.
fn states(text: &str) -> Vec<NaiveState> {
    let vm = load(text).unwrap().image.boot(&Setup::default()).unwrap();
    naive_run(vm, 200)
}
