//! Proves that a run can never end: its whole state comes again, with no input or output between.
//!
//! States are hashed now and then, at uneven intervals so that two soon fall on the same place in a loop of
//! any length. Equal hashes are only a suspicion. The proof is a replay and a comparison of whole states.

use std::collections::HashMap;

use super::point::Replay;
use super::{Interrupted, Point};
use crate::model::Alerts;

const MIN_INTERVAL: u64 = 1 << 15;
/// Hashing a byte takes about as long as a step, so this keeps the cost to a few percent.
const STEPS_PER_BYTE: u64 = 64;
const MAX_REMEMBERED: usize = 1 << 16;

#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Cycle {
    /// The fewest steps after which the state repeats.
    pub length: u64,
    pub instructions: Vec<usize>,
}

pub(super) struct Sentry {
    seen: HashMap<u64, u64>,
    /// How much had been read and written when the first of `seen` was.
    traffic: (usize, usize),
    pub next_due: u64,
    instruction_count: usize,
}

impl Sentry {
    pub fn new(start: &Point, instruction_count: usize) -> Self {
        Self {
            seen: HashMap::new(),
            traffic: (0, 0),
            next_due: start.step + MIN_INTERVAL,
            instruction_count,
        }
    }

    pub fn inspect(
        &mut self,
        point: &Point,
        replay: &mut Replay,
    ) -> Result<Option<Cycle>, Interrupted> {
        let jitter = point
            .step
            .wrapping_mul(0x9E37_79B9_7F4A_7C15)
            .rotate_left(29)
            .wrapping_mul(0xBF58_476D_1CE4_E5B9)
            >> 49;
        self.next_due = point.step
            + MIN_INTERVAL.max(point.vm.size_in_bytes() as u64 * STEPS_PER_BYTE)
            + jitter;
        let traffic = (point.cursor.input, point.cursor.output);
        if traffic != self.traffic || self.seen.len() == MAX_REMEMBERED {
            self.traffic = traffic;
            self.seen.clear();
            return Ok(None);
        }
        match self.seen.insert(point.vm.fingerprint(), point.step) {
            Some(earlier) => match self.prove(point, point.step - earlier, replay) {
                // The run itself can go on without the proof.
                Err(Interrupted::NoMemory) => Ok(None),
                proof => proof,
            },
            None => Ok(None),
        }
    }

    /// The loop's length divides the distance between the two sightings, so only divisors are tried.
    fn prove(
        &self,
        point: &Point,
        distance: u64,
        replay: &mut Replay,
    ) -> Result<Option<Cycle>, Interrupted> {
        let small = (1..=distance.isqrt()).filter(|&divisor| distance.is_multiple_of(divisor));
        let mut counts = vec![0; self.instruction_count];
        let mut ahead = point.try_clone()?;
        for length in small
            .clone()
            .chain(small.rev().map(|divisor| distance / divisor))
        {
            let mut alerts = Alerts {
                counts: Some(&mut counts),
                ..Alerts::default()
            };
            replay.run(&mut ahead, point.step + length, &mut alerts, |_, _| {})?;
            let has_come_round = ahead.step == point.step + length && ahead.vm.same_as(&*point.vm);
            if has_come_round && (ahead.cursor.input, ahead.cursor.output) == self.traffic {
                return Ok(Some(Cycle {
                    length,
                    instructions: (0..counts.len())
                        .filter(|&index| counts[index] > 0)
                        .collect(),
                }));
            }
        }
        Ok(None)
    }
}
