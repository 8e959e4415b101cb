//! Writing the executable format of the specification's chapter 3.

use super::disassemble::disassemble;
use crate::machines::intvm::Module;
use crate::model::{Executable, ExecutableOptions};

pub const MAGIC: &[u8] = b"eJVM";
pub const VERSION: u8 = 0x10;
/// Of methods, of constants, of errors, and of one method's variables.
pub const MAX_COUNT: usize = 255;
/// Of a name or a message.
pub const MAX_TEXT_BYTES: usize = 255;

pub struct Ejx {
    pub title: String,
    pub module: Module,
}

pub fn text_start(methods: usize, constants: usize) -> usize {
    13 + 10 * methods + 2 * constants
}

pub fn write(title: &str, module: &Module, with_debug_blocks: bool) -> Vec<u8> {
    let utf16 =
        |text: &str| -> Vec<u8> { text.encode_utf16().flat_map(u16::to_be_bytes).collect() };
    let start = text_start(module.methods.len(), module.constants.len());
    let end = module
        .methods
        .iter()
        .map(|method| method.code.end)
        .max()
        .unwrap_or(start);

    let mut tables = Vec::new();
    let mut rest = module.bytes[start..end].to_vec();
    for method in &module.methods {
        let debug_address = if with_debug_blocks {
            start + rest.len()
        } else {
            0
        };
        tables.extend((method.code.start as u32).to_be_bytes());
        tables.extend([method.arguments as u8, method.locals as u8]);
        tables.extend((debug_address as u32).to_be_bytes());
        if with_debug_blocks {
            let name = utf16(&method.name);
            rest.push(name.len() as u8);
            rest.extend((method.code.len() as u16).to_be_bytes());
            rest.extend(name);
        }
    }
    tables.extend(
        module
            .constants
            .iter()
            .flat_map(|constant| (constant.value as i16).to_be_bytes()),
    );
    for message in module.messages.iter().map(|(_, text)| utf16(text)) {
        rest.extend((message.len() as u16).to_be_bytes());
        rest.extend(message);
    }

    let title = utf16(title);
    let title_offset = ((start + rest.len()) as u32).to_be_bytes();
    let counts = [
        module.methods.len(),
        module.constants.len(),
        module.messages.len(),
    ]
    .map(|count| count as u8);
    [
        MAGIC,
        &[VERSION, title.len() as u8],
        &title_offset,
        &counts,
        &tables,
        &rest,
        &title,
    ]
    .concat()
}

impl Executable for Ejx {
    fn extension(&self) -> &'static str {
        "ejx"
    }

    fn to_bytes(&self, options: ExecutableOptions) -> Vec<u8> {
        write(&self.title, &self.module, options.symbols.unwrap_or(true))
    }

    fn disassemble(&self) -> String {
        disassemble(&self.title, &self.module).text
    }
}
