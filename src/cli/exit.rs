//! The exit statuses. They are a contract.

#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub enum Exit {
    Success = 0,
    /// A fault at run time, or a failed test or script command.
    Failure = 1,
    /// Wrong usage, or a file that can't be read.
    Usage = 2,
    /// The program doesn't assemble or load.
    Rejected = 3,
    StepLimit = 4,
}
