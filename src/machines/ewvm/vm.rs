//! Starting and running the machine.

use std::collections::BTreeMap;
use std::rc::Rc;

use super::cell::Datum;
use super::execute::Running;
use super::flow;
use super::state::{Activation, Code, Ewvm};
use super::strings::Strings;
use crate::machines::common::{Bookkeeping, Heap, Utf16Output, run_steps};
use crate::model::{
    Alerts, Breakpoints, Fault, FlowGraph, Image, Interpreter, Probe, Setup, Slice, Tape, Vm,
};
use crate::source::Diagnostic;

impl Image for Rc<Code> {
    fn boot(&self, _: &Setup) -> Result<Box<dyn Vm>, Diagnostic> {
        Ok(Box::new(Ewvm {
            code: Bookkeeping(self.clone()),
            pc: 0,
            fp: 0,
            stack: Vec::new(),
            hidden: BTreeMap::new(),
            frames: vec![Activation::default()],
            calls_made: Bookkeeping(0),
            strings: Strings::new(&self.literals),
            structs: Heap::default(),
            text_out: Utf16Output::default(),
        }))
    }

    fn flow(&self) -> FlowGraph {
        flow::graph(self)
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
        run_steps(
            &mut Running {
                vm: self,
                ops: &code.ops,
                tape,
            },
            budget,
            breakpoints,
            probe,
        )
    }
}

impl Vm for Ewvm {
    fn run(&mut self, tape: &mut Tape, budget: u64, alerts: &mut Alerts) -> Slice {
        alerts.drive(self, tape, budget)
    }

    fn size_in_bytes(&self) -> usize {
        let hidden = self.hidden.len() * 2 * size_of::<(i64, Datum)>();
        size_of::<Self>()
            + size_of_val(&*self.stack)
            + size_of_val(&*self.frames)
            + hidden
            + self.structs.size_in_bytes()
    }

    fn closing_output(&self, _: Option<&Fault>) -> Vec<u8> {
        self.text_out.leftover()
    }
}
