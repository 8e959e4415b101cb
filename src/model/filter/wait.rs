//! The changes after which a test that failed has to be tried again.

use std::ops::Range;

use crate::model::{Band, Gauge, Gauges};

/// Until one of these comes or the frame changes, the test still fails.
#[derive(Clone, Copy)]
pub struct Wait {
    /// A write to one of these cells.
    pub reads: Reads,
    /// Arriving at a breakpoint. Each address that passes a comparison has one.
    pub breakpoint: bool,
    /// The next step, whatever it does.
    pub any_step: bool,
    /// The top value's coming into this band. No report tells of that, so it is looked for after each step.
    pub top: Band,
    /// Whether the same goes for the two below.
    pub registers: bool,
    stack_pointer: Band,
    counter: Band,
}

/// A set of cells, and perhaps more: it has one bit for all cells that lie a multiple of 64 apart.
#[derive(Clone, Copy, PartialEq)]
pub struct Reads(u64);

impl Reads {
    /// No cell.
    pub const NONE: Self = Self(0);

    /// Adds a cell.
    #[inline(always)]
    pub fn add(&mut self, cell: usize) {
        self.0 |= 1 << (cell % 64);
    }

    /// Adds the cells of another set.
    #[inline(always)]
    pub fn add_all(&mut self, others: Self) {
        self.0 |= others.0;
    }

    /// False only for a cell that was not added.
    #[inline(always)]
    pub fn may_have(self, cell: usize) -> bool {
        self.0 & (1 << (cell % 64)) != 0
    }

    /// The same of some cells. For a constant range it is one comparison.
    #[inline(always)]
    pub fn may_have_any(self, cells: Range<usize>) -> bool {
        let mut others = Self::NONE;
        cells.for_each(|cell| others.add(cell));
        self.0 & others.0 != 0
    }
}

impl Wait {
    /// For nothing but a change of frame.
    pub const NOTHING: Self = Self {
        reads: Reads::NONE,
        breakpoint: false,
        any_step: false,
        top: Band::OUT_OF_REACH,
        registers: false,
        stack_pointer: Band::OUT_OF_REACH,
        counter: Band::OUT_OF_REACH,
    };

    /// Also waits for a volatile gauge to come into a band.
    #[inline(always)]
    pub(super) fn attend_to(&mut self, gauge: Gauge, band: Band) {
        let awaited = match gauge {
            Gauge::Top => &mut self.top,
            Gauge::StackPointer => &mut self.stack_pointer,
            Gauge::Counter => &mut self.counter,
            _ => {
                self.breakpoint = true;
                return;
            }
        };
        if *awaited == Band::OUT_OF_REACH {
            *awaited = band;
        } else {
            *awaited = awaited.joined(band);
        }
        self.registers |= gauge != Gauge::Top;
    }

    /// Whether a register may have come into its band.
    #[inline(always)]
    pub fn has_alarming_register(&self, machine: impl Gauges) -> bool {
        machine.may_be_in(Gauge::StackPointer, self.stack_pointer)
            || machine.may_be_in(Gauge::Counter, self.counter)
    }
}
