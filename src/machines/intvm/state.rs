//! The machine's state.

use std::rc::Rc;

use super::devices::Devices;
use super::layout::{FrameCells, Layout};
use super::op::Op;
use super::{Code, Dialect, Kind, Memory, Method};
use crate::machines::common::Bookkeeping;
use crate::model::{Fault, FrameId, InstructionId, StackItem};
use crate::source::{Diagnostic, Place, codes};

/// One of the three machines, in the middle of a run.
#[derive(Clone, PartialEq, Hash)]
pub struct IntVm<D: Dialect> {
    pub code: Bookkeeping<Rc<Code<D>>>,
    pub(super) pc: InstructionId,
    /// The number of cells in use. Those above it stay, since one dialect can see them again.
    pub(super) sp: usize,
    pub(super) stack: Vec<i32>,
    pub(super) calls: Calls,
    pub devices: Devices,
    pub(super) memory: Memory,
    pub(super) has_ended: bool,
}

/// The calls that have not returned.
#[derive(Clone, PartialEq, Hash)]
pub(super) struct Calls {
    /// Outermost first. Main's stays to the end, so there is always one.
    pub frames: Vec<Activation>,
    /// How many calls the run has made.
    pub made: Bookkeeping<u64>,
}

/// Repeats what a frame's cells say, so that any frame can be found without walking the chain.
#[derive(Clone, Copy, PartialEq, Hash)]
pub(super) struct Activation {
    pub method: u32,
    /// The instruction after the call. It means nothing in the outermost frame.
    pub return_to: InstructionId,
    /// The cell of slot 0.
    pub lv: u32,
    /// The cell of the first working value.
    pub floor: u32,
    /// The number of the call that made it.
    pub serial: Bookkeeping<u64>,
}

impl StackItem for Activation {
    const IS_FRAME: bool = true;

    fn is_identical(&self, other: &Self) -> bool {
        self == other && *self.serial == *other.serial
    }
}

impl Activation {
    /// The frame's lowest cell.
    pub fn start<D: Dialect>(self) -> usize {
        self.lv as usize - D::Layout::CELLS_BELOW_VARIABLES
    }
}

impl<D: Dialect> IntVm<D> {
    /// The machine at step 0, with main's frame built around these arguments.
    pub fn new(code: &Rc<Code<D>>, memory: Memory, arguments: &[i32]) -> Result<Self, Diagnostic> {
        let main = code.module.main;
        let stack = D::Layout::main_frame(&memory, &code.module.methods[main], arguments)
            .map_err(|fault| fault.at(Place::WholeFile))?;
        if stack.len() > D::Layout::room(&memory, 1) {
            let message = "the stack is too small for even main's frame";
            return Err(Fault::new(codes::STACK_OVERFLOW, message).at(Place::WholeFile));
        }
        let entry = code.callees[main].entry;
        let frame = Activation {
            method: main as u32,
            return_to: entry,
            lv: D::Layout::CELLS_BELOW_VARIABLES as u32,
            floor: stack.len() as u32,
            serial: Bookkeeping(0),
        };
        Ok(Self {
            code: Bookkeeping(Rc::clone(code)),
            pc: entry,
            sp: stack.len(),
            stack,
            calls: Calls {
                frames: vec![frame],
                made: Bookkeeping(0),
            },
            devices: Devices::default(),
            memory,
            has_ended: false,
        })
    }

    /// The cells in use, oldest first.
    pub fn cells(&self) -> &[i32] {
        &self.stack[..self.sp]
    }

    /// Whether the next instruction is the program's own `ERR`.
    pub fn is_at_own_error(&self) -> bool {
        self.op().kind == Kind::Abort
    }

    /// The op that runs next.
    pub(super) fn op(&self) -> Op {
        self.code.op(self.pc)
    }

    /// The running method's working values, oldest first.
    pub(super) fn working_values(&self) -> &[i32] {
        &self.stack[self.innermost().floor as usize..self.sp]
    }

    /// The top `N` working values, oldest first. The next instruction must be known to find them.
    pub(super) fn operands<const N: usize>(&self) -> [i32; N] {
        let operands = self.working_values().last_chunk();
        *operands.expect("the instruction has its operands")
    }

    /// The call that is running.
    pub(super) fn innermost(&self) -> Activation {
        *self.calls.frames.last().expect("main's frame stays")
    }

    /// The call that made a frame.
    pub(super) fn activation(&self, frame: FrameId) -> Activation {
        self.calls.frames[frame.index()]
    }

    /// The method that a call entered.
    pub(super) fn method_of(&self, activation: Activation) -> &Method {
        &self.code.module.methods[activation.method as usize]
    }

    /// The bounds of a frame's parts.
    pub(super) fn frame_cells(&self, frame: FrameId) -> FrameCells {
        let activation = self.activation(frame);
        let lv = activation.lv as usize;
        let slots = self.method_of(activation).slots();
        let end = match self.calls.frames.get(frame.callee().index()) {
            Some(callee) => callee.start::<D>(),
            None => self.sp,
        };
        FrameCells {
            id: frame,
            start: activation.start::<D>(),
            lv,
            variables: lv + D::Layout::first_slot(frame)..lv + slots,
            floor: activation.floor as usize,
            end,
        }
    }

    /// The bounds of the running frame's parts.
    pub(super) fn innermost_cells(&self) -> FrameCells {
        self.frame_cells(FrameId::new(self.calls.frames.len() - 1))
    }
}
