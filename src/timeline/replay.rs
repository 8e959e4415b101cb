//! The one loop that goes again over steps that are known to work.

use super::{Host, Interrupted, NoObserver, Observer, Point, Progress, SLICE};
use crate::model::{Fired, Stop, Tape};

/// Runs copies of the machine over a tape, and keeps the host told.
pub(super) struct Replay<'a> {
    tape: &'a mut Tape,
    host: &'a mut dyn Host,
    /// Counted across calls, since a search is many short replays.
    steps_unreported: u64,
}

impl<'a> Replay<'a> {
    pub fn new(tape: &'a mut Tape, host: &'a mut dyn Host) -> Self {
        Self {
            tape,
            host,
            steps_unreported: 0,
        }
    }

    /// Runs a copy to a later step, or until the observer finds something.
    pub fn observe<O: Observer>(
        &mut self,
        point: &mut Point,
        until: u64,
        observer: &mut O,
    ) -> Result<Option<O::Finding>, Interrupted> {
        self.run(point, until, observer, |step| Progress::Searching { step })
    }

    /// Runs a copy to a later step.
    pub fn skip_to(&mut self, point: &mut Point, until: u64) -> Result<(), Interrupted> {
        let progress = |step| Progress::Replaying { step };
        self.run(point, until, &mut NoObserver, progress)?;
        Ok(())
    }

    fn run<O: Observer>(
        &mut self,
        point: &mut Point,
        until: u64,
        observer: &mut O,
        progress: fn(u64) -> Progress<'static>,
    ) -> Result<Option<O::Finding>, Interrupted> {
        while point.step < until {
            let start = point.step;
            let pause = observer.next_pause(start).unwrap_or(until);
            let slice_end = until.min(pause).min(start + SLICE);
            let fired = match point.run(self.tape, slice_end, &mut observer.alerts()) {
                Stop::Paused(fired) => fired,
                // These steps worked before, so only memory can be lacking now.
                Stop::Fault(_) => return Err(Interrupted::NoMemory),
                Stop::Ended | Stop::NeedsInput if point.step == start => return Ok(None),
                Stop::Ended | Stop::NeedsInput => Fired::default(),
            };
            self.steps_unreported += point.step - start;
            if self.steps_unreported >= SLICE {
                self.steps_unreported = 0;
                if !self.host.keep_going(progress(point.step)) {
                    return Err(Interrupted::ByHost);
                }
            }
            if let Some(finding) = observer.observe(point, fired) {
                return Ok(Some(finding));
            }
        }
        Ok(None)
    }
}
