//! What a probe can read of a machine between two steps, far more quickly than through a `View`.

use super::{Band, HeapAddress, Reading};

/// A value that a machine has besides its cells.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Gauge {
    /// The running frame's topmost working value.
    Top,
    /// The number of frames.
    Depth,
    FramePointer,
    StackPointer,
    /// A program counter that the machine holds.
    Counter,
    /// A program counter that is just the address which the listing has for the next instruction.
    Address,
}

impl Gauge {
    /// Whether any step can change it, and not only one that is reported as a change of frame.
    pub fn is_volatile(self) -> bool {
        !matches!(self, Self::Depth | Self::FramePointer)
    }
}

/// A cell, and what it holds if it exists now.
#[derive(Clone, Copy)]
pub struct Located {
    pub cell: usize,
    pub contents: Option<Reading>,
}

/// A look at a machine. `None` stands for a value that doesn't exist now.
///
/// It may give a value where the debugger would see none, which only costs a needless pause.
pub trait Gauges: Copy {
    /// A small number that is the same wherever names stand for the same slots, if it can be told.
    fn scope(self) -> Option<usize>;

    /// The cell at a [`View::slot_named`](super::View::slot_named) of the running frame.
    fn slot(self, slot: i64) -> Option<usize>;

    /// What a cell holds.
    fn cell(self, cell: usize) -> Option<Reading>;

    /// `Top`, `Depth`, or a gauge that one of the machine's registers names.
    fn read(self, gauge: Gauge) -> Option<Reading>;

    /// The cell at an index of what a value refers to.
    fn element(self, _reference: Reading, _index: i64) -> Option<Located> {
        None
    }

    /// A cell of the heap. While there is no such cell, its number means nothing.
    fn heap_cell(self, _address: HeapAddress) -> Option<Located> {
        None
    }

    /// Where names have indices, as `gp[0]` does: the cell whose index is so much more than this one's.
    fn beside(self, _cell: usize, _distance: i64) -> Option<usize> {
        None
    }

    /// False only if a gauge has no value, or one that [can't be in](Reading::may_be_in) a band.
    #[inline(always)]
    fn may_be_in(self, gauge: Gauge, band: Band) -> bool {
        self.read(gauge).is_some_and(|value| value.may_be_in(band))
    }
}
