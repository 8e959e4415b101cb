//! The machine as a probe reads it.

use super::datum::Datum;
use super::memory::Location;
use super::state::Ewvm;
use crate::model::{CellId, Gauge, Gauges, HeapAddress, Located, Reading};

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
    fn cell(self, cell: usize) -> Option<Reading> {
        match self.stack.get(cell) {
            Some(&datum) => Some(datum.into()),
            None => self.datum_in(cell as CellId).map(Reading::from),
        }
    }

    #[inline(always)]
    fn read(self, gauge: Gauge) -> Option<Reading> {
        let count = match gauge {
            Gauge::Top => return self.stack[self.fp..].last().copied().map(Reading::from),
            Gauge::Depth => self.frames.len(),
            Gauge::FramePointer => self.fp,
            Gauge::StackPointer => self.stack.len(),
            Gauge::Address => self.pc,
            Gauge::Counter => return None,
        };
        Some(Reading::Whole(count as i64))
    }

    #[inline(always)]
    fn element(self, reference: Reading, index: i64) -> Option<Located> {
        match Datum::from(reference) {
            Datum::Stack(first) => {
                // The stack may yet grow to it.
                let cell = usize::try_from(first.checked_add(index)?).ok()?;
                let contents = self.stack.get(cell).copied().map(Reading::from);
                Some(Located { cell, contents })
            }
            Datum::Struct(first) => self.heap_cell(HeapAddress {
                block: first.block(),
                index: first.index().checked_add_signed(index as isize)?,
            }),
            _ => None,
        }
    }

    #[inline(always)]
    fn heap_cell(self, address: HeapAddress) -> Option<Located> {
        Some(
            self.structs
                .locate_cell(address, |stored| stored.datum().into()),
        )
    }

    #[inline(always)]
    fn beside(self, cell: usize, distance: i64) -> Option<usize> {
        Some(self.cell_id(Location::Stack(cell as i64 + distance)))
    }
}
