//! From an executable back to source.

use crate::machines::intvm::{Disassembly, Module};
use crate::source::words::visible;

pub fn disassemble<'a>(title: &str, module: &'a Module) -> Disassembly<'a> {
    // A foreign executable's texts may hold what source has no way to say.
    let spelled = |text: &str, forbidden: char| {
        text.replace('\n', &visible("\n"))
            .replace('\r', &visible("\r"))
            .replace(forbidden, "?")
    };
    let mut out = Disassembly::new(module, ";", &[]);
    out.line(format!(".program {}", spelled(title, ';')));
    let constants = module.constants.iter();
    out.block(
        "",
        "constants",
        constants.map(|constant| {
            format!(
                "{} {}",
                constant.name.as_deref().unwrap_or_default(),
                constant.value
            )
        }),
    );
    out.block(
        "",
        "errors",
        module
            .messages
            .iter()
            .map(|(name, text)| format!("{name} \"{}\"", spelled(text, '"'))),
    );
    for (index, method) in module.methods.iter().enumerate() {
        let parameters: Vec<_> = (0..method.arguments)
            .map(|slot| method.variable_name(slot))
            .collect();
        out.line(format!(
            "\n.method {}({})",
            method.name,
            parameters.join(", ")
        ));
        out.block(
            "    ",
            "vars",
            (method.arguments..method.slots()).map(|slot| method.variable_name(slot)),
        );
        out.code(index, |instruction, operands| {
            instruction.spelled(&operands, " ")
        });
        out.line(".end-method");
    }
    out
}
