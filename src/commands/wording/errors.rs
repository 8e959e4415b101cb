//! The words for a command that failed.

use std::fmt;

use super::stops::interruption;
use super::{marks, prediction};
use crate::commands::Error;
use crate::commands::complete::command_names;
use crate::session::{self, SyntaxError};
use crate::source::escapes;
use crate::source::words::{clip, count, did_you_mean, list};

const VARIABLES_LISTED: usize = 8;

impl fmt::Display for Error {
    fn fmt(&self, formatter: &mut fmt::Formatter) -> fmt::Result {
        formatter.write_str(&sentence(self))
    }
}

fn sentence(error: &Error) -> String {
    match error {
        Error::NoCommand => "type a command: `help` lists them".into(),
        Error::UnknownCommand(verb) => {
            let hint = did_you_mean(verb, command_names()).unwrap_or("`help` lists them".into());
            format!("unknown command `{}`: {hint}", clip(verb))
        }
        Error::AmbiguousCommand { verb, names } => format!("`{verb}` could be {}", list(names, "or")),
        Error::Misuse { usage, cause } => misuse(usage, cause),
        Error::BadCount(text) => format!("`{}` is not a number that fits here", clip(text)),
        Error::BadEscape => format!("the text has an unknown escape: the known ones are {}", escapes::KNOWN),
        Error::BadMarkName(name) => format!("`{}` already means a step, so it can't name a mark", clip(name)),
        Error::UnknownMark { name, known } => {
            let known = known.iter().map(String::as_str).chain(["start", "end"]);
            let hint = did_you_mean(name, known).unwrap_or("`marks` lists them, and `until` takes a label".into());
            format!("no mark is called `{}`: {hint}", clip(name))
        }
        Error::UnplacedMark(unplaced) => marks::unplaced(unplaced),
        Error::NoQuestion => "the question is missing: write `ask NAME QUESTION`".into(),
        Error::UnknownView { word, known } => {
            let hint = did_you_mean(word, known.iter().map(String::as_str));
            let hint = hint.unwrap_or_else(|| format!("the words are {}", list(known, "and")));
            format!("`{}` is no part of a view: {hint}", clip(word))
        }
        Error::NothingToPredict => "this step has no value or branch to predict: `step` takes it".into(),
        Error::UnreadableGuess { guess, prediction: asked } => {
            format!("`{}` doesn't count as a try: type {}", clip(guess), prediction::form(asked))
        }
        Error::Session(error) => session_error(error),
        Error::NothingToRetrace => "there is no jump to return from".into(),
        Error::NoStory => "there is nothing to follow: ask `why` first".into(),
        Error::UnknownLead { number, count: leads } => {
            format!("there is no operand {number}: this value has {}", count(*leads, "operand"))
        }
        Error::NoLaps => "this value wasn't worked out from its own earlier value, so there are no laps to skip".into(),
        Error::NoList => "there is no list: `findings`, `calls`, `history` and `hunt` make one".into(),
        Error::UnknownRow { number, count: rows } => format!("there is no row {number}: the list has {}", count(*rows, "row")),
        Error::NeverWritten => "nothing has been stored there yet".into(),
        Error::NotPrinted(0) => "nothing has been printed yet".into(),
        Error::NotPrinted(length) => format!("the output has only {} so far", count(*length, "byte")),
        Error::RunIsOver => "this program runs no instruction".into(),
        Error::NeverRan(place) => format!("that hasn't run so far: `why-not {}` says why", clip(place)),
        Error::NothingExpected => "say first what the program should print, with `expect TEXT`".into(),
        Error::NoSource => "a hunt changes lines of source, and this is an executable: `stackstep disasm` makes source of it".into(),
        Error::Rejected(rejection) => rejection.summary(),
    }
}

fn misuse(usage: &str, cause: &SyntaxError) -> String {
    match cause {
        SyntaxError::TooLong(limit) => format!("an expression has at most {limit} characters"),
        SyntaxError::UnknownOperator => "an expression can only add, subtract and compare".into(),
        SyntaxError::Unreadable(rest) if rest.is_empty() => {
            format!("something is missing: write `{usage}`")
        }
        SyntaxError::Unreadable(rest) => format!("can't read `{}`: write `{usage}`", clip(rest)),
    }
}

fn session_error(error: &session::Error) -> String {
    use session::Error::*;
    match error {
        NoInstructionFrom(line) => format!("there is no instruction on or after line {line}"),
        UnknownPlace { name, known } => {
            let hint = did_you_mean(name, known.iter().map(String::as_str));
            let hint = hint.unwrap_or("a line's number works too".into());
            format!("no label or method is called `{}`: {hint}", clip(name))
        }
        InterpretedPlace(place) => format!(
            "`{}` is in the program, and this asks about a line of the microcode. To ask about the \
             program's own branches, open it without the microcode",
            clip(place)
        ),
        UnknownName { name, owner: Some(method), .. } => format!(
            "unknown name `{}`: it belongs to `{}`, so it has a value only in a frame of that, once \
             it is declared. Step forward or back into one, or select one with `frame`",
            clip(name),
            clip(method)
        ),
        UnknownName { name, variables, others, owner: None } => {
            let listed = variables.iter().take(VARIABLES_LISTED).chain(others);
            let hint = did_you_mean(name, variables.iter().chain(others).map(String::as_str));
            let hint = hint.unwrap_or_else(|| format!("the names here are {}", list(listed, "and")));
            format!("unknown name `{}`: {hint}", clip(name))
        }
        NoTop => "there is no `top`: this frame has no working value".into(),
        Unset(name) => format!("`{}` has no value at this step", clip(name)),
        NotACell(text) => format!("`{}` is no variable or element: `print` shows its value", clip(text)),
        NoElement(text) => format!("there is no `{}` at this step", clip(text)),
        NotANumber(value) => format!("{value} is not a number"),
        BadAlias(name) => format!("`{}` can't name a cell: take a plain word that means nothing else", clip(name)),
        UnknownStop(number) => format!("there is no breakpoint or watchpoint {number}: `breakpoints` lists them"),
        UnknownFrame { number, depth } => format!("there is no frame #{number}: the call chain has {}", count(*depth, "frame")),
        InputIsOver => "the program has already read the end of its input: `restart` runs it again with new input".into(),
        Interrupted(cause) => interruption(*cause).into(),
    }
}
