//! Answers a machine's questions about the run so far.

use super::{Host, Interrupted, Timeline};
use crate::model::{Alerts, CellId, Past, PastStep};

/// The past of a timeline, which remembers whether a question had to be given up.
pub struct Recall<'a> {
    timeline: &'a mut Timeline,
    host: &'a mut dyn Host,
    interruption: Option<Interrupted>,
}

impl<'a> Recall<'a> {
    pub fn new(timeline: &'a mut Timeline, host: &'a mut dyn Host) -> Self {
        Self {
            timeline,
            host,
            interruption: None,
        }
    }

    fn ask<T>(
        &mut self,
        question: impl FnOnce(&mut Timeline, &mut dyn Host) -> Result<Option<T>, Interrupted>,
    ) -> Option<T> {
        if self.interruption.is_some() {
            return None;
        }
        question(self.timeline, self.host).unwrap_or_else(|cause| {
            self.interruption = Some(cause);
            None
        })
    }
}

impl Past for Recall<'_> {
    fn present(&self) -> u64 {
        self.timeline.step()
    }

    fn step(&mut self, step: u64) -> Option<PastStep> {
        if step == 0 || step > self.present() {
            return None;
        }
        let before = self
            .ask(|timeline, host| timeline.point_at(step - 1, host).map(Some))?
            .vm;
        Some(PastStep {
            step,
            instruction: before.next_instruction()?,
            effect: before.effect(),
            before,
        })
    }

    fn last_write(&mut self, cell: CellId, up_to: u64) -> Option<PastStep> {
        let mut alerts = Alerts {
            cells: vec![cell],
            ..Alerts::default()
        };
        let (step, ()) = self.ask(|timeline, host| {
            timeline.find_last(1..up_to + 1, &mut alerts, host, |_, fired| {
                fired?.wrote.then_some(())
            })
        })?;
        self.step(step)
    }

    fn removal(&mut self, cell: CellId, written: u64, up_to: u64) -> Option<PastStep> {
        let step = self.ask(|timeline, host| {
            let mut exists = |step| Ok(timeline.point_at(step, host)?.vm.read(cell).is_some());
            if exists(up_to)? || !exists(written)? {
                return Ok(None);
            }
            let (mut present, mut absent) = (written, up_to);
            while absent - present > 1 {
                let middle = present.midpoint(absent);
                if exists(middle)? {
                    present = middle
                } else {
                    absent = middle
                }
            }
            Ok(Some(absent))
        })?;
        self.step(step)
    }
}
