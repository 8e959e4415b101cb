//! What a move or a question brings to a run, to be told of the steps that matter to it.

use std::convert::Infallible;

use super::Point;
use crate::model::{Alerts, Fired, Usage};

/// Watches a stretch of a run. The machine runs at full speed between the pauses that it asks for.
pub trait Observer {
    /// What it is looking for.
    type Finding;

    /// What to pause for. It is asked again after every pause.
    fn alerts(&mut self) -> Alerts<'_>;

    /// A step to pause at even if no alert comes, given the step that the run is at.
    fn next_pause(&self, _step: u64) -> Option<u64> {
        None
    }

    /// Sees the machine where a stretch starts. A backward search has many stretches.
    fn start(&mut self, _point: &Point) {}

    /// Sees what a slice printed, before it sees the machine. Only a move of the present shows it.
    fn read_output(&mut self, _new_output: &[u8]) -> Option<Self::Finding> {
        None
    }

    /// Sees the machine at each pause, at the end of the stretch, and at some other steps.
    fn observe(&mut self, point: &Point, fired: Fired) -> Option<Self::Finding>;
}

/// What an observer found, and where.
#[derive(Clone, Debug, PartialEq)]
pub struct Found<T> {
    pub step: u64,
    pub finding: T,
}

/// For a run or a replay that only has to get somewhere.
pub struct NoObserver;

impl Observer for NoObserver {
    type Finding = Infallible;

    fn alerts(&mut self) -> Alerts<'_> {
        Alerts::default()
    }

    fn observe(&mut self, _: &Point, _: Fired) -> Option<Infallible> {
        None
    }
}

/// Has the interpreter note what each instruction does.
pub struct UsageObserver<'a>(pub &'a mut Usage);

impl Observer for UsageObserver<'_> {
    type Finding = Infallible;

    fn alerts(&mut self) -> Alerts<'_> {
        Alerts {
            usage: Some(self.0),
            ..Alerts::default()
        }
    }

    fn observe(&mut self, _: &Point, _: Fired) -> Option<Infallible> {
        None
    }
}
