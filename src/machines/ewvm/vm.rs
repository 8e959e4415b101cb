//! Starting and running the machine.

use std::rc::Rc;

use super::code::Code;
use super::datum::Datum;
use super::editor::CodeEditor;
use super::execute::Running;
use super::op::Kind;
use super::state::Ewvm;
use super::{flow, hints};
use crate::machines::common::run_steps;
use crate::model::{
    Alerts, Breakpoints, CallEdge, Editor, Fault, FlowGraph, Image, Interpreter, Past, Probe,
    Setup, Slice, Stack, Tape, Vm,
};
use crate::source::Diagnostic;

impl Image for Rc<Code> {
    fn boot(&self, _: &Setup) -> Result<Box<dyn Vm>, Diagnostic> {
        Ok(Box::new(Ewvm::new(Rc::clone(self))))
    }

    fn flow(&self) -> FlowGraph {
        flow::graph(self)
    }

    fn calls(&self) -> Vec<CallEdge> {
        let mut calls = Vec::new();
        for call in self.listing.sites.ids() {
            if self.op(call).kind == Kind::Call
                && let Some(entry) = flow::callee(self, call)
            {
                calls.push(CallEdge { call, entry });
            }
        }
        calls
    }

    fn editor(&self) -> Option<Box<dyn Editor + '_>> {
        Some(Box::new(CodeEditor::new(self)))
    }
}

impl Interpreter for Ewvm {
    fn interpret<P: Probe>(
        &mut self,
        tape: &mut Tape,
        budget: u64,
        breakpoints: Option<&Breakpoints>,
        probe: P,
    ) -> Slice {
        let code = Rc::clone(&self.code);
        let starts_at_read = self.op().kind == Kind::Read;
        let mut running = Running {
            vm: self,
            ops: &code.ops,
            tape,
            starts_at_read,
        };
        run_steps(&mut running, budget, breakpoints.map(Rc::as_ref), probe)
    }
}

impl Vm for Ewvm {
    fn run(&mut self, tape: &mut Tape, budget: u64, alerts: &mut Alerts) -> Slice {
        self.run_in_stretches(tape, budget, alerts)
    }

    fn size_in_bytes(&self) -> usize {
        // A tree's nodes are about half full.
        let hidden = 2 * self.hidden.len() * size_of::<(i64, Datum)>();
        size_of::<Self>()
            + size_of_val(self.stack.as_slice())
            + size_of_val(self.frames.as_slice())
            + hidden
            + self.structs.size_in_bytes()
    }

    fn bytes_beyond(&self, other: &dyn Vm) -> usize {
        let other: &Self = other.as_own();
        let own = &self.structs;
        self.size_in_bytes() - own.size_in_bytes() + own.bytes_beyond(&other.structs)
    }

    fn stacks(&mut self) -> Vec<&mut dyn Stack> {
        vec![&mut self.stack, &mut self.frames]
    }

    fn shared_bytes(&self) -> usize {
        self.strings.size_in_bytes()
    }

    fn hint(&self, fault: &Fault, past: &mut dyn Past) -> Option<String> {
        hints::hint(self, fault, past)
    }

    fn closing_output(&self, _: Option<&Fault>) -> Vec<u8> {
        self.text_out.leftover()
    }
}
