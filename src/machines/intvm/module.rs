//! A loaded program, with whatever names are known for its parts.

use std::collections::BTreeMap;
use std::ops::Range;

use compact_str::CompactString;

use super::layout::Layout;
use super::{Dialect, Instruction, InstructionSet, Operand};

/// eJVM's output modes, by the operand of `SETOUT`.
pub const OUTPUT_MODES: [&str; 2] = ["CHAR", "NUMBER"];

/// A program as bytes: what an assembler or a loader makes, and the linker takes.
#[derive(Clone)]
pub struct Module {
    /// Addresses are offsets into these.
    pub bytes: Vec<u8>,
    pub set: InstructionSet,
    /// By address, the index of the entry that the source meant, where the opcode alone would give another.
    pub meant_entries: BTreeMap<usize, usize>,
    pub constants: Vec<Constant>,
    pub messages: Vec<Message>,
    /// Where calls go through the constant pool, these are in the order of their addresses.
    pub methods: Vec<Method>,
    /// The index of the method that a run starts in.
    pub main: usize,
    /// Whether it is known where methods end, so that running past an end can be caught.
    pub has_method_ends: bool,
}

/// A word of the constant pool.
#[derive(Clone, Debug, PartialEq)]
pub struct Constant {
    pub value: i32,
    pub name: Option<String>,
}

/// An error message that `ERR` can refer to.
#[derive(Clone)]
pub struct Message {
    pub name: String,
    pub text: String,
}

/// Where a method lies, and what its frame holds.
#[derive(Clone, Debug, PartialEq)]
pub struct Method {
    pub name: String,
    /// The address by which the constant pool names it.
    pub header: usize,
    pub code: Range<usize>,
    /// The values that a call takes, an object reference included.
    pub arguments: usize,
    pub locals: usize,
    pub variable_names: SlotNames,
}

/// The names of the slots that have one. A name can be two bytes of source, so this is no map.
#[derive(Clone, Debug, Default, PartialEq)]
pub struct SlotNames(Box<[(usize, CompactString)]>);

impl SlotNames {
    /// The name of a slot, if it has one.
    pub fn get(&self, slot: usize) -> Option<&str> {
        let position = self.0.binary_search_by_key(&slot, |&(slot, _)| slot).ok()?;
        let (_, name) = &self.0[position];
        Some(name)
    }

    /// Each slot with its name, from the lowest.
    pub fn iter(&self) -> impl Iterator<Item = (usize, &str)> {
        self.0.iter().map(|(slot, name)| (*slot, name.as_str()))
    }
}

/// The slots must rise.
impl FromIterator<(usize, CompactString)> for SlotNames {
    fn from_iter<I: IntoIterator<Item = (usize, CompactString)>>(names: I) -> Self {
        Self(names.into_iter().collect())
    }
}

impl Method {
    /// How many arguments and locals it has.
    pub fn slots(&self) -> usize {
        self.arguments + self.locals
    }

    /// A variable's name, or one made from its slot, such as `arg1` or `local3`.
    pub fn variable_name(&self, slot: usize) -> String {
        match self.variable_names.get(slot) {
            Some(name) => name.into(),
            None if slot < self.arguments => format!("arg{slot}"),
            None => format!("local{slot}"),
        }
    }

    /// The slot that a user means by a name. An exact match wins over one in another case.
    pub fn slot_named(&self, name: &str) -> Option<usize> {
        let slot = self
            .slot_whose_name(|known| known == name)
            .or_else(|| self.slot_whose_name(|known| known.eq_ignore_ascii_case(name)))
            .or_else(|| slot_in_made_up_name(name))?;
        (slot < self.slots()).then_some(slot)
    }

    fn slot_whose_name(&self, fits: impl Fn(&str) -> bool) -> Option<usize> {
        let (slot, _) = self.variable_names.iter().find(|(_, name)| fits(name))?;
        Some(slot)
    }
}

fn slot_in_made_up_name(name: &str) -> Option<usize> {
    let digits = name.strip_prefix("arg").or(name.strip_prefix("local"))?;
    digits.parse().ok()
}

impl Module {
    /// One that has only its bytes so far. It starts in its first method, and knows where each ends.
    pub fn new(bytes: Vec<u8>, set: InstructionSet) -> Self {
        Self {
            bytes,
            set,
            meant_entries: BTreeMap::new(),
            constants: Vec::new(),
            messages: Vec::new(),
            methods: Vec::new(),
            main: 0,
            has_method_ends: true,
        }
    }

    /// Whether the method with this index is a main program that nothing calls, as on the Mic-1.
    pub(super) fn is_bare_main<D: Dialect>(&self, method: usize) -> bool {
        !D::Layout::MAIN_IS_CALLED && method == self.main
    }

    /// The instruction at an address, or why the bytes there are none.
    pub fn decode(&self, address: usize, after_wide: bool) -> Result<Instruction<'_>, String> {
        let meant = &self.meant_entries;
        self.set
            .decode_as_meant(&self.bytes, meant, address, after_wide)
    }

    /// Whether a call's operand is a pool word with the method's address, and not the method's index.
    pub fn calls_through_pool(&self) -> bool {
        self.set.index_bytes > 1
    }

    /// The index of the method that a call's operand means.
    pub fn callee(&self, operand: usize) -> Option<usize> {
        if !self.calls_through_pool() {
            return (operand < self.methods.len()).then_some(operand);
        }
        let header = usize::try_from(self.constants.get(operand)?.value).ok()?;
        let methods = &self.methods;
        let started = methods.partition_point(|method| method.header <= header);
        let index = started.checked_sub(1)?;
        // A main program without a header can't be called, though an empty one shares an address.
        let method = &methods[index];
        let is_callable = method.header == header && method.code.start > header;
        is_callable.then_some(index)
    }

    /// An operand as source would spell it, or as a number where it has no name.
    pub fn operand_text(&self, method: &Method, operand: Operand, value: i32) -> String {
        let index = value as usize;
        if let Some(name) = self.operand_name(method, operand, index) {
            return name.into();
        }
        match operand {
            Operand::Local | Operand::WideLocal => method.variable_name(index),
            Operand::Constant if index < self.constants.len() => {
                self.constants[index].value.to_string()
            }
            _ => value.to_string(),
        }
    }

    /// The name that the program gives to what an operand refers to.
    pub(super) fn operand_name<'a>(
        &'a self,
        method: &'a Method,
        operand: Operand,
        index: usize,
    ) -> Option<&'a str> {
        match operand {
            Operand::Local | Operand::WideLocal => method.variable_names.get(index),
            Operand::Method => Some(&self.methods[self.callee(index)?].name),
            Operand::Constant => self.constants.get(index)?.name.as_deref(),
            Operand::Message => Some(&self.messages.get(index)?.name),
            Operand::Mode => OUTPUT_MODES.get(index).copied(),
            Operand::Byte | Operand::Short | Operand::Label => None,
        }
    }
}
