//! A linked program, ready to run.

use std::rc::Rc;
use std::sync::Arc;

use super::defect::Defect;
use super::fuse::Plans;
use super::op::Op;
use super::{Definition, Dialect, Label, Method, Module};
use crate::model::{InstructionId, Listing};

/// All that stays the same during a run. Every copy of the machine shares it.
pub struct Code<D: Dialect> {
    pub module: Arc<Module>,
    /// It has one site for each op.
    pub listing: Rc<Listing>,
    pub extra: Rc<D::Extra>,
    pub footprint: Footprint,
    /// The ops, in the form in which they are dispatched.
    pub(super) plans: Plans,
    /// One for each of the module's methods.
    pub(super) callees: Vec<Callee>,
    /// Why each op that can only fault does so.
    pub(super) defects: Vec<Defect>,
    /// The source's constants.
    pub(super) definitions: Vec<Definition>,
    /// The labels at a method's end that nothing leads to, which the listing therefore lacks.
    pub(super) labels_without_op: Vec<Label>,
    /// Whether the editor made it. The module and the listing are then still those of the original.
    pub(super) is_changed: bool,
}

/// How much of the machine's memory a program takes before its stack.
#[derive(Clone, Copy)]
pub struct Footprint {
    pub code_bytes: usize,
    pub pool_words: usize,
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
        &self.module.methods[self.method_index_at(instruction)]
    }

    /// The index of the method that an instruction was laid out for.
    pub(super) fn method_index_at(&self, instruction: InstructionId) -> usize {
        let callees = &self.callees;
        callees.partition_point(|callee| callee.entry <= instruction) - 1
    }

    /// The instructions that were laid out for the method with this index.
    pub(super) fn instructions_of(&self, method: usize) -> impl Iterator<Item = InstructionId> {
        let end = match self.callees.get(method + 1) {
            Some(next) => next.entry.index(),
            None => self.listing.sites.len(),
        };
        (self.callees[method].entry.index()..end).map(InstructionId::new)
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
