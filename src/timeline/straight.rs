//! A run with no history, for `run`, `trace` and `test`. The caller moves input and output on the tape.

use super::endless::Sentry;
use super::point::Replay;
use super::{Activity, Cycle, Point, SLICE, Unattended};
use crate::model::{Alerts, Fault, Stop, Tape, Vm};

pub struct Straight {
    pub point: Point,
    pub tape: Tape,
    step_limit: u64,
    sentry: Sentry,
}

pub enum Event {
    Paused,
    NeedsInput,
    Over(Finish),
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Finish {
    Ended,
    Fault(Fault),
    Endless(Cycle),
    StepLimit,
}

impl Straight {
    pub fn new(vm: Box<dyn Vm>, instruction_count: usize, step_limit: Option<u64>) -> Self {
        let point = Point::start(vm);
        let sentry = Sentry::new(&point, instruction_count);
        Self {
            point,
            tape: Tape::default(),
            step_limit: step_limit.unwrap_or(u64::MAX),
            sentry,
        }
    }

    pub fn run_a_while(&mut self) -> Event {
        self.run(SLICE)
    }

    /// Runs up to this many steps.
    pub fn run(&mut self, steps: u64) -> Event {
        let until = (self.point.step + steps)
            .min(self.step_limit)
            .min(self.sentry.next_due);
        let stop = match self.point.step == self.step_limit {
            false => self
                .point
                .run(&mut self.tape, until, &mut Alerts::default()),
            true if self.point.vm.next_instruction().is_none() => Stop::Ended,
            true => return Event::Over(Finish::StepLimit),
        };
        match stop {
            Stop::Paused(_) if self.point.step == self.sentry.next_due => {
                let mut replay = Replay {
                    tape: &mut self.tape,
                    host: &mut Unattended,
                    activity: Activity::Searching,
                };
                let cycle = self.sentry.inspect(&self.point, &mut replay).ok().flatten();
                cycle.map_or(Event::Paused, |cycle| Event::Over(Finish::Endless(cycle)))
            }
            Stop::Paused(_) => Event::Paused,
            Stop::NeedsInput => Event::NeedsInput,
            Stop::Ended => Event::Over(Finish::Ended),
            Stop::Fault(fault) => Event::Over(Finish::Fault(*fault)),
        }
    }

    /// What the course's tool prints after such a finish.
    pub fn closing_output(&self, finish: &Finish) -> Vec<u8> {
        match finish {
            Finish::Ended => self.point.vm.closing_output(None),
            Finish::Fault(fault) => self.point.vm.closing_output(Some(fault)),
            Finish::Endless(_) | Finish::StepLimit => Vec::new(),
        }
    }
}
