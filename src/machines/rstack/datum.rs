//! Typed cells, and arithmetic on them.

use std::fmt;

use crate::machines::common::numbers::{float_to_int, float_value, format_g};
use crate::model::Value;

/// In the order of the typed opcodes, which is also narrowest first.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub enum Type {
    Char,
    Short,
    Int,
    Float,
}

pub const TYPES: [Type; 4] = [Type::Char, Type::Short, Type::Int, Type::Float];

impl Type {
    pub fn name(self) -> &'static str {
        ["char", "short", "int", "float"][self as usize]
    }

    pub fn size(self) -> usize {
        [1, 2, 4, 4][self as usize]
    }
}

/// A type above 32 bits of value, in one word so that a cell moves in one piece.
#[derive(Clone, Copy, PartialEq, Hash)]
pub struct Datum(u64);

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[rustfmt::skip]
pub enum Operator { Add, Sub, Mul, Div, Equal, Less, Greater }

impl Datum {
    /// From the low bits of `bits`, which for a float are its IEEE form.
    #[inline(always)]
    pub fn new(kind: Type, bits: i32) -> Self {
        let bits = match kind {
            Type::Char => (bits as u8).into(),
            Type::Short => (bits as i16).into(),
            Type::Int | Type::Float => bits,
        };
        Self((kind as u64) << 32 | u64::from(bits as u32))
    }

    pub fn float(value: f32) -> Self {
        Self::new(Type::Float, value.to_bits() as i32)
    }

    #[inline(always)]
    pub fn is(self, kind: Type) -> bool {
        self.0 >> 32 == kind as u64
    }

    pub fn type_of(self) -> Type {
        TYPES[(self.0 >> 32) as usize % TYPES.len()]
    }

    #[inline(always)]
    pub fn bits(self) -> i32 {
        self.0 as i32
    }

    pub fn widened(self) -> f32 {
        if self.is(Type::Float) {
            f32::from_bits(self.bits() as u32)
        } else {
            self.bits() as f32
        }
    }

    /// As popv stores it in a slot of that type. A char is never converted, to or from.
    pub fn converted(self, kind: Type) -> Option<Self> {
        match (self.type_of(), kind) {
            (Type::Char, _) | (_, Type::Char) => None,
            (_, Type::Float) => Some(Self::float(self.widened())),
            (Type::Float, _) => Some(Self::new(kind, float_to_int(self.widened()))),
            _ => Some(Self::new(kind, self.bits())),
        }
    }

    pub fn value(self) -> Value {
        if self.is(Type::Float) {
            float_value(self.widened())
        } else {
            Value::integer(self.bits())
        }
    }
}

impl fmt::Display for Datum {
    fn fmt(&self, formatter: &mut fmt::Formatter) -> fmt::Result {
        if self.is(Type::Float) {
            formatter.write_str(&format_g(self.widened()))
        } else {
            self.bits().fmt(formatter)
        }
    }
}

impl Operator {
    /// An `Err` is the fault's message.
    #[inline(always)]
    pub fn apply(self, second: Datum, top: Datum) -> Result<Datum, &'static str> {
        if second.is(Type::Int) && top.is(Type::Int) {
            return self.on_integers(Type::Int, second.bits(), top.bits());
        }
        self.on_other_types(second, top)
    }

    #[inline(always)]
    fn on_integers(self, kind: Type, a: i32, b: i32) -> Result<Datum, &'static str> {
        let result = match self {
            Self::Add => a.wrapping_add(b),
            Self::Sub => a.wrapping_sub(b),
            Self::Mul => a.wrapping_mul(b),
            Self::Div if b == 0 => return Err("division by zero"),
            Self::Div => a
                .checked_div(b)
                .ok_or("-2147483648 / -1 doesn't fit in an int")?,
            _ => return Ok(self.compare(a, b)),
        };
        Ok(Datum::new(kind, result))
    }

    #[inline(never)]
    fn on_other_types(self, second: Datum, top: Datum) -> Result<Datum, &'static str> {
        let is_arithmetic = matches!(self, Self::Add | Self::Sub | Self::Mul | Self::Div);
        let (kind, a, b) = (
            second.type_of().max(top.type_of()),
            second.widened(),
            top.widened(),
        );
        if is_arithmetic && second.is(Type::Char) != top.is(Type::Char) {
            return Err("arithmetic can't mix a char with another type");
        } else if kind != Type::Float {
            return self.on_integers(kind, second.bits(), top.bits());
        }
        Ok(Datum::float(match self {
            Self::Add => a + b,
            Self::Sub => a - b,
            Self::Mul => a * b,
            Self::Div => a / b,
            _ => return Ok(self.compare(a, b)),
        }))
    }

    #[inline(always)]
    fn compare<T: PartialOrd>(self, a: T, b: T) -> Datum {
        let holds = match self {
            Self::Equal => a == b,
            Self::Less => a < b,
            _ => a > b,
        };
        Datum::new(Type::Int, holds.into())
    }
}
