//! What ties a module's addresses to its source or disassembly.

use std::ops::Range;

use crate::source::Span;

/// The most instructions in a program. Each costs far more memory than the three bytes of its text.
pub const MAX_INSTRUCTIONS: usize = 1 << 21;

/// The statements, labels and constants of a module's text.
#[derive(Default)]
pub struct Symbols {
    pub statements: Statements,
    pub labels: Vec<Label>,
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
    pub name: String,
}

/// The text that the code from each address on was written as.
#[derive(Default)]
pub struct Statements(Vec<Statement>);

/// Narrow, as there is one for each instruction. No file comes near 4 GiB.
#[derive(Clone, Copy)]
struct Statement {
    address: u32,
    span_start: u32,
    span_end: u32,
}

/// [`Statements`] in the order of their addresses, to be looked up.
pub(super) struct SortedStatements(Vec<Statement>);

impl Statements {
    /// Says that the code from an address on comes from this text. The last word on an address holds.
    pub fn insert(&mut self, address: usize, span: Span) {
        if self.is_over_limit() {
            return;
        }
        let statement = Statement {
            address: address as u32,
            span_start: span.start as u32,
            span_end: span.end as u32,
        };
        match self.0.last_mut() {
            Some(last) if last.address == statement.address => *last = statement,
            _ => self.0.push(statement),
        }
    }

    /// Whether there are so many that the program will be refused. No more are kept then.
    pub(super) fn is_over_limit(&self) -> bool {
        self.0.len() > MAX_INSTRUCTIONS
    }

    /// Ends the adding.
    pub(super) fn sorted(mut self) -> SortedStatements {
        // They nearly always come in order, and sorting would take half their memory again.
        if !self.0.is_sorted_by_key(|statement| statement.address) {
            self.0.sort_by_key(|statement| statement.address);
        }
        SortedStatements(self.0)
    }
}

impl SortedStatements {
    /// The text that an address is part of. It is empty for an address before all statements.
    pub fn span_at(&self, address: usize) -> Span {
        match self.0[..self.count_below(address + 1)].last() {
            Some(found) => Span::new(found.span_start as usize, found.span_end as usize),
            None => Span::default(),
        }
    }

    /// The addresses in a range at which statements start, in order.
    pub fn addresses_in(&self, range: Range<usize>) -> impl Iterator<Item = usize> {
        let from_start = self.0[self.count_below(range.start)..].iter();
        let addresses = from_start.map(|statement| statement.address as usize);
        addresses.take_while(move |&address| address < range.end)
    }

    fn count_below(&self, address: usize) -> usize {
        let statements = &self.0;
        statements.partition_point(|statement| (statement.address as usize) < address)
    }
}
