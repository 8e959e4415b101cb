//! From bytecode back to source.

use super::COMMENT;
use super::dialect::Aarhus;
use crate::machines::intvm::{Dialect, Disassembly, Instruction, Module, Operand};
use crate::source::Draft;

/// Source that assembles to the same bytes.
pub fn text(module: &Module) -> String {
    disassemble(module, Draft::keeping()).text.into_text()
}

/// Writes or measures the [`text`].
pub fn disassemble(module: &Module, draft: Draft) -> Disassembly<'_> {
    let mut out = Disassembly::new(module, COMMENT, &[], draft);
    for (index, method) in module.methods.iter().enumerate() {
        out.statement(method.header, "", &format!(".method {}", method.name));
        out.line(format!(".args {}", method.arguments));
        out.line(format!(".locals {}", method.locals));
        out.code(index, spell);
        out.line("");
    }
    out
}

fn spell(instruction: &Instruction, mut operands: Vec<String>) -> String {
    for ((kind, value), text) in instruction.typed_operands().zip(&mut operands) {
        match kind {
            // A variable's name would need a `.define`.
            Operand::Local | Operand::WideLocal => *text = value.to_string(),
            Operand::Method => {
                if let Some(name) = builtin_name(value as usize) {
                    *text = name.into();
                }
            }
            _ => {}
        }
    }
    instruction.spelled(&operands, ", ")
}

fn builtin_name(pool_index: usize) -> Option<&'static str> {
    Some(Aarhus::builtin(pool_index)?.name)
}
