//! A loaded program, with whatever names are known for its parts.

use std::collections::BTreeMap;
use std::ops::Range;

use super::{Instruction, InstructionSet, Operand};
use crate::source::Span;

#[derive(Clone)]
pub struct Module {
    /// Addresses are offsets into these.
    pub bytes: Vec<u8>,
    pub set: InstructionSet,
    pub constants: Vec<Constant>,
    /// The names and texts that `ERR` can refer to.
    pub messages: Vec<(String, String)>,
    /// Where calls go through the constant pool, these are in the order of their addresses.
    pub methods: Vec<Method>,
    pub main: usize,
    /// Whether it is known where methods end, so that running past an end can be caught.
    pub has_method_ends: bool,
}

#[derive(Clone, Debug, PartialEq)]
pub struct Constant {
    pub value: i32,
    pub name: Option<String>,
}

#[derive(Clone, Debug, PartialEq)]
pub struct Method {
    pub name: String,
    /// The address by which the constant pool names it.
    pub header: usize,
    pub code: Range<usize>,
    /// The values that a call takes, an object reference included.
    pub arguments: usize,
    pub locals: usize,
    pub variable_names: BTreeMap<usize, String>,
}

/// What ties a module to its source or disassembly.
#[derive(Default)]
pub struct Symbols {
    pub statements: BTreeMap<usize, Span>,
    pub labels: Vec<Label>,
}

#[derive(Clone, Debug, PartialEq)]
pub struct Label {
    pub method: usize,
    pub address: usize,
    pub name: String,
}

impl Method {
    pub fn slots(&self) -> usize {
        self.arguments + self.locals
    }

    pub fn variable_name(&self, slot: usize) -> String {
        let stem = if slot < self.arguments {
            "arg"
        } else {
            "local"
        };
        self.variable_names
            .get(&slot)
            .cloned()
            .unwrap_or_else(|| format!("{stem}{slot}"))
    }

    pub fn slot_named(&self, name: &str) -> Option<usize> {
        let find = |matches: fn(&str, &str) -> bool| {
            self.variable_names
                .iter()
                .find(|(_, known)| matches(known, name))
                .map(|(&slot, _)| slot)
        };
        let numbered = || {
            name.strip_prefix("arg")
                .or(name.strip_prefix("local"))?
                .parse()
                .ok()
        };
        find(|a, b| a == b)
            .or_else(|| find(str::eq_ignore_ascii_case))
            .or_else(numbered)
            .filter(|&slot| slot < self.slots())
    }
}

impl Module {
    pub fn decode(&self, address: usize, after_wide: bool) -> Result<Instruction<'_>, String> {
        self.set.decode(&self.bytes, address, after_wide)
    }

    /// The method that a call's operand means: by its own index, or through the constant pool.
    pub fn callee(&self, index: usize) -> Option<usize> {
        if self.set.index_bytes == 1 {
            return (index < self.methods.len()).then_some(index);
        }
        let header = usize::try_from(self.constants.get(index)?.value).ok()?;
        // A main program without a header can't be called, though an empty one shares an address.
        let at = self
            .methods
            .partition_point(|method| method.header <= header)
            .checked_sub(1)?;
        (self.methods[at].header == header && self.methods[at].code.start > header).then_some(at)
    }

    /// An operand as source would spell it, or as a number where it has no name.
    pub fn operand_text(&self, method: &Method, operand: Operand, value: i32) -> String {
        let index = value as usize;
        let name = match operand {
            Operand::Local | Operand::WideLocal => Some(method.variable_name(index)),
            Operand::Method => self
                .callee(index)
                .map(|callee| self.methods[callee].name.clone()),
            Operand::Constant => self
                .constants
                .get(index)
                .map(|found| found.name.clone().unwrap_or(found.value.to_string())),
            Operand::Message => self.messages.get(index).map(|(name, _)| name.clone()),
            Operand::Mode => ["CHAR", "NUMBER"].get(index).map(|&mode| mode.into()),
            Operand::Byte | Operand::Short | Operand::Label => None,
        };
        name.unwrap_or_else(|| value.to_string())
    }
}
