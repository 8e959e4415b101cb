//! The present step of a run, and what is known of the run around it.

use std::ops::Range;

use super::heights::Heights;
use super::replay::Replay;
use super::snapshots::Snapshots;
use super::{Budget, Height, History, Host, Point};
use crate::model::{Alerts, Effect, Fault, InstructionId, Stop, Tape, Vm, Warning};
use crate::source::codes;

/// How far a copy of the machine runs ahead to see whether the next steps work.
const LOOK_AHEAD: u64 = 1024;

/// One run of a program, any step of which can be made the present.
pub struct Timeline {
    pub(super) present: Point,
    pub(super) tape: Tape,
    pub(super) snapshots: Snapshots,
    pub(super) instruction_count: usize,
    pub(super) heights: Heights,
    /// The furthest step that has been the present.
    pub(super) recorded: u64,
    /// The furthest step that is known to be reachable.
    pub(super) reachable: u64,
    /// Where the run can go no further, once that has been seen.
    pub(super) barrier: Option<Barrier>,
    pub(super) last_step: Option<LastStep>,
    pub(super) step_limit: Option<u64>,
}

pub(super) struct Barrier {
    pub step: u64,
    pub stop: Stop,
    /// With what the course's tool prints at the end.
    output_length: usize,
}

/// The instruction that led to a step.
pub struct LastStep {
    pub(super) step: u64,
    pub instruction: InstructionId,
    pub effect: Effect,
}

/// Whether the run can go on. It depends only on the step and the input, not on how the step was reached.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Status<'a> {
    Paused,
    NeedsInput,
    Ended,
    Fault(&'a Fault),
}

impl Status<'_> {
    /// Whether no input and no command can make the run go further.
    pub fn is_over(self) -> bool {
        matches!(self, Self::Ended | Self::Fault(_))
    }
}

impl Timeline {
    /// The run of a machine that has just booted. No move goes beyond `step_limit`.
    pub fn new(
        vm: Box<dyn Vm>,
        instruction_count: usize,
        budget: Budget,
        step_limit: Option<u64>,
    ) -> Self {
        let mut present = Point::start(vm);
        let mut timeline = Self {
            tape: Tape::default(),
            snapshots: Snapshots::new(&mut present, budget),
            instruction_count,
            heights: Heights::new(&*present.vm),
            present,
            recorded: 0,
            reachable: 0,
            barrier: None,
            last_step: None,
            step_limit,
        };
        timeline.look_ahead();
        timeline
    }

    /// The recorded run, to ask questions of.
    pub fn history<'a>(&'a mut self, host: &'a mut dyn Host) -> History<'a> {
        History {
            present: &self.present,
            recorded: self.recorded,
            instruction_count: self.instruction_count,
            snapshots: &mut self.snapshots,
            replay: Replay::new(&mut self.tape, host),
        }
    }

    /// The machine now, with how far it has read and written.
    pub fn present(&self) -> &Point {
        &self.present
    }

    /// How many instructions lie behind the present.
    pub fn step(&self) -> u64 {
        self.present.step
    }

    /// The machine now.
    pub fn vm(&self) -> &dyn Vm {
        &*self.present.vm
    }

    /// The furthest step that has been the present.
    pub fn recorded(&self) -> u64 {
        self.recorded
    }

    /// Whether the run can go on from the present.
    pub fn status(&self) -> Status<'_> {
        self.status_at(self.step())
    }

    /// Whether the run can go on from a recorded step.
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
        let length = match self.barrier_at(self.step()) {
            Some(barrier) => barrier.output_length,
            None => self.present.cursor.output,
        };
        &self.tape.output()[..length]
    }

    /// The warnings given up to the present.
    pub fn warnings(&self) -> &[Warning] {
        &self.tape.warnings()[..self.present.cursor.warnings]
    }

    /// How high the stack gets in these steps. In a long run it is sampled.
    pub fn height_in(&self, steps: Range<u64>) -> Height {
        self.heights.highest_in(steps)
    }

    /// The instruction that led here. It is known after a move to a given step.
    pub fn last_step(&self) -> Option<&LastStep> {
        let last_step = self.last_step.as_ref();
        last_step.filter(|last| last.step == self.step())
    }

    pub(super) fn barrier_at(&self, step: u64) -> Option<&Barrier> {
        self.barrier.as_ref().filter(|barrier| barrier.step == step)
    }

    /// Finds out whether the next instruction will work, so that a fault shows before it is stepped into.
    pub(super) fn look_ahead(&mut self) {
        if self.barrier.is_some() || self.step() < self.reachable {
            return;
        }
        let Ok(mut ahead) = self.present.try_clone() else {
            self.block_at_present(out_of_memory().into());
            return;
        };
        let until = self.step() + LOOK_AHEAD;
        let stop = ahead.run(&mut self.tape, until, &mut Alerts::default());
        self.reachable = ahead.step;
        if !matches!(stop, Stop::Paused(_)) {
            self.barrier = Some(Barrier::new(&mut self.tape, &ahead, stop));
        }
    }

    pub(super) fn block_at_present(&mut self, stop: Stop) {
        self.barrier = Some(Barrier::new(&mut self.tape, &self.present, stop));
    }

    /// The snapshots, for tests to see that they keep to their budget.
    #[cfg(test)]
    pub fn snapshots(&self) -> &Snapshots {
        &self.snapshots
    }
}

impl Barrier {
    fn new(tape: &mut Tape, point: &Point, stop: Stop) -> Self {
        tape.cursor = point.cursor;
        match &stop {
            Stop::Ended => tape.write(&point.vm.closing_output(None)),
            Stop::Fault(fault) => tape.write(&point.vm.closing_output(Some(fault))),
            Stop::Paused(_) | Stop::NeedsInput => {}
        }
        Self {
            step: point.step,
            stop,
            output_length: tape.cursor.output,
        }
    }
}

pub(super) fn out_of_memory() -> Fault {
    let message = "this computer has no memory left for the debugger";
    Fault::new(codes::OUT_OF_MEMORY, message)
        .with_hint("`stackstep run` keeps no history, and needs less")
}
