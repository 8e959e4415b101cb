//! Skips the laps of a loop in which a variable is worked out from its own earlier value.

use super::{Sighting, Story, Subject};
use crate::model::{Alerts, CellId, Fired, InstructionId, WatchedCell};
use crate::timeline::{History, Interrupted, Observer, Point};

/// A loop seldom assigns to one variable in more places than this.
const MAX_ASSIGNMENTS: usize = 16;

/// A write that worked a variable out from the value that it had before.
pub(super) struct Lap {
    cell: CellId,
    step: u64,
    instruction: InstructionId,
}

impl Lap {
    /// The lap that a story's value was made in, if it was.
    pub fn of(story: &Story) -> Option<Self> {
        let Subject::Value(trail) = &story.subject else {
            return None;
        };
        // A working value's cell is used again all the time, so only a variable's counts.
        let assignments = trail.writes.iter().filter(|write| write.is_assignment());
        for write in assignments.rev() {
            let is_from_itself = story
                .leads
                .iter()
                .any(|lead| lead.trail.earliest().cell == write.cell);
            if is_from_itself {
                return Some(Self {
                    cell: write.cell,
                    step: write.step,
                    instruction: write.instruction,
                });
            }
        }
        None
    }
}

/// The story of the value that the variable of a lap had before the loop.
pub(super) fn skip(history: &mut History, mut lap: Lap) -> Result<Option<Story>, Interrupted> {
    let mut observer = OtherWrites {
        cells: [WatchedCell {
            may_be_operand: false,
            is_filtered: true,
            ..WatchedCell::new(lap.cell)
        }],
        known: Vec::new(),
    };
    loop {
        observer.known.push(lap.instruction);
        let found = history.find_last(1..=lap.step - 1, &mut observer)?;
        let step = found.map_or(0, |found| found.step);
        let value = history.look_at(step, |point| Sighting::of(&*point.vm, lap.cell, step))?;
        let Some(value) = value else {
            return Ok(None);
        };
        let story = Story::of_value(history, value)?;
        match Lap::of(&story) {
            Some(earlier) if earlier.cell == lap.cell && observer.known.len() < MAX_ASSIGNMENTS => {
                lap = earlier;
            }
            _ => return Ok(Some(story)),
        }
    }
}

/// Finds the writes to a cell by instructions other than the known ones.
struct OtherWrites {
    cells: [WatchedCell; 1],
    known: Vec<InstructionId>,
}

impl Observer for OtherWrites {
    type Finding = ();

    fn alerts(&mut self) -> Alerts<'_> {
        Alerts {
            cells: &self.cells,
            ignored_writers: &self.known,
            ..Alerts::default()
        }
    }

    fn observe(&mut self, point: &Point, fired: Fired) -> Option<()> {
        // The probe can't tell who stored into a heap. An assignment never jumps, so the instruction
        // after it tells which it was.
        let next = point.vm.next_instruction();
        let is_known = self.known.iter().any(|known| Some(known.next()) == next);
        (fired.wrote && !is_known).then_some(())
    }
}
