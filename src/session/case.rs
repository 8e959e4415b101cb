//! Runs whose right result is known.

use super::{Difference, Expected, Outcome, Session};
use crate::model::Setup;
use crate::timeline::Status;

/// One run of a program, and what it should do.
#[derive(Clone, Debug, Default, PartialEq)]
pub struct Case {
    pub name: String,
    /// The whole input.
    pub input: Vec<u8>,
    /// For main.
    pub arguments: Vec<String>,
    pub expected: Expected,
    /// A run that takes more steps is wrong.
    pub max_steps: Option<u64>,
}

impl Case {
    /// How to start it, given how the program is usually started.
    pub fn setup(&self, usual: &Setup) -> Setup {
        Setup {
            arguments: self.arguments.clone(),
            stack_size: usual.stack_size,
        }
    }
}

/// What the user has said that the program should do.
#[derive(Clone, Debug, PartialEq)]
pub struct Expectation {
    /// The name of the session's own run, if it is a case from a file.
    pub name: String,
    /// What that run should do.
    pub expected: Expected,
    /// The most steps that it may take, if its case says so.
    pub max_steps: Option<u64>,
    /// Other runs that the program has to get right too.
    pub other_cases: Vec<Case>,
    /// Whether the user may be shown a change that mends the program.
    pub may_reveal: bool,
}

impl Expectation {
    /// Of the session's own run alone.
    pub fn new(expected: Expected) -> Self {
        Self {
            name: String::new(),
            expected,
            max_steps: None,
            other_cases: Vec::new(),
            may_reveal: true,
        }
    }
}

/// How the run up to the present compares with what is expected.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Standing {
    /// Nothing is wrong yet, and the run isn't over.
    RightSoFar,
    Right,
    /// Something wrong has been printed, or the run is over and something is missing.
    WrongOutput(Difference),
    /// The output is right, but the run faulted where it should have ended, or the reverse.
    WrongOutcome,
}

impl Session {
    /// What the user has said that the program should do.
    pub fn expectation(&self) -> Option<&Expectation> {
        self.expectation.as_ref()
    }

    /// Sets or removes what the program should do.
    pub fn expect(&mut self, expectation: Option<Expectation>) {
        self.expectation = expectation;
    }

    /// How the run has done so far, if anything is expected of it.
    pub fn standing(&self) -> Option<Standing> {
        let expected = &self.expectation()?.expected;
        let status = self.status();
        if let Some(difference) = expected.difference(self.timeline.output(), status.is_over()) {
            return Some(Standing::WrongOutput(difference));
        }
        Some(match (status, expected.outcome) {
            (Status::Paused | Status::NeedsInput, _) => Standing::RightSoFar,
            (Status::Ended, Outcome::Ok) | (Status::Fault(_), Outcome::Fault) => Standing::Right,
            (Status::Ended | Status::Fault(_), _) => Standing::WrongOutcome,
        })
    }

    /// The cases that the program is held to, its own run first. There are none if nothing is expected.
    pub fn cases(&self) -> Vec<Case> {
        let Some(expectation) = self.expectation() else {
            return Vec::new();
        };
        let own = Case {
            name: expectation.name.clone(),
            input: self.timeline.input().to_vec(),
            arguments: self.launch.setup.arguments.clone(),
            expected: expectation.expected.clone(),
            max_steps: expectation.max_steps.or(self.limits.steps),
        };
        [&[own], &expectation.other_cases[..]].concat()
    }
}
