//! A moment of a run in terms that outlast an edit: which visit to which line it is.

use super::{Movement, Session};
use crate::model::{Alerts, Breakpoints, Fired, InstructionId, Listing};
use crate::source::{Line, LineMap, Text};
use crate::timeline::{Arrival, Host, Interrupted, Observer, Point};

/// An edited program may take somewhat longer to get to the same place, but not for ever.
const SPARE_STEPS: u64 = 100_000;

/// How far to look in an edited program for what was at this step.
pub(super) fn furthest_after_edit(step: u64) -> u64 {
    step.saturating_mul(2).saturating_add(SPARE_STEPS)
}

/// Finds each step at which one of some instructions is next.
pub struct InstructionObserver {
    paused_at: Option<Breakpoints>,
    /// How many such steps to pass before it finds one.
    skipped: u64,
}

impl InstructionObserver {
    /// Finds every visit to these instructions.
    pub fn new(listing: &Listing, instructions: &[InstructionId]) -> Self {
        Self {
            paused_at: listing.breakpoints(instructions.iter().copied()),
            skipped: 0,
        }
    }

    /// The instruction that is next at a point, if it is one of its own.
    pub fn instruction_at(&self, point: &Point) -> Option<InstructionId> {
        let next = point.vm.next_instruction()?;
        self.paused_at.as_ref()?[next.index()].then_some(next)
    }
}

impl Observer for InstructionObserver {
    type Finding = InstructionId;

    fn alerts(&mut self) -> Alerts<'_> {
        Alerts {
            breakpoints: self.paused_at.as_ref(),
            ..Alerts::default()
        }
    }

    fn observe(&mut self, point: &Point, _: Fired) -> Option<InstructionId> {
        let instruction = self.instruction_at(point)?;
        if self.skipped > 0 {
            self.skipped -= 1;
            return None;
        }
        Some(instruction)
    }
}

/// Where the present was in a run of some text.
pub struct Position {
    text: Text,
    step: u64,
    /// `None` if the run was over.
    visit: Option<Visit>,
}

struct Visit {
    line: Line,
    /// Which of the line's instructions was next.
    index_on_line: usize,
    /// How often that one had run.
    earlier_runs: u64,
}

impl Session {
    /// Where the present is.
    pub fn position(&mut self, host: &mut dyn Host) -> Result<Position, Interrupted> {
        let step = self.step();
        let mut visit = None;
        if !self.status().is_over()
            && let Some(next) = self.vm().next_instruction()
        {
            let line = self.listing().line_of(next);
            let on_line = self.listing().instructions_on(line);
            visit = Some(Visit {
                line,
                index_on_line: on_line.take_while(|&other| other < next).count(),
                earlier_runs: self.history(host).usage(1..=step)?.of(next).runs,
            });
        }
        let text = self.listing().source.text.clone();
        Ok(Position { text, step, visit })
    }

    /// Goes from step 0 to where the present was before an edit. If this run has no such place, it
    /// stays at step 0 and returns false.
    pub fn return_to(&mut self, position: &Position, host: &mut dyn Host) -> bool {
        if position.step == 0 {
            return true;
        }
        let furthest = furthest_after_edit(position.step);
        let is_there = match &position.visit {
            Some(visit) => self.find_visit(visit, &position.text, furthest, host),
            None => {
                self.timeline.seek(furthest, host);
                self.status().is_over()
            }
        };
        if !is_there {
            self.go(Movement::To(0), host);
        }
        is_there
    }

    fn find_visit(
        &mut self,
        visit: &Visit,
        old_text: &str,
        furthest: u64,
        host: &mut dyn Host,
    ) -> bool {
        let listing = self.listing();
        let line = LineMap::new(old_text, &listing.source.text).nearest(visit.line);
        let Some(instruction) = listing.instructions_on(line).nth(visit.index_on_line) else {
            return false;
        };
        let mut observer = InstructionObserver::new(listing, &[instruction]);
        observer.skipped = visit.earlier_runs;
        // A move doesn't look at the step that it starts from.
        if observer
            .observe(self.timeline.present(), Fired::default())
            .is_some()
        {
            return true;
        }
        let arrival = self.timeline.advance(Some(furthest), &mut observer, host);
        matches!(arrival, Arrival::Found(_))
    }
}
