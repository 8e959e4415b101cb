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

/// Why a replay or search was given up. The present is where it was.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Interrupted {
    ByHost,
    /// Looking back takes a second copy of the machine.
    NoMemory,
}

impl std::error::Error for Interrupted {}

impl std::fmt::Display for Interrupted {
    fn fmt(&self, formatter: &mut std::fmt::Formatter) -> std::fmt::Result {
        formatter.write_str(match self {
            Self::ByHost => "stopped, and still at the same step",
            Self::NoMemory => {
                "this computer has too little memory left to replay that part of the run"
            }
        })
    }
}
