//! Giving a run its input. Changing what it has not yet read changes its future.

use super::{Host, Status, Timeline};
use crate::model::{Incoming, Stop};

impl Timeline {
    /// All the input, read or not.
    pub fn input(&self) -> &[u8] {
        self.tape.input()
    }

    /// Whether no more input will come.
    pub fn input_has_ended(&self) -> bool {
        self.tape.input_has_ended()
    }

    /// Queues input. Returns false if the program has been told by now that there is no more.
    pub fn add_input(&mut self, bytes: &[u8]) -> bool {
        if self.present.cursor.saw_end {
            return false;
        }
        self.tape.feed(bytes);
        if self.tape.input_has_ended() {
            // Later steps may have read the end where they would now read this.
            self.forget_future();
        } else {
            self.lift_input_barrier();
        }
        true
    }

    /// Says that no more input will come.
    pub fn end_input(&mut self) {
        self.tape.end_input();
        self.lift_input_barrier();
    }

    /// Forgets the input that is not yet read, and the steps after this one.
    pub fn clear_input(&mut self) {
        self.tape.forget_input_after(self.present.cursor);
        self.forget_future();
    }

    /// If the program waits, asks the host. Returns whether that gave anything.
    pub(super) fn fetch_input(&mut self, host: &mut dyn Host) -> bool {
        if self.status() != Status::NeedsInput {
            return false;
        }
        match host.more_input() {
            Incoming::Ready(bytes) => self.tape.feed(&bytes),
            Incoming::Ended => self.tape.end_input(),
            Incoming::Waiting => return false,
        }
        self.barrier = None;
        true
    }

    fn lift_input_barrier(&mut self) {
        if let Some(barrier) = &self.barrier
            && barrier.stop == Stop::NeedsInput
        {
            self.barrier = None;
        }
        self.look_ahead();
    }

    fn forget_future(&mut self) {
        let step = self.step();
        self.tape.forget_output_after(self.present.cursor);
        self.snapshots.forget_after(step);
        self.heights.forget_after(step);
        self.recorded = step;
        self.reachable = step;
        self.barrier = None;
        self.look_ahead();
    }
}
