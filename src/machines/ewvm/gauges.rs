//! The machine as a probe reads it.

use super::datum::Datum;
use super::memory::Location;
use super::state::Ewvm;
use crate::model::{CellId, Gauge, Gauges, NO_NUMBER, WholeCell, whole};

impl Gauges for &Ewvm {
    /// Names are positions, so they mean the same everywhere.
    #[inline(always)]
    fn scope(self) -> Option<usize> {
        Some(0)
    }

    #[inline(always)]
    fn slot(self, slot: i64) -> Option<usize> {
        Some(self.cell_id(Location::Stack(self.local_index(slot))))
    }

    #[inline(always)]
    fn cell(self, cell: usize) -> Option<f64> {
        match self.stack.get(cell) {
            Some(&datum) => Some(number_in(datum)),
            None => self.datum_in(cell as CellId).map(number_in),
        }
    }

    fn element(self, reference: usize, index: i64) -> Option<usize> {
        match self.datum_in(reference as CellId)? {
            // The stack may yet grow to it.
            Datum::Stack(first) => usize::try_from(first.checked_add(index)?).ok(),
            address => Some(self.cell_at(address, index)? as usize),
        }
    }

    fn whole_element(self, reference: usize, index: i64) -> Option<WholeCell> {
        let Datum::Struct(first) = self.datum_in(reference as CellId)? else {
            let cell = Gauges::element(self, reference, index)?;
            let value = self.whole_in(cell)?;
            return Some(WholeCell { cell, value });
        };
        let index = first.index().checked_add_signed(index as isize)?;
        let found = self.structs.find(first.block(), index)?;
        Some(WholeCell {
            cell: found.id,
            value: whole(number_in(found.value.datum()))?,
        })
    }

    #[inline(always)]
    fn read(self, gauge: Gauge) -> Option<f64> {
        let count = match gauge {
            Gauge::Top => return self.stack[self.fp..].last().copied().map(number_in),
            Gauge::Depth => self.frames.len(),
            Gauge::FramePointer => self.fp,
            Gauge::StackPointer => self.stack.len(),
            Gauge::Counter | Gauge::Address => self.pc,
        };
        Some(count as i64 as f64)
    }
}

#[inline(always)]
fn number_in(datum: Datum) -> f64 {
    match datum {
        Datum::Number(number) => number.get(),
        _ => NO_NUMBER,
    }
}
