//! The way by which a walk came to where it is.

use std::ops::RangeInclusive;

use super::bit_set::BitSet;
use crate::model::{FlowGraph, InstructionId};

/// The instructions between a method's entry and the one that is being visited.
pub struct Path {
    /// Of instructions that follow each other in the listing.
    stretches: Vec<RangeInclusive<InstructionId>>,
    len: u32,
    members: BitSet,
}

impl Path {
    /// An empty path through a graph.
    pub fn new(graph: &FlowGraph) -> Self {
        Self {
            stretches: Vec::new(),
            len: 0,
            members: BitSet::new(graph),
        }
    }

    /// How many instructions it has.
    pub fn len(&self) -> u32 {
        self.len
    }

    /// Whether it goes through an instruction.
    pub fn contains(&self, instruction: InstructionId) -> bool {
        self.members.contains(instruction)
    }

    /// Goes on to an instruction.
    pub fn push(&mut self, instruction: InstructionId) {
        match self.stretches.last_mut() {
            Some(last) if last.end().next() == instruction => *last = *last.start()..=instruction,
            _ => self.stretches.push(instruction..=instruction),
        }
        self.members.set(instruction, true);
        self.len += 1;
    }

    /// Goes back until it has only this many instructions.
    pub fn truncate(&mut self, len: u32) {
        while self.len > len {
            let stretch = self.stretches.pop().expect("the path is not empty");
            let (first, last) = stretch.into_inner();
            if let Some(previous) = last.previous()
                && previous >= first
            {
                self.stretches.push(first..=previous);
            }
            self.members.set(last, false);
            self.len -= 1;
        }
    }
}
