//! Starting and running the machine, and the dump that it prints at the end.

use std::rc::Rc;

use super::code::Code;
use super::datum::{Datum, Type};
use super::execute::Core;
use super::flow;
use super::state::{Calls, MAX_CELLS, Rstack};
use crate::machines::common::{Bookkeeping, out_of_memory, run_steps};
use crate::model::{
    Alerts, Breakpoints, Fault, Fired, FlowGraph, Image, Interpreter, Probe, Setup, Slice, Stop,
    Tape, Vm,
};
use crate::source::Diagnostic;

/// No step pushes more than one cell, so room is made once for this many steps.
const STEPS_AT_A_TIME: u64 = 4096;

impl Image for Rc<Code> {
    fn boot(&self, _: &Setup) -> Result<Box<dyn Vm>, Diagnostic> {
        Ok(Box::new(Rstack {
            code: Bookkeeping(self.clone()),
            pc: 0,
            stack: Vec::new(),
            calls: Calls::default(),
        }))
    }

    fn flow(&self) -> FlowGraph {
        flow::graph(self)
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
        let sp = self.stack.len();
        let room = (sp + budget as usize).min(MAX_CELLS);
        if self.stack.try_reserve(room - sp).is_err() {
            return Slice {
                steps: 0,
                stop: out_of_memory().into(),
            };
        }
        self.stack.resize(room, Datum::new(Type::Char, 0));
        let mut core = Core::new(
            &self.code,
            self.pc,
            &mut self.stack,
            sp,
            &mut self.calls,
            tape,
        );
        let slice = run_steps(&mut core, budget, breakpoints, probe);
        let sp;
        (self.pc, sp) = (core.pc, core.sp);
        self.stack.truncate(sp);
        slice
    }
}

impl Vm for Rstack {
    fn run(&mut self, tape: &mut Tape, budget: u64, alerts: &mut Alerts) -> Slice {
        let mut steps = 0;
        loop {
            let slice = alerts.drive(self, tape, (budget - steps).min(STEPS_AT_A_TIME));
            steps += slice.steps;
            let is_at_breakpoint = alerts
                .breakpoints
                .as_ref()
                .is_some_and(|breakpoints| breakpoints[self.code.site_at(self.pc)]);
            if steps == budget || is_at_breakpoint || slice.stop != Stop::Paused(Fired::default()) {
                return Slice { steps, ..slice };
            }
        }
    }

    fn size_in_bytes(&self) -> usize {
        size_of::<Self>() + size_of_val(&*self.stack) + size_of_val(&*self.calls.frames)
    }

    fn closing_output(&self, fault: Option<&Fault>) -> Vec<u8> {
        if fault.is_some() {
            return Vec::new();
        }
        let listed = |items: Vec<Vec<u8>>| match items.is_empty() {
            true => b"empty".to_vec(),
            false => items
                .into_iter()
                .flat_map(|item| item.into_iter().chain(*b", "))
                .collect(),
        };
        let cell = |datum: &Datum| {
            if datum.is(Type::Char) {
                vec![b'\'', datum.bits() as u8, b'\'']
            } else {
                datum.to_string().into()
            }
        };
        let frames = &self.calls.frames;
        [
            format!(
                "\nCompile values:\nPC: {}\nsp: {}\nrstack: ",
                self.pc,
                self.stack.len() as i64 - 1
            )
            .into(),
            listed(self.stack.iter().map(cell).collect()),
            format!("\nfpsp: {}\nfpstack: ", frames.len() as i64 - 1).into(),
            listed(
                frames
                    .iter()
                    .map(|frame| frame.fp.to_string().into())
                    .collect(),
            ),
            b"\n".into(),
        ]
        .concat()
    }
}
