//! Ranges of whole numbers that take one comparison to test.

use std::ops::RangeInclusive;

/// A range that may wrap round, so that "all but 5" is one too. It is never empty.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Band {
    first: i64,
    /// How many numbers follow the first.
    spread: u64,
}

impl Band {
    /// Every number.
    pub const ALL: Self = Self::from_to(i64::MIN, i64::MAX);

    /// The numbers from `first` up to and including `last`.
    #[inline(always)]
    pub const fn from_to(first: i64, last: i64) -> Self {
        Self {
            first,
            spread: last.wrapping_sub(first) as u64,
        }
    }

    /// The numbers that are not in a range.
    pub fn outside(range: RangeInclusive<i64>) -> Self {
        Self::from_to(range.end().wrapping_add(1), range.start().wrapping_sub(1))
    }

    /// How many numbers it has, less one.
    pub fn spread(self) -> u64 {
        self.spread
    }

    /// False only for a whole number that is not in it.
    #[inline(always)]
    pub fn may_contain(self, number: f64) -> bool {
        let whole = number as i64;
        self.contains(whole) || whole as f64 != number
    }

    /// Whether a number is in it.
    #[inline(always)]
    pub fn contains(self, number: i64) -> bool {
        number.wrapping_sub(self.first) as u64 <= self.spread
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_band_can_be_all_but_a_range() {
        let band = Band::outside(3..=7);
        assert!([i64::MIN, 2, 8, i64::MAX].map(|number| band.contains(number)) == [true; 4]);
        assert!(!band.contains(3) && !band.contains(7));
    }
}
