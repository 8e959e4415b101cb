//! The values of operands.

use std::ops::RangeInclusive;

use super::method::MethodAssembler;
use crate::machines::common::Word;
use crate::machines::ijvm::dialect::Aarhus;
use crate::machines::ijvm::syntax::Expression;
use crate::machines::intvm::{Dialect, Entry, Kind, Operand, OperandValue};
use crate::source::{Diagnostic, codes};

const SIGNED_BYTE: RangeInclusive<i32> = -128..=127;
const ONE_BYTE: RangeInclusive<i32> = 0..=255;

/// What a field of a header, or a slot after `wide`, can be.
pub(super) const TWO_BYTES: RangeInclusive<i32> = 0..=65535;

impl<'a> MethodAssembler<'_, 'a> {
    /// What is written for an operand, or `None` after an error that leaves nothing to write.
    pub(super) fn operand(
        &mut self,
        entry: &Entry,
        wanted: Operand,
        expression: &Expression,
    ) -> Option<OperandValue<'a>> {
        let number = match wanted {
            Operand::Method => return self.callee(expression),
            Operand::Label => return self.name(wanted, expression).map(OperandValue::Label),
            Operand::Local => self.slot(expression, ONE_BYTE) as i64,
            Operand::WideLocal => self.slot(expression, TWO_BYTES) as i64,
            Operand::Constant => {
                let value = self.number(expression, i32::MIN..=i32::MAX, "a constant");
                self.program.pool.add(value) as i64
            }
            Operand::Byte => self.byte(entry, expression).into(),
            Operand::Short | Operand::Message | Operand::Mode => {
                unreachable!("only eJVM has a {wanted:?}")
            }
        };
        Some(OperandValue::Number(number))
    }

    fn name(&mut self, wanted: Operand, expression: &Expression) -> Option<Word<'a>> {
        let name = expression.as_name(self.program.source);
        if name.is_none() {
            let message = format!("this has to be the name of a {}", wanted.placeholder());
            self.program
                .report
                .error(codes::BAD_OPERAND, expression.span, message)
                .hint("the assembler works out the number");
        }
        name
    }

    /// A built-in method wins over the program's own of the same name.
    fn callee(&mut self, expression: &Expression) -> Option<OperandValue<'a>> {
        let name = self.name(Operand::Method, expression)?;
        for builtin in Aarhus::BUILTINS {
            if name.is(builtin.name) {
                return Some(OperandValue::Number(builtin.operand as i64));
            }
        }
        let advice = "define it with `.method`; only getchar and putchar are built in";
        let report = &mut self.program.report;
        let callee = self
            .program
            .method_names
            .resolve(name, report, None, advice);
        callee.map(OperandValue::Callee)
    }

    fn slot(&mut self, expression: &Expression, range: RangeInclusive<i32>) -> usize {
        let slot = self.number(expression, range, "this variable's index") as usize;
        self.slot_uses.note(slot, expression.span);
        if let Some(name) = expression.as_name(self.program.source)
            && let Some(spelling) = self.defines.spelling(name)
        {
            let name = self.variable_names.entry(slot);
            name.or_insert_with(|| spelling.into());
        }
        slot
    }

    /// The value of a byte operand, or 0 after an error.
    fn byte(&mut self, entry: &Entry, expression: &Expression) -> i32 {
        let report = &mut self.program.report;
        let Some(value) = self.defines.evaluate(expression, report) else {
            return 0;
        };
        if SIGNED_BYTE.contains(&value) {
            return value;
        }
        let error = report.add(out_of_range(expression, value, SIGNED_BYTE, "a byte"));
        match entry.meaning {
            Some(Kind::Push) => error.hint(format!("push a larger number with `ldc_w {value}`")),
            Some(Kind::Inc) => {
                error.hint(format!("use `iload`, `ldc_w {value}`, `iadd` and `istore`"))
            }
            _ => {}
        }
        0
    }

    /// The value of an expression, or 0 after an error. `what` is its name in that error.
    pub(super) fn number(
        &mut self,
        expression: &Expression,
        range: RangeInclusive<i32>,
        what: &str,
    ) -> i32 {
        let report = &mut self.program.report;
        let Some(value) = self.defines.evaluate(expression, report) else {
            return 0;
        };
        if range.contains(&value) {
            return value;
        }
        report.add(out_of_range(expression, value, range, what));
        0
    }
}

fn out_of_range(
    expression: &Expression,
    value: i32,
    range: RangeInclusive<i32>,
    what: &str,
) -> Diagnostic {
    let lowest = range.start();
    let highest = range.end();
    let message = format!("{what} has to be from {lowest} to {highest}, and this is {value}");
    Diagnostic::error(codes::OUT_OF_RANGE, expression.span, message)
}
