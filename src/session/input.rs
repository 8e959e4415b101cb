//! Giving the program its input, and what other input means for the rest of the session.

use super::{Error, Movement, Session, StopReason};
use crate::timeline::Host;

impl Session {
    /// Queues input behind what there is.
    pub fn add_input(&mut self, bytes: &[u8]) -> Result<(), Error> {
        let had_ended = self.timeline.input_has_ended();
        let last_step_seen = self.last_step_seen();
        if !self.timeline.add_input(bytes) {
            return Err(Error::InputIsOver);
        }
        if had_ended && self.step() < last_step_seen {
            self.forget_future();
        }
        Ok(())
    }

    /// Says that no more input will come.
    pub fn end_input(&mut self) {
        self.timeline.end_input();
    }

    /// Forgets the input that is not yet read, and the steps and marks after this one.
    pub fn clear_input(&mut self) {
        self.timeline.clear_input();
        self.forget_future();
    }

    /// Goes to the start and forgets all input. Marks stay, since they are the user's own work.
    pub fn restart(&mut self, host: &mut dyn Host) -> StopReason {
        let reason = self.go(Movement::To(0), host);
        if self.step() == 0 {
            let marks = self.marks.clone();
            self.clear_input();
            self.marks = marks;
        }
        reason
    }

    fn forget_future(&mut self) {
        let step = self.step();
        self.marks.forget_after(step);
        self.stops.forget_after(step, self.timeline.vm());
        self.promised_step = 0;
        self.revision += 1;
    }
}
