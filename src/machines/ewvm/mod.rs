//! EWVM: JavaScript's numbers, a call stack apart from the operands, and heaps of strings and structs.
//!
//! [`syntax`] reads the text, and [`assemble`] makes [`code::Code`] of it. [`execute`] runs that on a
//! [`state::Ewvm`], which [`inspect`] shows and [`explain`] puts into sentences. After a
//! fault [`hints`] looks for the cause in the run's history, and before any run [`lints`] looks in the code.

mod assemble;
mod body;
mod code;
mod codes;
mod comments;
mod datum;
mod editor;
mod execute;
mod explain;
mod faults;
mod flow;
mod functions;
mod gauges;
mod hints;
mod inspect;
mod invisible;
mod javascript;
mod labels;
mod lints;
mod memory;
mod mistakes;
mod mnemonics;
mod naming;
mod op;
mod panels;
mod rare;
mod references;
mod reports;
mod state;
mod strings;
mod structs;
mod syntax;
#[cfg(test)]
mod tests;
mod text;
mod vm;
mod web_cap;

use crate::model::Machine;

/// EWVM's entry in the list of machines.
pub const MACHINE: Machine = Machine {
    extensions: &["vm", "ewvm", "evm"],
    vocabulary: || mnemonics::all().map(String::from).collect(),
    word_bits: 64,
    ..Machine::plain("ewvm", "EWVM", |file, _| assemble::assemble(file))
};
