//! Whoever waits for a long run or search.

use crate::model::{Incoming, Vm};

/// How far a piece of long work has come.
#[derive(Clone, Copy)]
pub enum Progress<'a> {
    /// The present is moving on.
    Running {
        step: u64,
        vm: &'a dyn Vm,
        /// All that has been printed so far.
        output: &'a [u8],
    },
    /// A step of the past is being made again.
    Replaying { step: u64 },
    /// A question is looking through the run.
    Searching { step: u64 },
    /// Changes to the program are being tried.
    Hunting { tried: usize, total: usize },
}

/// The front end, as long work sees it. It has the clock and the keyboard.
pub trait Host {
    /// Is told now and then how far the work is. Returns false to stop it.
    fn keep_going(&mut self, _progress: Progress) -> bool {
        true
    }

    /// Is asked when the program reads and nothing is queued.
    fn more_input(&mut self) -> Incoming<Vec<u8>> {
        Incoming::Waiting
    }
}

/// Never interrupts, and has no input.
pub struct Unattended;

impl Host for Unattended {}

/// Why a run, a replay or a search was given up.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Interrupted {
    ByHost,
    /// Looking back takes a second copy of the machine.
    NoMemory,
}
