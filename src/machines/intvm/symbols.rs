//! What ties a module's addresses to its source or disassembly.

use std::cell::Cell;
use std::ops::Range;

use compact_str::CompactString;

use crate::source::{Packable, PackedVec, Span};

/// The most instructions in a program.
pub const MAX_INSTRUCTIONS: usize = 1 << 21;

/// The statements, labels and constants of a module's text.
#[derive(Default)]
pub struct Symbols {
    pub statements: Statements,
    pub labels: Vec<Label>,
    /// In order.
    pub numbered_labels: PackedVec<NumberedLabel, 2>,
    pub definitions: Vec<Definition>,
}

/// A number that the source gives a name to.
pub struct Definition {
    pub value: i64,
    /// Where the value is written.
    pub span: Span,
    pub uses: Uses,
}

/// How the instructions get at a [`Definition`].
pub enum Uses {
    /// It is the word of the constant pool with this index.
    PoolWord(usize),
    /// It is each of these operands, in the order of their addresses, and is used nowhere else.
    Operands(Vec<OperandUse>),
}

/// One operand of one statement.
#[derive(Clone, Copy)]
pub struct OperandUse {
    /// That of the statement.
    pub address: usize,
    /// How many operands come before it.
    pub position: usize,
}

/// A name for an address, known within one method.
#[derive(Clone, Debug, PartialEq)]
pub struct Label {
    /// The method's index.
    pub method: usize,
    pub address: usize,
    /// A short one takes no allocation, which would be many times the size of its text.
    pub name: CompactString,
}

/// A label that a disassembly makes up from its address. Every third byte can have one.
#[derive(Clone, Copy, PartialEq, PartialOrd)]
pub struct NumberedLabel {
    /// The method's index.
    pub method: usize,
    pub address: usize,
}

impl Packable<2> for NumberedLabel {
    fn pack(self) -> [u32; 2] {
        [self.method as u32, self.address as u32]
    }

    fn unpack([method, address]: [u32; 2]) -> Self {
        Self {
            method: method as usize,
            address: address as usize,
        }
    }
}

/// The text that the code from each address on was written as.
#[derive(Default)]
pub struct Statements(PackedVec<Statement, 3>);

#[derive(Clone, Copy)]
struct Statement {
    address: usize,
    span: Span,
}

/// No file comes near 4 GiB.
impl Packable<3> for Statement {
    fn pack(self) -> [u32; 3] {
        let length = self.span.end - self.span.start;
        [self.address as u32, self.span.start as u32, length as u32]
    }

    fn unpack([address, start, length]: [u32; 3]) -> Self {
        Self {
            address: address as usize,
            span: Span::new(start as usize, (start + length) as usize),
        }
    }
}

/// [`Statements`] in the order of their addresses, to be looked up.
pub(super) struct SortedStatements {
    all: PackedVec<Statement, 3>,
    /// What the last search found. The linker mostly asks for that again, or for the next.
    last_count: Cell<usize>,
}

impl Statements {
    /// Says that the code from an address on comes from this text. The last word on an address holds.
    pub fn insert(&mut self, address: usize, span: Span) {
        if self.is_over_limit() {
            return;
        }
        let statement = Statement { address, span };
        match self.0.last() {
            Some(last) if last.address == address => self.0.set(self.0.len() - 1, statement),
            _ => self.0.push(statement),
        }
    }

    /// Whether there are so many that the program will be refused. No more are kept then.
    pub(super) fn is_over_limit(&self) -> bool {
        self.0.len() > MAX_INSTRUCTIONS
    }

    /// Ends the adding.
    pub(super) fn sorted(self) -> SortedStatements {
        let mut all = self.0;
        // They nearly always come in order, and sorting has to unpack them.
        if !all.iter().is_sorted_by_key(|statement| statement.address) {
            let mut positions = Vec::from_iter(0..all.len() as u32);
            positions.sort_by_key(|&position| all.get(position as usize).address);
            let sorted = positions.iter().map(|&position| all.get(position as usize));
            all = sorted.collect();
        }
        SortedStatements {
            all,
            last_count: Cell::new(0),
        }
    }
}

impl SortedStatements {
    /// The text that an address is part of. It is empty for an address before all statements.
    pub fn span_at(&self, address: usize) -> Span {
        match self.count_below(address + 1).checked_sub(1) {
            Some(position) => self.all.get(position).span,
            None => Span::default(),
        }
    }

    /// The addresses in a range at which statements start, in order.
    pub fn addresses_in(&self, range: Range<usize>) -> impl Iterator<Item = usize> {
        let positions = self.count_below(range.start)..self.count_below(range.end);
        positions.map(|position| self.all.get(position).address)
    }

    fn count_below(&self, address: usize) -> usize {
        let all = &self.all;
        let is_below = |position| position < all.len() && all.get(position).address < address;
        let is_the_count = |&count: &usize| !is_below(count) && (count == 0 || is_below(count - 1));
        let guesses = [self.last_count.get() + 1, self.last_count.get()];
        let count = match guesses.into_iter().find(is_the_count) {
            Some(count) => count,
            None => all.partition_point(|statement| statement.address < address),
        };
        self.last_count.set(count);
        count
    }
}
