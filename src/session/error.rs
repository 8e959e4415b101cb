//! Why a session can't do what it is asked. The `commands` room finds the words.

use crate::model::Value;
use crate::timeline::Interrupted;

/// A request that a session turned down. Nothing has changed.
#[derive(Clone, Debug, PartialEq)]
pub enum Error {
    /// No instruction stands on or after the line with this number.
    NoInstructionFrom(usize),
    /// No label or method has this name.
    UnknownPlace {
        name: String,
        known: Vec<String>,
    },
    /// This place is in the program that microcode interprets, where one in the microcode is needed.
    InterpretedPlace(String),
    UnknownName {
        name: String,
        variables: Vec<String>,
        /// The names that would have served, apart from variables.
        others: Vec<String>,
        /// A method that has such a variable.
        owner: Option<String>,
    },
    /// `top` was asked of a frame with no working value.
    NoTop,
    /// What this text names has no value now.
    Unset(String),
    /// This text names a register or is a calculation, where a cell is needed.
    NotACell(String),
    /// This text names an element that doesn't exist.
    NoElement(String),
    NotANumber(Value),
    /// This can't be the name of a cell: it is no plain word, or it means something already.
    BadAlias(String),
    /// No breakpoint or watchpoint has this number.
    UnknownStop(u64),
    /// The call chain has only `depth` frames.
    UnknownFrame {
        number: u64,
        depth: usize,
    },
    /// The program has read the end of its input, so it can't be given more.
    InputIsOver,
    Interrupted(Interrupted),
}

impl From<Interrupted> for Error {
    fn from(cause: Interrupted) -> Self {
        Self::Interrupted(cause)
    }
}
