//! A session's breakpoints and watchpoints. They share one series of numbers.

use super::{Breakpoint, Error, Expression, Session, Watchpoint};
use crate::model::{FrameId, Vm};
use crate::source::Line;
use crate::timeline::{Host, Interrupted};

#[derive(Default)]
pub(super) struct Stops {
    pub breakpoints: Vec<Breakpoint>,
    pub watchpoints: Vec<Watchpoint>,
    last_number: u64,
}

impl Stops {
    fn numbers(&self) -> impl Iterator<Item = u64> {
        let breakpoints = self.breakpoints.iter().map(|stop| stop.number);
        breakpoints.chain(self.watchpoints.iter().map(|stop| stop.number))
    }

    /// The wanted number if it is free, and otherwise one that has never been used.
    fn number_for(&self, wanted: Option<u64>) -> u64 {
        match wanted {
            Some(wanted) if self.numbers().all(|number| number != wanted) => wanted,
            _ => self.last_number.saturating_add(1),
        }
    }

    /// Watchpoints on frames of a future that is gone would attach to strangers.
    pub fn forget_after(&mut self, step: u64, vm: &dyn Vm) {
        let watchpoints = &mut self.watchpoints;
        watchpoints.retain(|stop| stop.set_at <= step || stop.target.is_in_scope(vm));
        for stop in watchpoints {
            if stop.set_at > step {
                stop.set_at = step;
                stop.set_in = stop.target.frame;
            }
        }
    }
}

impl Session {
    /// In the order in which they were set.
    pub fn breakpoints(&self) -> &[Breakpoint] {
        &self.stops.breakpoints
    }

    /// In the order in which they were set.
    pub fn watchpoints(&self) -> &[Watchpoint] {
        &self.stops.watchpoints
    }

    /// Sets a breakpoint. `number` is given only to restore one that was saved.
    pub fn add_breakpoint(
        &mut self,
        number: Option<u64>,
        place: &str,
        condition: Option<Expression>,
    ) -> Result<&Breakpoint, Error> {
        let number = self.stops.number_for(number);
        let breakpoint = Breakpoint::new(number, place, condition, &self.names, self.vm())?;
        self.stops.last_number = self.stops.last_number.max(number);
        Ok(self.stops.breakpoints.push_mut(breakpoint))
    }

    /// Sets a watchpoint on what a frame calls `reference`. `number` is given only to restore one.
    pub fn add_watchpoint(
        &mut self,
        number: Option<u64>,
        frame: FrameId,
        reference: &Expression,
        condition: Option<Expression>,
    ) -> Result<&Watchpoint, Error> {
        let depth = self.vm().depth();
        if !self.vm().has_frame(frame) {
            let number = frame.index() as u64;
            return Err(Error::UnknownFrame { number, depth });
        }
        let number = self.stops.number_for(number);
        let scope = self.names.scope(self.vm(), frame);
        let watchpoint = Watchpoint::new(number, reference, condition, scope, self.step())?;
        self.stops.last_number = self.stops.last_number.max(number);
        Ok(self.stops.watchpoints.push_mut(watchpoint))
    }

    /// Finds where the watchpoints come into scope, as far as a search from this step on needs that.
    pub(super) fn find_scope_starts(
        &mut self,
        earliest: u64,
        host: &mut dyn Host,
    ) -> Result<(), Interrupted> {
        for watchpoint in &mut self.stops.watchpoints {
            if watchpoint.scope_start.is_none() && earliest < watchpoint.set_at {
                let mut history = self.timeline.history(host);
                let start = history.step_that_made(watchpoint.target.frame, watchpoint.set_at)?;
                watchpoint.scope_start = Some(start);
            }
        }
        Ok(())
    }

    /// Removes the breakpoint or watchpoint with this number.
    pub fn delete_stop(&mut self, number: u64) -> Result<(), Error> {
        if self.stops.numbers().all(|own| own != number) {
            return Err(Error::UnknownStop(number));
        }
        self.stops.breakpoints.retain(|stop| stop.number != number);
        self.stops.watchpoints.retain(|stop| stop.number != number);
        Ok(())
    }

    /// Removes all breakpoints and watchpoints, and returns how many there were.
    pub fn delete_all_stops(&mut self) -> usize {
        let count = self.stops.numbers().count();
        self.stops.breakpoints.clear();
        self.stops.watchpoints.clear();
        count
    }

    /// Removes the breakpoints that are on a line of the interpreted program, and returns them.
    pub fn take_interpreted_breakpoints_on(&mut self, line: Line) -> Vec<Breakpoint> {
        let is_on_line = |breakpoint: &mut Breakpoint| breakpoint.interpreted_lines.contains(&line);
        self.stops.breakpoints.extract_if(.., is_on_line).collect()
    }

    /// Removes the breakpoints that are on a line, and returns them.
    pub fn take_breakpoints_on(&mut self, line: Line) -> Vec<Breakpoint> {
        let listing = &self.program.listing;
        let is_on_line = |breakpoint: &mut Breakpoint| breakpoint.lines(listing).contains(&line);
        self.stops.breakpoints.extract_if(.., is_on_line).collect()
    }
}
