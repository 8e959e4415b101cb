//! What a cell holds: a value and its type.

use std::fmt;

use crate::machines::common::numbers::float_value;
use crate::model::Value;

/// The two types that a program can make.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Type {
    Int,
    Float,
}

impl Type {
    /// Its name, with the course's code for it.
    pub fn name(self) -> &'static str {
        match self {
            Self::Int => "int (0)",
            Self::Float => "float (1)",
        }
    }
}

/// A value of either type.
#[derive(Clone, Copy, Debug, PartialEq, Hash)]
pub enum Typed {
    Int(i32),
    /// By its bits, so that states can be compared and hashed.
    Float(u32),
}

impl Typed {
    /// A float.
    pub fn float(value: f32) -> Self {
        Self::Float(value.to_bits())
    }

    /// Its type.
    pub fn type_of(self) -> Type {
        match self {
            Self::Int(_) => Type::Int,
            Self::Float(_) => Type::Float,
        }
    }

    /// Its value as a float.
    pub fn widened(self) -> f32 {
        match self {
            Self::Int(value) => value as f32,
            Self::Float(bits) => f32::from_bits(bits),
        }
    }

    /// As the debugger knows it.
    pub fn value(self) -> Value {
        match self {
            Self::Int(value) => Value::integer(value),
            Self::Float(_) => float_value(self.widened()),
        }
    }
}

/// As the machine prints it.
impl fmt::Display for Typed {
    fn fmt(&self, formatter: &mut fmt::Formatter) -> fmt::Result {
        self.value().fmt(formatter)
    }
}
