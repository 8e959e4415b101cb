//! Starting and running the machine: the slow paths around the interpreter.

use std::rc::Rc;

use super::editor::CodeEditor;
use super::execute::Core;
use super::layout::Layout;
use super::trap::Trap;
use super::{Code, Dialect, FrontEnd, IntVm, Kind, flow, hints};
use crate::machines::common::out_of_memory;
use crate::model::{
    Alerts, Breakpoints, CallEdge, CourseTrace, Editor, Fault, FlowGraph, Image, Interpreter, Past,
    Probe, Setup, Slice, Stack, Stop, Tape, Vm,
};
use crate::source::words::count;
use crate::source::{Diagnostic, Place, codes};

/// The largest stack that can be asked for, be it on the command line or in a recording.
const MAX_STACK_MIB: u32 = 128;

/// The stack's vector grows by half its size, and by this many cells more.
const SPARE_CELLS: usize = 32;

impl<D: FrontEnd> Image for Rc<Code<D>> {
    fn boot(&self, setup: &Setup) -> Result<Box<dyn Vm>, Diagnostic> {
        if let Some(bytes) = setup.stack_size
            && bytes > MAX_STACK_MIB << 20
        {
            let size = count(bytes, "byte");
            let message =
                format!("a stack of {size} is more than the limit of {MAX_STACK_MIB} MiB");
            let error = Diagnostic::error(codes::BAD_ARGUMENTS, Place::WholeFile, message);
            return Err(error);
        }
        Ok(Box::new(D::boot(self, setup)?))
    }

    fn flow(&self) -> FlowGraph {
        flow::graph(self)
    }

    fn calls(&self) -> Vec<CallEdge> {
        flow::calls(self)
    }

    fn editor(&self) -> Option<Box<dyn Editor + '_>> {
        Some(Box::new(CodeEditor::new(self)?))
    }
}

impl<D: FrontEnd> Vm for IntVm<D> {
    fn run(&mut self, tape: &mut Tape, budget: u64, alerts: &mut Alerts) -> Slice {
        alerts.drive(self, tape, budget)
    }

    fn size_in_bytes(&self) -> usize {
        size_of::<Self>()
            + size_of_val(self.stack.as_slice())
            + size_of_val(self.calls.frames.as_slice())
            + self.devices.arrays.size_in_bytes()
    }

    fn bytes_beyond(&self, other: &dyn Vm) -> usize {
        let other: &Self = other.as_own();
        let own = &self.devices.arrays;
        self.size_in_bytes() - own.size_in_bytes() + own.bytes_beyond(&other.devices.arrays)
    }

    fn stacks(&mut self) -> Vec<&mut dyn Stack> {
        vec![&mut self.stack, &mut self.calls.frames]
    }

    fn closing_output(&self, _: Option<&Fault>) -> Vec<u8> {
        D::closing_output(self)
    }

    fn hint(&self, fault: &Fault, past: &mut dyn Past) -> Option<String> {
        hints::from_history(self, fault, past)
    }

    fn course_trace(&self) -> Option<&dyn CourseTrace> {
        D::course_trace(self)
    }
}

impl<D: Dialect> Interpreter for IntVm<D> {
    const REPORTS_OPERANDS: bool = true;

    fn interpret<P: Probe>(
        &mut self,
        tape: &mut Tape,
        budget: u64,
        breakpoints: Option<&Breakpoints>,
        mut probe: P,
    ) -> Slice {
        if self.has_ended {
            return Slice {
                steps: 0,
                stop: Stop::Ended,
            };
        }
        let plan = self.code.plans.with(breakpoints);
        let mut steps_left = budget;
        let stop = loop {
            let outcome = Core::run(self, &plan, tape, steps_left, probe);
            steps_left = outcome.steps_left;
            probe = outcome.probe;
            match outcome.trap {
                Trap::Pause => break Stop::Paused(probe.fired()),
                Trap::NeedsInput => break Stop::NeedsInput,
                Trap::Ended => {
                    // `End` is no step, so meeting it must leave the state as it was.
                    self.has_ended = self.op().kind != Kind::End;
                    break Stop::Ended;
                }
                Trap::NoRoom => {
                    if let Err(fault) = self.grow() {
                        break fault.into();
                    }
                }
                trap => break self.fault(trap).into(),
            }
        };
        Slice {
            steps: budget - steps_left,
            stop,
        }
    }
}

impl<D: Dialect> IntVm<D> {
    /// Makes room for the instruction that found none.
    ///
    /// The vectors start small so that copies of the machine are cheap.
    fn grow(&mut self) -> Result<(), Fault> {
        let cells = self.cells_needed();
        let mut depth = self.calls.frames.len();
        if self.op().kind == Kind::Call {
            depth += 1;
        }
        if cells > D::Layout::room(&self.memory, depth) {
            return Err(self.overflow());
        }
        if cells > self.stack.len() {
            let most = D::Layout::room(&self.memory, 0);
            let size = most.min(cells + cells / 2 + SPARE_CELLS);
            let added = size - self.stack.len();
            if self.stack.try_reserve_exact(added).is_err() {
                return Err(out_of_memory());
            }
            self.stack.resize(size, 0);
        }
        if self.calls.frames.try_reserve(1).is_err() {
            return Err(out_of_memory());
        }
        Ok(())
    }

    /// How many cells will be in use after the next instruction, which is a call or a push.
    fn cells_needed(&self) -> usize {
        if self.op().kind.calls() {
            self.next_frame().floor
        } else {
            self.sp + 1
        }
    }

    /// Where the next instruction, which is a call, will build its frame.
    pub(super) fn next_frame(&self) -> NextFrame {
        let op = self.op();
        let method = self.code.method_called_by(op);
        let start = if op.kind == Kind::TailCall {
            self.innermost().start::<D>()
        } else {
            self.sp - method.arguments
        };
        let lv = start + D::Layout::CELLS_BELOW_VARIABLES;
        let floor = lv + method.slots() + D::Layout::CELLS_ABOVE_VARIABLES;
        NextFrame { start, lv, floor }
    }
}

/// The bounds of a frame that is about to be built.
pub(super) struct NextFrame {
    pub start: usize,
    pub lv: usize,
    pub floor: usize,
}
