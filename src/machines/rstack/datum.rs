//! What a cell holds: a value and its type.

use std::fmt;
use std::ops::RangeInclusive;

use crate::machines::common::numbers::{float_to_int, float_value, format_g};
use crate::model::{Address, Reading, Value};

/// In the order of the typed opcodes, which is also narrowest first.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub enum Type {
    Char,
    Short,
    Int,
    Float,
}

/// Every type, in order.
pub const TYPES: [Type; 4] = [Type::Char, Type::Short, Type::Int, Type::Float];

impl Type {
    /// Its name in the source language.
    pub fn name(self) -> &'static str {
        match self {
            Self::Char => "char",
            Self::Short => "short",
            Self::Int => "int",
            Self::Float => "float",
        }
    }

    /// What a typed mnemonic ends in.
    pub fn letter(self) -> &'static str {
        &self.name()[..1]
    }

    /// How many bytes a literal of it has.
    #[inline(always)]
    pub fn size(self) -> usize {
        [1, 2, 4, 4][self as usize]
    }

    /// The values of an integer type.
    pub fn range(self) -> Option<RangeInclusive<i32>> {
        match self {
            Self::Char => Some(0..=u8::MAX.into()),
            Self::Short => Some(i16::MIN.into()..=i16::MAX.into()),
            Self::Int => Some(i32::MIN..=i32::MAX),
            Self::Float => None,
        }
    }
}

/// 32 bits of value above a type, in one word so that a cell moves in one piece.
#[derive(Clone, Copy, PartialEq, Hash)]
pub struct Datum(u64);

impl Datum {
    /// From the low bits of `bits`, which for a float are its IEEE form.
    #[inline(always)]
    pub fn new(of_type: Type, bits: i32) -> Self {
        let bits = match of_type {
            Type::Char => (bits as u8).into(),
            Type::Short => (bits as i16).into(),
            Type::Int | Type::Float => bits,
        };
        Self(u64::from(bits as u32) << 32 | of_type as u64)
    }

    /// A float.
    pub fn float(value: f32) -> Self {
        Self::new(Type::Float, value.to_bits() as i32)
    }

    /// Whether it has this type.
    #[inline(always)]
    pub fn is(self, of_type: Type) -> bool {
        self.0 as u32 == of_type as u32
    }

    /// Its type.
    pub fn type_of(self) -> Type {
        // The remainder changes nothing, but spares a bounds check.
        TYPES[self.0 as usize % TYPES.len()]
    }

    /// An integer's value, or a float's IEEE form.
    #[inline(always)]
    pub fn bits(self) -> i32 {
        (self.0 >> 32) as i32
    }

    /// The address that an int stands for. A negative one lies beyond any code.
    pub fn as_address(self) -> Address {
        Address::new(self.bits() as u32 as usize)
    }

    /// Its value as a float.
    pub fn widened(self) -> f32 {
        if self.is(Type::Float) {
            f32::from_bits(self.bits() as u32)
        } else {
            self.bits() as f32
        }
    }

    /// As popv stores it in a slot of that type. A char is never converted, to or from.
    pub fn converted(self, to: Type) -> Option<Self> {
        match (self.type_of(), to) {
            (Type::Char, _) | (_, Type::Char) => None,
            (_, Type::Float) => Some(Self::float(self.widened())),
            (Type::Float, _) => Some(Self::new(to, float_to_int(self.widened()))),
            _ => Some(Self::new(to, self.bits())),
        }
    }

    /// Whether a conversion of it that gave `stored` lost high bits, as only one to a short can.
    #[inline(always)]
    pub fn wraps_to(self, stored: Self) -> bool {
        if !stored.is(Type::Short) {
            return false;
        }
        if self.is(Type::Float) {
            self.widened().trunc() != stored.widened()
        } else {
            self.bits() != stored.bits()
        }
    }

    /// As the debugger knows it.
    pub fn value(self) -> Value {
        if self.is(Type::Float) {
            float_value(self.widened())
        } else {
            Value::integer(self.bits())
        }
    }

    /// As a probe reads it.
    #[inline(always)]
    pub fn reading(self) -> Reading {
        if self.is(Type::Float) {
            std::hint::cold_path();
            return Reading::Float(f32::from_bits(self.bits() as u32));
        }
        self.bits().into()
    }

    /// "the short 5"
    pub fn described(self) -> String {
        format!("the {} {self}", self.type_of().name())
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
