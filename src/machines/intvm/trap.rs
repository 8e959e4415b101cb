//! Why the interpreter stops.

/// The words for a fault are found afterwards, from the unchanged state.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Trap {
    Pause,
    Ended,
    NeedsInput,
    NoRoom,
    TooFewValues,
    Prepared,
    LinkOverwritten,
    DivisionByZero,
    InputEnded,
    PollsForEver,
    BadArrayLength,
    BadElement,
    OutOfMemory,
}
