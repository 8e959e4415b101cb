//! From a byte of the code to its instruction. A watched run asks at every step, so it must be quick.

use crate::model::{InstructionId, Sites};

/// For every byte, the instruction that it is part of.
pub struct ByteIndex {
    instructions: Vec<InstructionId>,
    /// Stands for every address beyond the code.
    pub past_end: InstructionId,
}

impl ByteIndex {
    /// The index of sites that cover the code from its start.
    pub fn new(sites: &Sites) -> Self {
        let mut index = Self::empty(sites.ids().next_back().expect("the end has a site"));
        for id in sites.ids() {
            index
                .instructions
                .extend(sites.get(id).bytes.iter().map(|_| id));
        }
        index
    }

    /// One to which every address is beyond the code.
    pub fn empty(past_end: InstructionId) -> Self {
        Self {
            instructions: Vec::new(),
            past_end,
        }
    }

    /// The instruction of the byte at this offset.
    #[inline(always)]
    pub fn get(&self, offset: usize) -> InstructionId {
        let Some(&instruction) = self.instructions.get(offset) else {
            std::hint::cold_path();
            return self.past_end;
        };
        instruction
    }
}
