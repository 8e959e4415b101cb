//! What an IJVM executable puts into the memory.

use crate::machines::common::Reader;
use crate::machines::mic1::dialect::Dialect;

const MAGIC_BYTES: usize = 4;

/// The two blocks of an executable.
pub struct MemoryImage {
    pub text: Vec<u8>,
    pub constants: Vec<i32>,
    /// The constant that is main's address, where main is called like any other method.
    pub main_index: Option<usize>,
}

impl MemoryImage {
    /// Takes apart an `.ijvm` or a `.bc` file. It has been checked by the machine that wrote it.
    pub fn read(executable: &[u8], dialect: Dialect) -> Option<Self> {
        match dialect {
            Dialect::Mmv => read_binary(executable),
            Dialect::Aarhus => read_bytecode(str::from_utf8(executable).ok()?),
        }
    }
}

fn read_binary(bytes: &[u8]) -> Option<MemoryImage> {
    let mut reader = Reader::at(bytes, MAGIC_BYTES);
    let mut block = || {
        reader.take(4, "origin").ok()?;
        let size = reader.number(4, "size").ok()?;
        reader.take(size, "block").ok()
    };
    let (words, _) = block()?.as_chunks();
    Some(MemoryImage {
        constants: words.iter().map(|&word| i32::from_be_bytes(word)).collect(),
        text: block()?.into(),
        main_index: None,
    })
}

fn read_bytecode(text: &str) -> Option<MemoryImage> {
    let (heading, rest) = text.strip_prefix("main index: ")?.split_once('\n')?;
    let (_, rest) = rest.split_once('\n')?;
    let (code, rest) = rest.split_once("constant pool:")?;
    let (_, pool) = rest.split_once('\n')?;
    let hex = |digits| u32::from_str_radix(digits, 16).ok();
    let bytes = code.split_whitespace().map(|byte| Some(hex(byte)? as u8));
    let words = pool.split_whitespace().map(|word| Some(hex(word)? as i32));
    Some(MemoryImage {
        text: bytes.collect::<Option<_>>()?,
        constants: words.collect::<Option<_>>()?,
        main_index: Some(heading.parse().ok()?),
    })
}
