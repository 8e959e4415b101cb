//! What a cell or a register holds, on any machine.

use std::fmt;

/// A value, as far as it can be shown and compared without knowing the machine.
#[derive(Clone, Debug)]
pub enum Value {
    Integer(i64),
    /// A number that reads best in hex.
    Address(i64),
    /// With its text as the course's tool prints it.
    Real(f64, String),
    /// Anything that is no number, such as `struct#0#2`.
    Other(String),
}

impl Value {
    /// A whole number of any of Rust's types.
    pub fn integer(number: impl TryInto<i64>) -> Self {
        let number = number.try_into().ok();
        Self::Integer(number.expect("words, counts and indices fit in 63 bits"))
    }

    /// The number that it is, if it is one.
    pub fn as_number(&self) -> Option<f64> {
        match *self {
            Self::Integer(number) | Self::Address(number) => Some(number as f64),
            Self::Real(number, _) => Some(number),
            Self::Other(_) => None,
        }
    }

    /// The whole number that it is, if it is one.
    pub fn as_integer(&self) -> Option<i64> {
        match *self {
            Self::Integer(number) | Self::Address(number) => Some(number),
            Self::Real(..) | Self::Other(_) => None,
        }
    }

    /// The value as the right-hand side of a formula, where a bare minus would read badly.
    pub fn as_operand(&self) -> String {
        let text = self.to_string();
        if text.starts_with('-') {
            format!("({text})")
        } else {
            text
        }
    }
}

/// Sameness, not arithmetic equality: a NaN that stays a NaN has not changed.
impl PartialEq for Value {
    fn eq(&self, other: &Self) -> bool {
        match (self, other) {
            (Self::Integer(a) | Self::Address(a), Self::Integer(b) | Self::Address(b)) => a == b,
            (Self::Real(a, _), Self::Real(b, _)) => a.to_bits() == b.to_bits(),
            (Self::Other(a), Self::Other(b)) => a == b,
            _ => false,
        }
    }
}

impl fmt::Display for Value {
    fn fmt(&self, formatter: &mut fmt::Formatter) -> fmt::Result {
        match self {
            Self::Integer(number) => number.fmt(formatter),
            Self::Address(number @ 0x1_0000..) => formatter.pad(&format!("0x{number:08X}")),
            Self::Address(number) => formatter.pad(&format!("0x{number:X}")),
            Self::Real(_, text) | Self::Other(text) => formatter.pad(text),
        }
    }
}
