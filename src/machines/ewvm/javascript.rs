//! JavaScript's ways with numbers, which the web VM inherits.

use crate::machines::common::numbers::split_sign;

/// Up to here a float holds every integer.
pub const EXACT_INTEGERS: f64 = (1_u64 << 53) as f64;

/// `Number.isInteger`.
#[inline(always)]
pub fn is_integer(number: f64) -> bool {
    // The round trip is much faster than `trunc`, which is a library call on plain x86-64.
    (number as i64) as f64 == number || (number.abs() >= EXACT_INTEGERS && number.is_finite())
}

/// Whether a number counts as true.
#[inline(always)]
pub fn is_true(number: f64) -> bool {
    number != 0.0 && !number.is_nan()
}

/// `number | 0`.
#[inline(always)]
pub fn wrap_to_32_bits(number: f64) -> f64 {
    let low_bits = (number.trunc() % 4_294_967_296.0) as i64;
    f64::from(low_bits as i32)
}

/// `parseInt`, with `None` for NaN.
pub fn leading_integer(text: &str) -> Option<f64> {
    let (sign, rest) = split_sign(text.trim_start());
    let magnitude = match rest.strip_prefix("0x").or(rest.strip_prefix("0X")) {
        Some(hex) => leading_hex(hex)?,
        None => {
            let digits = rest.bytes().take_while(u8::is_ascii_digit).count();
            rest[..digits].parse().ok()?
        }
    };
    Some(sign as f64 * magnitude)
}

fn leading_hex(text: &str) -> Option<f64> {
    let digits = text.chars().map_while(|digit| digit.to_digit(16));
    digits.map(f64::from).reduce(|high, low| high * 16.0 + low)
}

/// `parseFloat`, with `None` for NaN.
pub fn leading_real(text: &str) -> Option<f64> {
    let text = text.trim_start();
    let (sign, rest) = split_sign(text);
    if rest.starts_with("Infinity") {
        return Some(sign as f64 * f64::INFINITY);
    }
    let is_numeric = |byte: &u8| byte.is_ascii_digit() || b"+-.eE".contains(byte);
    let longest = text.bytes().take_while(is_numeric).count();
    (1..=longest)
        .rev()
        .find_map(|length| text[..length].parse().ok())
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn text_is_read_as_far_as_it_is_an_integer() {
        assert_eq!(leading_integer(" 12abc"), Some(12.0));
        assert_eq!(leading_integer("3.99"), Some(3.0));
        assert_eq!(leading_integer("-0x1F"), Some(-31.0));
        assert_eq!(leading_integer("0x"), None);
        assert_eq!(leading_integer("abc"), None);
    }

    #[test]
    fn text_is_read_as_far_as_it_is_a_real() {
        assert_eq!(leading_real(".5"), Some(0.5));
        assert_eq!(leading_real("5."), Some(5.0));
        assert_eq!(leading_real("1.5e3x"), Some(1500.0));
        assert_eq!(leading_real("3,14"), Some(3.0));
        assert_eq!(leading_real("1e"), Some(1.0));
        assert_eq!(leading_real("inf"), None);
    }
}
