//! The changes after which a test that failed has to be tried again.

use std::ops::Range;

use crate::model::{Band, Gauge, Gauges};

/// Until one of these comes or the frame changes, the test still fails.
#[derive(Clone, Copy)]
pub struct Wait {
    /// A write to one of these cells.
    pub reads: Reads,
    pub attention: Attention,
    /// The values that matter of the gauge that has the attention.
    pub alarming: Band,
    /// With attention to two, those of the stack pointer.
    pub also_alarming: Band,
}

/// A set of cells, and perhaps more: it has one bit for all cells that lie a multiple of 64 apart.
#[derive(Clone, Copy, PartialEq)]
pub struct Reads(u64);

/// What has to be looked at after each step, since no report tells of its changes.
///
/// It fills a word, so that a [`Wait`] has no padding to copy.
#[derive(Clone, Copy, PartialEq)]
#[repr(u64)]
pub enum Attention {
    Nothing,
    Top,
    StackPointer,
    Counter,
    TopAndStackPointer,
    /// The whole test.
    Everything,
}

impl Attention {
    /// What it takes to see a volatile gauge come into a band.
    pub(super) fn to(gauge: Gauge) -> Self {
        match gauge {
            Gauge::Top => Self::Top,
            Gauge::StackPointer => Self::StackPointer,
            Gauge::Counter => Self::Counter,
            _ => Self::Everything,
        }
    }
}

impl Reads {
    /// No cell.
    pub const NONE: Self = Self(0);

    /// Adds a cell.
    #[inline(always)]
    pub fn add(&mut self, cell: usize) {
        self.0 |= 1 << (cell % 64);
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
        attention: Attention::Nothing,
        alarming: Band::OUT_OF_REACH,
        also_alarming: Band::OUT_OF_REACH,
    };

    /// Also waits for a gauge to come into a band.
    #[inline(always)]
    pub(super) fn attend_to(&mut self, attention: Attention, band: Band) {
        if self.attention == Attention::Nothing {
            self.attention = attention;
            self.alarming = band;
        } else {
            // By value, so that the wait can stay in registers.
            *self = self.widened(attention, band);
        }
    }

    #[cold]
    #[inline(never)]
    fn widened(mut self, attention: Attention, band: Band) -> Self {
        use Attention::*;
        match (self.attention, attention) {
            (own, added) if own == added => self.alarming = self.alarming.joined(band),
            (TopAndStackPointer, Top) => self.alarming = self.alarming.joined(band),
            (TopAndStackPointer, StackPointer) => {
                self.also_alarming = self.also_alarming.joined(band)
            }
            (Top, StackPointer) => {
                self.attention = TopAndStackPointer;
                self.also_alarming = band;
            }
            (StackPointer, Top) => {
                self.attention = TopAndStackPointer;
                self.also_alarming = std::mem::replace(&mut self.alarming, band);
            }
            _ => self.attention = Everything,
        }
        self
    }

    /// Whether what has its attention may have come about.
    #[inline(always)]
    pub fn may_be_over(&self, machine: impl Gauges) -> bool {
        // This follows every step. A `match` would be a jump through a table, which costs more.
        if self.attention == Attention::Nothing {
            return false;
        }
        if self.attention == Attention::Top {
            return machine.may_be_in(Gauge::Top, self.alarming);
        }
        if self.attention == Attention::StackPointer {
            return machine.may_be_in(Gauge::StackPointer, self.alarming);
        }
        if self.attention == Attention::TopAndStackPointer {
            return machine.may_be_in(Gauge::Top, self.alarming)
                || machine.may_be_in(Gauge::StackPointer, self.also_alarming);
        }
        self.attention == Attention::Everything || machine.may_be_in(Gauge::Counter, self.alarming)
    }
}
