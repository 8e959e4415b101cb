//! Why a command failed.

use crate::inquiry::prediction::Prediction;
use crate::session::{self, SyntaxError, Unplaced};
use crate::source::Rejection;
use crate::timeline::Interrupted;

/// A command that could not be read or carried out. The present is where it was.
///
/// Its `Display` is the sentence for the user.
#[derive(Debug)]
pub enum Error {
    /// The line is blank.
    NoCommand,
    UnknownCommand(String),
    /// Several commands start with this.
    AmbiguousCommand {
        verb: String,
        names: Vec<&'static str>,
    },
    /// What follows the command's name doesn't fit its usage.
    Misuse {
        usage: &'static str,
        cause: SyntaxError,
    },
    BadCount(String),
    BadEscape,
    /// It would be taken for a step.
    BadMarkName(String),
    UnknownMark {
        name: String,
        known: Vec<String>,
    },
    UnplacedMark(Box<Unplaced>),
    /// `ask` was given a name and no more.
    NoQuestion,
    UnknownView {
        word: String,
        known: Vec<String>,
    },
    /// The next step neither writes a value nor decides a branch.
    NothingToPredict,
    /// It is not the kind of answer that the question asks for.
    UnreadableGuess {
        guess: String,
        prediction: Box<Prediction>,
    },
    Session(session::Error),
    NothingToRetrace,
    /// There is no answer to a "why" to go on from.
    NoStory,
    UnknownLead {
        number: u64,
        count: usize,
    },
    /// The last answer's value wasn't made in a loop from its own earlier value.
    NoLaps,
    NoList,
    UnknownRow {
        number: u64,
        count: usize,
    },
    /// The cell that was asked about has never held a value.
    NeverWritten,
    /// The output has only this many bytes.
    NotPrinted(usize),
    /// The question is about the next instruction, and there is none.
    RunIsOver,
    /// The question is about a place that hasn't run.
    NeverRan(String),
    NothingExpected,
    /// A hunt needs lines to change.
    NoSource,
    /// The program can't start with a case's arguments.
    Rejected(Rejection),
}

impl From<session::Error> for Error {
    fn from(error: session::Error) -> Self {
        Self::Session(error)
    }
}

impl From<Interrupted> for Error {
    fn from(cause: Interrupted) -> Self {
        Self::Session(cause.into())
    }
}

impl std::error::Error for Error {}

impl Error {
    /// Its stable code, for scripts.
    pub fn code(&self) -> &'static str {
        match self {
            Self::NoCommand | Self::UnknownCommand(_) | Self::AmbiguousCommand { .. } => {
                "unknown-command"
            }
            Self::Misuse { .. }
            | Self::BadCount(_)
            | Self::BadEscape
            | Self::BadMarkName(_)
            | Self::NoQuestion
            | Self::UnknownView { .. }
            | Self::UnreadableGuess { .. } => "usage",
            Self::UnknownMark { .. } => "unknown-mark",
            Self::NothingToRetrace | Self::NoStory | Self::NoLaps | Self::NoList => {
                "nothing-to-follow"
            }
            Self::UnknownLead { .. } | Self::UnknownRow { .. } => "out-of-range",
            Self::NeverWritten => "no-value",
            Self::UnplacedMark(_)
            | Self::NothingToPredict
            | Self::NotPrinted(_)
            | Self::RunIsOver
            | Self::NeverRan(_) => "not-in-the-run",
            Self::NothingExpected => "nothing-expected",
            Self::NoSource => "no-source",
            Self::Rejected(_) => "rejected",
            Self::Session(error) => session_code(error),
        }
    }
}

fn session_code(error: &session::Error) -> &'static str {
    use session::Error::*;
    match error {
        NoInstructionFrom(_) | UnknownPlace { .. } | InterpretedPlace(_) => "unknown-place",
        UnknownName { .. } => "unknown-name",
        NoTop | Unset(_) | NoElement(_) => "no-value",
        NotACell(_) | NotANumber(_) | BadAlias(_) => "usage",
        UnknownStop(_) | UnknownFrame { .. } => "out-of-range",
        InputIsOver => "input-ended",
        Interrupted(_) => "interrupted",
    }
}
