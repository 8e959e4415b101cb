//! The nodes of a flow graph, packed, since an instruction can be half a byte of source.

use super::{Exit, FlowNode, Gives};
use crate::source::{Packable, PackedVec};

/// A node for each instruction, in the order of the listing.
pub type FlowNodes = PackedVec<FlowNode, 6>;

impl Packable<6> for FlowNode {
    fn pack(self) -> [u32; 6] {
        let [gives, given] = self.gives.pack();
        let [exit, target] = self.exit.pack();
        let takes = narrow(self.takes);
        let reach = narrow(self.reaches_below);
        [takes, gives, given, exit, target, reach]
    }

    fn unpack([takes, gives, given, exit, target, reach]: [u32; 6]) -> Self {
        Self {
            takes: takes as usize,
            gives: Gives::unpack([gives, given]),
            exit: Exit::unpack([exit, target]),
            reaches_below: reach as usize,
        }
    }
}

impl Packable<2> for Gives {
    fn pack(self) -> [u32; 2] {
        match self {
            Self::Values(values) => [0, narrow(values)],
            Self::ResultOf(method) => [1, narrow(method)],
            Self::NothingAbove(values) => [2, narrow(values)],
            Self::NewBase => [3, 0],
            Self::Unknown => [4, 0],
        }
    }

    fn unpack([variant, number]: [u32; 2]) -> Self {
        let number = number as usize;
        match variant {
            0 => Self::Values(number),
            1 => Self::ResultOf(number),
            2 => Self::NothingAbove(number),
            3 => Self::NewBase,
            _ => Self::Unknown,
        }
    }
}

impl Packable<2> for Exit {
    fn pack(self) -> [u32; 2] {
        match self {
            Self::Next => [0, 0],
            Self::Jump(target) => [1, narrow(target)],
            Self::Branch(target) => [2, narrow(target)],
            Self::Return(Some(values)) => [3, narrow(values)],
            Self::Return(None) => [4, 0],
            Self::Stop => [5, 0],
            Self::Abort => [6, 0],
            Self::PastEnd => [7, 0],
        }
    }

    fn unpack([variant, number]: [u32; 2]) -> Self {
        let number = number as usize;
        match variant {
            0 => Self::Next,
            1 => Self::Jump(number),
            2 => Self::Branch(number),
            3 => Self::Return(Some(number)),
            4 => Self::Return(None),
            5 => Self::Stop,
            6 => Self::Abort,
            _ => Self::PastEnd,
        }
    }
}

/// An index always fits. A count that doesn't is more than any stack holds, and so is the largest.
fn narrow(number: usize) -> u32 {
    u32::try_from(number).unwrap_or(u32::MAX)
}
