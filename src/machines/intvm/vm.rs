//! Starting and running the machine: the slow paths around the interpreter.

use std::rc::Rc;

use super::execute::Core;
use super::state::PREAMBLE_CELLS;
use super::trap::Trap;
use super::{Code, Dialect, FrontEnd, IntVm, Kind, Layout, flow};
use crate::machines::common::out_of_memory;
use crate::model::{
    Alerts, Breakpoints, CourseTrace, Fault, FlowGraph, Image, Interpreter, Probe, Setup, Slice,
    Stop, Tape, Vm,
};
use crate::source::Diagnostic;

impl<D: FrontEnd> Image for Rc<Code<D>> {
    fn boot(&self, setup: &Setup) -> Result<Box<dyn Vm>, Diagnostic> {
        Ok(Box::new(D::boot(self, setup)?))
    }

    fn flow(&self) -> FlowGraph {
        flow::graph(self)
    }
}

impl<D: Dialect> IntVm<D> {
    /// Makes room for the instruction that found none. The vectors start small so that copies are cheap.
    fn grow(&mut self) -> Result<(), Fault> {
        let (op, depth) = (self.op(), self.calls.frames.len());
        let (cells, depth) = match op.kind {
            Kind::Call | Kind::TailCall => {
                let callee = self.code.callees[op.a as usize];
                let preamble = if D::LAYOUT == Layout::Linked {
                    2
                } else {
                    PREAMBLE_CELLS
                };
                let replaced = (self.innermost().lv + callee.arguments) as usize;
                let with_arguments = if op.kind == Kind::Call {
                    self.sp
                } else {
                    replaced
                };
                (
                    with_arguments + callee.locals as usize + preamble,
                    depth + 1,
                )
            }
            _ => (self.sp + 1, depth),
        };
        if cells > self.memory.room::<D>(depth) {
            return Err(self.overflow());
        }
        if cells > self.stack.len() {
            let size = (cells + cells / 2 + 32).min(self.memory.room::<D>(0));
            self.stack
                .try_reserve_exact(size - self.stack.len())
                .map_err(|_| out_of_memory())?;
            self.stack.resize(size, 0);
        }
        self.calls
            .frames
            .try_reserve(1)
            .map_err(|_| out_of_memory())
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
            return Slice {
                steps: 0,
                stop: Stop::Ended,
            };
        }
        let plan = self.code.plans.with(&self.code.ops, breakpoints);
        let mut left = budget;
        let stop = loop {
            let trap;
            (trap, left, probe) = Core::run(self, &plan, tape, left, probe);
            match trap {
                Trap::Pause => break Stop::Paused(probe.fired()),
                Trap::NeedsInput => break Stop::NeedsInput,
                Trap::Ended => {
                    self.has_ended = self.op().kind != Kind::End;
                    break Stop::Ended;
                }
                Trap::NoRoom => match self.grow() {
                    Ok(()) => {}
                    Err(fault) => break fault.into(),
                },
                _ => break self.fault(trap).into(),
            }
        };
        Slice {
            steps: budget - left,
            stop,
        }
    }
}

impl<D: FrontEnd> Vm for IntVm<D> {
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
