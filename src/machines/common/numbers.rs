//! Reading and printing numbers as the courses' C and C++ tools do.

use crate::model::{Reading, Value, decimal_value};

/// A signed integer in decimal, `0x` hex or, after a leading zero, octal.
pub fn parse_c_integer(text: &str) -> Option<i64> {
    let (sign, digits) = split_sign(text);
    let magnitude = match digits.as_bytes() {
        [b'0', b'x' | b'X', ..] => parse_digits(&digits[2..], 16),
        [b'0', _, ..] => parse_digits(&digits[1..], 8),
        _ => parse_digits(digits, 10),
    };
    Some(sign * magnitude?)
}

/// 1 or -1, and the rest.
pub fn split_sign(text: &str) -> (i64, &str) {
    match text.strip_prefix('-') {
        Some(rest) => (-1, rest),
        None => (1, text.strip_prefix('+').unwrap_or(text)),
    }
}

/// Digits with no sign. One too large saturates, so that it is reported as out of range.
pub fn parse_digits(digits: &str, radix: u32) -> Option<i64> {
    if digits.is_empty() || !digits.chars().all(|digit| digit.is_digit(radix)) {
        return None;
    }
    Some(i64::from_str_radix(digits, radix).unwrap_or(i64::MAX))
}

/// A decimal number with optional point and exponent, rounded to `f32`. Not `inf` or `nan`.
pub fn parse_f32(text: &str) -> Option<f32> {
    let is_numeric = |byte: u8| byte.is_ascii_digit() || b"+-.eE".contains(&byte);
    if !text.bytes().all(is_numeric) {
        return None;
    }
    text.parse().ok()
}

/// Truncates as x86 does: whatever doesn't fit becomes the lowest int, where `as` would saturate.
pub fn float_to_int(value: f32) -> i32 {
    if (i32::MIN as f32..-(i32::MIN as f32)).contains(&value) {
        value as i32
    } else {
        i32::MIN
    }
}

/// C's `%g`: six significant digits, without trailing zeros.
pub fn format_g(value: f32) -> String {
    let sign = if value.is_sign_negative() { "-" } else { "" };
    if value.is_nan() {
        return format!("{sign}nan");
    }
    if value.is_infinite() {
        return format!("{sign}inf");
    }
    let magnitude = value.abs();
    // The form depends on the exponent after rounding, so the number is rounded first.
    let scientific = format!("{magnitude:.5e}");
    let (digits, exponent) = scientific.split_once('e').expect("`e` writes an exponent");
    let exponent: i32 = exponent.parse().expect("an exponent is an integer");
    if (-4..6).contains(&exponent) {
        let decimals = (5 - exponent) as usize;
        let fixed = format!("{magnitude:.decimals$}");
        format!("{sign}{}", without_trailing_zeros(&fixed))
    } else {
        format!("{sign}{}e{exponent:+03}", without_trailing_zeros(digits))
    }
}

fn without_trailing_zeros(number: &str) -> &str {
    if number.contains('.') {
        number.trim_end_matches('0').trim_end_matches('.')
    } else {
        number
    }
}

/// A float as the debugger shows it and computes with it.
pub fn float_value(value: f32) -> Value {
    Value::Real(decimal_value(value), format_g(value))
}

/// What a probe has read, on a machine that has integers and 32-bit floats.
pub fn int_or_float_value(reading: Reading) -> Value {
    match reading {
        Reading::Whole(number) => Value::Integer(number),
        Reading::Float(float) => float_value(float),
        Reading::Real(_) | Reading::Other { .. } => unreachable!("no cell holds {reading:?}"),
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn floats_print_as_in_c() {
        let cases = [
            (4.0, "4"),
            (123456.7, "123457"),
            (99.99999, "100"),
            (999999.5, "1e+06"),
            (1234567.0, "1.23457e+06"),
            (100000.5, "100000"),
            (0.0001, "0.0001"),
            (0.00001234, "1.234e-05"),
            (-0.0, "-0"),
            (f32::NEG_INFINITY, "-inf"),
        ];
        for (value, text) in cases {
            assert_eq!(format_g(value), text);
        }
    }

    #[test]
    fn c_integers_have_three_bases_and_no_tail() {
        let parsed = ["010", "-0x10", "+7", "0", "08", "12abc", "0x", "--1"].map(parse_c_integer);
        assert_eq!(
            parsed,
            [Some(8), Some(-16), Some(7), Some(0), None, None, None, None]
        );
    }

    #[test]
    fn floats_out_of_range_become_the_lowest_int() {
        assert_eq!(
            [3e9, -3e9, f32::NAN, -2.9].map(float_to_int),
            [i32::MIN, i32::MIN, i32::MIN, -2]
        );
    }
}
