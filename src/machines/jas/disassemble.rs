//! From a binary back to source.

use super::COMMENT;
use crate::machines::intvm::{Disassembly, Instruction, Label, Method, Module, Operand};
use crate::source::Draft;

/// Source that assembles to the same bytes.
pub fn text(module: &Module, labels: &[Label]) -> String {
    disassemble(module, labels, Draft::keeping())
        .text
        .into_text()
}

/// Writes or measures the [`text`].
pub fn disassemble<'a>(module: &'a Module, labels: &'a [Label], draft: Draft) -> Disassembly<'a> {
    let declared = declared_constants(module);
    let mut out = Disassembly::new(module, COMMENT, labels, draft);

    let constants = module.constants[..declared].iter().enumerate();
    let lines = constants.map(|(index, word)| format!("{} {}", constant_name(index), word.value));
    out.block("", "constant", lines);

    for (index, method) in module.methods.iter().enumerate() {
        let is_main = index == module.main;
        out.line("");
        if is_main {
            out.statement(method.header, "", ".main");
        } else {
            out.statement(method.header, "", &header(method));
        }
        let locals = method.arguments..method.slots();
        out.block("", "var", locals.map(|slot| method.variable_name(slot)));
        out.code(index, |instruction, operands| {
            spell(instruction, operands, declared)
        });
        out.line(if is_main { ".end-main" } else { ".end-method" });
    }
    out
}

/// How many words of the pool come before those that the assembler adds for the methods.
fn declared_constants(module: &Module) -> usize {
    let mut declared = module.constants.len();
    for method in module.methods[1..].iter().rev() {
        if declared == 0 || module.constants[declared - 1].value as usize != method.header {
            break;
        }
        declared -= 1;
    }
    declared
}

fn constant_name(index: usize) -> String {
    format!("CONSTANT{index}")
}

fn header(method: &Method) -> String {
    let slots = 1..method.arguments;
    let parameters: Vec<String> = slots.map(|slot| method.variable_name(slot)).collect();
    format!(".method {}({})", method.name, parameters.join(", "))
}

fn spell(instruction: &Instruction, mut operands: Vec<String>, declared: usize) -> String {
    for ((kind, value), text) in instruction.typed_operands().zip(&mut operands) {
        if kind != Operand::Constant {
            continue;
        }
        let index = value as usize;
        if index < declared {
            *text = constant_name(index);
        } else {
            text.insert(0, '=');
        }
    }
    let text = instruction.spelled(&operands, " ");
    if instruction.is_wide {
        format!("WIDE {text}")
    } else {
        text
    }
}
