//! Moving through the run, in both directions.

use anyhow::{Context, Result};

use super::session::Journey;
use super::stops::Hit;
use super::{Reply, Session, report};
use crate::source::words::count;
use crate::timeline::{Arrival, Host, Interrupted, Status};

const MAX_DEPARTURES: usize = 100;

/// `None` where the move simply got to what it was asked for.
type Finding = Option<Hit>;

impl Session {
    /// Goes on with the move that stopped for input, if there is one.
    pub fn resume(&mut self, host: &mut dyn Host) -> Option<Reply> {
        self.unfinished
            .take()
            .map(|journey| self.travel(journey, host))
    }

    /// Whether a move stopped for input, and would go on with some.
    pub fn is_waiting(&self) -> bool {
        self.unfinished.is_some() && self.timeline.status() == Status::NeedsInput
    }

    pub fn go_to(&mut self, step: u64, host: &mut dyn Host) -> Reply {
        self.travel(Journey::To(step), host)
    }

    /// One step, with word of a breakpoint or watchpoint that it meets.
    pub fn step_watchfully(&mut self, host: &mut dyn Host) -> Reply {
        self.travel(Journey::Into, host)
    }

    /// A move that `retrace` undoes.
    pub fn jump(&mut self, step: u64, host: &mut dyn Host) -> Reply {
        let departure = (self.timeline.step(), self.story.take());
        let reply = self.travel(Journey::To(step), host);
        if self.departures.len() == MAX_DEPARTURES {
            self.departures.remove(0);
        }
        self.departures.push(departure);
        reply
    }

    pub fn can_retrace(&self) -> bool {
        !self.departures.is_empty()
    }

    /// Goes to the step that wrote this byte of the output.
    pub fn jump_to_output(&mut self, offset: usize, host: &mut dyn Host) -> Result<Reply> {
        let step = self.timeline.step_that_printed(offset, host)?;
        let is_closing = offset >= self.timeline.present().cursor.output;
        self.jump(step, host);
        Ok(Reply::Moved(Some(
            match self.timeline.last_step().filter(|_| !is_closing) {
                Some(last) => {
                    let (site, line) = (
                        self.listing()
                            .site(crate::model::InstructionId::new(last.instruction.index())),
                        self.listing()
                            .line_of(crate::model::InstructionId::new(last.instruction.index())),
                    );
                    format!(
                        "printed by line {line}: {} {}",
                        site.mnemonic(),
                        last.effect.sentence
                    )
                }
                None => "the course's tool prints this when the run is over".into(),
            },
        )))
    }

    /// Makes sure that the timeline knows which instruction led here.
    pub fn recall_last_step(&mut self, host: &mut dyn Host) {
        if self.timeline.last_step().is_none() && self.timeline.step() > 0 {
            self.timeline.seek::<()>(self.timeline.step(), host);
        }
    }

    pub(super) fn retrace(&mut self, host: &mut dyn Host) -> Result<Reply> {
        let (step, story) = self
            .departures
            .pop()
            .context("there is no jump to return from")?;
        let reply = self.travel(Journey::To(step), host);
        self.story = story.filter(|_| self.timeline.step() == step);
        Ok(reply)
    }

    pub(super) fn travel(&mut self, mut journey: Journey, host: &mut dyn Host) -> Reply {
        let (start, depth) = (self.timeline.step(), self.vm().depth());
        let mut arrival = match &journey {
            Journey::To(step) => self.timeline.seek(*step, host),
            Journey::Into | Journey::Over => self.run_on(Some(start + 1), 0, &[], host),
            Journey::Onward { floor, also_at } => self.run_on(None, *floor, also_at, host),
        };
        if matches!((&journey, &arrival), (Journey::Over, Arrival::Goal))
            && self.vm().depth() > depth
        {
            journey = Journey::Onward {
                floor: depth,
                also_at: Vec::new(),
            };
            arrival = self.run_on(None, depth, &[], host);
        }
        (self.selected_frame, self.story) = (None, None);
        self.unfinished = (arrival == Arrival::Blocked).then_some(journey);
        Reply::Moved(match arrival {
            Arrival::Goal | Arrival::Blocked => None,
            Arrival::Found(hit) => hit.map(|hit| self.stops.describe_hit(self.listing(), &hit)),
            Arrival::Interrupted(Interrupted::ByHost) => Some("stopped".into()),
            Arrival::Interrupted(cause) => Some(cause.to_string()),
            Arrival::StepLimit => Some(format!(
                "stopped at the limit of {} that --max-steps sets",
                count(self.timeline.step(), "step")
            )),
            Arrival::Endless(cycle) => Some(report::endless_loop(self.listing(), &cycle).message),
        })
    }

    fn run_on(
        &mut self,
        goal: Option<u64>,
        floor: usize,
        also_at: &[usize],
        host: &mut dyn Host,
    ) -> Arrival<Finding> {
        let mut alerts = self.stops.alerts(&self.program.listing, also_at, floor);
        let mut lookout = self.stops.lookout(self.timeline.vm());
        self.timeline
            .advance(goal, &mut alerts, host, |point, fired| {
                let hit = lookout.look(&*point.vm, fired);
                let has_arrived = fired.crossed
                    || point
                        .vm
                        .next_instruction()
                        .is_some_and(|next| also_at.contains(&next.index()));
                (hit.is_some() || has_arrived).then_some(hit)
            })
    }

    pub(super) fn reverse_next(&mut self, host: &mut dyn Host) -> Result<Reply, Interrupted> {
        let (previous, depth) = (self.timeline.step().saturating_sub(1), self.vm().depth());
        match self.timeline.point_at(previous, host)?.vm.depth() > depth {
            true => self.reverse(depth, previous, host),
            false => Ok(self.travel(Journey::To(previous), host)),
        }
    }

    /// Back to a breakpoint, a watchpoint, or a call from `floor` frames that was made by step `latest_call`.
    pub(super) fn reverse(
        &mut self,
        floor: usize,
        latest_call: u64,
        host: &mut dyn Host,
    ) -> Result<Reply, Interrupted> {
        let (start, stops) = (self.timeline.step(), &self.stops);
        let mut alerts = stops.alerts(&self.program.listing, &[], floor);
        let mut lookout = stops.lookout(self.timeline.vm());
        let has_anything_to_find =
            alerts.breakpoints.is_some() || !alerts.cells.is_empty() || floor > 0;
        let steps = if has_anything_to_find {
            0..latest_call + 1
        } else {
            0..0
        };
        let found = self
            .timeline
            .find_last(steps, &mut alerts, host, |point, fired| {
                let Some(fired) = fired else {
                    lookout = stops.lookout(&*point.vm);
                    return None;
                };
                let hit = lookout
                    .look(&*point.vm, fired)
                    .filter(|_| point.step < start);
                (hit.is_some() || fired.crossed).then_some(hit)
            })?;
        let (step, hit) = match found {
            Some((step, Some(hit))) => (step, Some(hit)),
            Some((just_called, None)) => (just_called - 1, None),
            None => (0, None),
        };
        let reply = self.travel(Journey::To(step), host);
        let hit = hit.or_else(|| self.stops.breakpoint_at(self.vm()));
        Ok(match hit.filter(|_| self.timeline.step() == step) {
            Some(hit) => Reply::Moved(Some(self.stops.describe_hit(self.listing(), &hit))),
            None if self.timeline.step() == 0 => Reply::Moved(Some("this is the start".into())),
            None => reply,
        })
    }
}
