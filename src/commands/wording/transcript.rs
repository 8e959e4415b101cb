//! An answer as a script prints it, where no screen shows the captions and the place.

use super::{answer_to_mark, position, prediction};
use crate::commands::{Answer, Debugger};
use crate::inquiry::prediction::Prediction;
use crate::timeline::Status;

/// All that there is to say of an answer, and after a move of the step that it came to.
///
/// `is_input_exhausted` says whether a program that is about to read has to wait for the user.
pub fn transcript(answer: &Answer, debugger: &Debugger, is_input_exhausted: bool) -> Vec<String> {
    let mut lines = super::lines(answer, debugger);
    let has_moved = answer.movement().is_some();
    if has_moved {
        lines.extend(captions(answer, debugger));
        lines.extend(whereabouts(debugger, is_input_exhausted));
    }
    if has_moved || matches!(answer, Answer::Asked | Answer::Predicting) {
        lines.extend(debugger.open_question().map(question));
    }
    lines
}

/// The answer to a question that has just been left, and what the marks of this step say.
fn captions(answer: &Answer, debugger: &Debugger) -> Vec<String> {
    let revealed = answer_to_mark(debugger);
    let mut lines = Vec::from_iter(revealed.map(|sentence| format!("answer: {sentence}")));
    for mark in debugger.session().marks_here() {
        // A move from mark to mark shows those of one step in turn.
        let is_waiting = matches!(answer, Answer::AtMark(_)) && debugger.shown_mark() != Some(mark);
        if !is_waiting && !mark.caption.is_empty() {
            lines.push(format!("{}: {}", mark.name, mark.caption));
        }
    }
    lines
}

fn question(asked: &Prediction) -> String {
    let question = prediction::question(asked);
    format!("{question} Type `answer` and {}.", prediction::form(asked))
}

/// Where the run stands after a move.
fn whereabouts(debugger: &Debugger, is_input_exhausted: bool) -> Vec<String> {
    let session = debugger.session();
    let mut lines = vec![position(session)];
    if let Some(fault) = debugger.fault() {
        lines.push(format!("fault: {}", fault.message));
        lines.extend(fault.hint.iter().map(|hint| format!("hint: {hint}")));
    }
    if session.status() == Status::NeedsInput && is_input_exhausted {
        lines.push("it waits for input: give it a line with `input TEXT`".into());
    }
    lines
}
