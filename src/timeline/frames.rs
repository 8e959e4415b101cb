//! When a frame was made, for far less than a replay of its whole call.

use super::{History, Interrupted, Observer, Point, SLICE};
use crate::model::{Alerts, Fired, FrameId};

impl History<'_> {
    /// The step that made a frame which exists at a given step, or 0 if it was there from the start.
    pub fn step_that_made(&mut self, frame: FrameId, step: u64) -> Result<u64, Interrupted> {
        let mut observer = FrameObserver(frame);
        if step - self.snapshots.step_at_or_before(step) > 2 * SLICE {
            // This leaves snapshots behind the step, or each frame of a chain would cost a long replay.
            let point = self.point_at(step - 1)?;
            self.snapshots.recycle(point);
        }
        // Most calls are young, and this takes only one copy of the machine.
        let nearest = self.snapshots.step_at_or_before(step);
        if let Some(found) = self.find_last(nearest + 1..=step, &mut observer)? {
            return Ok(found.step);
        }
        let earliest = self.first_snapshot_with(frame, nearest)?;
        let found = self.find_last(1..=earliest, &mut observer)?;
        Ok(found.map_or(0, |found| found.step))
    }

    /// Bisects the backbone for a frame that exists at a snapshot's step. If no earlier one has it, the
    /// answer is that step.
    fn first_snapshot_with(&mut self, frame: FrameId, step: u64) -> Result<u64, Interrupted> {
        let serial = self.serial_at(frame, step)?;
        let mut earliest = step;
        let mut candidates = 0..step;
        while let Some(middle) = self.snapshots.middle_of_backbone(candidates.clone()) {
            if self.serial_at(frame, middle)? == serial {
                earliest = middle;
                candidates.end = middle;
            } else {
                candidates.start = middle + 1;
            }
        }
        Ok(earliest)
    }

    fn serial_at(&mut self, frame: FrameId, snapshot: u64) -> Result<Option<u64>, Interrupted> {
        let point = self.snapshots.restore_at_or_before(snapshot)?;
        let vm = &point.vm;
        let serial = vm.has_frame(frame).then(|| vm.frame_serial(frame));
        self.snapshots.recycle(point);
        Ok(serial)
    }
}

/// Finds the steps that make or drop a frame at one depth.
struct FrameObserver(FrameId);

impl Observer for FrameObserver {
    type Finding = ();

    fn alerts(&mut self) -> Alerts<'_> {
        Alerts {
            frames: self.0.index()..self.0.callee().index(),
            ..Alerts::default()
        }
    }

    fn observe(&mut self, _: &Point, fired: Fired) -> Option<()> {
        fired.reframed.then_some(())
    }
}
