//! The debugger as a whole, driven by commands.

mod filters;
mod hunts;
mod language;
mod large;
mod marks;
mod predictions;
mod questions;
mod searches;
mod sessions;

use super::{Command, Debugger, wording};
use crate::session::Session;
use crate::testing::{command, launch, samples, usual_limits};
use crate::timeline::Unattended;

fn sample(name: &str) -> Debugger {
    let mut all = samples::all().into_iter();
    let file = all.find(|sample| sample.name == name).unwrap();
    let machine = name.split('/').next().unwrap();
    Debugger::new(Session::new(launch(machine, file.bytes), usual_limits()).unwrap())
}

/// Carries out commands with `|` between them, and gives the words of the last answer.
fn run(debugger: &mut Debugger, lines: &str) -> String {
    let mut words = Vec::new();
    for line in lines.split('|') {
        let answer = command(debugger, line);
        words = wording::lines(&answer, debugger);
    }
    words.join("\n")
}

/// The words for a command that must fail.
fn complaint(debugger: &mut Debugger, line: &str) -> String {
    let answer =
        Command::parse(line).and_then(|command| debugger.execute(command, &mut Unattended));
    answer.unwrap_err().to_string()
}
