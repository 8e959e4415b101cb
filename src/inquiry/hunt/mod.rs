//! Finds the faulty line of a program whose right output is known, by trying every small change.
//!
//! 1. [`failure`] runs the cases, and looks into the first one that goes wrong.
//! 2. [`slips`] lists the changes that would undo a student's slip, each with how likely that slip is.
//! 3. [`search`] tries them all, on every core, in the machine's decoded code.
//! 4. [`ranking`] assembles those that passed from text, weighs the evidence, and picks lines.
//! 5. [`departure`] finds, on request, where the run first differs from a mended one.

mod corrections;
mod departure;
mod describe;
mod distribution;
mod failure;
mod ranking;
mod search;
mod slips;

use std::ops::RangeInclusive;

pub use self::departure::{Departure, Divergence};
pub use self::failure::Failure;
use self::search::Search;
use super::trial::{Trial, Verdict};
use crate::model::Program;
use crate::session::{Case, Launch};
use crate::source::{Line, Rejection, Span};
use crate::timeline::{Host, Interrupted, Progress};

/// What a hunt found.
#[derive(Clone, Debug)]
pub struct Hunt {
    /// How many cases it was given. Every suspect's change passes them all.
    pub case_count: usize,
    /// How many of them the program fails as it is.
    pub failing_count: usize,
    /// The first of those. `None` if the program is right.
    pub failure: Option<Failure>,
    /// Best first.
    pub suspects: Vec<Suspect>,
    /// How many changes were tried.
    pub tried: usize,
    /// Whether it tried all that it meant to.
    pub is_complete: bool,
}

/// A line at which a change makes the program pass.
#[derive(Clone, Debug, PartialEq)]
pub struct Suspect {
    pub line: Line,
    /// All the lines at which the same change would do, or that it touches.
    pub lines: RangeInclusive<Line>,
    pub mend: Mend,
}

/// A change that makes the program pass.
#[derive(Clone, Debug, PartialEq)]
pub struct Mend {
    pub change: Change,
    /// The whole source with the change made.
    pub text: String,
    /// The part of the old source that it replaces.
    span: Span,
}

/// A change, in the terms in which a student would make it. The texts are instructions.
#[derive(Clone, Debug, PartialEq)]
pub enum Change {
    Replace {
        old: String,
        new: String,
    },
    Delete {
        old: String,
    },
    InsertBefore {
        new: String,
        next: String,
    },
    InsertAfter {
        new: String,
        previous: String,
    },
    Exchange {
        first: String,
        second: String,
    },
    /// An instruction goes to the other side of the label beside it.
    MoveAcrossLabel {
        instruction: String,
        is_downward: bool,
    },
    /// A constant's definition gets another number.
    Renumber {
        old: i64,
        new: i64,
    },
}

/// Why there can be no hunt.
#[derive(Debug)]
pub enum Obstacle {
    /// The program came from an executable, and has no lines to change.
    NoSource,
    /// It can't start with a case's arguments.
    Rejected(Rejection),
    Interrupted(Interrupted),
}

impl From<Interrupted> for Obstacle {
    fn from(cause: Interrupted) -> Self {
        Self::Interrupted(cause)
    }
}

impl Hunt {
    /// Searches for as long as the host lets it, and then gives what it has.
    pub fn run(
        launch: &Launch,
        program: &Program,
        cases: &[Case],
        host: &mut dyn Host,
    ) -> Result<Self, Obstacle> {
        // This tells the host when the hunt began.
        host.keep_going(Progress::Hunting { tried: 0, total: 0 });
        let trials = try_cases(launch, program, cases, host)?;
        let mut hunt = Self {
            case_count: cases.len(),
            failing_count: trials.iter().filter(|trial| !trial.has_passed()).count(),
            failure: None,
            suspects: Vec::new(),
            tried: 0,
            is_complete: true,
        };
        let Some(index) = trials.iter().position(|trial| !trial.has_passed()) else {
            return Ok(hunt);
        };
        let editor = program.image.editor().ok_or(Obstacle::NoSource)?;
        let failure =
            Failure::examine(launch, program, &cases[index], index, &trials[index], host)?;

        let slips = slips::all(&*editor, &program.listing, &failure, cases.len());
        let outcome = Search::new(launch, cases, &trials, &slips).run(&*editor, program, host);
        let mending = outcome.passing.iter().map(|&index| &slips[index]).collect();
        hunt.suspects = ranking::suspects(launch, &*editor, program, cases, &failure, mending);
        hunt.tried = outcome.tried;
        hunt.is_complete = outcome.is_complete;
        hunt.failure = Some(failure);
        Ok(hunt)
    }
}

/// How a program does on each of some cases.
pub fn try_cases(
    launch: &Launch,
    program: &Program,
    cases: &[Case],
    host: &mut dyn Host,
) -> Result<Vec<Trial>, Obstacle> {
    let mut trials = Vec::new();
    for case in cases {
        let trial = Trial::of(launch, program, case, host).map_err(Obstacle::Rejected)?;
        if trial.verdict == Verdict::Stopped {
            return Err(Interrupted::ByHost.into());
        }
        trials.push(trial);
    }
    Ok(trials)
}
