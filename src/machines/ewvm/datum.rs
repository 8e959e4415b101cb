//! What a cell holds.

use std::fmt;

use super::javascript::{EXACT_INTEGERS, is_integer};
use crate::model::{Reading, Value};

/// The contents of a cell. Every payload is one 64-bit integer, which lets it travel in two registers.
#[derive(Clone, Copy, Debug, PartialEq, Hash)]
pub enum Datum {
    /// Never written. It can be moved about, but not used.
    Unset,
    Number(Real),
    /// The address of a cell of the stack.
    Stack(i64),
    /// The address of a cell of the struct heap.
    Struct(Element),
    /// The address of a string.
    Text(usize),
    /// The address of an instruction.
    Code(usize),
}

/// A datum as the struct heap keeps it: with no alignment it takes 9 bytes, rather than 16.
#[derive(Clone, Copy, PartialEq, Hash)]
pub struct Stored {
    kind: StoredKind,
    payload: [u8; 8],
}

#[derive(Clone, Copy, PartialEq, Hash)]
enum StoredKind {
    Unset,
    Number,
    Stack,
    Struct,
    Text,
    Code,
}

/// A float by its bits, so that states can be compared and hashed.
#[derive(Clone, Copy, Debug, PartialEq, Hash)]
pub struct Real(u64);

/// A block of the struct heap, and a cell in it.
#[derive(Clone, Copy, Debug, PartialEq, Hash)]
pub struct Element(u64);

/// What an instruction needs an operand to be.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Wanted {
    Anything,
    /// Anything but an unset cell.
    Value,
    Number,
    FiniteNumber,
    Integer,
    String,
    /// An address in the stack or the struct heap.
    Address,
    StructAddress,
    CodeAddress,
    /// What STOREN will store.
    Storable,
}

impl Real {
    /// The number.
    pub fn get(self) -> f64 {
        f64::from_bits(self.0)
    }
}

impl Element {
    /// The cell with this index in a block.
    pub fn new(block: usize, index: usize) -> Self {
        Self((block as u64) << 32 | index as u64)
    }

    /// The number of its block.
    pub fn block(self) -> usize {
        (self.0 >> 32) as usize
    }

    /// Its position in the block.
    pub fn index(self) -> usize {
        self.0 as u32 as usize
    }
}

impl Datum {
    /// What EQUAL makes of two values: numbers by value, and addresses by kind and position.
    pub fn equals(self, other: Self) -> bool {
        match (self, other) {
            (Self::Number(first), Self::Number(second)) => first.get() == second.get(),
            _ => self == other,
        }
    }
}

impl From<Datum> for Stored {
    #[inline(always)]
    fn from(datum: Datum) -> Self {
        let stored = |kind, payload: u64| Self {
            kind,
            payload: payload.to_ne_bytes(),
        };
        match datum {
            Datum::Unset => stored(StoredKind::Unset, 0),
            Datum::Number(Real(bits)) => stored(StoredKind::Number, bits),
            Datum::Stack(index) => stored(StoredKind::Stack, index.cast_unsigned()),
            Datum::Struct(Element(bits)) => stored(StoredKind::Struct, bits),
            Datum::Text(index) => stored(StoredKind::Text, index as u64),
            Datum::Code(index) => stored(StoredKind::Code, index as u64),
        }
    }
}

impl Stored {
    /// The datum that it was made of.
    #[inline(always)]
    pub fn datum(&self) -> Datum {
        let payload = u64::from_ne_bytes(self.payload);
        match self.kind {
            StoredKind::Unset => Datum::Unset,
            StoredKind::Number => Datum::Number(Real(payload)),
            StoredKind::Stack => Datum::Stack(payload.cast_signed()),
            StoredKind::Struct => Datum::Struct(Element(payload)),
            StoredKind::Text => Datum::Text(payload as usize),
            StoredKind::Code => Datum::Code(payload as usize),
        }
    }
}

impl StoredKind {
    /// Each at the index that is its number.
    const ALL: [Self; 6] = [
        Self::Unset,
        Self::Number,
        Self::Stack,
        Self::Struct,
        Self::Text,
        Self::Code,
    ];
}

impl From<Datum> for Reading {
    #[inline(always)]
    fn from(datum: Datum) -> Self {
        if let Datum::Number(number) = datum {
            return Self::of_number(number.get());
        }
        let stored = Stored::from(datum);
        Self::Other {
            kind: stored.kind as u8,
            bits: u64::from_ne_bytes(stored.payload),
        }
    }
}

impl From<Reading> for Datum {
    #[inline(always)]
    fn from(reading: Reading) -> Self {
        match reading {
            Reading::Whole(number) => Self::from(number as f64),
            Reading::Real(number) => Self::from(number),
            Reading::Float(float) => Self::from(f64::from(float)),
            Reading::Other { kind, bits } => {
                let stored = Stored {
                    kind: StoredKind::ALL[usize::from(kind)],
                    payload: bits.to_ne_bytes(),
                };
                stored.datum()
            }
        }
    }
}

impl From<f64> for Datum {
    fn from(number: f64) -> Self {
        Self::Number(Real(number.to_bits()))
    }
}

/// As the web page shows it.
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
        let number = number.get();
        if is_integer(number) && number.abs() <= EXACT_INTEGERS {
            Self::Integer(number as i64)
        } else {
            Self::Real(number, datum.to_string())
        }
    }
}

impl Wanted {
    /// Whether a value will do.
    pub fn accepts(self, datum: Datum) -> bool {
        match (self, datum) {
            (Self::Anything, _) => true,
            (Self::Value, _) => datum != Datum::Unset,
            (Self::Number, Datum::Number(_)) => true,
            (Self::FiniteNumber, Datum::Number(number)) => number.get().is_finite(),
            (Self::Integer, Datum::Number(number)) => is_integer(number.get()),
            (Self::String, Datum::Text(_)) => true,
            (Self::Address, Datum::Stack(_) | Datum::Struct(_)) => true,
            (Self::StructAddress, Datum::Struct(_)) => true,
            (Self::CodeAddress, Datum::Code(_)) => true,
            (Self::Storable, Datum::Unset | Datum::Number(_) | Datum::Text(_)) => true,
            _ => false,
        }
    }
}

/// Continues after "needs".
impl fmt::Display for Wanted {
    fn fmt(&self, formatter: &mut fmt::Formatter) -> fmt::Result {
        formatter.write_str(match self {
            Self::Anything | Self::Value => "a value",
            Self::Number => "a number",
            Self::FiniteNumber => "a finite number",
            Self::Integer => "an integer",
            Self::String => "a string",
            Self::Address => "a stack or struct address",
            Self::StructAddress => "a struct address",
            Self::CodeAddress => "a code address",
            Self::Storable => "a number or a string to store",
        })
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_heap_and_a_probe_give_back_what_they_were_given() {
        for datum in [
            Datum::Unset,
            Datum::from(-0.5),
            Datum::from(12.0),
            Datum::Stack(-1 << 53),
            Datum::Struct(Element::new(7, 9)),
            Datum::Text(3),
            Datum::Code(4),
        ] {
            assert_eq!(Stored::from(datum).datum(), datum);
            assert_eq!(Datum::from(Reading::from(datum)), datum);
        }
    }

    #[test]
    fn numbers_print_as_in_javascript() {
        let printed = |number: f64| Datum::from(number).to_string();
        assert_eq!(printed(3.0), "3");
        assert_eq!(printed(-0.0), "0");
        assert_eq!(printed(1e-7), "1e-7");
        assert_eq!(printed(1.5e21), "1.5e+21");
        assert_eq!(printed(123456789012345678901.0), "123456789012345680000");
        assert_eq!(printed(f64::NAN), "NaN");
    }
}
