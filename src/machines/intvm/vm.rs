//! The machine's state, and the slow paths around the interpreter.

use std::rc::Rc;

use super::devices::Devices;
use super::execute::{Core, Snag};
use super::lower::no_room_for_reference;
use super::op::Op;
use super::{Code, Dialect, Kind, Layout, Method};
use crate::machines::common::{Bookkeeping, out_of_memory};
use crate::model::{Alerts, Breakpoints, CourseTrace, Fault, Interpreter, Probe, Slice, Stop, Tape, Vm};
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
    pub fn new(code: &Rc<Code<D>>, base: i32, limit: usize, arguments: &[i32]) -> Result<Self, Diagnostic> {
        let refusal = |fault: Fault| Diagnostic {
            hint: fault.hint,
            ..Diagnostic::error(Place::WholeFile, fault.message)
        };
        let (index, main) = (code.module.main, &code.module.methods[code.module.main]);
        let locals = vec![0; main.locals];
        let (lv, stack) = match D::LAYOUT {
            _ if D::BARE_MAIN_ADDRESS.is_some() => (0, locals),
            Layout::PreambleFirst => (PREAMBLE_CELLS, [&[0, 0, -1], &*locals].concat()),
            Layout::Linked if main.arguments == 0 => return Err(refusal(no_room_for_reference(&main.name))),
            Layout::Linked => (0, [&[base + main.slots() as i32], arguments, &locals, &[1, 0]].concat()),
        };
        let memory = Memory { base, limit };
        if stack.len() > memory.room::<D>(1) {
            return Err(refusal(Fault::new("the stack is too small for even main's frame")));
        }
        let floor = stack.len() as u32;
        let first =
            Activation { method: index as u32, return_to: 0, lv: lv as u32, floor, serial: Bookkeeping(0) };
        Ok(Self {
            code: Bookkeeping(code.clone()),
            pc: code.callees[index].entry as usize,
            sp: stack.len(),
            stack,
            calls: Calls { frames: vec![first], made: Bookkeeping(0) },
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

    /// Makes room for the instruction that found none. The vectors start small so that copies are cheap.
    fn grow(&mut self) -> Result<(), Fault> {
        let (op, depth) = (self.op(), self.calls.frames.len());
        let (cells, depth) = match op.kind {
            Kind::Call | Kind::TailCall => {
                let callee = self.code.callees[op.a as usize];
                let preamble = if D::LAYOUT == Layout::Linked { 2 } else { PREAMBLE_CELLS };
                let replaced = (self.innermost().lv + callee.arguments) as usize;
                let with_arguments = if op.kind == Kind::Call { self.sp } else { replaced };
                (with_arguments + callee.locals as usize + preamble, depth + 1)
            }
            _ => (self.sp + 1, depth),
        };
        if cells > self.memory.room::<D>(depth) {
            return Err(self.overflow());
        }
        if cells > self.stack.len() {
            let size = (cells + cells / 2 + 32).min(self.memory.room::<D>(0));
            self.stack.try_reserve_exact(size - self.stack.len()).map_err(|_| out_of_memory())?;
            self.stack.resize(size, 0);
        }
        self.calls.frames.try_reserve(1).map_err(|_| out_of_memory())
    }
}

impl<D: Dialect> Interpreter for IntVm<D> {
    fn interpret<P: Probe>(
        &mut self,
        tape: &mut Tape,
        budget: u64,
        breakpoints: Option<&Breakpoints>,
        mut probe: P,
    ) -> Slice {
        if self.has_ended {
            return Slice { steps: 0, stop: Stop::Ended };
        }
        let plan = self.code.plans.with(&self.code.ops, breakpoints);
        let mut left = budget;
        let stop = loop {
            let snag;
            (snag, left, probe) = Core::run(self, &plan, tape, left, probe);
            match snag {
                Snag::Pause => break Stop::Paused(probe.fired()),
                Snag::NeedsInput => break Stop::NeedsInput,
                Snag::Ended => {
                    self.has_ended = self.op().kind != Kind::End;
                    break Stop::Ended;
                }
                Snag::NoRoom => match self.grow() {
                    Ok(()) => {}
                    Err(fault) => break fault.into(),
                },
                _ => break self.fault(snag).into(),
            }
        };
        Slice { steps: budget - left, stop }
    }
}

impl<D: Dialect> Vm for IntVm<D> {
    fn run(&mut self, tape: &mut Tape, budget: u64, alerts: &mut Alerts) -> Slice {
        alerts.drive(self, tape, budget)
    }

    fn size_in_bytes(&self) -> usize {
        size_of::<Self>()
            + size_of_val(&*self.stack)
            + size_of_val(&*self.calls.frames)
            + self.devices.arrays.size_in_bytes()
    }

    fn closing_output(&self, _: Option<&Fault>) -> Vec<u8> {
        D::closing_output(self)
    }

    fn course_trace(&self) -> Option<&dyn CourseTrace> {
        D::course_trace(self)
    }
}
