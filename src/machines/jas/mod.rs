//! IJVM as Tanenbaum's Mic-1 has it: `.jas` source and `.ijvm` binaries.
//!
//! Source goes through `parse` to the tree in `syntax`, and through `assemble` to a module for the
//! shared engine. A binary goes through `binary` to a module, and is shown as its disassembly.

mod assemble;
mod binary;
mod dialect;
mod disassemble;
mod limits;
mod parse;
mod set;
mod symbols;
mod syntax;
#[cfg(test)]
mod tests;

use std::sync::Arc;

use self::binary::{Binary, MAGIC};
use self::dialect::Mic1;
use crate::machines::intvm::{InstructionSet, Linked};
use crate::model::{Machine, Program, SpecBeside};
use crate::source::{Draft, File, Rejection, codes, is_text};

/// This machine's line in the list of machines.
pub const MACHINE: Machine = Machine {
    extensions: &["jas", "ijvm", "ajvm"],
    has_magic: |bytes| bytes.starts_with(MAGIC),
    vocabulary,
    gives_way: true,
    reads_end_of_input: true,
    takes_spec: true,
    spec_beside: Some(SpecBeside {
        file_name: "ijvm.conf",
        is_needed_by: has_unknown_instruction,
    }),
    ..Machine::plain("jas", "IJVM (Mic-1)", load)
};

/// What starts a comment.
const COMMENT: &str = "//";

fn vocabulary() -> Vec<String> {
    let set = set::standard();
    let words = set.mnemonics().chain(parse::DIRECTIVES);
    words.chain(parse::NAPLES_ENDS).map(String::from).collect()
}

/// Whether a program has a mnemonic or an opcode that the built-in table lacks.
fn has_unknown_instruction(file: &File) -> bool {
    // An unknown mnemonic is an error, but an unknown opcode only faults once it is reached.
    let diagnostics = match load(file, None) {
        Ok(program) => program.lints,
        Err(rejection) => rejection.diagnostics,
    };
    let mut found = diagnostics.iter().map(|diagnostic| diagnostic.code);
    found.any(|code| code == codes::UNKNOWN_INSTRUCTION || code == codes::BAD_OPCODE)
}

fn load(file: &File, table: Option<&File>) -> Result<Program, Rejection> {
    let set = match table {
        Some(table) => set::from_conf(table)?,
        None => set::standard(),
    };
    let linked = if file.bytes.starts_with(MAGIC) || !is_text(&file.bytes) {
        load_binary(file, set)?
    } else {
        assemble::assemble(file.to_source(), set)?
    };
    let executable = Binary {
        module: Arc::clone(&linked.module),
        labels: linked.symbols.labels.clone(),
    };
    linked.into_program::<Mic1>((), executable)
}

fn load_binary(file: &File, set: InstructionSet) -> Result<Linked, Rejection> {
    let mut warnings = Vec::new();
    let binary = Binary::read(&file.bytes, set, &mut warnings)
        .map_err(|error| Rejection::of_file(&file.name, error))?;
    let module = binary.module;
    let labels = binary.labels;
    let outline = disassemble::disassemble(&module, &labels, Draft::measuring()).into_outline();
    let shared = Arc::clone(&module);
    let write = move || disassemble::text(&shared, &labels);
    Ok(outline.into_linked(module, &file.name, warnings, write))
}
