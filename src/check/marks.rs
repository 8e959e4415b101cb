//! Sets of instructions.

use crate::model::{FlowGraph, InstructionId};

/// Some of a program's instructions.
pub struct Marks {
    is_marked: Vec<bool>,
}

impl Marks {
    /// None of a graph's instructions.
    pub fn new(graph: &FlowGraph) -> Self {
        Self {
            is_marked: vec![false; graph.nodes.len()],
        }
    }

    /// Whether an instruction is marked.
    pub fn has(&self, instruction: InstructionId) -> bool {
        self.is_marked[instruction.index()]
    }

    /// Marks an instruction, or takes its mark away.
    pub fn set(&mut self, instruction: InstructionId, is_marked: bool) {
        self.is_marked[instruction.index()] = is_marked;
    }

    /// Marks `start` and all that it leads to, but goes no further where there is a mark already.
    pub fn spread_from(&mut self, start: InstructionId, graph: &FlowGraph) {
        let mut pending = vec![start];
        while let Some(instruction) = pending.pop() {
            if !self.has(instruction) {
                self.set(instruction, true);
                pending.extend(graph.successors(instruction));
            }
        }
    }
}
