//! The exit statuses. They are a contract.

use std::process::ExitCode;

#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub enum Exit {
    Success = 0,
    /// A fault at run time, wrong output, or a failed test or script command.
    Failure = 1,
    /// Wrong usage, or a file that can't be read.
    Usage = 2,
    /// The program doesn't assemble or load.
    Rejected = 3,
    StepLimit = 4,
}

impl From<Exit> for ExitCode {
    fn from(exit: Exit) -> Self {
        Self::from(exit as u8)
    }
}
