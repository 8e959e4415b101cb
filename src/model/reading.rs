//! What a cell holds, in the form in which a probe reads it: small, and with no text.

use super::Band;

/// Numbers of this many bits can be added as reals, in any order and by the thousand, with no rounding.
const WHOLE_BITS: u32 = 40;

/// Below this, no whole number lies between a 32-bit float and its decimal form.
const EXACT_FLOATS: f64 = (1 << f32::MANTISSA_DIGITS) as f64;

/// The contents of a cell.
#[derive(Clone, Copy, Debug)]
pub enum Reading {
    Whole(i64),
    /// A fraction, or a huge number.
    Real(f64),
    /// A 32-bit float, whole or not. It counts as its [`decimal_value`].
    Float(f32),
    /// No number, such as a string's address. Only its machine knows what the fields mean.
    Other {
        kind: u8,
        bits: u64,
    },
}

/// A number as an integer, if it is a whole one and not huge.
#[inline(always)]
pub fn whole(number: f64) -> Option<i64> {
    let spare_bits = i64::BITS - WHOLE_BITS;
    let whole = (number as i64) << spare_bits >> spare_bits;
    (whole as f64 == number).then_some(whole)
}

/// A float by way of its shortest decimal form, so that 0.1 stays 0.1. This is slow.
pub fn decimal_value(float: f32) -> f64 {
    float.to_string().parse().expect("a printed float parses")
}

impl Reading {
    /// A number of either kind.
    #[inline(always)]
    pub fn of_number(number: f64) -> Self {
        whole(number).map_or(Self::Real(number), Self::Whole)
    }

    /// The number that it is, if it is one, given how to widen a float.
    #[inline(always)]
    pub fn number(self, widen: &mut impl FnMut(f32) -> f64) -> Option<f64> {
        match self {
            Self::Whole(number) => Some(number as f64),
            Self::Real(number) => Some(number),
            Self::Float(float) => Some(widen(float)),
            Self::Other { .. } => None,
        }
    }

    /// Whether it may pass a comparison, given the whole numbers that do.
    #[inline(always)]
    pub fn may_be_in(self, band: Band) -> bool {
        match self {
            Self::Whole(number) => band.contains(number),
            Self::Real(number) => has_neighbour_in(band, number),
            Self::Float(float) => has_neighbour_in(band, float.into()),
            // Only `!=` and `not` let it pass, and they leave a band open at an end.
            Self::Other { .. } => band.is_wider_than(1 << WHOLE_BITS),
        }
    }
}

/// A fraction passes a comparison only if a whole number on one side of it does.
#[inline(always)]
fn has_neighbour_in(band: Band, number: f64) -> bool {
    if number.abs() < EXACT_FLOATS {
        let inner = number as i64;
        let outer = if number < 0.0 { inner - 1 } else { inner + 1 };
        return band.contains(inner) || band.contains(outer);
    }
    true
}

/// Sameness, as for a [`Value`](super::Value): 0.0 and −0.0 differ, and a NaN is itself.
impl PartialEq for Reading {
    #[inline(always)]
    fn eq(&self, other: &Self) -> bool {
        match (*self, *other) {
            (Self::Whole(own), Self::Whole(other)) => own == other,
            (Self::Real(own), Self::Real(other)) => own.to_bits() == other.to_bits(),
            (Self::Float(own), Self::Float(other)) => own.to_bits() == other.to_bits(),
            (
                Self::Other { kind, bits },
                Self::Other {
                    kind: other_kind,
                    bits: other_bits,
                },
            ) => kind == other_kind && bits == other_bits,
            _ => false,
        }
    }
}

impl From<i32> for Reading {
    #[inline(always)]
    fn from(word: i32) -> Self {
        Self::Whole(word.into())
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_fraction_may_be_in_a_band_that_has_a_neighbour_of_it() {
        let band = Band::from_to(-3, -2);
        let may_be_in = |number| Reading::of_number(number).may_be_in(band);
        assert!(may_be_in(-3.5) && may_be_in(-2.0) && may_be_in(-1.5));
        assert!(!may_be_in(-4.5) && !may_be_in(-1.0) && !may_be_in(-0.5));
        assert!(may_be_in(1e300) && may_be_in(f64::NAN));
    }
}
