//! The interpreter: the one statement of what each instruction does.
//!
//! The checks come in the course's order, which decides the exception when several apply.

use super::calculation::Calculation;
use super::op::{Access, Op, VariableId};
use super::typed::{Type, Typed};
use super::vm::{Javm, SPACE_WORDS, STACK_VALUES, Space, TREE_VARIABLES, cell_of};
use crate::machines::common::{BreakpointTable, Over, Pace, Stepper};
use crate::model::{Fault, Gauges, Probe, Stop, Tape};

/// The machine during one slice of steps.
pub struct Running<'a> {
    pub vm: &'a mut Javm,
    pub tape: &'a mut Tape,
}

impl Stepper for Running<'_> {
    #[inline(always)]
    fn gauges(&self) -> impl Gauges {
        &*self.vm
    }

    fn next_index(&self) -> usize {
        self.vm.pc.index()
    }

    fn advance<P: Probe>(&mut self, pace: &mut Pace<P, impl BreakpointTable>) -> Result<(), Over> {
        pace.take(self, Self::step)
    }
}

impl Running<'_> {
    fn step(&mut self, probe: &mut impl Probe) -> Result<(), Stop> {
        let vm = &mut *self.vm;
        let instruction = vm.pc.index();
        let op = vm.next_op().ok_or(Stop::Ended)?;
        let Some(first) = vm.stack.len().checked_sub(op.takes()) else {
            return Err(vm.stack_empty(op.takes()).into());
        };
        match op {
            Op::Calculate(calculation) => {
                let result = vm.calculate(calculation)?;
                let exact = calculation.exact(vm.stack[first], vm.stack[vm.stack.len() - 1]);
                if exact.is_some_and(|exact| i32::try_from(exact).is_err()) {
                    probe.wrapped(instruction);
                }
                vm.stack.truncate(first);
                vm.push(result, probe)?;
            }
            Op::Const(value) => vm.push(value, probe)?,
            Op::Top => print(self.tape, vm.stack[first]),
            Op::Access(Access::Load(wanted), variable) => {
                let value = vm.value_of(variable)?;
                vm.check_type(wanted, value)?;
                vm.push(value, probe)?;
                probe.loaded(instruction, cell_of(variable));
            }
            Op::Access(Access::Store(wanted), variable) => {
                let value = vm.stack[first];
                vm.check_type(wanted, value)?;
                vm.store(variable, value)?;
                vm.stack.pop();
                report_write(cell_of(variable), value, probe);
                probe.stored(instruction, cell_of(variable));
            }
            Op::Access(Access::Val, variable) => {
                print(self.tape, vm.value_of(variable)?);
                probe.loaded(instruction, cell_of(variable));
            }
            Op::Access(Access::Par, variable) => {
                print(self.tape, vm.parent_key(variable)?);
                // Every store has shaped the tree, so none was in vain.
                for index in 0..vm.variables.len() {
                    probe.loaded(instruction, STACK_VALUES + index);
                }
            }
        }
        vm.pc = vm.pc.next();
        Ok(())
    }
}

fn report_write(cell: usize, value: Typed, probe: &mut impl Probe) {
    match value {
        Typed::Int(number) => probe.wrote_integer(cell, number.into()),
        Typed::Float(_) => probe.wrote(cell),
    }
}

fn print(tape: &mut Tape, line: impl std::fmt::Display) {
    tape.write(format!("{line}\n").as_bytes());
}

impl Javm {
    /// The result of a calculation, for which the stack has enough values.
    pub fn calculate(&self, calculation: &Calculation) -> Result<Typed, Fault> {
        let left = self.stack[self.stack.len() - calculation.takes()];
        let right = self.stack[self.stack.len() - 1];
        if !calculation.widens() {
            self.check_type(calculation.operands, left)?;
            self.check_type(calculation.operands, right)?;
        }
        if calculation.divides() && right.widened() == 0.0 {
            return Err(self.divide_by_zero());
        }
        Ok(calculation.apply(left, right))
    }

    /// What a variable holds.
    pub fn value_of(&self, variable: VariableId) -> Result<Typed, Fault> {
        self.check_index(variable)?;
        match self.variables.get(variable.index()) {
            Some(&value) => Ok(value),
            None => Err(self.undefined_variable(variable)),
        }
    }

    /// What `par` prints.
    pub fn parent_key(&self, variable: VariableId) -> Result<&str, Fault> {
        self.value_of(variable)?;
        match self.tree.parent(variable) {
            Some(parent) => Ok(self.code.key(parent)),
            None => Ok("null"),
        }
    }

    fn push(&mut self, value: Typed, probe: &mut impl Probe) -> Result<(), Fault> {
        if self.stack.len() == STACK_VALUES {
            return Err(self.stack_full());
        }
        report_write(self.stack.len(), value, probe);
        self.stack.push(value);
        Ok(())
    }

    fn store(&mut self, variable: VariableId, value: Typed) -> Result<(), Fault> {
        self.check_index(variable)?;
        if let Some(known) = self.variables.get_mut(variable.index()) {
            *known = value;
            return Ok(());
        }
        if self.code.space == Space::Tree {
            if self.variables.len() == TREE_VARIABLES {
                return Err(self.space_full());
            }
            self.tree.insert(&self.code.names);
        }
        self.variables.push(value);
        Ok(())
    }

    fn check_index(&self, variable: VariableId) -> Result<(), Fault> {
        if self.code.space == Space::Tree {
            return Ok(());
        }
        match self.code.key(variable).parse::<usize>() {
            Ok(0..SPACE_WORDS) => Ok(()),
            _ => Err(self.array_out_of_range()),
        }
    }

    fn check_type(&self, wanted: Type, value: Typed) -> Result<(), Fault> {
        if value.type_of() == wanted {
            Ok(())
        } else {
            Err(self.type_mismatch(wanted, value))
        }
    }
}
