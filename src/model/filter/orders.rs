//! What a comparison asks of its two sides.

use std::cmp::Ordering;

use crate::model::Band;

/// Above any whole number that a machine reports, and well clear of the ends of an `i64`.
const FURTHEST: f64 = (1_u64 << 62) as f64;

/// How two values may stand to each other for a comparison to hold.
#[derive(Clone, Copy, Debug)]
pub struct Orders {
    pub less: bool,
    pub equal: bool,
    pub greater: bool,
    /// One of them is no number.
    pub unordered: bool,
}

impl Orders {
    /// Those that it leaves out.
    pub fn negated(self) -> Self {
        Self {
            less: !self.less,
            equal: !self.equal,
            greater: !self.greater,
            unordered: !self.unordered,
        }
    }

    /// Whether they are those of `<`, `<=`, `>` or `>=`.
    pub(super) fn is_bound(self) -> bool {
        self.less != self.greater && !self.unordered
    }

    /// Whether two values stand in one of them.
    #[inline(always)]
    pub(super) fn accept(self, left: f64, right: f64) -> bool {
        match left.partial_cmp(&right) {
            Some(Ordering::Less) => self.less,
            Some(Ordering::Equal) => self.equal,
            Some(Ordering::Greater) => self.greater,
            None => self.unordered,
        }
    }

    /// The whole numbers that are accepted on the left of a constant.
    pub(super) fn band_around(self, constant: f64) -> Band {
        let constant = constant.clamp(-FURTHEST, FURTHEST);
        let highest_below = constant.ceil() as i64 - 1;
        let lowest_above = constant.floor() as i64 + 1;
        let is_whole = constant.fract() == 0.0;
        let takes_itself = is_whole && self.equal;
        match (self.less, self.greater) {
            (true, true) if is_whole && !self.equal => Band::from_to(lowest_above, highest_below),
            (true, true) => Band::ALL,
            (true, false) => Band::from_to(i64::MIN, highest_below + i64::from(takes_itself)),
            (false, true) => Band::from_to(lowest_above - i64::from(takes_itself), i64::MAX),
            (false, false) if takes_itself => Band::from_to(constant as i64, constant as i64),
            (false, false) => Band::OUT_OF_REACH,
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_band_has_just_the_whole_numbers_that_are_accepted() {
        for bits in 0..8 {
            let orders = Orders {
                less: bits & 1 != 0,
                equal: bits & 2 != 0,
                greater: bits & 4 != 0,
                unordered: false,
            };
            for constant in [-1e300, -2.5, -1.0, 0.0, 0.5, 3.0, 1e300] {
                for number in -5..=5 {
                    assert_eq!(
                        orders.band_around(constant).contains(number),
                        orders.accept(number as f64, constant),
                        "{number} {orders:?} {constant}"
                    );
                }
            }
        }
    }
}
