//! A machine at one step of a run.

use super::Interrupted;
use crate::model::{Alerts, Cursor, Stop, Tape, Vm, has_memory_for};

/// Below this size, asking for the memory first costs more than the copy.
const SMALL_MACHINE_BYTES: usize = 1 << 12;

/// A machine, how many steps it has run, and how far it has read and written.
pub struct Point {
    pub step: u64,
    pub vm: Box<dyn Vm>,
    pub cursor: Cursor,
}

impl Clone for Point {
    fn clone(&self) -> Self {
        Self {
            step: self.step,
            vm: self.vm.duplicate(),
            cursor: self.cursor,
        }
    }
}

impl Point {
    /// A machine that has just booted.
    pub fn start(vm: Box<dyn Vm>) -> Self {
        Self {
            step: 0,
            vm,
            cursor: Cursor::default(),
        }
    }

    /// Whether the computer has the memory for this many copies, and a little more.
    pub(super) fn has_room_for(&self, copies: usize) -> bool {
        let size = self.vm.size_in_bytes();
        let needed = size.saturating_mul(copies).saturating_add(size / 16);
        needed < SMALL_MACHINE_BYTES || has_memory_for(needed)
    }

    pub(super) fn try_clone(&self) -> Result<Self, Interrupted> {
        if !self.has_room_for(1) {
            return Err(Interrupted::NoMemory);
        }
        Ok(self.clone())
    }

    /// Runs toward a later step.
    pub(super) fn run(&mut self, tape: &mut Tape, until: u64, alerts: &mut Alerts) -> Stop {
        tape.cursor = self.cursor;
        let slice = self.vm.run(tape, until - self.step, alerts);
        self.cursor = tape.cursor;
        self.step += slice.steps;
        slice.stop
    }
}
