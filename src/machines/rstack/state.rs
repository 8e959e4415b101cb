//! The machine's state.

use std::rc::Rc;

use super::code::Code;
use super::datum::Datum;
use crate::machines::common::Bookkeeping;

pub const MAX_CELLS: usize = 1 << 24;
pub const MAX_FRAMES: usize = 1 << 22;
/// Stands for "no frame", so that every slot is out of range then.
pub const NO_FRAME: i64 = i64::MIN / 2;

#[derive(Clone, PartialEq, Hash)]
pub struct Rstack {
    pub code: Bookkeeping<Rc<Code>>,
    pub pc: usize,
    pub stack: Vec<Datum>,
    pub calls: Calls,
}

#[derive(Clone, Default, PartialEq, Hash)]
pub struct Calls {
    /// The fpstack.
    pub frames: Vec<Activation>,
    pub made: Bookkeeping<u64>,
    pub has_halted: bool,
}

#[derive(Clone, Copy, PartialEq, Hash)]
pub struct Activation {
    /// A wrong count in a call can put it anywhere.
    pub fp: i64,
    pub called_at: u32,
    pub arguments: u32,
    pub serial: Bookkeeping<u64>,
}
