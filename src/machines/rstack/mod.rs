//! rstack: typed cells and computed jumps.
//!
//! Its source language is compiled, so a statement is several instructions. All three kinds of
//! file (statements, `.bytecode` text and binaries) become a [`code::Compiled`], and run as bytes.

mod assemble;
mod binary;
mod byte_index;
mod code;
mod compile;
mod datum;
mod editor;
mod emitter;
mod execute;
mod explain;
mod faults;
mod flow;
mod frames;
mod gauges;
mod hints;
mod inspect;
mod op;
mod operator;
mod state;
mod syntax;
#[cfg(test)]
mod tests;
mod vm;

use self::code::{Compiled, START_UP};
use self::op::PUSH_OPCODES;
use crate::model::{Machine, Program};
use crate::source::{Diagnostic, File, Place, Rejection, codes, decode, is_text};

/// The machine of Purdue's ECE 30862.
pub const MACHINE: Machine = Machine {
    extensions: &["smp", "rbc"],
    has_magic,
    vocabulary,
    ..Machine::plain("rstack", "rstack", load)
};

/// There is no header, but a useful program starts with a push and has a halt, which is 0.
fn has_magic(bytes: &[u8]) -> bool {
    if bytes.starts_with(&START_UP) {
        return true;
    }
    let starts_well = match bytes {
        [] => false,
        [0] => true,
        [first, ..] => PUSH_OPCODES.contains(first),
    };
    starts_well && !is_text(bytes)
}

fn vocabulary() -> Vec<String> {
    let words = syntax::keywords().chain([syntax::BYTECODE_DIRECTIVE]);
    words.map(String::from).collect()
}

fn load(file: &File, _table: Option<&File>) -> Result<Program, Rejection> {
    if file.bytes.is_empty() {
        let message = "the file is empty, so there is nothing to run";
        let error = Diagnostic::error(codes::EMPTY_PROGRAM, Place::WholeFile, message);
        return Err(Rejection::of_file(&file.name, error));
    }
    Ok(translate(file)?.into_program())
}

fn translate(file: &File) -> Result<Compiled, Rejection> {
    if is_binary(file) {
        return binary::load(file);
    }
    let source = file.to_source();
    match syntax::bytecode_body(&source) {
        Some(body) => assemble::assemble(&source, body),
        None => compile::compile(&source),
    }
}

/// Real binaries and real sources share their extensions, so the content has to decide.
fn is_binary(file: &File) -> bool {
    if matches!(file.extension().as_str(), "rbc" | "bin") {
        return true;
    }
    let is_plain_text = !file.bytes.contains(&0) && str::from_utf8(&file.bytes).is_ok();
    if is_plain_text {
        return false;
    }
    // A stray zero byte in source is better reported than run.
    if decode(&file.bytes).contains("subr 0 main") {
        return false;
    }
    let is_source_in_another_encoding =
        is_text(&file.bytes) && decode(&file.bytes).contains("subr");
    !is_source_in_another_encoding
}
