//! Moving the present, and recording the run as it goes further than before.

use std::convert::Infallible;

use super::endless::LoopDetector;
use super::present::{LastStep, out_of_memory};
use super::replay::Replay;
use super::{Cycle, Host, Interrupted, NoObserver, Observer, Progress, SLICE, Timeline};
use crate::model::{Fault, Fired, Stop};
use crate::source::codes;

/// Of the input and of the output, each.
const MAX_TAPE_BYTES: usize = 256 << 20;

/// Why a move of the present is over.
#[derive(Debug, PartialEq, Eq)]
pub enum Arrival<T> {
    /// It got to the step that it was sent to.
    Goal,
    /// Its observer found something.
    Found(T),
    /// The run can't go on. The status says why.
    Blocked,
    Interrupted(Interrupted),
    StepLimit,
    Endless(Cycle),
}

impl Timeline {
    /// Goes to any step, running on if it lies beyond what is recorded.
    pub fn seek(&mut self, step: u64, host: &mut dyn Host) -> Arrival<Infallible> {
        // The last step is always run afresh, so that its effect is known.
        let known = step.min(self.recorded).saturating_sub(1);
        let reach = self.snapshots.reach(&self.present);
        let is_just_ahead = self.step() < step && self.step() + reach >= known;
        if !is_just_ahead {
            match self.history(host).point_at(known) {
                Ok(point) => {
                    let old = std::mem::replace(&mut self.present, point);
                    self.snapshots.recycle(old);
                }
                Err(cause) => return Arrival::Interrupted(cause),
            }
        }
        self.advance(Some(step), &mut NoObserver, host)
    }

    /// Runs forward to a goal, or until the observer finds something.
    ///
    /// With no goal it also stops at a loop that it can prove endless.
    pub fn advance<O: Observer>(
        &mut self,
        goal: Option<u64>,
        observer: &mut O,
        host: &mut dyn Host,
    ) -> Arrival<O::Finding> {
        observer.start(&self.present);
        let arrival = self.run_slices(goal, observer, host);
        self.look_ahead();
        arrival
    }

    fn run_slices<O: Observer>(
        &mut self,
        goal: Option<u64>,
        observer: &mut O,
        host: &mut dyn Host,
    ) -> Arrival<O::Finding> {
        let limit = self.step_limit.unwrap_or(u64::MAX);
        let mut detector = match goal {
            Some(_) => LoopDetector::disabled(),
            None => LoopDetector::new(&self.present, self.instruction_count),
        };
        let goal = goal.unwrap_or(u64::MAX);
        let mut next_report = self.step() + SLICE;
        while self.step() < goal {
            let step = self.step();
            let is_last = step + 1 == goal;
            if is_last || step >= limit {
                self.look_ahead();
            }
            if self.barrier_at(step).is_some() {
                if self.fetch_input(host) {
                    continue;
                }
                return Arrival::Blocked;
            }
            if step >= limit {
                return Arrival::StepLimit;
            }
            if step >= next_report {
                next_report = step + SLICE;
                if !host.keep_going(self.progress()) {
                    return Arrival::Interrupted(Interrupted::ByHost);
                }
            }
            if step >= detector.next_due() {
                let mut replay = Replay::new(&mut self.tape, host);
                match detector.inspect(&self.present, &mut replay) {
                    Ok(Some(cycle)) => return Arrival::Endless(cycle),
                    Ok(None) => {}
                    Err(cause) => return Arrival::Interrupted(cause),
                }
            }
            if is_last {
                self.remember_next_step();
            }

            let old_output = self.present.cursor.output;
            let until = (goal - 1).min(limit).min(next_report);
            let Some(fired) = self.run_slice(until.min(detector.next_due()), observer) else {
                continue;
            };
            if self.present.cursor.output > old_output
                && let Some(finding) = observer.read_output(&self.printed()[old_output..])
            {
                return Arrival::Found(finding);
            }
            if let Some(finding) = observer.observe(&self.present, fired) {
                return Arrival::Found(finding);
            }
            self.snapshots.leave_trail(&mut self.present);
        }
        Arrival::Goal
    }

    /// What the program's own instructions have printed by now.
    fn printed(&self) -> &[u8] {
        &self.tape.output()[..self.present.cursor.output]
    }

    fn progress(&self) -> Progress<'_> {
        Progress::Running {
            step: self.step(),
            vm: self.vm(),
            output: self.printed(),
        }
    }

    fn remember_next_step(&mut self) {
        let vm = self.vm();
        self.last_step = vm.next_instruction().map(|instruction| LastStep {
            step: self.step() + 1,
            instruction,
            effect: vm.effect(),
        });
    }

    /// Runs one step or more, and records what is new. `None` if not even one could run.
    fn run_slice(&mut self, until: u64, observer: &mut impl Observer) -> Option<Fired> {
        let start = self.step();
        let barrier = self.barrier.as_ref().map(|barrier| barrier.step);
        let until = until
            .min(barrier.unwrap_or(u64::MAX))
            .min(observer.next_pause(start).unwrap_or(u64::MAX))
            .min(self.heights.next_due())
            .min(self.snapshots.next_due(&self.present))
            .max(start + 1);
        let mut alerts = observer.alerts();
        let mut stop = self.present.run(&mut self.tape, until, &mut alerts);
        if self.step() > self.recorded {
            self.record();
            if self.barrier.is_none()
                && matches!(stop, Stop::Paused(_))
                && let Some(fault) = self.overflow_of_the_tape()
            {
                stop = fault.into();
            }
        }
        if let Stop::Paused(fired) = stop {
            return Some(fired);
        }
        self.block_at_present(stop);
        (self.step() > start).then(Fired::default)
    }

    fn record(&mut self) {
        let step = self.step();
        self.recorded = step;
        self.reachable = self.reachable.max(step);
        if step == self.heights.next_due() {
            self.heights.add(&*self.present.vm);
        }
        if step >= self.snapshots.next_due(&self.present) {
            self.snapshots.extend_backbone(&mut self.present);
        }
    }

    fn overflow_of_the_tape(&mut self) -> Option<Fault> {
        if !self.tape.reserve_output() {
            return Some(out_of_memory());
        }
        let cursor = self.present.cursor;
        let stream = if cursor.output > MAX_TAPE_BYTES {
            "output"
        } else if cursor.input > MAX_TAPE_BYTES {
            "input"
        } else {
            return None;
        };
        let mebibytes = MAX_TAPE_BYTES >> 20;
        let message =
            format!("the {stream} has passed the {mebibytes} MiB that the debugger keeps");
        let fault = Fault::new(codes::LIMIT_EXCEEDED, message);
        Some(fault.with_hint("`stackstep run` has no such limit"))
    }
}

impl<T> Arrival<T> {
    /// What the observer found, or else why the move is over without that.
    pub fn into_finding(self) -> Result<T, Arrival<Infallible>> {
        Err(match self {
            Self::Found(finding) => return Ok(finding),
            Self::Goal => Arrival::Goal,
            Self::Blocked => Arrival::Blocked,
            Self::Interrupted(cause) => Arrival::Interrupted(cause),
            Self::StepLimit => Arrival::StepLimit,
            Self::Endless(cycle) => Arrival::Endless(cycle),
        })
    }
}
