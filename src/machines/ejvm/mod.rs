//! eJVM: 16-bit words, and frames with a preamble, a vstack and a wstack.

mod assemble;
mod dialect;
mod disassemble;
mod image;
mod load;
mod parse;
mod set;

use self::dialect::Ejvm;
use self::image::MAGIC;
use crate::model::{Machine, Program};
use crate::source::{File, Rejection, is_text};

pub const MACHINE: Machine = Machine {
    extensions: &["ejvm", "ejx"],
    has_magic,
    vocabulary,
    comment: Some(";"),
    word_bits: 16,
    takes_stack_size: true,
    ..Machine::plain("ejvm", "eJVM", load)
};

fn has_magic(bytes: &[u8]) -> bool {
    // The version byte is a control character, which tells it from a text that starts with "eJVM".
    bytes.starts_with(MAGIC)
        && (!is_text(bytes)
            || bytes
                .get(MAGIC.len())
                .is_none_or(|&version| version == image::VERSION))
}

fn vocabulary() -> Vec<String> {
    set::instructions()
        .mnemonics()
        .chain(parse::DIRECTIVES)
        .map(Into::into)
        .collect()
}

fn load(file: &File, _: Option<&File>) -> Result<Program, Rejection> {
    let read =
        |bytes: &[u8]| load::read(bytes).map_err(|error| Rejection::of_file(&file.name, error));
    let (linked, (ejx, fields)) = if has_magic(&file.bytes) || !is_text(&file.bytes) {
        let loaded = read(&file.bytes)?;
        (
            disassemble::disassemble(&loaded.0.title, &loaded.0.module)
                .into_linked(&file.name, Vec::new()),
            loaded,
        )
    } else {
        let linked = assemble::assemble(file.to_source())?;
        let loaded = read(&linked.module.bytes)?;
        (linked, loaded)
    };
    let title = Some(ejx.title.clone());
    Ok(Program {
        title,
        ..linked.into_program::<Ejvm>(fields, ejx)?
    })
}
