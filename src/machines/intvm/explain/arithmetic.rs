//! The effects of instructions that calculate.

use crate::machines::intvm::layout::Layout;
use crate::machines::intvm::op::Op;
use crate::machines::intvm::{Dialect, IntVm, Kind};
use crate::model::{Effect, Origin, Value};

/// One calculation, worked out.
struct Calculation {
    /// "5 − 15"
    formula: String,
    exact: i64,
    /// The result as it fits in a word.
    written: i64,
    word_bits: u32,
}

impl<D: Dialect> IntVm<D> {
    pub(super) fn explain_arithmetic(&self, kind: Kind) -> Effect {
        let [second, top] = self.operands();
        let calculation = Calculation::new::<D>(kind, second, top);
        let stack = D::Layout::TERMS.working_stack;
        let equation = calculation.equation();
        let sentence = format!("takes {second} and {top} off the {stack} and pushes {equation}");
        let origin = calculation.into_origin([self.sp - 2, self.sp - 1]);
        Effect::new(sentence).writing(self.sp - 2, origin)
    }

    pub(super) fn explain_unary(&self, kind: Kind) -> Effect {
        let [top] = self.operands();
        let calculation = Calculation::unary::<D>(kind, top);
        let stack = D::Layout::TERMS.working_stack;
        let equation = calculation.equation();
        let sentence = format!("takes {top} off the {stack} and pushes {equation}");
        let cell = self.sp - 1;
        Effect::new(sentence).writing(cell, calculation.into_origin([cell]))
    }

    pub(super) fn explain_increment(&self, op: Op) -> Effect {
        let cell = self.variable_cell(op);
        let calculation = Calculation::new::<D>(Kind::Add, self.stack[cell], op.amount());
        let variable = self.variable_name(op);
        let sentence = format!("sets {variable} to {}", calculation.equation());
        Effect::new(sentence).writing(cell, calculation.into_origin([cell]))
    }
}

impl Calculation {
    fn new<D: Dialect>(kind: Kind, left: i32, right: i32) -> Self {
        let exact = kind.calculate(left, right);
        let exact = exact.expect("a division by 0 is not explained");
        let right = Value::integer(right).as_operand();
        Self::giving::<D>(format!("{left} {} {right}", symbol(kind)), exact)
    }

    fn unary<D: Dialect>(kind: Kind, operand: i32) -> Self {
        let formula = match kind {
            Kind::Negate => format!("−({operand})"),
            _ => format!("NOT {operand}"),
        };
        Self::giving::<D>(formula, kind.calculate_unary(operand))
    }

    fn giving<D: Dialect>(formula: String, exact: i64) -> Self {
        Self {
            formula,
            exact,
            written: D::wrap(exact).into(),
            word_bits: D::WORD_BITS,
        }
    }

    /// The formula and its result, and whether that wraps.
    fn equation(&self) -> String {
        let equation = format!("{} = {}", self.formula, self.exact);
        if self.exact == self.written {
            return equation;
        }
        let bits = self.word_bits;
        format!("{equation}, which wraps to {} in {bits} bits", self.written)
    }

    fn into_origin(self, operands: impl IntoIterator<Item = usize>) -> Origin {
        Origin::computed(self.formula, operands).wrapping(self.exact, self.written)
    }
}

fn symbol(kind: Kind) -> &'static str {
    match kind {
        Kind::Add => "+",
        Kind::Sub => "−",
        Kind::And => "AND",
        Kind::Or => "OR",
        Kind::Xor => "XOR",
        Kind::Mul => "×",
        Kind::Div => "/",
        Kind::Rem => "%",
        Kind::ShiftLeft => "<<",
        Kind::ShiftRight => ">>",
        Kind::ShiftRightUnsigned => ">>>",
        _ => unreachable!("{kind:?} is not arithmetic"),
    }
}
