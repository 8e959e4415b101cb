//! Whoever waits for a long run or search.

use crate::model::Incoming;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Activity {
    Running,
    Replaying,
    Searching,
}

pub trait Host {
    /// Told every so many steps how far the work is. Returns false to stop it.
    fn keep_going(&mut self, _activity: Activity, _step: u64) -> bool {
        true
    }

    fn more_input(&mut self) -> Incoming<Vec<u8>> {
        Incoming::Waiting
    }
}

/// Never interrupts, and has no input.
pub struct Unattended;

impl Host for Unattended {}

#[derive(Debug)]
pub struct Interrupted;

impl std::error::Error for Interrupted {}

impl std::fmt::Display for Interrupted {
    fn fmt(&self, formatter: &mut std::fmt::Formatter) -> std::fmt::Result {
        formatter.write_str("stopped, and still at the same step")
    }
}
