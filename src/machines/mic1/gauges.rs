//! The machine as a probe reads it.

use super::frames::as_address;
use super::inspect::register_in;
use super::state::Mic1;
use crate::model::{Band, CellId, Gauge, Gauges, View};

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
    fn cell(self, cell: usize) -> Option<f64> {
        self.whole_in(cell).map(|word| word as f64)
    }

    #[inline(always)]
    fn whole_in(self, cell: usize) -> Option<i64> {
        let word = match register_in(cell as CellId) {
            Some(register) => self.get(register),
            None => self.memory.read(cell),
        };
        Some(word.into())
    }

    #[inline(always)]
    fn read(self, gauge: Gauge) -> Option<f64> {
        self.read_whole(gauge).map(|number| number as f64)
    }

    #[inline(always)]
    fn may_be_in(self, gauge: Gauge, band: Band) -> bool {
        self.read_whole(gauge)
            .is_some_and(|number| band.contains(number))
    }

    /// The other registers are cells.
    #[inline(always)]
    fn read_whole(self, gauge: Gauge) -> Option<i64> {
        match gauge {
            Gauge::Top => Some(self.memory.read(as_address(self.believed_sp())).into()),
            Gauge::Depth => Some(self.depth() as i64),
            Gauge::Counter => Some(self.mpc.into()),
            _ => None,
        }
    }
}
