//! The engine under eJVM and both IJVM dialects.
//!
//! The three are one integer stack machine with different encodings, word sizes and frames. A front end
//! makes a [`Module`] and names a [`Dialect`]; linking decodes the module's bytes once, into ops.

mod code;
mod devices;
mod dialect;
mod disassemble;
mod discover;
mod execute;
mod explain;
mod faults;
mod flow;
mod front_end;
mod fuse;
mod inspect;
mod link;
mod lower;
mod module;
mod op;
mod set;
mod state;
mod table;
mod trap;
mod vm;
mod writer;

pub use code::Code;
pub use dialect::{Dialect, EmptyReturn, Layout};
pub use disassemble::Disassembly;
pub use discover::discover_methods;
pub use front_end::FrontEnd;
pub use link::Linked;
pub use module::{Constant, Label, Method, Module, Symbols};
pub use op::Kind;
pub use set::{Entry, Instruction, InstructionSet, Operand, WideRule};
pub use state::IntVm;
pub use table::{added_meaning, read_table};
pub use writer::CodeWriter;
