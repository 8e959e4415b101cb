//! The machine as a probe reads it.

use super::frames::as_address;
use super::inspect::register_in;
use super::state::Mic1;
use crate::model::{CellId, Gauge, Gauges, Reading, View};

impl Gauges for &Mic1 {
    /// The outermost frame, which is laid out in its own way, and then each method.
    #[inline(always)]
    fn scope(self) -> Option<usize> {
        // Until the first instruction begins, microcode may still move main's frame.
        if self.trail.instruction.is_none() && self.program().is_some() {
            return None;
        }
        match self.frames.calls.as_slice() {
            [_, .., running] => Some(1 + running.method as usize),
            _ => Some(0),
        }
    }

    #[inline(always)]
    fn slot(self, slot: i64) -> Option<usize> {
        Some(as_address(self.frames.calls.last()?.lv) + slot as usize)
    }

    #[inline(always)]
    fn cell(self, cell: usize) -> Option<Reading> {
        let word = match register_in(cell as CellId) {
            Some(register) => self.get(register),
            None => self.memory.read(cell),
        };
        Some(word.into())
    }

    /// The other registers are cells.
    #[inline(always)]
    fn read(self, gauge: Gauge) -> Option<Reading> {
        match gauge {
            Gauge::Top => Some(self.memory.read(as_address(self.believed_sp())).into()),
            Gauge::Depth => Some(Reading::Whole(self.depth() as i64)),
            Gauge::Counter => Some(Reading::Whole(self.mpc.into())),
            _ => None,
        }
    }

    #[inline(always)]
    fn beside(self, cell: usize, distance: i64) -> Option<usize> {
        let address = cell.checked_add_signed(distance as isize)?;
        (address < self.memory_words()).then_some(address)
    }
}
