//! Questions about the past. Each is a replay on a copy, so the present stays where it is.

use std::ops::Range;

use super::point::Replay;
use super::{Activity, Host, Interrupted, Point, Timeline};
use crate::model::{Alerts, Fired};

impl Timeline {
    /// The machine at a recorded step. It leaves snapshots ever closer behind that step.
    pub fn point_at(&mut self, step: u64, host: &mut dyn Host) -> Result<Point, Interrupted> {
        let snapshot = self.snapshots.at_or_before(step);
        let mut point = if (snapshot.step..=step).contains(&self.step()) {
            self.present()
        } else {
            snapshot
        }
        .try_clone()?;
        let mut replay = Replay {
            tape: &mut self.tape,
            host,
            activity: Activity::Replaying,
        };
        loop {
            let (distance, closest) =
                (step - point.step, self.snapshots.closest_worthwhile(&point));
            if distance <= 2 * closest {
                return replay.run_plain(&mut point, step).map(|()| point);
            }
            replay.run_plain(&mut point, step - closest.max(distance / 8))?;
            self.snapshots.keep_nearby(&point);
        }
    }

    /// The latest of `steps` at which `visit` finds something. Step 0 is never looked at.
    ///
    /// Stretches of the run are replayed from the last to the first. `visit` sees the start of each with
    /// `None`, and then its alerts in order.
    pub fn find_last<T>(
        &mut self,
        steps: Range<u64>,
        alerts: &mut Alerts,
        host: &mut dyn Host,
        mut visit: impl FnMut(&Point, Option<Fired>) -> Option<T>,
    ) -> Result<Option<(u64, T)>, Interrupted> {
        let mut replay = Replay {
            tape: &mut self.tape,
            host,
            activity: Activity::Searching,
        };
        let mut last = steps.end.saturating_sub(1);
        while last >= steps.start.max(1) {
            let mut point = self.snapshots.at_or_before(last - 1).try_clone()?;
            let (stretch_start, mut found) = (point.step, None);
            visit(&point, None);
            replay.run(&mut point, last, alerts, |point, fired| {
                if let Some(finding) =
                    visit(point, Some(fired)).filter(|_| point.step >= steps.start)
                {
                    found = Some((point.step, finding));
                }
            })?;
            if found.is_some() {
                return Ok(found);
            }
            last = stretch_start;
        }
        Ok(None)
    }

    /// The first step whose output has the byte at this offset, which the present's must have.
    pub fn step_that_printed(
        &mut self,
        offset: usize,
        host: &mut dyn Host,
    ) -> Result<u64, Interrupted> {
        if offset >= self.present().cursor.output {
            return Ok(self.step());
        }
        let (mut before, mut after) = (
            self.snapshots
                .at_or_before(self.snapshots.last_with_output_up_to(offset))
                .try_clone()?,
            self.step(),
        );
        let mut replay = Replay {
            tape: &mut self.tape,
            host,
            activity: Activity::Searching,
        };
        // Strides grow until one overshoots, and then shrink.
        let mut stride = 1;
        while after - before.step > 1 {
            let mut probe = before.try_clone()?;
            replay.run_plain(
                &mut probe,
                before.step + stride.min((after - before.step) / 2),
            )?;
            stride = stride.saturating_mul(8);
            if probe.cursor.output > offset {
                after = probe.step
            } else {
                before = probe
            }
        }
        Ok(after)
    }

    /// How often each instruction runs between two recorded steps.
    pub fn count_runs(
        &mut self,
        steps: Range<u64>,
        host: &mut dyn Host,
    ) -> Result<Vec<u64>, Interrupted> {
        let mut counts = vec![0; self.instruction_count];
        let mut point = self.point_at(steps.start, host)?;
        let mut alerts = Alerts {
            counts: Some(&mut counts),
            ..Alerts::default()
        };
        Replay {
            tape: &mut self.tape,
            host,
            activity: Activity::Replaying,
        }
        .run(&mut point, steps.end, &mut alerts, |_, _| {})?;
        Ok(counts)
    }
}
