//! The present, and moving it.

use std::ops::Range;

use super::depths::Depths;
use super::endless::Sentry;
use super::point::Replay;
use super::snapshots::Snapshots;
use super::{Activity, Budget, Cycle, Host, Interrupted, Point, SLICE};
use crate::model::{Alerts, Effect, Fault, Fired, Incoming, Stop, Tape, Vm};

const MAX_OUTPUT_BYTES: usize = 256 << 20;
const MAX_INPUT_BYTES: usize = 256 << 20;
/// How far a copy of the machine runs ahead to see whether the next steps work.
const LOOK_AHEAD: u64 = 1024;

pub struct Timeline {
    present: Point,
    pub(super) tape: Tape,
    pub(super) snapshots: Snapshots,
    pub(super) instruction_count: usize,
    depths: Depths,
    /// The furthest step that has been the present.
    recorded: u64,
    /// The furthest step that is known to be reachable.
    reachable: u64,
    /// Where the run can go no further, once that has been seen.
    barrier: Option<Barrier>,
    last_step: Option<LastStep>,
    pub step_limit: Option<u64>,
}

struct Barrier {
    step: u64,
    stop: Stop,
    /// With what the course's tool prints at the end.
    output_length: usize,
}

/// The instruction that led to a step.
pub struct LastStep {
    step: u64,
    pub instruction: crate::model::InstructionId,
    pub effect: Effect,
}

/// It depends only on the step and the input, not on how the step was reached.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Status<'a> {
    Paused,
    NeedsInput,
    Ended,
    Fault(&'a Fault),
}

#[derive(Debug, PartialEq, Eq)]
pub enum Arrival<T> {
    Goal,
    Found(T),
    /// The status says why.
    Blocked,
    Interrupted(Interrupted),
    StepLimit,
    Endless(Cycle),
}

impl Timeline {
    pub fn new(vm: Box<dyn Vm>, instruction_count: usize, budget: Budget) -> Self {
        let present = Point::start(vm);
        let mut timeline = Self {
            tape: Tape::default(),
            snapshots: Snapshots::new(present.clone(), budget),
            instruction_count,
            depths: Depths::new(present.vm.depth()),
            present,
            recorded: 0,
            reachable: 0,
            barrier: None,
            last_step: None,
            step_limit: None,
        };
        timeline.look_ahead();
        timeline
    }

    pub fn present(&self) -> &Point {
        &self.present
    }

    pub fn step(&self) -> u64 {
        self.present.step
    }

    pub fn vm(&self) -> &dyn Vm {
        &*self.present.vm
    }

    /// The machine at step 0.
    pub fn start(&self) -> &dyn Vm {
        &*self.snapshots.at_or_before(0).vm
    }

    pub fn recorded(&self) -> u64 {
        self.recorded
    }

    pub fn status(&self) -> Status<'_> {
        self.status_at(self.step())
    }

    pub fn status_at(&self, step: u64) -> Status<'_> {
        match self.barrier_at(step).map(|barrier| &barrier.stop) {
            None | Some(Stop::Paused(_)) => Status::Paused,
            Some(Stop::NeedsInput) => Status::NeedsInput,
            Some(Stop::Ended) => Status::Ended,
            Some(Stop::Fault(fault)) => Status::Fault(fault),
        }
    }

    /// All that has been written up to the present.
    pub fn output(&self) -> &[u8] {
        &self.tape.output()[..self
            .barrier_at(self.step())
            .map_or(self.present.cursor.output, |barrier| barrier.output_length)]
    }

    /// Those given up to the present, each with its instruction.
    pub fn warnings(&self) -> &[crate::model::Warning] {
        &self.tape.warnings()[..self.present.cursor.warnings]
    }

    /// All the input, read or not, and whether it has ended.
    pub fn input(&self) -> (&[u8], bool) {
        (self.tape.input(), self.tape.input_has_ended())
    }

    pub fn deepest_in(&self, steps: Range<u64>) -> usize {
        self.depths.deepest_in(steps)
    }

    /// Known after a move to a given step, or after `seek` to the present.
    pub fn last_step(&self) -> Option<&LastStep> {
        self.last_step
            .as_ref()
            .filter(|last| last.step == self.step())
    }

    fn barrier_at(&self, step: u64) -> Option<&Barrier> {
        self.barrier.as_ref().filter(|barrier| barrier.step == step)
    }
}

/// Input.
impl Timeline {
    /// Returns false if the program has already been told, by this step, that there is no more.
    pub fn add_input(&mut self, bytes: &[u8]) -> bool {
        if self.present.cursor.saw_end {
            return false;
        }
        self.tape.feed(bytes);
        if self.tape.input_has_ended() {
            self.forget_future()
        } else {
            self.lift_input_barrier()
        }
        true
    }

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
    fn fetch_input(&mut self, host: &mut dyn Host) -> bool {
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
        self.barrier
            .take_if(|barrier| barrier.stop == Stop::NeedsInput);
        self.look_ahead();
    }

    fn forget_future(&mut self) {
        let step = self.step();
        self.tape.forget_output_after(self.present.cursor);
        self.snapshots.forget_after(step);
        self.depths.forget_after(step);
        (self.recorded, self.reachable, self.barrier) = (step, step, None);
        self.look_ahead();
    }
}

/// Moves.
impl Timeline {
    /// Goes to any step, running on if it lies beyond what is recorded.
    pub fn seek<T>(&mut self, step: u64, host: &mut dyn Host) -> Arrival<T> {
        let known = step.min(self.recorded).saturating_sub(1);
        let is_from_here = self.step() < step
            && self.step() + self.snapshots.closest_worthwhile(&self.present) >= known;
        if !is_from_here {
            match self.point_at(known, host) {
                Ok(point) => self.present = point,
                Err(cause) => return Arrival::Interrupted(cause),
            }
        }
        self.advance(Some(step), &mut Alerts::default(), host, |_, _| None)
    }

    /// Runs forward until `visit`, which sees each alert and some other steps, finds something.
    ///
    /// With no goal it also stops at a loop that it can prove endless.
    pub fn advance<T>(
        &mut self,
        goal: Option<u64>,
        alerts: &mut Alerts,
        host: &mut dyn Host,
        mut visit: impl FnMut(&Point, Fired) -> Option<T>,
    ) -> Arrival<T> {
        let mut sentry = goal
            .is_none()
            .then(|| Sentry::new(&self.present, self.instruction_count));
        let (goal, limit) = (
            goal.unwrap_or(u64::MAX),
            self.step_limit.unwrap_or(u64::MAX),
        );
        let mut next_report = self.step() + SLICE;
        let arrival = loop {
            let step = self.step();
            if step >= goal {
                break Arrival::Goal;
            } else if step + 1 == goal || step >= limit {
                self.look_ahead();
            }
            if self.barrier_at(step).is_some() {
                if self.fetch_input(host) {
                    continue;
                }
                break Arrival::Blocked;
            } else if step >= limit {
                break Arrival::StepLimit;
            } else if step >= next_report {
                next_report = step + SLICE;
                if !host.keep_going(Activity::Running, step) {
                    break Arrival::Interrupted(Interrupted::ByHost);
                }
            }
            if let Some(sentry) = sentry.as_mut().filter(|sentry| step >= sentry.next_due) {
                match sentry.inspect(
                    &self.present,
                    &mut Replay {
                        tape: &mut self.tape,
                        host,
                        activity: Activity::Searching,
                    },
                ) {
                    Ok(Some(cycle)) => break Arrival::Endless(cycle),
                    Ok(None) => {}
                    Err(cause) => break Arrival::Interrupted(cause),
                }
            }
            if step + 1 == goal {
                let vm = self.vm();
                self.last_step = vm.next_instruction().map(|instruction| LastStep {
                    step: goal,
                    instruction,
                    effect: vm.effect(),
                });
            }
            let until = (goal - 1)
                .min(limit)
                .min(next_report)
                .min(sentry.as_ref().map_or(u64::MAX, |sentry| sentry.next_due));
            if let Some(found) = self
                .run_slice(until, alerts)
                .and_then(|fired| visit(&self.present, fired))
            {
                break Arrival::Found(found);
            }
        };
        self.look_ahead();
        arrival
    }

    /// Runs at least one step, and records what is new. `None` if the run met its barrier.
    fn run_slice(&mut self, until: u64, alerts: &mut Alerts) -> Option<Fired> {
        let barrier = self
            .barrier
            .as_ref()
            .map_or(u64::MAX, |barrier| barrier.step);
        let until = until
            .min(barrier)
            .min(self.depths.next_due())
            .min(self.snapshots.next_due(&self.present));
        let until = until.max(self.step() + 1);
        let mut stop = self.present.run(&mut self.tape, until, alerts);
        if self.step() > self.recorded {
            (self.recorded, self.reachable) = (self.step(), self.reachable.max(self.step()));
            if self.step() == self.depths.next_due() {
                self.depths.add(self.vm().depth());
            }
            if self.step() >= self.snapshots.next_due(&self.present) {
                self.snapshots.extend_backbone(&self.present);
            }
            if self.barrier.is_none() && matches!(stop, Stop::Paused(_)) {
                stop = self.overflow_of_the_tape().map_or(stop, Stop::from);
            }
        }
        if let Stop::Paused(fired) = stop {
            return Some(fired);
        }
        self.barrier = Some(Self::barrier_for(&mut self.tape, &self.present, stop));
        None
    }

    fn overflow_of_the_tape(&mut self) -> Option<Fault> {
        if !self.tape.reserve_output() {
            return Some(out_of_memory());
        }
        let (what, limit) = match self.present.cursor {
            cursor if cursor.output > MAX_OUTPUT_BYTES => ("output", MAX_OUTPUT_BYTES),
            cursor if cursor.input > MAX_INPUT_BYTES => ("input", MAX_INPUT_BYTES),
            _ => return None,
        };
        let fault = Fault::new(
            crate::source::codes::UNSORTED,
            format!(
                "the {what} has passed the {} MiB that the debugger keeps",
                limit >> 20
            ),
        );
        Some(fault.with_hint("`stackstep run` has no such limit"))
    }

    /// Finds out whether the next instruction will work, so that a fault shows before it is stepped into.
    fn look_ahead(&mut self) {
        if self.barrier.is_some() || self.step() < self.reachable {
            return;
        }
        let Ok(mut scout) = self.present.try_clone() else {
            self.barrier = Some(Self::barrier_for(
                &mut self.tape,
                &self.present,
                out_of_memory().into(),
            ));
            return;
        };
        let stop = scout.run(
            &mut self.tape,
            self.present.step + LOOK_AHEAD,
            &mut Alerts::default(),
        );
        self.reachable = scout.step;
        if !matches!(stop, Stop::Paused(_)) {
            self.barrier = Some(Self::barrier_for(&mut self.tape, &scout, stop));
        }
    }

    fn barrier_for(tape: &mut Tape, point: &Point, stop: Stop) -> Barrier {
        tape.cursor = point.cursor;
        match &stop {
            Stop::Ended => tape.write(&point.vm.closing_output(None)),
            Stop::Fault(fault) => tape.write(&point.vm.closing_output(Some(fault))),
            Stop::Paused(_) | Stop::NeedsInput => {}
        }
        Barrier {
            step: point.step,
            stop,
            output_length: tape.cursor.output,
        }
    }
}

fn out_of_memory() -> Fault {
    Fault::new(
        crate::source::codes::UNSORTED,
        "this computer has no memory left for the debugger",
    )
    .with_hint("`stackstep run` keeps no history, and needs less")
}

#[cfg(test)]
impl Timeline {
    /// The memory that snapshots take, and the steps between them.
    pub fn snapshot_use(&self) -> (usize, u64) {
        (self.snapshots.bytes(), self.snapshots.spacing())
    }
}
