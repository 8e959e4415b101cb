//! What a probe can read of a machine between two steps, far more quickly than through a `View`.

use super::{Band, whole};

/// A number that a machine has besides its cells.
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

/// What is read for a value that is no number, such as a string's address.
pub const NO_NUMBER: f64 = f64::NAN;

/// A cell, and the [`whole`] number in it.
#[derive(Clone, Copy)]
pub struct WholeCell {
    pub cell: usize,
    pub value: i64,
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
    fn cell(self, cell: usize) -> Option<f64>;

    /// The cell at an index of what another cell refers to.
    fn element(self, _reference: usize, _index: i64) -> Option<usize> {
        None
    }

    /// `Top`, `Depth`, or a gauge that one of the machine's registers names.
    fn read(self, gauge: Gauge) -> Option<f64>;

    /// False only if a gauge has no value, or one that a band [can't contain](Band::may_contain).
    #[inline(always)]
    fn may_be_in(self, gauge: Gauge, band: Band) -> bool {
        self.read(gauge)
            .is_some_and(|value| band.may_contain(value))
    }

    /// A gauge's value if it is [`whole`].
    #[inline(always)]
    fn read_whole(self, gauge: Gauge) -> Option<i64> {
        whole(self.read(gauge)?)
    }

    /// What a cell holds if it is [`whole`]. `None` is never wrong, and only costs a closer look.
    #[inline(always)]
    fn whole_in(self, cell: usize) -> Option<i64> {
        whole(self.cell(cell)?)
    }

    /// The same of an [element](Gauges::element).
    fn whole_element(self, _reference: usize, _index: i64) -> Option<WholeCell> {
        None
    }
}
