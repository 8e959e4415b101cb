//! The instructions that replace one or two values with a result.

use super::typed::{Type, Typed};
use crate::machines::common::numbers::float_to_int;

/// What is calculated, whatever the type.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Operator {
    Add,
    Sub,
    Mul,
    Div,
    Rem,
    And,
    Or,
    Equal,
    NotEqual,
    Less,
    Greater,
    Negate,
    Not,
    ToFloat,
    ToInt,
}

/// One of these instructions.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Calculation {
    pub mnemonic: &'static str,
    /// The type that its operands have or, for float arithmetic, are widened to.
    pub operands: Type,
    pub operator: Operator,
}

/// All of them.
pub static CALCULATIONS: [Calculation; 24] = [
    on_ints("iadd", Operator::Add),
    on_ints("isub", Operator::Sub),
    on_ints("imul", Operator::Mul),
    on_ints("idiv", Operator::Div),
    on_ints("irem", Operator::Rem),
    on_ints("ineg", Operator::Negate),
    on_ints("iand", Operator::And),
    on_ints("ior", Operator::Or),
    on_ints("ibnot", Operator::Not),
    on_ints("ieq", Operator::Equal),
    on_ints("ineq", Operator::NotEqual),
    on_ints("ilt", Operator::Less),
    on_ints("igt", Operator::Greater),
    on_ints("i2f", Operator::ToFloat),
    on_floats("fadd", Operator::Add),
    on_floats("fsub", Operator::Sub),
    on_floats("fmul", Operator::Mul),
    on_floats("fdiv", Operator::Div),
    on_floats("fneg", Operator::Negate),
    on_floats("feq", Operator::Equal),
    on_floats("fneq", Operator::NotEqual),
    on_floats("flt", Operator::Less),
    on_floats("fgt", Operator::Greater),
    on_floats("f2i", Operator::ToInt),
];

const fn on_ints(mnemonic: &'static str, operator: Operator) -> Calculation {
    Calculation {
        mnemonic,
        operands: Type::Int,
        operator,
    }
}

const fn on_floats(mnemonic: &'static str, operator: Operator) -> Calculation {
    Calculation {
        mnemonic,
        operands: Type::Float,
        operator,
    }
}

impl Calculation {
    /// The one with this mnemonic.
    pub fn named(mnemonic: &str) -> Option<&'static Self> {
        CALCULATIONS.iter().find(|each| each.mnemonic == mnemonic)
    }

    /// How many values it takes.
    pub fn takes(&self) -> usize {
        match self.operator {
            Operator::Negate | Operator::Not | Operator::ToFloat | Operator::ToInt => 1,
            _ => 2,
        }
    }

    /// Whether it takes an int where it needs a float.
    pub fn widens(&self) -> bool {
        self.operands == Type::Float && self.operator != Operator::ToInt
    }

    /// Whether its top operand must not be zero.
    pub fn divides(&self) -> bool {
        matches!(self.operator, Operator::Div | Operator::Rem)
    }

    /// The result, once the types and the divisor have been checked.
    ///
    /// For an operator on one value, `left` and `right` are both that value.
    pub fn apply(&self, left: Typed, right: Typed) -> Typed {
        match (self.operands, left, right) {
            (Type::Int, Typed::Int(left), Typed::Int(right)) => self.apply_to_ints(left, right),
            _ => self.apply_to_floats(left.widened(), right.widened()),
        }
    }

    /// What int arithmetic would give if its result could be of any size.
    pub fn exact(&self, left: Typed, right: Typed) -> Option<i64> {
        let (Type::Int, Typed::Int(left), Typed::Int(right)) = (self.operands, left, right) else {
            return None;
        };
        let left = i64::from(left);
        let right = i64::from(right);
        match self.operator {
            Operator::Add => Some(left + right),
            Operator::Sub => Some(left - right),
            Operator::Mul => Some(left * right),
            Operator::Div => left.checked_div(right),
            Operator::Negate => Some(-right),
            _ => None,
        }
    }

    /// Such as `5 − 15`, with the same operands as [`Self::apply`].
    pub fn formula(&self, left: Typed, right: Typed) -> String {
        let operand = right.value().as_operand();
        let symbol = match self.operator {
            Operator::Negate => return format!("−{operand}"),
            Operator::Not => return format!("not {right}"),
            Operator::ToFloat => return format!("{right} made a float"),
            Operator::ToInt if fits_in_int(right.widened()) => {
                return format!("the whole part of {right}");
            }
            Operator::ToInt => return format!("the stand-in for {right} (no int can hold that)"),
            Operator::Add => "+",
            Operator::Sub => "−",
            Operator::Mul => "×",
            Operator::Div => "/",
            Operator::Rem => "rem",
            Operator::And => "AND",
            Operator::Or => "OR",
            Operator::Equal => "=",
            Operator::NotEqual => "!=",
            Operator::Less => "<",
            Operator::Greater => ">",
        };
        format!("{left} {symbol} {operand}")
    }

    fn apply_to_ints(&self, left: i32, right: i32) -> Typed {
        match self.operator {
            Operator::Add => Typed::Int(left.wrapping_add(right)),
            Operator::Sub => Typed::Int(left.wrapping_sub(right)),
            Operator::Mul => Typed::Int(left.wrapping_mul(right)),
            Operator::Div => Typed::Int(left.wrapping_div(right)),
            Operator::Rem => Typed::Int(left.wrapping_rem(right)),
            Operator::And => Typed::Int(left & right),
            Operator::Or => Typed::Int(left | right),
            Operator::Equal => truth(left == right),
            Operator::NotEqual => truth(left != right),
            Operator::Less => truth(left < right),
            Operator::Greater => truth(left > right),
            Operator::Negate => Typed::Int(right.wrapping_neg()),
            Operator::Not => truth(right == 0),
            Operator::ToFloat => Typed::float(right as f32),
            Operator::ToInt => unreachable!("`f2i` takes no int"),
        }
    }

    fn apply_to_floats(&self, left: f32, right: f32) -> Typed {
        match self.operator {
            Operator::Add => Typed::float(left + right),
            Operator::Sub => Typed::float(left - right),
            Operator::Mul => Typed::float(left * right),
            Operator::Div => Typed::float(left / right),
            Operator::Equal => truth(left == right),
            Operator::NotEqual => truth(left != right),
            Operator::Less => truth(left < right),
            Operator::Greater => truth(left > right),
            Operator::Negate => Typed::float(-right),
            Operator::ToInt => Typed::Int(float_to_int(right)),
            _ => unreachable!("`{}` takes no float", self.mnemonic),
        }
    }
}

fn truth(holds: bool) -> Typed {
    Typed::Int(holds.into())
}

fn fits_in_int(value: f32) -> bool {
    let limit = -(i32::MIN as f32);
    (-limit..limit).contains(&value)
}
