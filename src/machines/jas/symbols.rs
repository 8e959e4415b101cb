//! goJASM's blocks of symbols, which give a binary's methods and labels their names.
//!
//! A symbol is an address in four bytes, a name and a zero byte. A label's name is `method#label`.

use std::collections::{BTreeMap, HashSet};
use std::ffi::CStr;

use super::binary::{Block, write_block, write_word};
use super::parse::is_name;
use crate::machines::common::Reader;
use crate::machines::intvm::{Label, Method};
use crate::source::{Diagnostic, Place, codes};

const METHODS_TAG: usize = 0xEEEE_EEEE;
const LABELS_TAG: usize = 0xFFFF_FFFF;

/// Adds both blocks to a file.
pub fn write(file: &mut Vec<u8>, methods: &[Method], labels: &[Label]) {
    let mut block = Vec::new();
    for method in methods {
        write_symbol(&mut block, method.header, &method.name);
    }
    write_block(file, METHODS_TAG, &block);

    block.clear();
    for label in labels {
        let name = format!("{}#{}", methods[label.method].name, label.name);
        write_symbol(&mut block, label.address, &name);
    }
    write_block(file, LABELS_TAG, &block);
}

fn write_symbol(block: &mut Vec<u8>, address: usize, name: &str) {
    write_word(block, address);
    block.extend_from_slice(name.as_bytes());
    block.push(0);
}

/// The names in a binary that source could use again.
#[derive(Default)]
pub struct SymbolTable {
    /// By the address of the header. Main has none, and is not among them.
    pub methods: BTreeMap<usize, String>,
    /// Their methods are not filled in: the disassembly settles those by address.
    pub labels: Vec<Label>,
    /// Of two symbols with one name, only the first is kept.
    seen_methods: HashSet<String>,
    seen_labels: HashSet<String>,
}

struct Symbol {
    address: usize,
    name: String,
}

impl SymbolTable {
    /// Reads the rest of a file. What comes before an error is kept.
    pub fn read(&mut self, reader: &mut Reader) -> Result<(), Diagnostic> {
        while !reader.is_at_end() {
            let place = Place::Byte(reader.offset);
            let block = Block::read(reader, "a block after the text")?;
            let add = match block.tag {
                METHODS_TAG => Self::add_method,
                LABELS_TAG => Self::add_label,
                _ => continue,
            };
            let mut unread = block.content;
            while !unread.is_empty() {
                let Some(symbol) = take_symbol(&mut unread) else {
                    let message = "a symbol is cut short";
                    return Err(Diagnostic::error(codes::DAMAGED_EXECUTABLE, place, message));
                };
                add(self, symbol);
            }
        }
        Ok(())
    }

    fn add_method(&mut self, symbol: Symbol) {
        let is_main = symbol.address == 0 && symbol.name == "main";
        if !is_main && is_usable(&symbol.name) && self.seen_methods.insert(symbol.name.clone()) {
            self.methods.insert(symbol.address, symbol.name);
        }
    }

    /// The part of `method#label` after the method's name, which may itself hold a `#`.
    fn label_name<'s>(&self, symbol: &'s Symbol) -> Option<&'s str> {
        if let Some((_, method)) = self.methods.range(..symbol.address).next_back()
            && let Some(rest) = symbol.name.strip_prefix(method.as_str())
            && let Some(label) = rest.strip_prefix('#')
        {
            return Some(label);
        }
        let (_, label) = symbol.name.split_once('#')?;
        Some(label)
    }

    fn add_label(&mut self, symbol: Symbol) {
        let Some(name) = self.label_name(&symbol) else {
            return;
        };
        if is_usable(name) && self.seen_labels.insert(symbol.name.clone()) {
            self.labels.push(Label {
                method: 0,
                address: symbol.address,
                name: name.into(),
            });
        }
    }
}

fn take_symbol(unread: &mut &[u8]) -> Option<Symbol> {
    let (&address, rest) = unread.split_first_chunk()?;
    let name = CStr::from_bytes_until_nul(rest).ok()?;
    *unread = &rest[name.count_bytes() + 1..];
    Some(Symbol {
        address: u32::from_be_bytes(address) as usize,
        name: name.to_string_lossy().into(),
    })
}

fn is_usable(name: &str) -> bool {
    is_name(name) && !name.contains(char::is_control)
}
