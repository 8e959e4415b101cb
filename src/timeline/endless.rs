//! Proves that a run can never end: its whole state comes again, with no input or output between.
//!
//! States are hashed now and then, at uneven intervals so that two soon fall on the same place in a
//! loop of any length. Equal hashes are only a suspicion. The proof is a replay, and a comparison of
//! whole states.

use std::collections::HashMap;

use super::replay::Replay;
use super::{Interrupted, Point, UsageObserver};
use crate::model::{InstructionId, Usage};

const MIN_INTERVAL: u64 = 1 << 15;

/// Hashing a byte takes about as long as a step, so this keeps the cost to a few percent.
const STEPS_PER_BYTE: u64 = 64;

const MAX_REMEMBERED: usize = 1 << 16;

/// A loop that is proved endless.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Cycle {
    /// The fewest steps after which the state repeats.
    pub length: u64,
    /// Those that run in it.
    pub instructions: Vec<InstructionId>,
}

/// How much a run has read and written.
#[derive(Clone, Copy, Default, PartialEq)]
struct Traffic {
    input: usize,
    output: usize,
}

impl Traffic {
    fn at(point: &Point) -> Self {
        Self {
            input: point.cursor.input,
            output: point.cursor.output,
        }
    }
}

pub(super) struct LoopDetector {
    /// The step at which each fingerprint was last seen.
    seen: HashMap<u64, u64>,
    /// As it was for all of `seen`.
    traffic: Traffic,
    next_due: u64,
    instruction_count: usize,
}

impl LoopDetector {
    pub fn new(start: &Point, instruction_count: usize) -> Self {
        Self {
            next_due: start.step + MIN_INTERVAL,
            instruction_count,
            ..Self::disabled()
        }
    }

    /// One that is never due.
    pub fn disabled() -> Self {
        Self {
            seen: HashMap::new(),
            traffic: Traffic::default(),
            next_due: u64::MAX,
            instruction_count: 0,
        }
    }

    /// The step at which it wants to inspect the machine.
    pub fn next_due(&self) -> u64 {
        self.next_due
    }

    pub fn inspect(
        &mut self,
        point: &Point,
        replay: &mut Replay,
    ) -> Result<Option<Cycle>, Interrupted> {
        let interval = MIN_INTERVAL.max(point.vm.size_in_bytes() as u64 * STEPS_PER_BYTE);
        self.next_due = point.step + interval + jitter(point.step);
        if Traffic::at(point) != self.traffic || self.seen.len() == MAX_REMEMBERED {
            self.traffic = Traffic::at(point);
            self.seen.clear();
            return Ok(None);
        }
        let Some(earlier) = self.seen.insert(point.vm.fingerprint(), point.step) else {
            return Ok(None);
        };
        match self.prove(point, point.step - earlier, replay) {
            // The run itself can go on without the proof.
            Err(Interrupted::NoMemory) => Ok(None),
            proof => proof,
        }
    }

    /// The loop's length divides the distance between the two sightings, so only divisors are tried.
    fn prove(
        &self,
        point: &Point,
        distance: u64,
        replay: &mut Replay,
    ) -> Result<Option<Cycle>, Interrupted> {
        let mut usage = Usage::new(self.instruction_count, point.step);
        let mut ahead = point.try_clone()?;
        for length in divisors(distance) {
            let lap_end = point.step + length;
            replay.observe(&mut ahead, lap_end, &mut UsageObserver(&mut usage))?;
            let has_come_round = ahead.step == lap_end && ahead.vm.same_as(&*point.vm);
            if has_come_round && Traffic::at(&ahead) == self.traffic {
                return Ok(Some(Cycle {
                    length,
                    instructions: usage.instructions_run().collect(),
                }));
            }
        }
        Ok(None)
    }
}

/// A number below 2¹⁵ that looks random, but depends on the step alone so that runs repeat exactly.
fn jitter(step: u64) -> u64 {
    let mixed = step.wrapping_mul(0x9E37_79B9_7F4A_7C15).rotate_left(29);
    mixed.wrapping_mul(0xBF58_476D_1CE4_E5B9) >> 49
}

/// From the smallest.
fn divisors(number: u64) -> impl Iterator<Item = u64> {
    let small = (1..=number.isqrt()).filter(move |&divisor| number.is_multiple_of(divisor));
    let large = small.clone().rev().map(move |divisor| number / divisor);
    small.chain(large)
}
