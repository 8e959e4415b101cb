//! A machine at one step of a run.

use super::{Activity, Host, Interrupted, SLICE};
use crate::model::{Alerts, Cursor, Fired, Stop, Tape, Vm, has_memory_for};

pub struct Point {
    pub step: u64,
    pub vm: Box<dyn Vm>,
    pub cursor: Cursor,
}

impl Clone for Point {
    fn clone(&self) -> Self {
        Self {
            vm: self.vm.duplicate(),
            ..*self
        }
    }
}

impl Point {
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
        has_memory_for(size.saturating_mul(copies).saturating_add(size / 16))
    }

    pub(super) fn try_clone(&self) -> Result<Self, Interrupted> {
        self.has_room_for(1)
            .then(|| self.clone())
            .ok_or(Interrupted::NoMemory)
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

/// Goes again over steps that are known to work.
pub(super) struct Replay<'a> {
    pub tape: &'a mut Tape,
    pub host: &'a mut dyn Host,
    pub activity: Activity,
}

impl Replay<'_> {
    /// `visit` sees the point at each alert, and at other times.
    pub fn run(
        &mut self,
        point: &mut Point,
        until: u64,
        alerts: &mut Alerts,
        mut visit: impl FnMut(&Point, Fired),
    ) -> Result<(), Interrupted> {
        while point.step < until {
            let slice_end = until.min(point.step + SLICE);
            while point.step < slice_end {
                match point.run(self.tape, slice_end, alerts) {
                    Stop::Paused(fired) => visit(point, fired),
                    // These steps worked before, so only memory can be lacking now.
                    Stop::Fault(_) => return Err(Interrupted::NoMemory),
                    Stop::Ended | Stop::NeedsInput => return Ok(()),
                }
            }
            if !self.host.keep_going(self.activity, point.step) {
                return Err(Interrupted::ByHost);
            }
        }
        Ok(())
    }

    pub fn run_plain(&mut self, point: &mut Point, until: u64) -> Result<(), Interrupted> {
        self.run(point, until, &mut Alerts::default(), |_, _| {})
    }
}
