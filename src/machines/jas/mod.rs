//! IJVM as Tanenbaum's Mic-1 has it: `.jas` source and `.ijvm` binaries.

mod assemble;
mod binary;
mod dialect;
mod disassemble;
mod literal;
mod parse;
mod set;

use self::binary::{Binary, MAGIC};
use self::dialect::Mic1;
use crate::model::{Machine, Program};
use crate::source::{File, Rejection, is_text};

pub const MACHINE: Machine = Machine {
    extensions: &["jas", "ijvm"],
    has_magic: |bytes| bytes.starts_with(MAGIC),
    vocabulary,
    reads_end_of_input: true,
    takes_spec: true,
    ..Machine::plain("jas", "IJVM (Mic-1)", load)
};

fn vocabulary() -> Vec<String> {
    set::standard()
        .mnemonics()
        .chain(parse::DIRECTIVES)
        .map(Into::into)
        .collect()
}

fn load(file: &File, spec: Option<&File>) -> Result<Program, Rejection> {
    let set = spec.map_or(Ok(set::standard()), set::from_conf)?;
    let linked = if file.bytes.starts_with(MAGIC) || !is_text(&file.bytes) {
        let (binary, warnings) = binary::read(&file.bytes, set)
            .map_err(|error| Rejection::of_file(&file.name, error))?;
        disassemble::disassemble(&binary.module, &binary.labels).into_linked(&file.name, warnings)
    } else {
        assemble::assemble(file.to_source(), set)?
    };
    let executable = Binary {
        module: linked.module.clone(),
        labels: linked.symbols.labels.clone(),
    };
    linked.into_program::<Mic1>((), executable)
}
