//! Sets of writes that take a comparison or two to test.

use std::ops::Range;

use super::Band;

/// Writes of some whole numbers to some cells. Any other kind of value in those cells counts too.
#[derive(Clone, Copy)]
pub struct Writes {
    pub lowest: usize,
    /// How many cells follow the lowest.
    pub spread: usize,
    pub values: Band,
}

impl Writes {
    /// No cell has this number.
    pub const NONE: Self = Self::to(usize::MAX, Band::ALL);

    /// Those of these values to one cell.
    #[inline(always)]
    pub const fn to(cell: usize, values: Band) -> Self {
        Self {
            lowest: cell,
            spread: 0,
            values,
        }
    }

    /// Whether a cell is among its own.
    #[inline(always)]
    pub fn has_cell(self, cell: usize) -> bool {
        cell.wrapping_sub(self.lowest) <= self.spread
    }

    /// Whether any of these cells is.
    #[inline(always)]
    pub fn has_any(self, cells: &Range<usize>) -> bool {
        cells.end > self.lowest && cells.start <= self.lowest + self.spread
    }

    /// Whether it has the write of a whole number.
    #[inline(always)]
    pub fn has(self, cell: usize, value: i64) -> bool {
        self.has_cell(cell) && self.values.contains(value)
    }

    /// All of both, and perhaps more.
    #[inline(always)]
    pub fn joined(self, other: Self) -> Self {
        if self.lowest == Self::NONE.lowest {
            return other;
        }
        if other.lowest == Self::NONE.lowest {
            return self;
        }
        let lowest = self.lowest.min(other.lowest);
        let highest = (self.lowest + self.spread).max(other.lowest + other.spread);
        let is_alike = self.values == other.values;
        Self {
            lowest,
            spread: highest - lowest,
            values: if is_alike { self.values } else { Band::ALL },
        }
    }
}
