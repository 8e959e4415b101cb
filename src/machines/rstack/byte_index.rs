//! From a byte of the code to its instruction. A watched run asks at every step, so it must be quick.

use crate::model::{InstructionId, Sites};

/// So few instructions start in this many bytes that a byte can count them.
const GROUP_BYTES: usize = 256;

/// For every byte, the instruction that it is part of.
pub struct ByteIndex {
    /// For each group of bytes, the instruction of the first.
    firsts: Vec<InstructionId>,
    /// For each byte, how many instructions later than that its own is.
    distances: Vec<u8>,
    /// Stands for every address beyond the code.
    pub past_end: InstructionId,
}

impl ByteIndex {
    /// The index of sites that cover the code from its start.
    pub fn new(sites: &Sites) -> Self {
        let mut index = Self::empty(sites.ids().next_back().expect("the end has a site"));
        for id in sites.ids() {
            for _ in sites.get(id).bytes {
                index.push(id);
            }
        }
        index
    }

    /// One to which every address is beyond the code.
    pub fn empty(past_end: InstructionId) -> Self {
        Self {
            firsts: Vec::new(),
            distances: Vec::new(),
            past_end,
        }
    }

    fn push(&mut self, instruction: InstructionId) {
        let offset = self.distances.len();
        if offset.is_multiple_of(GROUP_BYTES) {
            self.firsts.push(instruction);
        }
        let distance = instruction.index() - self.firsts[offset / GROUP_BYTES].index();
        self.distances.push(distance as u8);
    }

    /// The instruction of the byte at this offset.
    #[inline(always)]
    pub fn get(&self, offset: usize) -> InstructionId {
        let first = self.firsts.get(offset / GROUP_BYTES);
        match (first, self.distances.get(offset)) {
            (Some(first), Some(&distance)) => {
                InstructionId::new(first.index() + usize::from(distance))
            }
            _ => self.past_end,
        }
    }
}
