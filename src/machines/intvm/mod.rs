//! The engine under eJVM and both IJVM dialects.
//!
//! The three are one integer stack machine with different encodings, word sizes and frames. A
//! program passes through the engine in this order:
//!
//! 1. An assembler (with [`CodeWriter`]) or a loader makes a [`Module`]: bytes, and names for them.
//! 2. `link` decodes the bytes once, into the ops of a [`Code`].
//! 3. `execute` runs the ops on an [`IntVm`]. It is compiled once for each [`Dialect`], whose
//!    `layout` says where the parts of a frame lie.
//! 4. `inspect`, `explain` and `faults` put the state, the next step and a fault into words, and
//!    `hints` looks for a fault's cause in the run before it.
//! 5. `editor` makes copies of the ops with small changes, for the search for a faulty line.

mod arrays;
mod code;
mod defect;
mod devices;
mod dialect;
mod disassemble;
mod discover;
mod editor;
mod execute;
mod explain;
mod faults;
mod flow;
mod front_end;
mod fuse;
mod hints;
mod inspect;
mod instruction;
mod kind;
mod layout;
mod link;
mod module;
mod op;
mod panels;
mod set;
mod state;
mod symbols;
mod table;
#[cfg(test)]
mod tests;
mod trap;
mod vm;
mod writer;

pub use code::Code;
pub use dialect::{Builtin, Dialect, EmptyReturn};
pub use disassemble::Disassembly;
pub use discover::{METHOD_HEADER_BYTES, discover_methods};
pub use front_end::{FrontEnd, SourceRules};
pub use instruction::Instruction;
pub use kind::Kind;
pub use layout::{BareMain, LinkPointer, Memory, PreambleFirst};
pub use link::{Linked, too_many_instructions};
pub use module::{Constant, Message, Method, Module, OUTPUT_MODES, SlotNames};
pub use set::{Entry, InstructionSet, Operand, WideRule};
pub use state::IntVm;
pub use symbols::{Definition, Label, MAX_INSTRUCTIONS, OperandUse, Symbols, Uses};
pub use table::{added_meaning, read_table};
pub use writer::{CodeWriter, OperandValue};
