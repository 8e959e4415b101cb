//! The `.ijvm` file: a magic number, and then blocks that each start with a tag and a size.
//!
//! The first block is the constant pool and the second the text, and their tags are the addresses
//! at which the Mic-1 loads them. goJASM's blocks of symbols may follow.

use std::sync::Arc;

use super::disassemble;
use super::symbols::{self, SymbolTable};
use crate::machines::common::{Reader, not_an_executable};
use crate::machines::intvm::{Constant, InstructionSet, Label, Method, Module, discover_methods};
use crate::model::{Executable, ExecutableOptions};
use crate::source::{Diagnostic, Place, codes};

/// The bytes that every binary starts with.
pub const MAGIC: &[u8] = &[0x1D, 0xEA, 0xDF, 0xAD];

const POOL_ORIGIN: usize = 0x1_0000;
const TEXT_ORIGIN: usize = 0;
const POOL_SIZE_OFFSET: usize = 8;

/// A disassembly has a line for each, and a few damaged headers can declare billions.
const MAX_VARIABLES: usize = 1 << 22;

/// What an `.ijvm` file holds.
pub struct Binary {
    pub module: Arc<Module>,
    pub labels: Vec<Label>,
}

/// A part of the file, without its heading.
pub struct Block<'a> {
    pub tag: usize,
    pub content: &'a [u8],
}

impl Binary {
    /// Reads a file. Damage to its symbols is only a warning.
    pub fn read(
        bytes: &[u8],
        set: InstructionSet,
        warnings: &mut Vec<Diagnostic>,
    ) -> Result<Self, Diagnostic> {
        let mut reader = Reader::at(bytes, 0);
        if reader.take(MAGIC.len(), "the magic number")? != MAGIC {
            return Err(not_an_executable("1DEADFAD"));
        }
        let constants = read_pool(&mut reader)?;
        let text = Block::read(&mut reader, "the text block")?;

        let mut symbols = SymbolTable::default();
        if let Err(error) = symbols.read(&mut reader) {
            let message = format!("some symbols are ignored: {}", error.message);
            let warning = Diagnostic::warning(codes::DAMAGED_EXECUTABLE, error.place, message);
            warnings.push(warning);
        }

        let mut module = Module {
            constants,
            ..Module::new(text.content.into(), set)
        };
        discover_methods(&mut module, None, &symbols.methods);
        check_variable_count(&module)?;
        Ok(Self {
            module: Arc::new(module),
            labels: symbols.labels,
        })
    }
}

impl Executable for Binary {
    fn extension(&self) -> &'static str {
        "ijvm"
    }

    fn to_bytes(&self, options: ExecutableOptions) -> Vec<u8> {
        let mut pool = Vec::new();
        for constant in &self.module.constants {
            pool.extend(constant.value.to_be_bytes());
        }
        let mut file = MAGIC.to_vec();
        write_block(&mut file, POOL_ORIGIN, &pool);
        write_block(&mut file, TEXT_ORIGIN, &self.module.bytes);
        if options.symbols == Some(true) {
            symbols::write(&mut file, &self.module.methods, &self.labels);
        }
        file
    }

    fn disassemble(&self) -> String {
        disassemble::text(&self.module, &self.labels)
    }
}

impl<'a> Block<'a> {
    /// Reads the next block. `name` is what an error calls it.
    pub fn read(reader: &mut Reader<'a>, name: &str) -> Result<Self, Diagnostic> {
        let tag = reader.number(4, &format!("the origin of {name}"))?;
        let size = reader.number(4, &format!("the size of {name}"))?;
        let content = reader.take(size, name)?;
        Ok(Self { tag, content })
    }
}

/// Adds a block with its heading.
pub fn write_block(file: &mut Vec<u8>, tag: usize, content: &[u8]) {
    write_word(file, tag);
    write_word(file, content.len());
    file.extend_from_slice(content);
}

/// Adds a tag, a size or an address, in four bytes.
pub fn write_word(file: &mut Vec<u8>, number: usize) {
    file.extend((number as u32).to_be_bytes());
}

fn read_pool(reader: &mut Reader) -> Result<Vec<Constant>, Diagnostic> {
    let block = Block::read(reader, "the constant pool")?;
    let (words, rest) = block.content.as_chunks();
    if !rest.is_empty() {
        return Err(Diagnostic::error(
            codes::DAMAGED_EXECUTABLE,
            Place::Byte(POOL_SIZE_OFFSET),
            "the constant pool's size is not a multiple of 4",
        ));
    }
    let constants = words.iter().map(|&word| Constant {
        value: i32::from_be_bytes(word),
        name: None,
    });
    Ok(constants.collect())
}

fn check_variable_count(module: &Module) -> Result<(), Diagnostic> {
    let variables: usize = module.methods.iter().map(Method::slots).sum();
    if variables > MAX_VARIABLES {
        return Err(Diagnostic::error(
            codes::LIMIT_EXCEEDED,
            Place::WholeFile,
            format!("the methods' headers declare more than {MAX_VARIABLES} variables in all"),
        ));
    }
    Ok(())
}
