//! EWVM: JavaScript's numbers, a call stack apart from the operands, and heaps of strings and structs.

mod assemble;
mod cell;
mod execute;
mod explain;
mod faults;
mod flow;
mod inspect;
mod memory;
mod op;
mod state;
mod strings;
mod text;
mod vm;

use crate::model::Machine;

pub const MACHINE: Machine = Machine {
    extensions: &["vm", "ewvm", "evm"],
    vocabulary: || op::MNEMONICS.iter().map(|&(name, _)| name.into()).collect(),
    word_bits: 64,
    ..Machine::plain("ewvm", "EWVM", |file, _| {
        assemble::assemble(file.to_source())
    })
};
