//! A linked program, ready to run.

use std::rc::Rc;

use super::defect::Defect;
use super::fuse::Plans;
use super::op::Op;
use super::{Dialect, Method, Module};
use crate::model::{InstructionId, Listing};

/// All that stays the same during a run. Every copy of the machine shares it.
pub struct Code<D: Dialect> {
    pub module: Module,
    /// It has one site for each op.
    pub listing: Rc<Listing>,
    pub extra: D::Extra,
    /// The ops, in the form in which they are dispatched.
    pub(super) plans: Plans,
    /// One for each of the module's methods.
    pub(super) callees: Vec<Callee>,
    /// Why each op that can only fault does so.
    pub(super) defects: Vec<Defect>,
}

/// What a call needs to know of a method, kept small for the interpreter.
#[derive(Clone, Copy)]
pub struct Callee {
    pub entry: InstructionId,
    pub arguments: u32,
    pub locals: u32,
}

impl<D: Dialect> Code<D> {
    /// The op of an instruction.
    pub(super) fn op(&self, instruction: InstructionId) -> Op {
        self.plans.op(instruction)
    }

    /// The method that an instruction was laid out for.
    pub(super) fn method_at(&self, instruction: InstructionId) -> &Method {
        let callees = &self.callees;
        let started = callees.partition_point(|callee| callee.entry <= instruction);
        &self.module.methods[started - 1]
    }

    /// The method that a call enters.
    pub(super) fn method_called_by(&self, call: Op) -> &Method {
        &self.module.methods[call.method()]
    }

    /// How many working values an op needs.
    pub(super) fn values_taken_by(&self, op: Op) -> usize {
        if op.kind.calls() {
            self.method_called_by(op).arguments
        } else {
            op.kind.stack_use().takes
        }
    }
}
