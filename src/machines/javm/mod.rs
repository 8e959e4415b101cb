//! JAVM: straight-line code on typed cells, with its variables in an AVL tree or an array.

mod assemble;
mod drawing;
mod explain;
mod inspect;
mod op;
mod tree;
mod vm;

use self::vm::Space;
use crate::model::Machine;

pub const MACHINE: Machine = Machine {
    extensions: &["javm"],
    vocabulary: || op::MNEMONICS.iter().map(|&(name, _)| name.into()).collect(),
    comment: None,
    ..Machine::plain("javm", "JAVM", |file, _| {
        assemble::assemble(file.to_source(), Space::Tree)
    })
};

/// No file can be told to be for this variant, so it has no extension and no vocabulary.
pub const ARRAY_MACHINE: Machine = Machine {
    comment: None,
    ..Machine::plain("javm-array", "JAVM (array)", |file, _| {
        assemble::assemble(file.to_source(), Space::Array)
    })
};
