//! From the `.bytecode` form to bytes.
//!
//! The course's language can't say most hand-made binaries, so a disassembly is in this form.

use super::binary::find_subroutines;
use super::code::{Compiled, Form, check_size, check_size_so_far};
use super::emitter::Emitter;
use super::syntax::{self, InstructionKind, Rule};
use crate::source::{Rejection, Report, Source, Span};

/// Assembles the lines that follow the directive.
pub fn assemble(source: &Source, body: Span) -> Result<Compiled, Rejection> {
    let mut report = Report::default();
    let mut code = Emitter::default();
    for line in syntax::lines(Rule::bytecode_line, source, body) {
        let Some(instruction) = syntax::parse_instruction(line, source, &mut report) else {
            continue;
        };
        let start = code.here();
        match instruction.kind {
            InstructionKind::Op(op) => code.op(op),
            InstructionKind::Bytes(bytes) => code.bytes.extend(bytes),
        }
        code.attribute(start, instruction.span);
        check_size_so_far(&source.name, &code.bytes)?;
    }
    report.finish(source)?;
    check_size(&source.name, &code.bytes)?;
    Ok(Compiled {
        subroutines: find_subroutines(&code.bytes),
        bytes: code.bytes,
        source: source.clone(),
        form: Form::Bytecode,
        stretches: code.stretches,
        placeholders: Vec::new(),
        lints: Report::default(),
    })
}
