//! The recorded run, open to questions. Each is a replay on a copy, so the present stays where it is.

use std::ops::RangeInclusive;

use super::replay::Replay;
use super::snapshots::Snapshots;
use super::{Found, Interrupted, Observer, Point, UsageObserver};
use crate::model::{Cursor, InstructionId, Usage};

/// All that a question can reach: it has no means to move the present.
pub struct History<'a> {
    pub(super) present: &'a Point,
    pub(super) recorded: u64,
    pub(super) instruction_count: usize,
    pub(super) snapshots: &'a mut Snapshots,
    pub(super) replay: Replay<'a>,
}

impl<'a> History<'a> {
    /// The machine as the user sees it now.
    pub fn present(&self) -> &'a Point {
        self.present
    }

    /// The last step that can be asked about.
    pub fn recorded(&self) -> u64 {
        self.recorded
    }

    /// Leaves the steps after this one out of every answer. It must not be before the present.
    pub fn end_at(&mut self, step: u64) {
        self.recorded = self.recorded.min(step);
    }

    /// Shows the machine at a recorded step. The next look can take that copy over, which in a deep
    /// recursion saves nearly all of its cost.
    pub fn look_at<T>(
        &mut self,
        step: u64,
        look: impl FnOnce(&Point) -> T,
    ) -> Result<T, Interrupted> {
        if step == self.present.step {
            return Ok(look(self.present));
        }
        let point = self.point_at(step)?;
        let seen = look(&point);
        self.snapshots.recycle(point);
        Ok(seen)
    }

    /// The machine at a recorded step, to keep.
    ///
    /// It leaves snapshots ever closer behind that step, so that the steps just before it are cheap.
    pub(super) fn point_at(&mut self, step: u64) -> Result<Point, Interrupted> {
        let mut point = self.nearest_before(step)?;
        loop {
            let distance = step - point.step;
            let closest = self.snapshots.closest_worthwhile(&point);
            if distance <= 2 * closest {
                self.replay.skip_to(&mut point, step)?;
                return Ok(point);
            }
            let gap = closest.max(distance / 8);
            self.replay.skip_to(&mut point, step - gap)?;
            self.snapshots.keep_nearby(&mut point);
        }
    }

    /// The instruction that ran as each of these recorded steps, which must rise and not be 0.
    pub fn instructions_of(&mut self, steps: &[u64]) -> Result<Vec<InstructionId>, Interrupted> {
        let mut point = self.point_at(0)?;
        let mut instructions = Vec::new();
        for step in steps {
            if self.snapshots.step_at_or_before(step - 1) > point.step {
                point = self.snapshots.restore_at_or_before(step - 1)?;
            }
            self.replay.skip_to(&mut point, step - 1)?;
            let instruction = point.vm.next_instruction();
            instructions.push(instruction.expect("a step that ran had an instruction"));
        }
        Ok(instructions)
    }

    fn nearest_before(&mut self, step: u64) -> Result<Point, Interrupted> {
        let of_snapshot = self.snapshots.step_at_or_before(step);
        if (of_snapshot..=step).contains(&self.present.step) {
            self.present.try_clone()
        } else {
            self.snapshots.restore_at_or_before(step)
        }
    }

    /// Shows an observer these steps in order, until it finds something. Step 0 has no instruction
    /// behind it, and so is never among them.
    pub fn find_first<O: Observer>(
        &mut self,
        steps: RangeInclusive<u64>,
        observer: &mut O,
    ) -> Result<Option<Found<O::Finding>>, Interrupted> {
        let mut point = self.point_at(steps.start().saturating_sub(1))?;
        observer.start(&point);
        let finding = self.replay.observe(&mut point, *steps.end(), observer)?;
        let step = point.step;
        self.snapshots.recycle(point);
        Ok(finding.map(|finding| Found { step, finding }))
    }

    /// What each instruction does in these steps.
    pub fn usage(&mut self, steps: RangeInclusive<u64>) -> Result<Usage, Interrupted> {
        let mut usage = Usage::new(self.instruction_count, steps.start().saturating_sub(1));
        self.find_first(steps, &mut UsageObserver(&mut usage))?;
        Ok(usage)
    }

    /// The first step after which the output has a byte at this offset.
    ///
    /// For what the course's tool prints after the end, that is the last step.
    pub fn step_that_printed(&mut self, offset: usize) -> Result<u64, Interrupted> {
        self.first_step_with(|cursor| cursor.output > offset)
    }

    /// The first step at which the run has read or written enough, or else the last one recorded.
    ///
    /// `is_enough` must be false of step 0, and stay true once it is.
    pub fn first_step_with(
        &mut self,
        is_enough: impl Fn(Cursor) -> bool,
    ) -> Result<u64, Interrupted> {
        let start = self.snapshots.last_on_backbone(|cursor| !is_enough(cursor));
        let mut before = self.snapshots.restore_at_or_before(start)?;
        let mut after = self.recorded;
        // Strides grow until one overshoots, and then shrink.
        let mut stride: u64 = 1;
        while after > before.step + 1 {
            let mut probe = before.try_clone()?;
            let distance = stride.min((after - before.step) / 2);
            self.replay.skip_to(&mut probe, before.step + distance)?;
            stride = stride.saturating_mul(8);
            if is_enough(probe.cursor) {
                after = probe.step;
            } else {
                before = probe;
            }
        }
        Ok(after)
    }
}
