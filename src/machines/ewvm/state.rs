//! The program, and the machine's state.

use std::collections::{BTreeMap, HashMap};
use std::rc::Rc;

use super::cell::Datum;
use super::op::Op;
use super::strings::Strings;
use crate::machines::common::{Bookkeeping, Heap, Utf16Output};
use crate::model::Listing;

pub struct Code {
    /// The last is `End`.
    pub ops: Vec<Op>,
    pub literals: Vec<u16>,
    /// The uncut string operands, by instruction.
    pub texts: HashMap<usize, String>,
    pub listing: Rc<Listing>,
}

#[derive(Clone, PartialEq, Hash)]
pub struct Ewvm {
    pub code: Bookkeeping<Rc<Code>>,
    pub pc: usize,
    pub fp: usize,
    pub stack: Vec<Datum>,
    /// Cells at negative indices, which real compilers' output uses by accident.
    pub hidden: BTreeMap<i64, Datum>,
    /// The main program, then the call stack.
    pub frames: Vec<Activation>,
    pub calls_made: Bookkeeping<u64>,
    pub strings: Strings,
    pub structs: Heap<Datum>,
    pub text_out: Utf16Output,
}

#[derive(Clone, Copy, Default, PartialEq, Hash)]
pub struct Activation {
    pub return_to: u32,
    pub saved_fp: u32,
    pub entry: u32,
    /// The stack's length at the call.
    pub base: u32,
    /// Cells below this have been reserved or stored to, and so are shown as variables.
    pub variables_end: Bookkeeping<u32>,
    pub serial: Bookkeeping<u64>,
}

impl Code {
    /// The label at an instruction, or its code address.
    pub fn name_of(&self, instruction: usize) -> String {
        let labels = &self.listing.symbols;
        let label = labels.get(labels.partition_point(|label| {
            label.instruction < crate::model::InstructionId::new(instruction)
        }));
        label
            .filter(|label| label.instruction == crate::model::InstructionId::new(instruction))
            .map_or_else(|| format!("code#{instruction}"), |label| label.name.clone())
    }
}

impl Ewvm {
    pub fn op(&self) -> Op {
        self.code.ops[self.pc]
    }
}
