//! The values of operands.

use std::ops::RangeInclusive;

use super::method::MethodAssembler;
use super::undeclared::slot_number;
use crate::machines::common::Word;
use crate::machines::intvm::{self, Entry, Kind, OperandValue};
use crate::machines::jas::parse::not_a_number;
use crate::machines::jas::syntax::{Operand, OperandKind};
use crate::source::words::clip;
use crate::source::{ErrorCode, Report, codes};

/// A number is cut to fewer bits, which changes its value.
const NUMBER_CUT: ErrorCode = ErrorCode::new("number-cut");

/// What goJASM takes for a byte. It keeps the low 8 bits.
const BYTE_RANGE: RangeInclusive<i64> = -255..=255;

impl<'a> MethodAssembler<'_, 'a> {
    /// The value to write for an operand, or 0 after an error.
    pub(super) fn operand_value(
        &mut self,
        entry: &Entry,
        wanted: intvm::Operand,
        operand: Operand<'a>,
    ) -> OperandValue<'a> {
        use intvm::Operand::*;
        let index = |index: usize| OperandValue::Number(index as i64);
        let value = match wanted {
            Label => Some(OperandValue::Label(operand.word)),
            Method => self.callee(operand.word).map(OperandValue::Callee),
            Local | WideLocal => self.slot(operand).map(index),
            Constant => self.pool_index(operand).map(index),
            Byte => Some(OperandValue::Number(self.byte_value(entry, operand))),
            Short | Message | Mode => unreachable!("only eJVM has a {wanted:?}"),
        };
        value.unwrap_or(OperandValue::Number(0))
    }

    fn slot(&mut self, operand: Operand) -> Option<usize> {
        let name = operand.word;
        let slot = match slot_number(operand) {
            Some(slot) if self.numbered_slots.is_some() => slot,
            _ => self.named_slot(operand)?,
        };
        if slot > u8::MAX.into() && self.pending_wide.is_none() {
            let shown = clip(name.text);
            let message = format!("`{shown}` is variable {slot}, and one byte reaches only 255");
            self.program
                .report
                .error(codes::OUT_OF_RANGE, name.span, message)
                .hint("write WIDE before this instruction");
        }
        Some(slot)
    }

    fn named_slot(&mut self, operand: Operand) -> Option<usize> {
        let diagnosis = self.why_no_variable(operand);
        let advice = "declare it in this method's `.var` block";
        let report = &mut self.program.report;
        let number = self
            .variables
            .resolve(operand.word, report, diagnosis, advice)?;
        Some(self.first_slot() + number)
    }

    /// The hint for an operand, should it turn out to name no variable.
    fn why_no_variable(&self, operand: Operand) -> Option<String> {
        if self.numbered_slots.is_some() {
            Some("a variable is a name of letters and digits, or a number from 0 to 65535".into())
        } else if operand.number().is_some() {
            Some("a variable goes by its name here, never by its number".into())
        } else if self.program.pool.is_declared(operand.word.text) {
            Some("it is a constant, which is pushed with LDC_W and never changes".into())
        } else {
            None
        }
    }

    fn callee(&mut self, mut name: Word) -> Option<usize> {
        // Naples calls a method as `.name`.
        if let Some(bare) = name.text.strip_prefix('.')
            && self.program.method_names.get(name.text).is_none()
        {
            name.text = bare;
        }
        let advice = "define it with `.method name()`";
        let report = &mut self.program.report;
        self.program
            .method_names
            .resolve(name, report, None, advice)
    }

    fn pool_index(&mut self, operand: Operand) -> Option<usize> {
        let word = operand.word;
        let pool = &mut self.program.pool;
        let report = &mut self.program.report;
        match operand.kind {
            OperandKind::PoolLiteral(number) => {
                let text = &word.text["=".len()..];
                let value = word_value(Word { text, ..word }, number, report);
                Some(pool.add(value))
            }
            OperandKind::Number(_) => {
                let shown = clip(word.text);
                let hint = format!("declare it in the `.constant` block, or write `={shown}`");
                pool.resolve(word, Some(hint), report)
            }
            OperandKind::Name if self.variables.get(word.text).is_some() => {
                let hint = "it is a variable, which is pushed with ILOAD";
                pool.resolve(word, Some(hint.into()), report)
            }
            OperandKind::String | OperandKind::Name => pool.resolve(word, None, report),
        }
    }

    fn byte_value(&mut self, entry: &Entry, operand: Operand) -> i64 {
        let word = operand.word;
        let is_pushed = entry.meaning == Some(Kind::Push);
        let report = &mut self.program.report;
        let Some(value) = operand.number() else {
            let error = report.add(not_a_number(word));
            if is_pushed && self.program.pool.is_declared(word.text) {
                error.hint("it is a constant, which is pushed with LDC_W");
            } else if is_pushed && self.variables.get(word.text).is_some() {
                error.hint("it is a variable, which is pushed with ILOAD");
            }
            return 0;
        };
        let mut hint = String::from("a byte holds -128 to 127");
        if is_pushed {
            hint += ": push a larger number with LDC_W and a constant";
        }
        if !BYTE_RANGE.contains(&value) {
            let message = format!("`{}` doesn't fit in a byte", clip(word.text));
            report
                .error(codes::OUT_OF_RANGE, word.span, message)
                .hint(hint);
        } else if i8::try_from(value).is_err() {
            let message = format!("{value} is cut to a byte, which makes it {}", value as i8);
            report.warning(NUMBER_CUT, word.span, message).hint(hint);
        }
        value
    }
}

/// The word of the pool for `number`, which is the value of `word` if it has one.
pub(super) fn word_value(word: Word, number: Option<i64>, report: &mut Report) -> i32 {
    let Some(value) = number else {
        report.add(not_a_number(word));
        return 0;
    };
    if value.unsigned_abs() > u32::MAX.into() {
        let message = format!("`{}` doesn't fit in 32 bits", clip(word.text));
        report.error(codes::OUT_OF_RANGE, word.span, message);
    }
    // As in goJASM, 0xFFFFFFFF is -1.
    value as i32
}
