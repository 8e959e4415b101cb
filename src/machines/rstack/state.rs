//! The machine's state.

use std::rc::Rc;

use super::code::Code;
use super::datum::Datum;
use crate::machines::common::Bookkeeping;
use crate::model::{Address, StackItem};

/// The most that the runtime stack holds.
pub const MAX_CELLS: usize = 1 << 24;

/// The most that the fpstack holds.
pub const MAX_FRAMES: usize = 1 << 22;

/// The frame pointer while there is no frame. It is so low that every slot is out of range.
pub const NO_FRAME: i64 = i64::MIN / 2;

/// The machine in the middle of a run.
#[derive(Clone, PartialEq, Hash)]
pub struct Rstack {
    pub code: Bookkeeping<Rc<Code>>,
    pub pc: Address,
    /// The runtime stack.
    pub stack: Vec<Datum>,
    pub calls: Calls,
}

/// What only calls, returns and the halt change.
#[derive(Clone, Default, PartialEq, Hash)]
pub struct Calls {
    /// The fpstack.
    pub frames: Vec<Activation>,
    /// How many calls there have been.
    pub made: Bookkeeping<u64>,
    pub has_halted: bool,
}

impl Calls {
    /// The top of the fpstack, or [`NO_FRAME`].
    #[inline(always)]
    pub fn fp(&self) -> i64 {
        self.frames.last().map_or(NO_FRAME, |frame| frame.fp)
    }
}

/// An entry of the fpstack, with what the debugger knows of its call.
#[derive(Clone, Copy, PartialEq, Hash)]
pub struct Activation {
    /// The cell of the return address. A wrong count in a call can put it anywhere.
    pub fp: i64,
    pub called_at: Address,
    pub arguments: u32,
    /// Which call of the run it is, from 1.
    pub serial: Bookkeeping<u64>,
}

impl StackItem for Activation {
    const IS_FRAME: bool = true;

    fn is_identical(&self, other: &Self) -> bool {
        self == other && *self.serial == *other.serial
    }
}

impl StackItem for Datum {
    const IS_FRAME: bool = false;
}
