//! Writing the executable format of the specification's chapter 3.
//!
//! ```text
//! header | method table | constants | code | debug blocks | error messages | program name
//! ```

use super::disassemble;
use crate::machines::intvm::{Method, Module};
use crate::model::{Executable, ExecutableOptions};

/// The first bytes of every executable.
pub const MAGIC: &[u8] = b"eJVM";

/// 1.0, as a major and a minor half-byte.
pub const VERSION: u8 = 0x10;

const HEADER_BYTES: usize = 13;
const METHOD_ENTRY_BYTES: usize = 10;
const CONSTANT_BYTES: usize = 2;

/// An executable that has been read and checked.
#[derive(Clone)]
pub struct Ejx {
    pub title: String,
    pub module: Module,
}

/// Whether an executable has the names and sizes of its methods.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum DebugBlocks {
    Written,
    LeftOut,
}

/// The address of the first instruction, given how many methods and constants there are.
pub fn text_start(methods: usize, constants: usize) -> usize {
    HEADER_BYTES + METHOD_ENTRY_BYTES * methods + CONSTANT_BYTES * constants
}

/// The whole file for a module whose code lies at its final addresses.
pub fn write(title: &str, module: &Module, debug_blocks: DebugBlocks) -> Vec<u8> {
    let code_start = text_start(module.methods.len(), module.constants.len());
    let method_ends = module.methods.iter().map(|method| method.code.end);
    let code_end = method_ends.max().expect("a program has a main method");

    // The tables come first in the file but hold later addresses, so room is left for them.
    let mut file = module.bytes[..code_end].to_vec();
    let mut tables = Vec::new();
    for method in &module.methods {
        let mut debug_address = 0;
        if debug_blocks == DebugBlocks::Written {
            debug_address = file.len();
            push_debug_block(&mut file, method);
        }
        push_number(&mut tables, 4, method.code.start);
        push_number(&mut tables, 1, method.arguments);
        push_number(&mut tables, 1, method.locals);
        push_number(&mut tables, 4, debug_address);
    }
    for constant in &module.constants {
        tables.extend((constant.value as i16).to_be_bytes());
    }
    for message in &module.messages {
        let text = utf16(&message.text);
        push_number(&mut file, 2, text.len());
        file.extend(text);
    }

    let title = utf16(title);
    let mut header = MAGIC.to_vec();
    header.push(VERSION);
    push_number(&mut header, 1, title.len());
    push_number(&mut header, 4, file.len());
    push_number(&mut header, 1, module.methods.len());
    push_number(&mut header, 1, module.constants.len());
    push_number(&mut header, 1, module.messages.len());
    file[..HEADER_BYTES].copy_from_slice(&header);
    file[HEADER_BYTES..code_start].copy_from_slice(&tables);
    file.extend(title);
    file
}

fn push_debug_block(file: &mut Vec<u8>, method: &Method) {
    let name = utf16(&method.name);
    push_number(file, 1, name.len());
    push_number(file, 2, method.code.len());
    file.extend(name);
}

/// Adds a big-endian field of `size` bytes.
fn push_number(file: &mut Vec<u8>, size: usize, number: usize) {
    let bytes = number.to_be_bytes();
    file.extend(&bytes[bytes.len() - size..]);
}

fn utf16(text: &str) -> Vec<u8> {
    text.encode_utf16().flat_map(u16::to_be_bytes).collect()
}

impl Executable for Ejx {
    fn extension(&self) -> &'static str {
        "ejx"
    }

    fn to_bytes(&self, options: ExecutableOptions) -> Vec<u8> {
        let debug_blocks = match options.symbols {
            Some(false) => DebugBlocks::LeftOut,
            Some(true) | None => DebugBlocks::Written,
        };
        write(&self.title, &self.module, debug_blocks)
    }

    fn disassemble(&self) -> String {
        disassemble::text(self)
    }
}
