//! rstack: typed cells and computed jumps, with a source language in which a statement is several instructions.

mod code;
mod compile;
mod datum;
mod execute;
mod explain;
mod faults;
mod flow;
mod inspect;
mod op;
mod raw;
mod state;
mod vm;

use self::code::START_UP;
use self::raw::Binary;
use crate::model::{Machine, Program};
use crate::source::{Diagnostic, File, Place, Rejection, decode, is_text};

pub const MACHINE: Machine = Machine {
    extensions: &["smp", "rbc"],
    // There is no header, but a useful program starts with a push, and ends with halt, which is 0.
    has_magic: |bytes| {
        bytes.starts_with(&START_UP) || (matches!(bytes, [0] | [68..=71, ..]) && !is_text(bytes))
    },
    vocabulary: || {
        compile::statement_names()
            .chain([raw::DIRECTIVE])
            .map(Into::into)
            .collect()
    },
    ..Machine::plain("rstack", "rstack", load)
};

fn load(file: &File, _: Option<&File>) -> Result<Program, Rejection> {
    if file.bytes.is_empty() {
        return Err(Rejection::of_file(
            &file.name,
            Diagnostic::error(
                crate::source::codes::UNSORTED,
                Place::WholeFile,
                "the file is empty, so there is nothing to run",
            ),
        ));
    }
    let compiled = if is_binary(file) {
        raw::disassemble(&file.name, &file.bytes)
    } else {
        compile::compile(file.to_source())?
    };
    let executable = Binary(compiled.bytes.clone());
    compiled.into_program(executable)
}

/// Real binaries and real sources share their extensions.
fn is_binary(file: &File) -> bool {
    let is_source_in_another_encoding =
        || is_text(&file.bytes) && decode(&file.bytes).contains("subr");
    matches!(&*file.extension(), "rbc" | "bin")
        || ((file.bytes.contains(&0) || str::from_utf8(&file.bytes).is_err())
            && !is_source_in_another_encoding())
}
