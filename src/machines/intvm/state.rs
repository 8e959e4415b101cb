//! The machine's state.

use std::rc::Rc;

use super::devices::Devices;
use super::lower::no_room_for_reference;
use super::op::Op;
use super::{Code, Dialect, Kind, Layout, Method};
use crate::machines::common::Bookkeeping;
use crate::model::Fault;
use crate::source::{Diagnostic, Place};

/// Where a stack whose frames have their preamble first starts, and grows down from.
pub(super) const STACK_TOP: i64 = 0x1000_0000;
/// The cells of such a preamble, which take this many bytes more than as many working values.
pub(super) const PREAMBLE_CELLS: usize = 3;

#[derive(Clone, PartialEq, Hash)]
pub struct IntVm<D: Dialect> {
    pub code: Bookkeeping<Rc<Code<D>>>,
    pub(super) pc: usize,
    /// The number of cells in use. Those above it stay, since one dialect can see them again.
    pub(super) sp: usize,
    pub(super) stack: Vec<i32>,
    pub(super) calls: Calls,
    pub devices: Devices,
    pub(super) memory: Memory,
    pub(super) has_ended: bool,
}

#[derive(Clone, PartialEq, Hash)]
pub(super) struct Calls {
    pub frames: Vec<Activation>,
    pub made: Bookkeeping<u64>,
}

/// Repeats what a frame's preamble says, so that any frame can be found without walking the chain.
#[derive(Clone, Copy, PartialEq, Hash)]
pub(super) struct Activation {
    pub method: u32,
    pub return_to: u32,
    /// The cell of variable 0.
    pub lv: u32,
    /// The cell of the first working value.
    pub floor: u32,
    pub serial: Bookkeeping<u64>,
}

#[derive(Clone, Copy, PartialEq, Hash)]
pub(super) struct Memory {
    /// The word address of cell 0, where frames are linked.
    pub base: i32,
    /// In bytes where the preamble comes first, and otherwise in words.
    pub limit: usize,
}

impl Memory {
    /// How many cells the stack can have with this many frames on it.
    #[inline(always)]
    pub fn room<D: Dialect>(self, depth: usize) -> usize {
        match D::LAYOUT {
            Layout::PreambleFirst => self.limit.saturating_sub(PREAMBLE_CELLS * depth) / 2,
            Layout::Linked => self.limit,
        }
    }
}

impl<D: Dialect> IntVm<D> {
    /// The machine with main's frame built. See [`Memory`] for `base` and `limit`.
    pub fn new(
        code: &Rc<Code<D>>,
        base: i32,
        limit: usize,
        arguments: &[i32],
    ) -> Result<Self, Diagnostic> {
        let refusal = |fault: Fault| Diagnostic {
            hint: fault.hint,
            ..Diagnostic::error(
                crate::source::codes::UNSORTED,
                Place::WholeFile,
                fault.message,
            )
        };
        let (index, main) = (code.module.main, &code.module.methods[code.module.main]);
        let locals = vec![0; main.locals];
        let (lv, stack) = match D::LAYOUT {
            _ if D::BARE_MAIN_ADDRESS.is_some() => (0, locals),
            Layout::PreambleFirst => (PREAMBLE_CELLS, [&[0, 0, -1], &*locals].concat()),
            Layout::Linked if main.arguments == 0 => {
                return Err(refusal(no_room_for_reference(&main.name)));
            }
            Layout::Linked => (
                0,
                [&[base + main.slots() as i32], arguments, &locals, &[1, 0]].concat(),
            ),
        };
        let memory = Memory { base, limit };
        if stack.len() > memory.room::<D>(1) {
            return Err(refusal(Fault::new(
                crate::source::codes::UNSORTED,
                "the stack is too small for even main's frame",
            )));
        }
        let floor = stack.len() as u32;
        let first = Activation {
            method: index as u32,
            return_to: 0,
            lv: lv as u32,
            floor,
            serial: Bookkeeping(0),
        };
        Ok(Self {
            code: Bookkeeping(code.clone()),
            pc: code.callees[index].entry as usize,
            sp: stack.len(),
            stack,
            calls: Calls {
                frames: vec![first],
                made: Bookkeeping(0),
            },
            devices: Devices::default(),
            memory,
            has_ended: false,
        })
    }

    pub(super) fn op(&self) -> Op {
        self.code.ops[self.pc]
    }

    pub(super) fn innermost(&self) -> Activation {
        self.calls.frames[self.calls.frames.len() - 1]
    }

    pub(super) fn method_of(&self, frame: Activation) -> &Method {
        &self.code.module.methods[frame.method as usize]
    }

    pub fn is_at_own_error(&self) -> bool {
        self.op().kind == Kind::Abort
    }

    /// The cells in use, oldest first.
    pub fn cells(&self) -> &[i32] {
        &self.stack[..self.sp]
    }
}
