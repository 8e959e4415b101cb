//! Ranges of whole numbers that take one comparison to test.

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

    /// Has nothing that is [whole](super::whole), nor any sum of such numbers.
    pub const OUT_OF_REACH: Self = Self::from_to(i64::MIN, i64::MIN);

    /// The numbers from `first` up to and including `last`, by way of the ends if `last` is the lower.
    #[inline(always)]
    pub const fn from_to(first: i64, last: i64) -> Self {
        Self {
            first,
            spread: last.wrapping_sub(first) as u64,
        }
    }

    /// Its numbers, each with an amount added.
    #[inline(always)]
    pub fn shifted(self, amount: i64) -> Self {
        Self {
            first: self.first.wrapping_add(amount),
            ..self
        }
    }

    /// Its numbers, each multiplied by 1 or by −1.
    #[inline(always)]
    pub fn times(self, sign: i64) -> Self {
        if sign > 0 {
            return self;
        }
        let last = self.first.wrapping_add_unsigned(self.spread);
        Self {
            first: last.wrapping_neg(),
            ..self
        }
    }

    /// The narrowest band that has all of both.
    pub fn joined(self, other: Self) -> Self {
        let candidates = [self.stretched_over(other), other.stretched_over(self)];
        let possible = candidates.into_iter().flatten();
        possible.min_by_key(|band| band.spread).unwrap_or(Self::ALL)
    }

    /// `None` if the other runs over this one's first number.
    fn stretched_over(self, other: Self) -> Option<Self> {
        let distance = other.first.wrapping_sub(self.first) as u64;
        Some(Self {
            first: self.first,
            spread: self.spread.max(distance.checked_add(other.spread)?),
        })
    }

    /// The numbers that are in both. `None` unless they make one band.
    pub fn shared_with(self, other: Self) -> Option<Self> {
        match (self.contains(other.first), other.contains(self.first)) {
            (true, false) => Some(other.cut_at_the_end_of(self)),
            (false, true) => Some(self.cut_at_the_end_of(other)),
            _ => None,
        }
    }

    /// The other must have this one's first number.
    fn cut_at_the_end_of(self, other: Self) -> Self {
        let distance = self.first.wrapping_sub(other.first) as u64;
        Self {
            spread: self.spread.min(other.spread - distance),
            ..self
        }
    }

    /// Whether more than this many numbers follow its first.
    #[inline(always)]
    pub fn is_wider_than(self, spread: u64) -> bool {
        self.spread > spread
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

    fn members(band: Band) -> Vec<i64> {
        (-4..=4).filter(|&number| band.contains(number)).collect()
    }

    #[test]
    fn a_band_can_be_all_but_a_range() {
        let band = Band::from_to(3, -4);
        assert_eq!(members(band), [-4, 3, 4]);
        assert!(band.contains(i64::MIN) && band.contains(i64::MAX));
    }

    #[test]
    fn a_band_is_moved_and_mirrored() {
        let up_to_one = Band::from_to(i64::MIN, 1);
        assert_eq!(members(up_to_one.shifted(-4)), [-4, -3]);
        assert_eq!(members(up_to_one.shifted(-4).times(-1)), [3, 4]);
    }

    #[test]
    fn two_bounds_share_a_range_or_nothing() {
        let from = |first| Band::from_to(first, i64::MAX);
        let up_to_two = Band::from_to(i64::MIN, 2);
        assert_eq!(members(from(1).shared_with(up_to_two).unwrap()), [1, 2]);
        assert_eq!(members(up_to_two.shared_with(from(2)).unwrap()), [2]);
        assert_eq!(members(from(1).shared_with(from(3)).unwrap()), [3, 4]);
        assert_eq!(from(3).shared_with(up_to_two), None);
    }

    #[test]
    fn two_bands_are_joined_across_the_narrower_gap() {
        let low = Band::from_to(i64::MIN, -4);
        let high = Band::from_to(4, i64::MAX);
        assert_eq!(members(low.joined(high)), [-4, 4]);
        let near = Band::from_to(2, 2).joined(Band::from_to(0, 0));
        assert_eq!(members(near), [0, 1, 2]);
        let overlapping = Band::from_to(-1, -3).joined(Band::from_to(2, 0));
        assert_eq!(members(overlapping).len(), 9);
    }
}
