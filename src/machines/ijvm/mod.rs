//! IJVM as the Aarhus ijvm-tools have it: `.j` source, `.bc` bytecode, and their trace.

mod assemble;
mod bytecode;
mod dialect;
mod expression;
mod parse;
mod set;
mod trace;

use self::bytecode::Bytecode;
use self::dialect::Aarhus;
use crate::model::{Machine, Program};
use crate::source::{File, Rejection};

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

fn vocabulary() -> Vec<String> {
    set::standard()
        .mnemonics()
        .chain(parse::DIRECTIVES)
        .map(Into::into)
        .collect()
}

fn load(file: &File, spec: Option<&File>) -> Result<Program, Rejection> {
    let set = spec.map_or(Ok(set::standard()), set::from_spec)?;
    let linked = if bytecode::has_heading(&file.bytes) || file.extension() == "bc" {
        let module = bytecode::read(&file.to_source(), set)?;
        bytecode::disassemble(&module).into_linked(&file.name, Vec::new())
    } else {
        assemble::assemble(file.to_source(), set)?
    };
    let executable = Bytecode(linked.module.clone());
    linked.into_program::<Aarhus>(trace::Columns::default(), executable)
}
