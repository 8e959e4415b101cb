//! eJVM: 16-bit words, and frames with a preamble, a vstack and a wstack.
//!
//! Source goes through `parse` to a `syntax` tree, and through `assemble` to an executable `image`.
//! `load` reads and checks an executable, and the shared engine runs it as `dialect` says.

mod assemble;
mod dialect;
mod disassemble;
mod image;
mod limits;
mod load;
mod parse;
mod set;
mod syntax;
#[cfg(test)]
mod tests;

use std::sync::Arc;

use self::dialect::Ejvm;
use self::image::{MAGIC, VERSION};
use self::load::Loaded;
use crate::machines::intvm::Linked;
use crate::model::{Machine, Program};
use crate::source::{Draft, File, Rejection, is_text};

/// eJVM's entry in the list of machines.
pub const MACHINE: Machine = Machine {
    extensions: &["ejvm", "ejx"],
    has_magic,
    vocabulary,
    comment: Some(parse::COMMENT),
    word_bits: 16,
    takes_stack_size: true,
    ..Machine::plain("ejvm", "eJVM", load)
};

fn has_magic(bytes: &[u8]) -> bool {
    match bytes.strip_prefix(MAGIC) {
        None => false,
        // The version is a control character, which tells it from a text that starts with "eJVM".
        Some([] | [VERSION, ..]) => true,
        Some(_) => !is_text(bytes),
    }
}

fn vocabulary() -> Vec<String> {
    let set = set::instructions();
    let words = set.mnemonics().chain(parse::DIRECTIVES);
    words.map(String::from).collect()
}

fn load(file: &File, _table: Option<&File>) -> Result<Program, Rejection> {
    let reject = |error| Rejection::of_file(&file.name, error);
    if has_magic(&file.bytes) || !is_text(&file.bytes) {
        let loaded = load::read(&file.bytes).map_err(reject)?;
        let ejx = loaded.ejx.clone();
        let outline = disassemble::disassemble(&ejx, Draft::measuring()).into_outline();
        let module = Arc::new(ejx.module.clone());
        let write = move || disassemble::text(&ejx);
        let linked = outline.into_linked(module, &file.name, Vec::new(), write);
        into_program(linked, loaded)
    } else {
        let linked = assemble::assemble(file.to_source())?;
        // Reading the executable back gives its fields, for the Bytes pane.
        let loaded = load::read(&linked.module.bytes).map_err(reject)?;
        into_program(linked, loaded)
    }
}

fn into_program(linked: Linked, loaded: Loaded) -> Result<Program, Rejection> {
    let title = loaded.ejx.title.clone();
    let mut program = linked.into_program::<Ejvm>(loaded.fields, loaded.ejx)?;
    program.title = Some(title);
    Ok(program)
}
