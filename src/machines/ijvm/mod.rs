//! IJVM as the Aarhus ijvm-tools have it: `.j` source, `.bc` bytecode, and their trace.
//!
//! Source goes through `parse` to the tree in `syntax`, and through `assemble` to a module for the
//! shared engine. Bytecode goes through `bytecode` to a module, and is shown as its disassembly.

mod assemble;
mod bytecode;
mod dialect;
mod disassemble;
mod limits;
mod parse;
mod set;
mod syntax;
#[cfg(test)]
mod tests;
mod trace;

use std::sync::Arc;

use self::bytecode::Bytecode;
use self::dialect::Aarhus;
use crate::model::{Machine, Program};
use crate::source::{Draft, File, Rejection};

/// This machine's line in the list of machines.
pub const MACHINE: Machine = Machine {
    extensions: &["j", "bc"],
    has_magic: bytecode::has_heading,
    vocabulary,
    reads_end_of_input: true,
    takes_arguments: true,
    takes_spec: true,
    spec_variable: Some("IJVM_SPEC_FILE"),
    ..Machine::plain("ijvm", "IJVM", load)
};

/// What starts a comment.
const COMMENT: &str = "//";

fn vocabulary() -> Vec<String> {
    let set = set::standard();
    let words = set.mnemonics().chain(parse::DIRECTIVES);
    words.map(String::from).collect()
}

fn load(file: &File, table: Option<&File>) -> Result<Program, Rejection> {
    let set = match table {
        Some(table) => set::from_spec(table)?,
        None => set::standard(),
    };
    let linked = if bytecode::has_heading(&file.bytes) || file.extension() == "bc" {
        let module = Arc::new(bytecode::read(file.to_source(), set)?);
        let outline = disassemble::disassemble(&module, Draft::measuring()).into_outline();
        let shared = Arc::clone(&module);
        let write = move || disassemble::text(&shared);
        outline.into_linked(module, &file.name, Vec::new(), write)
    } else {
        assemble::assemble(file.to_source(), set)?
    };
    let executable = Bytecode {
        module: Arc::clone(&linked.module),
    };
    linked.into_program::<Aarhus>(trace::Columns::default(), executable)
}
