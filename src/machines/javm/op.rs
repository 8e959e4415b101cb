//! The 33 instructions, and the typed values that they work on.

use crate::machines::common::numbers::{float_to_int, float_value};
use crate::model::Value;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Type {
    Int,
    Float,
}

#[derive(Clone, Copy, Debug, PartialEq, Hash)]
pub enum Typed {
    Int(i32),
    /// By its bits, so that states can be compared and hashed.
    Float(u32),
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[rustfmt::skip]
pub enum Operator { Add, Sub, Mul, Div, Rem, And, Or, Eq, Ne, Lt, Gt, Negate, Not, ToFloat, ToInt }

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Kind {
    /// With the type that its operands have or, for float arithmetic, are widened to.
    Calculate(Type, Operator),
    Const(Type),
    Load(Type),
    Store(Type),
    Top,
    Val,
    Par,
}

#[rustfmt::skip]
pub const MNEMONICS: [(&str, Kind); 33] = {
    use {Kind::*, Operator::*, Type::*};
    [
        ("iadd", Calculate(Int, Add)), ("fadd", Calculate(Float, Add)),
        ("isub", Calculate(Int, Sub)), ("fsub", Calculate(Float, Sub)),
        ("imul", Calculate(Int, Mul)), ("fmul", Calculate(Float, Mul)),
        ("idiv", Calculate(Int, Div)), ("fdiv", Calculate(Float, Div)),
        ("ineg", Calculate(Int, Negate)), ("fneg", Calculate(Float, Negate)),
        ("ieq", Calculate(Int, Eq)), ("feq", Calculate(Float, Eq)),
        ("ineq", Calculate(Int, Ne)), ("fneq", Calculate(Float, Ne)),
        ("ilt", Calculate(Int, Lt)), ("flt", Calculate(Float, Lt)),
        ("igt", Calculate(Int, Gt)), ("fgt", Calculate(Float, Gt)),
        ("irem", Calculate(Int, Rem)), ("iand", Calculate(Int, And)), ("ior", Calculate(Int, Or)),
        ("ibnot", Calculate(Int, Not)), ("i2f", Calculate(Int, ToFloat)), ("f2i", Calculate(Float, ToInt)),
        ("iconst", Const(Int)), ("fconst", Const(Float)),
        ("iload", Load(Int)), ("fload", Load(Float)),
        ("istore", Store(Int)), ("fstore", Store(Float)),
        ("top", Top), ("val", Val), ("par", Par),
    ]
};

#[derive(Clone, Copy)]
pub struct Op {
    pub kind: Kind,
    pub constant: Typed,
    pub variable: usize,
}

impl Kind {
    /// How many values it needs, and how many it leaves in their place.
    pub fn stack_use(self) -> (usize, usize) {
        use Operator::*;
        match self {
            Self::Calculate(_, Negate | Not | ToFloat | ToInt) | Self::Top => (1, 1),
            Self::Calculate(..) => (2, 1),
            Self::Const(_) | Self::Load(_) => (0, 1),
            Self::Store(_) => (1, 0),
            Self::Val | Self::Par => (0, 0),
        }
    }
}

impl Type {
    /// With the course's code for it.
    pub fn name(self) -> &'static str {
        if self == Self::Int {
            "int (0)"
        } else {
            "float (1)"
        }
    }
}

impl Typed {
    pub fn float(value: f32) -> Self {
        Self::Float(value.to_bits())
    }

    pub fn type_of(self) -> Type {
        if matches!(self, Self::Int(_)) {
            Type::Int
        } else {
            Type::Float
        }
    }

    pub fn widened(self) -> f32 {
        match self {
            Self::Int(value) => value as f32,
            Self::Float(bits) => f32::from_bits(bits),
        }
    }

    pub fn value(self) -> Value {
        match self {
            Self::Int(value) => Value::integer(value),
            Self::Float(_) => float_value(self.widened()),
        }
    }
}

impl Operator {
    /// An operator on one value uses `top` alone. The caller has checked the types, and for a zero divisor.
    pub fn apply(self, operands: Type, second: Typed, top: Typed) -> Typed {
        use Operator::*;
        if let (Type::Int, Typed::Int(a), Typed::Int(b)) = (operands, second, top) {
            return Typed::Int(match self {
                Add => a.wrapping_add(b),
                Sub => a.wrapping_sub(b),
                Mul => a.wrapping_mul(b),
                Div => a.wrapping_div(b),
                Rem => a.wrapping_rem(b),
                And => a & b,
                Or => a | b,
                Eq | Ne | Lt | Gt => self.compare(a, b),
                Negate => b.wrapping_neg(),
                Not => (b == 0).into(),
                ToFloat | ToInt => return Typed::float(b as f32),
            });
        }
        let (a, b) = (second.widened(), top.widened());
        Typed::float(match self {
            Add => a + b,
            Sub => a - b,
            Mul => a * b,
            Div => a / b,
            Negate => -b,
            ToInt => return Typed::Int(float_to_int(b)),
            _ => return Typed::Int(self.compare(a, b)),
        })
    }

    fn compare<T: PartialOrd>(self, a: T, b: T) -> i32 {
        i32::from(match self {
            Self::Eq => a == b,
            Self::Ne => a != b,
            Self::Lt => a < b,
            _ => a > b,
        })
    }
}
