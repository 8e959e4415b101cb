//! The machine's state.

use std::collections::BTreeMap;
use std::rc::Rc;

use super::code::Code;
use super::datum::{Datum, Stored};
use super::mnemonics::{MNEMONICS, position_of};
use super::op::Op;
use super::strings::Strings;
use super::web_cap::WebCap;
use crate::machines::common::{Bookkeeping, Heap, Utf16Output};
use crate::model::{FrameId, InstructionId, StackItem};

/// An EWVM in the middle of a run.
#[derive(Clone, PartialEq, Hash)]
pub struct Ewvm {
    pub code: Bookkeeping<Rc<Code>>,
    /// The index of the next op.
    pub pc: usize,
    /// Nothing below this index of the stack can be popped.
    pub fp: usize,
    pub stack: Vec<Datum>,
    /// Cells at negative indices, which real compilers' output uses by accident.
    pub hidden: BTreeMap<i64, Datum>,
    /// The main program, then the call stack.
    pub frames: Vec<Activation>,
    pub calls_made: Bookkeeping<u64>,
    pub strings: Strings,
    pub structs: Heap<Stored>,
    pub text_out: Utf16Output,
    pub web_cap: Bookkeeping<WebCap>,
}

/// The main program, or one call. Its fields are narrow, since there can be millions.
#[derive(Clone, Copy, PartialEq, Hash)]
pub struct Activation {
    pub return_to: InstructionId,
    /// The caller's FP.
    pub saved_fp: u32,
    /// The instruction that was called.
    pub entry: InstructionId,
    /// The stack's length at the call.
    pub base: u32,
    /// Cells below this have been reserved or stored to, and so are shown as variables.
    pub variables_end: Bookkeeping<u32>,
    /// How many calls had been made, with this one.
    pub serial: Bookkeeping<u64>,
}

impl StackItem for Datum {
    const IS_FRAME: bool = false;
}

impl StackItem for Activation {
    const IS_FRAME: bool = true;

    fn is_identical(&self, other: &Self) -> bool {
        self == other
            && *self.serial == *other.serial
            && *self.variables_end == *other.variables_end
    }
}

impl Ewvm {
    /// The machine at step 0.
    pub fn new(code: Rc<Code>) -> Self {
        let main = Activation {
            return_to: InstructionId::new(0),
            saved_fp: 0,
            entry: InstructionId::new(0),
            base: 0,
            variables_end: Bookkeeping(0),
            serial: Bookkeeping(0),
        };
        Self {
            pc: 0,
            fp: 0,
            stack: Vec::new(),
            hidden: BTreeMap::new(),
            frames: vec![main],
            calls_made: Bookkeeping(0),
            strings: Strings::new(&code.constants.literal_units),
            structs: Heap::default(),
            text_out: Utf16Output::default(),
            web_cap: Bookkeeping::default(),
            code: Bookkeeping(code),
        }
    }

    /// The instruction that runs next, or the place past the last.
    pub fn instruction(&self) -> InstructionId {
        InstructionId::new(self.pc)
    }

    /// The op that runs next.
    pub fn op(&self) -> Op {
        self.code.ops[self.pc]
    }

    /// The mnemonic of the instruction that runs next.
    pub fn mnemonic(&self) -> &str {
        MNEMONICS[position_of(self.op().kind)].name
    }

    /// A frame's record.
    pub fn activation(&self, frame: FrameId) -> &Activation {
        &self.frames[frame.index()]
    }

    /// The record of the frame that is running.
    pub fn running_mut(&mut self) -> &mut Activation {
        self.frames
            .last_mut()
            .expect("the main program has a frame")
    }
}
