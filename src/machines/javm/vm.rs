//! The machine, and the one statement of what each instruction does.

use std::rc::Rc;

use super::op::{Kind, Op, Operator, Type, Typed};
use super::tree::Tree;
use crate::machines::common::{Bookkeeping, Stepper, run_steps};
use crate::model::{
    Alerts, Breakpoints, Exit, Fault, FlowGraph, FlowMethod, FlowNode, Image, Interpreter, Listing,
    Probe, Setup, Slice, Stop, Tape, Vm,
};
use crate::source::Diagnostic;
use crate::source::words::{clip, count, did_you_mean};

/// The course's limits are 32 and 256 words, and a value takes two. Variables' cells follow the stack's.
pub const STACK_VALUES: usize = 16;
const TREE_VARIABLES: usize = 128;
const ARRAY_WORDS: i64 = 256;

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Space {
    Tree,
    Array,
}

pub struct Code {
    pub ops: Vec<Op>,
    pub names: Vec<String>,
    pub space: Space,
    pub listing: Rc<Listing>,
}

#[derive(Clone, PartialEq, Hash)]
pub struct Javm {
    pub code: Bookkeeping<Rc<Code>>,
    pub pc: usize,
    pub stack: Vec<Typed>,
    pub variables: Vec<Typed>,
    pub tree: Tree,
}

impl Image for Rc<Code> {
    fn boot(&self, _: &Setup) -> Result<Box<dyn Vm>, Diagnostic> {
        Ok(Box::new(Javm {
            code: Bookkeeping(self.clone()),
            pc: 0,
            stack: Vec::new(),
            variables: Vec::new(),
            tree: Tree::default(),
        }))
    }

    fn flow(&self) -> FlowGraph {
        let nodes = self
            .ops
            .iter()
            .map(|op| op.kind.stack_use())
            .map(|(takes, gives)| FlowNode::new(takes, gives));
        let nodes = nodes
            .chain([FlowNode::new(0, 0).leaving(Exit::Stop)])
            .collect();
        FlowGraph {
            nodes,
            methods: vec![FlowMethod {
                name: "main".into(),
                entry: 0,
            }],
            ..FlowGraph::default()
        }
    }
}

struct Running<'a>(&'a mut Javm, &'a mut Tape);

impl Stepper for Running<'_> {
    fn next_index(&self) -> usize {
        self.0.pc
    }

    fn step(&mut self, probe: &mut impl Probe) -> Result<(), Stop> {
        let Self(vm, tape) = self;
        let op = *vm.code.ops.get(vm.pc).ok_or(Stop::Ended)?;
        let takes = op.kind.stack_use().0;
        let first = vm
            .stack
            .len()
            .checked_sub(takes)
            .ok_or_else(|| vm.stack_empty(takes))?;
        match op.kind {
            Kind::Calculate(operands, operator) => {
                let result = vm.calculate(operands, operator)?;
                vm.stack.truncate(first);
                vm.push(result, probe)?;
            }
            Kind::Const(_) => vm.push(op.constant, probe)?,
            Kind::Load(wanted) => vm.push(vm.of_type(wanted, vm.value_of(op.variable)?)?, probe)?,
            Kind::Store(wanted) => {
                vm.store(op.variable, vm.of_type(wanted, vm.stack[first])?)?;
                vm.stack.pop();
                probe.wrote(STACK_VALUES + op.variable);
            }
            Kind::Top | Kind::Val | Kind::Par => {
                tape.write(format!("{}\n", vm.printed(op)?).as_bytes())
            }
        }
        vm.pc += 1;
        Ok(())
    }
}

impl Javm {
    pub fn calculate(&self, operands: Type, operator: Operator) -> Result<Typed, Fault> {
        let taken =
            &self.stack[self.stack.len() - Kind::Calculate(operands, operator).stack_use().0..];
        if operands == Type::Int || operator == Operator::ToInt {
            taken
                .iter()
                .try_for_each(|&value| self.of_type(operands, value).map(drop))?;
        }
        let (second, top) = (taken[0], taken[taken.len() - 1]);
        if matches!(operator, Operator::Div | Operator::Rem) && top.widened() == 0.0 {
            return Err(self.exception("Divide by zero", "the divisor is the value on top".into()));
        }
        Ok(operator.apply(operands, second, top))
    }

    pub fn printed(&self, op: Op) -> Result<String, Fault> {
        if op.kind == Kind::Top {
            return Ok(self.stack[self.stack.len() - 1].value().to_string());
        }
        let value = self.value_of(op.variable)?;
        Ok(match op.kind {
            Kind::Par => self
                .tree
                .parent(op.variable)
                .map_or("null", |parent| &self.code.names[parent])
                .into(),
            _ => value.value().to_string(),
        })
    }

    fn push(&mut self, value: Typed, probe: &mut impl Probe) -> Result<(), Fault> {
        if self.stack.len() == STACK_VALUES {
            return Err(self.exception(
                "Stack full",
                format!(
                    "the operand stack's 32 words hold {STACK_VALUES} values with their type codes"
                ),
            ));
        }
        probe.wrote(self.stack.len());
        self.stack.push(value);
        Ok(())
    }

    fn store(&mut self, variable: usize, value: Typed) -> Result<(), Fault> {
        self.check_index(variable)?;
        if let Some(known) = self.variables.get_mut(variable) {
            *known = value;
            return Ok(());
        }
        if self.code.space == Space::Tree {
            if self.variables.len() == TREE_VARIABLES {
                return Err(self.exception(
                    "Local variable space full",
                    format!("its 256 words hold {TREE_VARIABLES} variables"),
                ));
            }
            self.tree.insert(&self.code.names);
        }
        self.variables.push(value);
        Ok(())
    }

    fn value_of(&self, variable: usize) -> Result<Typed, Fault> {
        self.check_index(variable)?;
        self.variables.get(variable).copied().ok_or_else(|| {
            let (name, known) = (
                &self.code.names[variable],
                self.code.names[..self.variables.len()]
                    .iter()
                    .map(String::as_str),
            );
            let plain = || format!("nothing has been stored in `{}` yet", clip(name));
            self.exception(
                "Undefined variable",
                did_you_mean(name, known).unwrap_or_else(plain),
            )
        })
    }

    fn check_index(&self, variable: usize) -> Result<(), Fault> {
        let is_inside = || {
            self.code.names[variable]
                .parse()
                .is_ok_and(|index: i64| (0..ARRAY_WORDS).contains(&index))
        };
        if self.code.space == Space::Tree || is_inside() {
            return Ok(());
        }
        Err(self.exception(
            "Array out of range",
            format!("an index goes from 0 to {}", ARRAY_WORDS - 1),
        ))
    }

    fn of_type(&self, wanted: Type, value: Typed) -> Result<Typed, Fault> {
        if value.type_of() == wanted {
            return Ok(value);
        }
        let hint = format!(
            "this needs type {}, and {} has type {}: convert with i2f or f2i",
            wanted.name(),
            value.value(),
            value.type_of().name()
        );
        Err(self.exception("Type mismatch", hint))
    }

    fn stack_empty(&self, needs: usize) -> Fault {
        self.exception(
            "Stack empty",
            format!(
                "this needs {}, and the operand stack holds {}",
                count(needs, "value"),
                self.stack.len()
            ),
        )
    }

    /// In the course's exact words.
    fn exception(&self, name: &str, hint: String) -> Fault {
        Fault::new(
            crate::source::codes::UNSORTED,
            format!(
                "{name}: line {}",
                self.code
                    .listing
                    .line_of(crate::model::InstructionId::new(self.pc))
            ),
        )
        .with_hint(hint)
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
        run_steps(&mut Running(self, tape), budget, breakpoints, probe)
    }
}

impl Vm for Javm {
    fn run(&mut self, tape: &mut Tape, budget: u64, alerts: &mut Alerts) -> Slice {
        alerts.drive(self, tape, budget)
    }

    fn size_in_bytes(&self) -> usize {
        let node = size_of::<[Option<usize>; 3]>();
        size_of::<Self>()
            + size_of_val(&*self.stack)
            + self.variables.len() * (size_of::<Typed>() + node)
    }

    /// The course's main program prints an exception with the output, and no line break after it.
    fn closing_output(&self, fault: Option<&Fault>) -> Vec<u8> {
        fault
            .map(|fault| fault.message.clone().into())
            .unwrap_or_default()
    }
}
