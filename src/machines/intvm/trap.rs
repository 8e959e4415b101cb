//! Why the interpreter's loop stops.

/// It carries no data, to be cheap: a fault's words are found afterwards, from the unchanged state.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Trap {
    /// The steps are used up, or a breakpoint or an alert came.
    Pause,
    Ended,
    NeedsInput,
    /// The stack's vectors have to grow, if the machine's limit lets them.
    NoRoom,
    TooFewValues,
    /// The instruction has a defect that linking found.
    Defect,
    LinkOverwritten,
    DivisionByZero,
    InputEnded,
    PollsForEver,
    BadArrayLength,
    /// The reference is no array, or the index is outside it.
    BadElement,
    OutOfMemory,
}
