//! From a binary back to source.

use crate::machines::intvm::{Disassembly, Label, Module, Operand};

pub fn disassemble<'a>(module: &'a Module, labels: &'a [Label]) -> Disassembly<'a> {
    // The assembler puts a word for each method at the end of the pool, and the rest are constants.
    let headers = module.methods[1..].iter().rev().map(|method| method.header);
    let method_words = module
        .constants
        .iter()
        .rev()
        .zip(headers)
        .take_while(|(word, header)| word.value as usize == *header)
        .count();
    let declared = &module.constants[..module.constants.len() - method_words];
    let constant_name = |index: usize| format!("CONSTANT{index}");

    let mut out = Disassembly::new(module, "//", labels);
    out.block(
        "",
        "constant",
        declared
            .iter()
            .enumerate()
            .map(|(index, constant)| format!("{} {}", constant_name(index), constant.value)),
    );
    for (index, method) in module.methods.iter().enumerate() {
        let parameters: Vec<_> = (1..method.arguments)
            .map(|slot| method.variable_name(slot))
            .collect();
        let header = if index == 0 {
            ".main".into()
        } else {
            format!(".method {}({})", method.name, parameters.join(", "))
        };
        out.line("");
        out.statement(method.header, "", &header);
        out.block(
            "",
            "var",
            (method.arguments..method.slots()).map(|slot| method.variable_name(slot)),
        );
        out.code(index, |instruction, mut operands| {
            for ((operand, value), text) in instruction.typed_operands().zip(&mut operands) {
                if operand == Operand::Constant {
                    *text = if (value as usize) < declared.len() {
                        constant_name(value as usize)
                    } else {
                        format!("={text}")
                    };
                }
            }
            format!(
                "{}{}",
                if instruction.is_wide { "WIDE " } else { "" },
                instruction.spelled(&operands, " ")
            )
        });
        out.line(if index == 0 {
            ".end-main"
        } else {
            ".end-method"
        });
    }
    out
}
