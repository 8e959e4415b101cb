//! Everything that a debugger can be told.

use super::Direction;
use crate::model::CellId;
use crate::session::Expression;
use crate::source::Line;

/// A command, as typed or as a key stands for it. [`COMMANDS`](super::COMMANDS) has the help for each.
#[derive(Clone, Debug)]
pub enum Command {
    Step(u64),
    Back(u64),
    Next,
    ReverseNext,
    Finish,
    ReverseFinish,
    Continue,
    ReverseContinue,
    Goto(Destination),
    /// A place, or else `input` or `output`.
    Until(String),
    When(Expression),
    ReverseWhen(Expression),
    Retrace,

    Break {
        place: String,
        condition: Option<Expression>,
    },
    Watch {
        cell: Expression,
        condition: Option<Expression>,
    },
    Delete(Option<u64>),
    Breakpoints,

    Print(Expression),
    Where,
    Frame(u64),
    Name {
        cell: Expression,
        name: String,
    },
    /// Whether to leave preambles out of pictures of the stack.
    Fold(bool),
    State,

    Why(Expression),
    /// Of the byte of output at an offset, or else of the first wrong one or the last.
    WhyPrinted(Option<usize>),
    /// Of a place, or else of the next instruction.
    WhyHere(Option<String>),
    WhyNot(String),
    /// Counted from 1.
    Follow(u64),
    Origin,
    Findings,
    Calls,
    History(Vec<Expression>),
    /// Of the last list, counted from 1.
    Row(u64),

    /// `None` forgets what is expected.
    Expect(Option<Vec<u8>>),
    Hunt,

    /// Bytes to queue, with any line break.
    Input(Vec<u8>),
    ClearInput,
    EndInput,
    /// With the first line of the new input, if it is given.
    Restart(Option<String>),

    Mark {
        name: String,
        caption: String,
        is_question: bool,
    },
    Unmark(String),
    Stepwise {
        name: String,
        is_on: bool,
    },
    View(Vec<String>),
    Marks,
    NeighbouringMark(Direction),
    /// A button of a clicker.
    Click(Direction),
    Predict(bool),
    /// `None` gives up.
    Guess(Option<String>),

    Save(String),
    /// With the name of a pane or a range of steps, if one is given.
    Export {
        path: String,
        part: Option<String>,
    },
    Reload(Option<String>),
    Help,
    Quit,

    // The rest say what a cursor or a timer means, and have no words of their own.
    /// `step`, but with word of a breakpoint or a watchpoint that it meets.
    Play,
    /// Goes on with the move that stopped for input, or was interrupted.
    Resume,
    /// `goto`, but one that `retrace` doesn't undo, for dragging along the run.
    Seek(u64),
    /// `why`.
    WhyCell(CellId),
    /// `delete` if the line has a breakpoint, and otherwise `break`.
    ToggleBreakpoint(Line),
    /// The same, on a line of the program that microcode interprets.
    ToggleInterpretedBreakpoint(Line),
}

impl Command {
    /// The answer to a question, as it was typed. A question mark gives up.
    pub fn guess(typed: &str) -> Self {
        let typed = typed.trim();
        Self::Guess((typed != "?").then(|| typed.into()))
    }
}

/// Where `goto` goes.
#[derive(Clone, Debug)]
pub enum Destination {
    Step(u64),
    Start,
    /// The last step that has been seen.
    End,
    Mark(String),
}
