//! A second run on the same input, which may go where the timeline has not been, and leaves no trace in it.

use super::{Host, Interrupted, Point, Progress, SLICE, Timeline};
use crate::model::{Alerts, Breakpoints, Cursor, Stop, Tape, Vm};

/// One step reads a line at most, and the input can be far too large to copy for each.
const MAX_INPUT_PEEKED: usize = 4096;

/// A run that only goes forward, and asks for no more input.
pub struct Rerun {
    point: Point,
    tape: Tape,
    is_over: bool,
    /// The step at which the host was last told.
    reported: u64,
}

impl Timeline {
    /// The run again from step 0.
    pub fn rerun(&self) -> Result<Rerun, Interrupted> {
        let mut tape = Tape::default();
        tape.feed(self.input());
        if self.input_has_ended() {
            tape.end_input();
        }
        Ok(Rerun {
            point: self.snapshots.restore_start()?,
            tape,
            is_over: false,
            reported: 0,
        })
    }

    /// The machine after the next step, unless that faults or waits for input.
    pub fn peek(&self) -> Option<Box<dyn Vm>> {
        let unread = &self.input()[self.present.cursor.input..];
        let mut tape = Tape::default();
        tape.feed(&unread[..unread.len().min(MAX_INPUT_PEEKED)]);
        if self.input_has_ended() && unread.len() <= MAX_INPUT_PEEKED {
            tape.end_input();
        }
        let mut point = self.present.try_clone().ok()?;
        point.cursor = Cursor::default();
        let next_step = point.step + 1;
        point.run(&mut tape, next_step, &mut Alerts::default());
        (point.step == next_step).then_some(point.vm)
    }
}

impl Rerun {
    /// How many instructions have run.
    pub fn step(&self) -> u64 {
        self.point.step
    }

    /// The machine now.
    pub fn vm(&self) -> &dyn Vm {
        &*self.point.vm
    }

    /// Whether it has come to the end or to a fault.
    pub fn is_over(&self) -> bool {
        self.is_over
    }

    /// Runs some way toward a step, and no further than the next breakpoint. Returns whether it moved.
    pub fn run_on(
        &mut self,
        until: u64,
        breakpoints: Option<&Breakpoints>,
        host: &mut dyn Host,
    ) -> Result<bool, Interrupted> {
        let start = self.step();
        if start >= until || self.is_over {
            return Ok(false);
        }
        if start - self.reported >= SLICE {
            self.reported = start;
            self.tape.drop_output();
            if !host.keep_going(Progress::Searching { step: start }) {
                return Err(Interrupted::ByHost);
            }
        }
        let mut alerts = Alerts {
            breakpoints,
            ..Alerts::default()
        };
        let slice_end = until.min(start + SLICE);
        let stop = self.point.run(&mut self.tape, slice_end, &mut alerts);
        self.is_over = matches!(stop, Stop::Ended | Stop::Fault(_));
        Ok(self.step() > start)
    }
}
