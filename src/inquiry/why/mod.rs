//! "Why is this value here?", and the same of the values that decide a branch.

mod laps;
mod loss;
mod trail;

use self::laps::Lap;
pub use self::loss::Loss;
pub use self::trail::{MAX_COPIES, Sighting, Trail, TrailEnd, Write};
use crate::model::{InstructionId, Move};
use crate::timeline::{History, Interrupted};

/// A branch can't be decided by more values than this, but a return can take any number.
const MAX_LEADS: usize = 8;
/// Enough for an element that was stored by one index and loaded by another.
const MAX_INDICES: usize = 2;

/// The answer to a "why": what happened, and the values that can be asked about next.
#[derive(Clone, Debug, PartialEq)]
pub struct Story {
    pub subject: Subject,
    pub leads: Vec<Lead>,
}

/// What a story is about.
#[derive(Clone, Debug, PartialEq)]
pub enum Subject {
    Value(Trail),
    /// A branch that is about to be taken at a step.
    Branch {
        step: u64,
        instruction: InstructionId,
        /// What it will do, in the machine's words.
        sentence: String,
    },
}

/// A value that the subject depends on, followed as far as the variable that it came from.
#[derive(Clone, Debug, PartialEq)]
pub struct Lead {
    pub trail: Trail,
    /// Whether it picked the element, as opposed to being an operand.
    pub is_index: bool,
}

impl Lead {
    /// An element is often stored and loaded by the same index, which is then worth one lead.
    fn is_same_index_as(&self, other: &Self) -> bool {
        self.is_index
            && other.is_index
            && self.trail.asked.value == other.trail.asked.value
            && self.trail.earliest_cell == other.trail.earliest_cell
    }
}

impl Story {
    /// How a value came about.
    pub fn of_value(history: &mut History, value: Sighting) -> Result<Self, Interrupted> {
        let trail = trail::follow(history, vec![value], |_| true)?.remove(0);
        let operands = match trail.writes.last() {
            Some(source) => source.operands.clone(),
            None => Vec::new(),
        };
        let indices = trail.writes.iter().filter_map(|write| write.index.clone());
        let indices = indices.take(MAX_INDICES).collect();
        Ok(Self {
            leads: leads(history, operands, indices)?,
            subject: Subject::Value(trail),
        })
    }

    /// What decides the branch that is next at a step.
    pub fn of_branch(history: &mut History, step: u64) -> Result<Self, Interrupted> {
        let mut values = Vec::new();
        let subject = history.look_at_step(step + 1, |branch| {
            let taken = branch.effect.takes.clone();
            let sightings = taken.filter_map(|cell| Sighting::of(&*branch.before, cell, step));
            values.extend(sightings.take(MAX_LEADS));
            Subject::Branch {
                step,
                instruction: branch.instruction,
                sentence: branch.effect.sentence.clone(),
            }
        })?;
        Ok(Self {
            leads: leads(history, values, Vec::new())?,
            subject,
        })
    }

    /// The step to show it at: just after the value's last write, or just before the branch.
    pub fn step(&self) -> u64 {
        match &self.subject {
            Subject::Value(trail) => trail.writes.first().map_or(0, |write| write.step),
            Subject::Branch { step, .. } => *step,
        }
    }

    /// The instruction that made the value, or the branch.
    pub fn instruction(&self) -> Option<InstructionId> {
        match &self.subject {
            Subject::Value(trail) => trail.writes.last().map(|write| write.instruction),
            Subject::Branch { instruction, .. } => Some(*instruction),
        }
    }

    /// Whether the value was worked out from an earlier value of the same variable.
    pub fn has_laps(&self) -> bool {
        Lap::of(self).is_some()
    }

    /// The story of that variable's value before the loop, if there is such a loop.
    pub fn skip_laps(&self, history: &mut History) -> Result<Option<Self>, Interrupted> {
        match Lap::of(self) {
            Some(lap) => laps::skip(history, lap),
            None => Ok(None),
        }
    }
}

fn leads(
    history: &mut History,
    operands: Vec<Sighting>,
    indices: Vec<Sighting>,
) -> Result<Vec<Lead>, Interrupted> {
    let operand_count = operands.len();
    let reaches_a_variable = |how: &Move| matches!(how, Move::Loaded { .. } | Move::Shuffled);
    let trails = trail::follow(history, [operands, indices].concat(), reaches_a_variable)?;
    let lead = |(position, trail)| Lead {
        trail,
        is_index: position >= operand_count,
    };
    let mut leads: Vec<Lead> = trails.into_iter().enumerate().map(lead).collect();
    leads.dedup_by(|one, other| one.is_same_index_as(other));
    Ok(leads)
}
