//! Carrying out a move.

use super::condition::ConditionObserver;
use super::stop_observer::{Hit, StopObserver};
use super::{Expression, Goal, Movement, Session, StopReason};
use crate::timeline::{Host, Interrupted, Status};

impl Session {
    /// Moves the present. The innermost frame is selected afterwards.
    pub fn go(&mut self, movement: Movement, host: &mut dyn Host) -> StopReason {
        if matches!(movement, Movement::Over) && self.interpreted_listing().is_some() {
            return self.go(Movement::Onward(Goal::any_beginning()), host);
        }
        self.selected_frame = None;
        let depth = self.vm().depth();
        let reason = match &movement {
            Movement::To(step) => self.seek(*step, host),
            Movement::Into | Movement::Over => {
                self.run_on(Some(self.step() + 1), &Goal::default(), host)
            }
            Movement::Onward(goal) => self.run_on(None, goal, host),
            Movement::When(condition) => self.run_until(condition, host),
        };
        let is_in_a_call = reason == StopReason::Arrived && self.vm().depth() > depth;
        if matches!(movement, Movement::Over) && is_in_a_call {
            let goal = Goal {
                depth,
                ..Goal::default()
            };
            return self.go(Movement::Onward(goal), host);
        }
        let can_go_on = matches!(
            reason,
            StopReason::Input | StopReason::Interrupted(Interrupted::ByHost)
        );
        self.unfinished = can_go_on.then_some(movement);
        reason
    }

    /// Goes on with the last move, if it stopped for input or was interrupted.
    pub fn resume(&mut self, host: &mut dyn Host) -> Option<StopReason> {
        let movement = self.unfinished.take()?;
        Some(self.go(movement, host))
    }

    /// Whether a move stopped for input, and would go on with some.
    pub fn is_waiting(&self) -> bool {
        self.unfinished.is_some() && self.status() == Status::NeedsInput
    }

    /// Makes sure that the timeline knows which instruction led here.
    pub fn recall_last_step(&mut self, host: &mut dyn Host) {
        if self.timeline.last_step().is_none() && self.step() > 0 {
            self.timeline.seek(self.step(), host);
        }
    }

    fn seek(&mut self, step: u64, host: &mut dyn Host) -> StopReason {
        let arrival = self.timeline.seek(step, host);
        self.reason_for(arrival)
    }

    fn run_on(&mut self, last_step: Option<u64>, goal: &Goal, host: &mut dyn Host) -> StopReason {
        if let Err(cause) = self.find_scope_starts(self.step(), host) {
            return StopReason::Interrupted(cause);
        }
        let start = self.timeline.present().cursor;
        let mut observer = StopObserver::new(&self.stops, &self.names, goal, self.vm());
        if let Some(expectation) = &self.expectation {
            let printed = &self.timeline.output()[..start.output];
            observer.matcher = expectation.expected.matcher_after(printed);
        }
        let arrival = self.timeline.advance(last_step, &mut observer, host);
        // Input and output are noticed only after a slice, so the move goes back to their step.
        let (step, reason) = match arrival.into_finding() {
            Err(arrival) => return self.reason_for(arrival),
            Ok(Hit::Stop(reason)) => return reason,
            Ok(Hit::Goal) => return self.arrived(),
            Ok(Hit::Traffic(traffic)) => {
                let mut history = self.timeline.history(host);
                let step = history.first_step_with(|cursor| traffic.has_passed(start, cursor));
                (step, None)
            }
            Ok(Hit::WrongOutput(offset)) => {
                // Blanks show to be wrong only by what follows them, and a move must not go back.
                let offset = offset.max(start.output);
                let step = self.timeline.history(host).step_that_printed(offset);
                (step, Some(StopReason::WrongOutput))
            }
        };
        match step.map(|step| self.seek(step, host)) {
            Err(cause) | Ok(StopReason::Interrupted(cause)) => StopReason::Interrupted(cause),
            Ok(arrived) => reason.unwrap_or(arrived),
        }
    }

    fn run_until(&mut self, condition: &Expression, host: &mut dyn Host) -> StopReason {
        let mut observer = ConditionObserver::new(condition, &self.names, self.vm());
        let arrival = self.timeline.advance(None, &mut observer, host);
        match arrival.into_finding() {
            Ok(()) => StopReason::Arrived,
            Err(arrival) => self.reason_for(arrival),
        }
    }
}
