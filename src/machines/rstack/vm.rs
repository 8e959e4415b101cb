//! Starting and running the machine, and the dump that it prints at the end.

use std::rc::Rc;

use super::code::Code;
use super::datum::{Datum, Type};
use super::editor::RstackEditor;
use super::execute::Core;
use super::op::Kind;
use super::state::{Calls, MAX_CELLS, Rstack};
use super::{flow, hints};
use crate::machines::common::{Bookkeeping, out_of_memory, run_steps};
use crate::model::{
    Address, Alerts, Breakpoints, CallEdge, Editor, Fault, Fired, FlowGraph, Image, Interpreter,
    Past, Probe, Setup, Slice, Stack, Stop, Tape, Vm,
};
use crate::source::Diagnostic;

/// No step pushes more than one cell, so room is made once for this many steps.
const STEPS_AT_A_TIME: u64 = 4096;

impl Image for Rc<Code> {
    fn boot(&self, _setup: &Setup) -> Result<Box<dyn Vm>, Diagnostic> {
        Ok(Box::new(Rstack::new(Rc::clone(self))))
    }

    fn editor(&self) -> Option<Box<dyn Editor + '_>> {
        let editor = RstackEditor::new(self)?;
        Some(Box::new(editor))
    }

    fn flow(&self) -> FlowGraph {
        flow::graph(self)
    }

    fn calls(&self) -> Vec<CallEdge> {
        flow::calls(self)
    }
}

impl Interpreter for Rstack {
    fn interpret<P: Probe>(
        &mut self,
        tape: &mut Tape,
        budget: u64,
        breakpoints: Option<&Breakpoints>,
        probe: P,
    ) -> Slice {
        let height = self.stack.len();
        let room = (height + budget as usize).min(MAX_CELLS);
        if self.stack.try_reserve(room - height).is_err() {
            return Slice {
                steps: 0,
                stop: out_of_memory().into(),
            };
        }
        self.stack.resize(room, Datum::new(Type::Char, 0));
        let by_byte = breakpoints.map(|breakpoints| self.code.index.by_byte(breakpoints));
        let stack = &mut self.stack;
        let mut core = Core::new(&self.code, self.pc, stack, height, &mut self.calls, tape);
        let slice = run_steps(&mut core, budget, by_byte.as_deref(), probe);
        self.pc = Address::new(core.pc);
        let height = core.height;
        self.stack.truncate(height);
        slice
    }
}

impl Vm for Rstack {
    fn run(&mut self, tape: &mut Tape, budget: u64, alerts: &mut Alerts) -> Slice {
        let mut steps = 0;
        loop {
            let slice = alerts.drive(self, tape, (budget - steps).min(STEPS_AT_A_TIME));
            steps += slice.steps;
            let is_uneventful = slice.stop == Stop::Paused(Fired::default());
            if steps == budget || !is_uneventful || self.is_at_breakpoint(alerts) {
                return Slice { steps, ..slice };
            }
        }
    }

    fn size_in_bytes(&self) -> usize {
        size_of::<Self>() + size_of_val(&*self.stack) + size_of_val(&*self.calls.frames)
    }

    fn stacks(&mut self) -> Vec<&mut dyn Stack> {
        vec![&mut self.stack, &mut self.calls.frames]
    }

    fn hint(&self, fault: &Fault, past: &mut dyn Past) -> Option<String> {
        hints::hint(self, fault, past)
    }

    fn closing_output(&self, fault: Option<&Fault>) -> Vec<u8> {
        match fault {
            Some(_) => Vec::new(),
            None => self.dump(),
        }
    }
}

impl Rstack {
    /// The machine at step 0.
    pub fn new(code: Rc<Code>) -> Self {
        Self {
            code: Bookkeeping(code),
            pc: Address::new(0),
            stack: Vec::new(),
            calls: Calls::default(),
        }
    }

    /// The kind of the instruction at the program counter, if that is in the code.
    pub fn next_kind(&self) -> Option<Kind> {
        self.code.op_at(self.pc).map(|op| op.kind)
    }

    /// The course's `sp`: the index of the top cell.
    pub fn sp(&self) -> i64 {
        self.stack.len() as i64 - 1
    }

    /// The course's `fpsp`: the index of the fpstack's top.
    pub fn fpsp(&self) -> i64 {
        self.calls.frames.len() as i64 - 1
    }

    fn is_at_breakpoint(&self, alerts: &Alerts) -> bool {
        let next = self.code.instruction_at(self.pc);
        let breakpoints = alerts.breakpoints.as_ref();
        breakpoints.is_some_and(|breakpoints| breakpoints[next.index()])
    }

    /// What `halt` prints, byte for byte as the course's interpreter does.
    fn dump(&self) -> Vec<u8> {
        let mut dump = Vec::from("\nCompile values:\n");
        dump.extend(format!("PC: {}\nsp: {}\nrstack: ", self.pc, self.sp()).bytes());
        for datum in &self.stack {
            if datum.is(Type::Char) {
                dump.extend([b'\'', datum.bits() as u8, b'\'']);
            } else {
                dump.extend(datum.to_string().bytes());
            }
            dump.extend(b", ");
        }
        if self.stack.is_empty() {
            dump.extend(b"empty");
        }

        dump.extend(format!("\nfpsp: {}\nfpstack: ", self.fpsp()).bytes());
        for frame in &self.calls.frames {
            dump.extend(format!("{}, ", frame.fp).bytes());
        }
        if self.calls.frames.is_empty() {
            dump.extend(b"empty");
        }
        dump.push(b'\n');
        dump
    }
}
