//! JAVM: straight-line code on typed cells, with its variables in an AVL tree or an array.

mod assemble;
mod calculation;
mod drawing;
mod editor;
mod execute;
mod explain;
mod faults;
mod gauges;
mod hints;
mod inspect;
mod op;
mod syntax;
#[cfg(test)]
mod tests;
mod tree;
mod typed;
mod vm;

use self::vm::Space;
use crate::model::{Machine, Program};
use crate::source::{File, Rejection};

/// The machine of the course's second assignment, whose variables are in a tree.
pub const MACHINE: Machine = Machine {
    extensions: &["javm"],
    vocabulary,
    comment: None,
    ..Machine::plain("javm", "JAVM", load_with_tree)
};

/// The machine of the first assignment.
///
/// No file can be told to be for this variant, so it has no extension and no vocabulary.
pub const ARRAY_MACHINE: Machine = Machine {
    comment: None,
    ..Machine::plain("javm-array", "JAVM (array)", load_with_array)
};

fn vocabulary() -> Vec<String> {
    syntax::mnemonics().map(String::from).collect()
}

fn load_with_tree(file: &File, _table: Option<&File>) -> Result<Program, Rejection> {
    assemble::assemble(file.to_source(), Space::Tree)
}

fn load_with_array(file: &File, _table: Option<&File>) -> Result<Program, Rejection> {
    assemble::assemble(file.to_source(), Space::Array)
}
