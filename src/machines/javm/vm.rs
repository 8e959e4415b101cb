//! The machine's state, and how it is started and driven.

use std::rc::Rc;

use super::editor::JavmEditor;
use super::execute::Running;
use super::op::{Access, Op, VariableId};
use super::tree::Tree;
use super::typed::Typed;
use crate::machines::common::{Bookkeeping, run_steps};
use crate::model::{
    Alerts, Breakpoints, Editor, Exit, Fault, FlowGraph, FlowMethod, FlowNode, FlowNodes, Image,
    InstructionId, Interpreter, Listing, Past, Probe, Setup, Slice, Tape, Vm,
};
use crate::source::{Diagnostic, Line};

/// The course's operand stack has 32 words, and a value takes two with its type code.
pub const STACK_VALUES: usize = 16;

/// The size of the local variable space, in either variant.
pub const SPACE_WORDS: usize = 256;

/// How many variables the tree holds.
pub const TREE_VARIABLES: usize = SPACE_WORDS / 2;

/// Where the variables are kept, which is all that the two variants differ in.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Space {
    Tree,
    Array,
}

/// A program that is ready to run.
pub struct Code {
    pub ops: Vec<Op>,
    /// The key of each variable.
    pub names: Vec<Rc<str>>,
    /// The line of each op. An exception prints it, so a changed program needs its own.
    pub lines: Vec<Line>,
    pub space: Space,
    pub listing: Rc<Listing>,
}

impl Code {
    /// A variable's key in the tree, or its index in the array.
    pub fn key(&self, variable: VariableId) -> &str {
        &self.names[variable.index()]
    }

    /// What the debugger calls a variable. A number is written `local[4]`, to tell it from a value.
    pub fn variable_name(&self, variable: VariableId) -> String {
        let key = self.key(variable);
        if is_number(key) {
            format!("local[{key}]")
        } else {
            key.into()
        }
    }

    /// The first instruction that stores a variable.
    pub fn first_store(&self, variable: VariableId) -> Option<InstructionId> {
        let stores_it = |op: &Op| matches!(*op, Op::Access(Access::Store(_), to) if to == variable);
        self.ops.iter().position(stores_it).map(InstructionId::new)
    }
}

/// Whether a key is a whole number, however large.
pub fn is_number(key: &str) -> bool {
    let digits = key.strip_prefix(['+', '-']).unwrap_or(key);
    !digits.is_empty() && digits.bytes().all(|byte| byte.is_ascii_digit())
}

/// The machine in the middle of a run.
#[derive(Clone, PartialEq, Hash)]
pub struct Javm {
    pub code: Bookkeeping<Rc<Code>>,
    pub pc: InstructionId,
    pub stack: Vec<Typed>,
    /// The values of those that have been stored.
    pub variables: Vec<Typed>,
    /// Stays empty in the array variant.
    pub tree: Tree,
}

/// A variable's cell. These follow the stack's.
pub fn cell_of(variable: VariableId) -> usize {
    STACK_VALUES + variable.index()
}

/// The variable that a cell is, unless it is one of the stack's.
pub fn variable_in(cell: usize) -> Option<VariableId> {
    cell.checked_sub(STACK_VALUES).map(VariableId::new)
}

impl Javm {
    /// The machine at step 0.
    pub fn new(code: Rc<Code>) -> Self {
        Self {
            code: Bookkeeping(code),
            pc: InstructionId::new(0),
            stack: Vec::new(),
            variables: Vec::new(),
            tree: Tree::default(),
        }
    }

    /// The instruction that runs next, or `None` after the end.
    pub fn next_op(&self) -> Option<Op> {
        self.code.ops.get(self.pc.index()).copied()
    }

    /// The variables that have a value.
    pub fn stored_variables(&self) -> impl Iterator<Item = VariableId> + use<> {
        (0..self.variables.len()).map(VariableId::new)
    }

    /// What a cell holds, if it exists.
    pub fn typed(&self, cell: usize) -> Option<Typed> {
        match cell.checked_sub(STACK_VALUES) {
            Some(index) => self.variables.get(index).copied(),
            None => self.stack.get(cell).copied(),
        }
    }
}

impl Image for Rc<Code> {
    fn boot(&self, _setup: &Setup) -> Result<Box<dyn Vm>, Diagnostic> {
        Ok(Box::new(Javm::new(Rc::clone(self))))
    }

    fn editor(&self) -> Option<Box<dyn Editor + '_>> {
        Some(Box::new(JavmEditor::new(self)))
    }

    fn flow(&self) -> FlowGraph {
        let mut nodes = FlowNodes::default();
        for op in &self.ops {
            nodes.push(FlowNode::new(op.takes(), op.gives()));
        }
        nodes.push(FlowNode::new(0, 0).leaving(Exit::Stop));
        let main = FlowMethod {
            name: "main".into(),
            entry: 0,
        };
        FlowGraph {
            nodes,
            methods: vec![main],
            ..FlowGraph::default()
        }
    }
}

impl Interpreter for Javm {
    fn interpret<P: Probe>(
        &mut self,
        tape: &mut Tape,
        budget: u64,
        breakpoints: Option<&Breakpoints>,
        probe: P,
    ) -> Slice {
        let mut running = Running { vm: self, tape };
        run_steps(&mut running, budget, breakpoints.map(Rc::as_ref), probe)
    }
}

impl Vm for Javm {
    fn run(&mut self, tape: &mut Tape, budget: u64, alerts: &mut Alerts) -> Slice {
        alerts.drive(self, tape, budget)
    }

    fn size_in_bytes(&self) -> usize {
        let cells = size_of_val(&*self.stack) + size_of_val(&*self.variables);
        size_of::<Self>() + cells + self.tree.size_in_bytes()
    }

    fn hint(&self, fault: &Fault, past: &mut dyn Past) -> Option<String> {
        self.hint_from_history(fault, past)
    }

    /// The course's main program prints an exception with the output, and no line break after it.
    fn closing_output(&self, fault: Option<&Fault>) -> Vec<u8> {
        match fault {
            Some(fault) => fault.message.clone().into_bytes(),
            None => Vec::new(),
        }
    }
}
