//! A function's instructions. EWVM marks no end, so they are whatever its entry leads to.

use std::collections::BTreeSet;

use super::code::Code;
use super::op::{Kind, Op};
use crate::model::InstructionId;

/// The instructions that an entry leads to, in the order of the text.
pub struct Body<'a> {
    pub code: &'a Code,
    pub instructions: Vec<InstructionId>,
}

/// Finds the bodies of a program's functions, one after another.
pub struct Bodies<'a> {
    code: &'a Code,
    /// For each instruction, whether an earlier search came to it.
    is_taken: Vec<bool>,
}

impl<'a> Bodies<'a> {
    /// None found so far.
    pub fn new(code: &'a Code) -> Self {
        let is_taken = vec![false; code.ops.len()];
        Self { code, is_taken }
    }

    /// `None` if it shares code with an earlier one. Giving up there keeps all the searches linear.
    pub fn starting_at(&mut self, entry: InstructionId) -> Option<Body<'a>> {
        let code = self.code;
        let mut own = BTreeSet::new();
        let mut pending = vec![entry];
        while let Some(instruction) = pending.pop() {
            let op = code.op(instruction);
            if op.kind == Kind::End || !own.insert(instruction) {
                continue;
            }
            if std::mem::replace(&mut self.is_taken[instruction.index()], true) {
                return None;
            }
            match op.kind {
                Kind::Return | Kind::Halt | Kind::Abort => {}
                Kind::Jump => pending.push(op.target()),
                Kind::Jz => pending.extend([op.target(), instruction.next()]),
                _ => pending.push(instruction.next()),
            }
        }
        let instructions = own.into_iter().collect();
        Some(Body { code, instructions })
    }
}

impl Body<'_> {
    /// Its ops, in the order of the text.
    pub fn ops(&self) -> impl Iterator<Item = Op> {
        self.instructions
            .iter()
            .map(|&instruction| self.code.op(instruction))
    }
}
