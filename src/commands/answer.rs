//! What a command comes to, as data.

use std::rc::Rc;

use super::{Direction, Guessed, List};
use crate::inquiry::branches::Absence;
use crate::inquiry::call_chain::{CallChain, ChainFrame};
use crate::inquiry::hunt::{Departure, Hunt};
use crate::inquiry::trial::Trial;
use crate::inquiry::why::{Loss, Story};
use crate::model::Value;
use crate::session::{Alias, Breakpoint, Case, Mark, Repair, StopReason, Viewpoint, Watchpoint};

/// The answer to a command. It is worded against the debugger as that command left it.
#[derive(Clone, Debug)]
pub enum Answer {
    Moved(Move),
    /// `goto end`, where the run has come no further than the present.
    AtTheFrontier(Move),
    /// `reverse-when`, where the condition has never held.
    NeverHeld(Move),
    Opened(Opened),

    BreakpointSet {
        breakpoint: Breakpoint,
        is_here: bool,
    },
    WatchpointSet(Watchpoint),
    BreakpointsRemoved(Vec<Breakpoint>),
    StopDeleted(u64),
    AllStopsDeleted(usize),
    /// The session's breakpoints and watchpoints.
    Stops,

    Value {
        text: String,
        value: Value,
        referent: Option<String>,
    },
    CallChain(CallChain),
    FrameSelected(ChainFrame),
    Named(Alias),
    /// Whether preambles are now folded.
    Folded(bool),
    /// The whole state.
    State,

    /// It has moved to the story's step.
    Story {
        moved: Move,
        story: Story,
    },
    /// It has moved to the step that printed a byte. The story is of the value that was printed.
    Printed {
        moved: Move,
        story: Option<Story>,
        is_closing: bool,
    },
    /// The variable is no longer on the stack. It has moved to the step that took it.
    Lost {
        moved: Move,
        name: String,
        loss: Loss,
    },
    /// No branch had a say in whether the instruction runs.
    Unconditional,
    /// `why-not`, where no branch turned away.
    Absence {
        place: String,
        absence: Absence,
    },
    /// The debugger's list is new.
    Listed(List),
    /// It has gone to a row of the list, counted from 0. A row that has no step only names a line.
    Row {
        index: usize,
        moved: Option<Move>,
    },

    /// What is expected has been set or forgotten.
    Expecting,
    Hunted {
        hunt: Rc<Hunt>,
        suspect: usize,
        stage: HuntStage,
    },

    InputQueued {
        characters: usize,
    },
    InputEnded,
    InputCleared,
    Restarted {
        moved: Move,
        dropped_expectation: bool,
    },

    Marked {
        mark: Mark,
        replaced: Option<Mark>,
    },
    Unmarked(Mark),
    /// It has been said whether a clicker goes step by step from this mark.
    StepwiseSet(Mark),
    Viewed(Viewpoint),
    /// The session's marks.
    Marks,
    /// It has gone to a mark, which is now the one that shows.
    AtMark(Move),
    NoFurtherMark(Direction),
    /// Predicting has been turned on or off.
    Predicting,
    /// The step was not taken, since the debugger's open question comes first.
    Asked,
    Guessed(Box<Guessed>),

    /// The table of commands.
    Help,
    /// Only a front end can do this.
    Request(Request),
}

/// A move of the present.
#[derive(Clone, Debug, PartialEq)]
pub struct Move {
    pub reason: StopReason,
    /// How much output there was before it. What follows that now is new.
    pub old_output: usize,
    /// How many warnings there were before it.
    pub old_warnings: usize,
}

/// What a command needs of the world outside.
#[derive(Clone, Debug, PartialEq)]
pub enum Request {
    /// Write a recording to this path, and then tell [`Debugger::note_saved`](super::Debugger::note_saved).
    Save(String),
    /// Write a figure or a page, of all there is or of one pane or some steps.
    Export {
        path: String,
        part: Option<String>,
    },
    /// Load the program again, or this file in its place, and hand the session over to it.
    Reload(Option<String>),
    Quit,
}

/// What happened when a program or a recording was opened, or loaded again.
#[derive(Clone, Debug)]
pub struct Opened {
    pub moved: Move,
    /// Whether it takes the place of a session of an earlier version of the file.
    pub is_reload: bool,
    /// Whether that session's place in the run was found again.
    pub is_at_old_place: bool,
    pub repairs: Vec<Repair>,
    /// Whether the program is right now, if that is known and worth saying.
    pub judgement: Option<Judgement>,
}

/// How a program does on all that is expected of it.
#[derive(Clone, Debug)]
pub enum Judgement {
    Right {
        case_count: usize,
    },
    /// With the first case that it fails.
    Wrong {
        case: Box<Case>,
        trial: Box<Trial>,
    },
}

/// How much of what a hunt found has been asked for.
#[derive(Clone, Debug)]
pub enum HuntStage {
    /// Only the line.
    Place,
    /// It has moved to where the run departs from the mended one.
    Departure { moved: Move, departure: Departure },
    /// The change itself.
    Change,
    /// The change was asked for, and the cases forbid showing it.
    Withheld,
}

impl Answer {
    /// The move that it made, if it made one.
    pub fn movement(&self) -> Option<&Move> {
        match self {
            Self::Moved(moved)
            | Self::AtTheFrontier(moved)
            | Self::NeverHeld(moved)
            | Self::AtMark(moved)
            | Self::Opened(Opened { moved, .. })
            | Self::Story { moved, .. }
            | Self::Printed { moved, .. }
            | Self::Lost { moved, .. }
            | Self::Restarted { moved, .. }
            | Self::Hunted {
                stage: HuntStage::Departure { moved, .. },
                ..
            } => Some(moved),
            Self::Guessed(guessed) => Some(&guessed.moved),
            Self::Row { moved, .. } => moved.as_ref(),
            _ => None,
        }
    }
}

/// A recording that a front end has written.
pub struct Saved {
    pub path: String,
    /// Where the lesson that it replaced is kept.
    pub earlier_copy: Option<String>,
}
