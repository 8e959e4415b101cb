//! The moves that search the past for where to go.

use super::condition::ConditionObserver;
use super::stop_observer::{Hit, StopObserver};
use super::stops::Stops;
use super::{Expression, Goal, Movement, Session, StopReason};
use crate::timeline::{Found, Host, Interrupted};

impl Session {
    /// Goes back this many steps, or to the start.
    pub fn step_back(&mut self, steps: u64, host: &mut dyn Host) -> StopReason {
        match self.step().checked_sub(steps) {
            Some(step) => self.go(Movement::To(step), host),
            None => self.go_back_to(0, StopReason::Start, host),
        }
    }

    /// Goes back one instruction, and over the whole call if that was a return.
    ///
    /// On microcode it goes back to where an interpreted instruction began.
    pub fn reverse_next(&mut self, host: &mut dyn Host) -> Result<StopReason, Interrupted> {
        if self.interpreted_listing().is_some() {
            return self.reverse_to(&Goal::any_beginning(), self.step(), host);
        }
        let depth = self.vm().depth();
        if let Some(previous) = self.step().checked_sub(1) {
            let mut history = self.history(host);
            let earlier_depth = history.look_at(previous, |point| point.vm.depth())?;
            if earlier_depth > depth {
                return self.reverse(depth, previous, host);
            }
        }
        Ok(self.step_back(1, host))
    }

    /// The last step up to this one at which an interpreted instruction began, or else 0.
    pub fn last_beginning(&mut self, step: u64, host: &mut dyn Host) -> Result<u64, Interrupted> {
        if self.interpreted_listing().is_none() {
            return Ok(0);
        }
        let no_stops = Stops::default();
        let goal = Goal::any_beginning();
        let mut observer = StopObserver::new(&no_stops, &self.names, &goal, self.vm());
        let found = self
            .timeline
            .history(host)
            .find_last(1..=step, &mut observer)?;
        Ok(found.map_or(0, |found| found.step))
    }

    /// Goes back to the call that made the selected frame, unless a breakpoint or watchpoint comes first.
    pub fn reverse_finish(&mut self, host: &mut dyn Host) -> Result<StopReason, Interrupted> {
        self.reverse(self.selected_frame().index(), self.step(), host)
    }

    /// Goes back to a breakpoint, a watchpoint or the start.
    pub fn reverse_continue(&mut self, host: &mut dyn Host) -> Result<StopReason, Interrupted> {
        self.reverse(0, self.step(), host)
    }

    /// Goes back to the last step at which a condition held. Returns `None`, and stays, if it never did.
    pub fn reverse_when(
        &mut self,
        condition: &Expression,
        host: &mut dyn Host,
    ) -> Result<Option<StopReason>, Interrupted> {
        let past = 0..self.step();
        let mut observer = ConditionObserver::new(condition, &self.names, self.vm());
        let mut history = self.timeline.history(host);
        let step = history.last_step_in(past, &mut observer)?;
        Ok(step.map(|step| self.go(Movement::To(step), host)))
    }

    /// Back to a breakpoint, a watchpoint, or a call from `depth` frames that was made by `latest_call`.
    fn reverse(
        &mut self,
        depth: usize,
        latest_call: u64,
        host: &mut dyn Host,
    ) -> Result<StopReason, Interrupted> {
        let goal = Goal {
            depth,
            ..Goal::default()
        };
        self.reverse_to(&goal, latest_call, host)
    }

    /// Back to a breakpoint, a watchpoint, or a goal that was met by step `latest`.
    fn reverse_to(
        &mut self,
        goal: &Goal,
        latest: u64,
        host: &mut dyn Host,
    ) -> Result<StopReason, Interrupted> {
        self.find_scope_starts(0, host)?;
        let mut observer = StopObserver::new(&self.stops, &self.names, goal, self.vm());
        observer.ignored_step = Some(self.step());
        let mut history = self.timeline.history(host);
        let mut found = None;
        if !observer.is_idle() {
            found = history.find_last(1..=latest, &mut observer)?;
        }
        let (step, reason) = match found {
            Some(Found {
                step,
                finding: Hit::Stop(reason),
            }) => {
                return Ok(self.go_back_to(step, reason, host));
            }
            Some(found) if goal.is_any_beginning => (found.step, StopReason::Arrived),
            // The search finds the step after the call, and the move ends just before it.
            Some(just_called) => (just_called.step - 1, StopReason::Arrived),
            None => (0, StopReason::Start),
        };
        let breakpoint = history.look_at(step, |point| observer.breakpoint_at(&*point.vm))?;
        Ok(self.go_back_to(step, breakpoint.unwrap_or(reason), host))
    }

    /// Gives this reason for stopping, unless the move doesn't get there.
    fn go_back_to(&mut self, step: u64, reason: StopReason, host: &mut dyn Host) -> StopReason {
        match self.go(Movement::To(step), host) {
            interrupted @ StopReason::Interrupted(_) => interrupted,
            _ => reason,
        }
    }
}
