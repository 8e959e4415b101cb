//! From an executable back to source.

use super::image::Ejx;
use super::parse::COMMENT;
use crate::machines::intvm::{Constant, Disassembly, Message, Method};
use crate::source::Draft;
use crate::source::words::visible;

/// Source that assembles to the same code.
pub fn text(ejx: &Ejx) -> String {
    disassemble(ejx, Draft::keeping()).text.into_text()
}

/// Writes or measures the [`text`].
pub fn disassemble(ejx: &Ejx, draft: Draft) -> Disassembly<'_> {
    let module = &ejx.module;
    let mut out = Disassembly::new(module, COMMENT, &[], draft);
    out.line(format!(".program {}", on_one_line(&ejx.title, ';')));
    out.block("", "constants", module.constants.iter().map(constant_line));
    out.block("", "errors", module.messages.iter().map(error_line));
    for (index, method) in module.methods.iter().enumerate() {
        write_method(&mut out, index, method);
    }
    out
}

fn constant_line(constant: &Constant) -> String {
    let name = constant.name.as_ref();
    let name = name.expect("the loader names every constant");
    format!("{name} {}", constant.value)
}

fn error_line(message: &Message) -> String {
    let text = on_one_line(&message.text, '"');
    format!("{} \"{text}\"", message.name)
}

fn write_method(out: &mut Disassembly, index: usize, method: &Method) {
    let name_of = |slot| method.variable_name(slot);
    let parameters: Vec<String> = (0..method.arguments).map(name_of).collect();
    let parameters = parameters.join(", ");
    let locals = (method.arguments..method.slots()).map(name_of);
    out.line("");
    out.line(format!(".method {}({parameters})", method.name));
    out.block("    ", "vars", locals);
    out.code(index, |instruction, operands| {
        instruction.spelled(&operands, " ")
    });
    out.line(".end-method");
}

/// Another assembler's texts may hold a line break, or the character that would end them in source.
fn on_one_line(text: &str, terminator: char) -> String {
    text.replace('\n', &visible("\n"))
        .replace('\r', &visible("\r"))
        .replace(terminator, "?")
}
