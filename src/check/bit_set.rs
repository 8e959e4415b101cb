//! Sets of instructions.

use crate::model::{FlowGraph, InstructionId};

const WORD_BITS: usize = u64::BITS as usize;

/// Some of a program's instructions.
pub struct BitSet {
    /// A bit for each instruction.
    words: Vec<u64>,
}

impl BitSet {
    /// None of a graph's instructions.
    pub fn new(graph: &FlowGraph) -> Self {
        Self {
            words: vec![0; graph.nodes.len().div_ceil(WORD_BITS)],
        }
    }

    /// Whether an instruction is in the set.
    pub fn contains(&self, instruction: InstructionId) -> bool {
        self.words[instruction.index() / WORD_BITS] & bit_of(instruction) != 0
    }

    /// Adds an instruction, or removes it.
    pub fn set(&mut self, instruction: InstructionId, is_member: bool) {
        let word = &mut self.words[instruction.index() / WORD_BITS];
        if is_member {
            *word |= bit_of(instruction);
        } else {
            *word &= !bit_of(instruction);
        }
    }

    /// Adds `start` and all that it leads to, but goes no further at one that is in the set already.
    pub fn spread_from(&mut self, start: InstructionId, graph: &FlowGraph) {
        let mut pending = vec![start];
        while let Some(instruction) = pending.pop() {
            if !self.contains(instruction) {
                self.set(instruction, true);
                pending.extend(graph.successors(instruction));
            }
        }
    }
}

fn bit_of(instruction: InstructionId) -> u64 {
    1 << (instruction.index() % WORD_BITS)
}
