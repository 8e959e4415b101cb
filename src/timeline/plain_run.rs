//! A run with no history, for `run`, `trace` and `test`.

use super::endless::LoopDetector;
use super::replay::Replay;
use super::{Cycle, Point, SLICE, Unattended};
use crate::model::{Alerts, Fault, Stop, Tape, Vm};

/// A run that only goes forward. Its owner moves input and output on the tape.
pub struct PlainRun {
    pub point: Point,
    pub tape: Tape,
    step_limit: u64,
    detector: LoopDetector,
}

/// Why a plain run hands back control.
pub enum Event {
    /// It can go on.
    Paused,
    NeedsInput,
    Over(Finish),
}

/// How a plain run is over.
#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Finish {
    Ended,
    Fault(Fault),
    Endless(Cycle),
    StepLimit,
}

impl PlainRun {
    /// The run of a machine that has just booted.
    pub fn new(vm: Box<dyn Vm>, instruction_count: usize, step_limit: Option<u64>) -> Self {
        let point = Point::start(vm);
        Self {
            detector: LoopDetector::new(&point, instruction_count),
            point,
            tape: Tape::default(),
            step_limit: step_limit.unwrap_or(u64::MAX),
        }
    }

    /// Runs for less than a millisecond, unless single steps are slow.
    pub fn run_a_while(&mut self) -> Event {
        self.run(SLICE)
    }

    /// Runs up to this many steps.
    pub fn run(&mut self, steps: u64) -> Event {
        if self.point.step == self.step_limit {
            return match self.point.vm.next_instruction() {
                Some(_) => Event::Over(Finish::StepLimit),
                None => Event::Over(Finish::Ended),
            };
        }
        let due = self.detector.next_due();
        let until = (self.point.step + steps).min(self.step_limit).min(due);
        let mut alerts = Alerts::default();
        match self.point.run(&mut self.tape, until, &mut alerts) {
            Stop::Paused(_) if self.point.step == due => self.look_for_a_loop(),
            Stop::Paused(_) => Event::Paused,
            Stop::NeedsInput => Event::NeedsInput,
            Stop::Ended => Event::Over(Finish::Ended),
            Stop::Fault(fault) => Event::Over(Finish::Fault(*fault)),
        }
    }

    fn look_for_a_loop(&mut self) -> Event {
        let mut host = Unattended;
        let mut replay = Replay::new(&mut self.tape, &mut host);
        match self.detector.inspect(&self.point, &mut replay) {
            Ok(Some(cycle)) => Event::Over(Finish::Endless(cycle)),
            Ok(None) | Err(_) => Event::Paused,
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
