//! What a cell holds, and JavaScript's ways with numbers.

use std::fmt;

use crate::machines::common::numbers::split_sign;
use crate::model::Value;

const EXACT_INTEGERS: f64 = (1_u64 << 53) as f64;

/// Every payload is one 64-bit integer, which lets a datum travel in two registers.
#[derive(Clone, Copy, Debug, PartialEq, Hash)]
pub enum Datum {
    /// Never written. It can be moved about, but not used.
    Unset,
    Number(Real),
    Stack(i64),
    Struct(Element),
    Text(usize),
    Code(usize),
}

#[derive(Clone, Copy, Debug, PartialEq, Hash)]
pub struct Real(u64);

/// A block of the struct heap, and a cell in it.
#[derive(Clone, Copy, Debug, PartialEq, Hash)]
pub struct Element(u64);

impl Real {
    pub fn get(self) -> f64 {
        f64::from_bits(self.0)
    }
}

impl Element {
    pub fn new(block: usize, index: usize) -> Self {
        Self((block as u64) << 32 | index as u64)
    }

    pub fn block(self) -> usize {
        (self.0 >> 32) as usize
    }

    pub fn index(self) -> usize {
        self.0 as u32 as usize
    }
}

impl From<f64> for Datum {
    fn from(number: f64) -> Self {
        Self::Number(Real(number.to_bits()))
    }
}

impl fmt::Display for Datum {
    fn fmt(&self, formatter: &mut fmt::Formatter) -> fmt::Result {
        match *self {
            Self::Unset => formatter.write_str("unset"),
            Self::Number(number) => formatter.write_str(ryu_js::Buffer::new().format(number.get())),
            Self::Stack(index) => write!(formatter, "stack#{index}"),
            Self::Struct(element) => {
                write!(formatter, "struct#{}#{}", element.block(), element.index())
            }
            Self::Text(index) => write!(formatter, "string#{index}"),
            Self::Code(index) => write!(formatter, "code#{index}"),
        }
    }
}

impl From<Datum> for Value {
    fn from(datum: Datum) -> Self {
        let Datum::Number(number) = datum else {
            return Self::Other(datum.to_string());
        };
        match number.get() {
            exact if is_integer(exact) && exact.abs() <= EXACT_INTEGERS => {
                Self::Integer(exact as i64)
            }
            number => Self::Real(number, datum.to_string()),
        }
    }
}

#[inline(always)]
pub fn is_integer(number: f64) -> bool {
    (number as i64) as f64 == number || (number.abs() >= EXACT_INTEGERS && number.is_finite())
}

/// JavaScript's `parseInt`.
pub fn leading_integer(text: &str) -> Option<f64> {
    let (sign, rest) = split_sign(text.trim_start());
    let magnitude = match rest.strip_prefix("0x").or(rest.strip_prefix("0X")) {
        Some(hex) => hex
            .chars()
            .map_while(|digit| digit.to_digit(16))
            .map(f64::from)
            .reduce(|high, low| high * 16.0 + low),
        None => rest[..rest.bytes().take_while(u8::is_ascii_digit).count()]
            .parse()
            .ok(),
    };
    Some(sign as f64 * magnitude?)
}

/// JavaScript's `parseFloat`.
pub fn leading_real(text: &str) -> Option<f64> {
    let text = text.trim_start();
    if let (sign, rest) = split_sign(text)
        && rest.starts_with("Infinity")
    {
        return Some(sign as f64 * f64::INFINITY);
    }
    let numeric = text
        .bytes()
        .take_while(|byte| byte.is_ascii_digit() || b"+-.eE".contains(byte))
        .count();
    (1..=numeric)
        .rev()
        .find_map(|length| text[..length].parse().ok())
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn numbers_print_as_in_javascript() {
        let printed = [3.0, -0.0, 1e-7, 1.5e21, 123456789012345678901.0, f64::NAN]
            .map(|number| Datum::from(number).to_string());
        assert_eq!(
            printed,
            ["3", "0", "1e-7", "1.5e+21", "123456789012345680000", "NaN"]
        );
    }

    #[test]
    fn text_is_read_as_far_as_it_is_a_number() {
        assert_eq!(
            [" 12abc", "3.99", "-0x1F", "0x", "abc"].map(leading_integer),
            [Some(12.0), Some(3.0), Some(-31.0), None, None]
        );
        assert_eq!(
            [".5", "5.", "1.5e3x", "3,14", "1e", "inf"].map(leading_real),
            [
                Some(0.5),
                Some(5.0),
                Some(1500.0),
                Some(3.0),
                Some(1.0),
                None
            ]
        );
    }
}
