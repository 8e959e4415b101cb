//! The numbers that name the parts of a program and of a run, each with a type of its own.

use std::fmt;

use crate::source::Packable;

/// One of a program's instructions: its position among the sites of the listing.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct InstructionId(u32);

impl InstructionId {
    /// The instruction with this many before it.
    #[inline]
    pub const fn new(index: usize) -> Self {
        // Every loader limits a program to far fewer instructions than a `u32` can count.
        Self(index as u32)
    }

    /// Its position, for indexing a table that has an entry for each instruction.
    #[inline]
    pub const fn index(self) -> usize {
        self.0 as usize
    }

    /// The one after it in the listing.
    #[inline]
    pub const fn next(self) -> Self {
        Self(self.0 + 1)
    }

    /// The one before it in the listing.
    pub fn previous(self) -> Option<Self> {
        self.0.checked_sub(1).map(Self)
    }
}

impl Packable<1> for InstructionId {
    fn pack(self) -> [u32; 1] {
        [self.0]
    }

    fn unpack([index]: [u32; 1]) -> Self {
        Self(index)
    }
}

/// Where an instruction lies in the machine's code: the value that its program counter shows.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Address(u32);

impl Address {
    /// The address this far from the start of the code.
    pub const fn new(offset: usize) -> Self {
        // A program's file is far smaller than a `u32` can count.
        Self(offset as u32)
    }

    /// How far it is from the start of the code, in bytes or whatever the machine counts.
    pub const fn offset(self) -> usize {
        self.0 as usize
    }
}

impl fmt::Display for Address {
    fn fmt(&self, formatter: &mut fmt::Formatter) -> fmt::Result {
        self.0.fmt(formatter)
    }
}

/// A frame of the call stack, counted from the outermost so that a call leaves the others' ids alone.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct FrameId(usize);

impl FrameId {
    /// The frame that a run starts in.
    pub const OUTERMOST: Self = Self(0);

    /// The frame with this many callers.
    #[inline]
    pub const fn new(index: usize) -> Self {
        Self(index)
    }

    /// How many frames lie below it.
    #[inline]
    pub const fn index(self) -> usize {
        self.0
    }

    /// The frame that called it.
    pub fn caller(self) -> Option<Self> {
        self.0.checked_sub(1).map(Self)
    }

    /// The frame that a call from it makes, which may not exist.
    pub const fn callee(self) -> Self {
        Self(self.0 + 1)
    }
}

/// Names a cell of the stack or of a heap. The numbering is each machine's own.
pub type CellId = u64;

/// A cell of a heap as the user names it: `struct#0#2` is index 2 of block 0.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct HeapAddress {
    pub block: usize,
    pub index: usize,
}

impl HeapAddress {
    /// Reads a name, given what the machine calls a block.
    pub fn parse(name: &str, block_word: &str) -> Option<Self> {
        let numbers = name.strip_prefix(block_word)?.strip_prefix('#')?;
        let (block, index) = numbers.split_once('#')?;
        Some(Self {
            block: block.parse().ok()?,
            index: index.parse().ok()?,
        })
    }
}
