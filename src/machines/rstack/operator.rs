//! Arithmetic and comparison on typed cells.

use super::datum::{Datum, Type};

/// What makes one cell of two.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Operator {
    Add,
    Sub,
    Mul,
    Div,
    Equal,
    Less,
    Greater,
}

/// Why an operator has no result.
#[derive(Clone, Copy, Debug)]
pub enum ArithmeticError {
    DivisionByZero,
    /// The lowest int is divided by −1.
    QuotientTooLarge,
    MixedChar,
}

impl Operator {
    /// `second` is the left operand. The result has the wider type, or is an int for a comparison.
    #[inline(always)]
    pub fn apply(self, second: Datum, top: Datum) -> Result<Datum, ArithmeticError> {
        if second.is(Type::Int) && top.is(Type::Int) {
            return self.on_integers(Type::Int, second.bits(), top.bits());
        }
        self.on_other_types(second, top)
    }

    /// What integer arithmetic would give if its result could be of any size.
    #[inline(always)]
    pub fn exact(self, second: Datum, top: Datum) -> Option<i64> {
        if second.is(Type::Float) || top.is(Type::Float) {
            return None;
        }
        let left = i64::from(second.bits());
        let right = i64::from(top.bits());
        match self {
            Self::Add => Some(left + right),
            Self::Sub => Some(left - right),
            Self::Mul => Some(left * right),
            Self::Div => left.checked_div(right),
            Self::Equal | Self::Less | Self::Greater => None,
        }
    }

    /// How it is written in a formula.
    pub fn symbol(self) -> &'static str {
        match self {
            Self::Add => "+",
            Self::Sub => "−",
            Self::Mul => "×",
            Self::Div => "/",
            Self::Equal => "=",
            Self::Less => "<",
            Self::Greater => ">",
        }
    }

    #[inline(always)]
    fn on_integers(self, of_type: Type, left: i32, right: i32) -> Result<Datum, ArithmeticError> {
        let result = match self {
            Self::Add => left.wrapping_add(right),
            Self::Sub => left.wrapping_sub(right),
            Self::Mul => left.wrapping_mul(right),
            Self::Div if right == 0 => return Err(ArithmeticError::DivisionByZero),
            Self::Div => left
                .checked_div(right)
                .ok_or(ArithmeticError::QuotientTooLarge)?,
            Self::Equal => return Ok(truth(left == right)),
            Self::Less => return Ok(truth(left < right)),
            Self::Greater => return Ok(truth(left > right)),
        };
        Ok(Datum::new(of_type, result))
    }

    #[cold]
    #[inline(never)]
    fn on_other_types(self, second: Datum, top: Datum) -> Result<Datum, ArithmeticError> {
        let is_arithmetic = matches!(self, Self::Add | Self::Sub | Self::Mul | Self::Div);
        if is_arithmetic && second.is(Type::Char) != top.is(Type::Char) {
            return Err(ArithmeticError::MixedChar);
        }
        match second.type_of().max(top.type_of()) {
            Type::Float => Ok(self.on_floats(second.widened(), top.widened())),
            wider => self.on_integers(wider, second.bits(), top.bits()),
        }
    }

    fn on_floats(self, left: f32, right: f32) -> Datum {
        match self {
            Self::Add => Datum::float(left + right),
            Self::Sub => Datum::float(left - right),
            Self::Mul => Datum::float(left * right),
            Self::Div => Datum::float(left / right),
            Self::Equal => truth(left == right),
            Self::Less => truth(left < right),
            Self::Greater => truth(left > right),
        }
    }
}

#[inline(always)]
fn truth(holds: bool) -> Datum {
    Datum::new(Type::Int, holds.into())
}
