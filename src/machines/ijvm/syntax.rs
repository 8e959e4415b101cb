//! The syntax tree of a `.j` file. It holds whatever could be read, whether or not there are errors.

use smallvec::SmallVec;

use crate::machines::common::Word;
use crate::machines::intvm::Entry;
use crate::source::{Source, Span};

/// A `.method`, with all that comes before the next.
pub struct Method<'a> {
    pub name: Word<'a>,
    /// The value of each `.args`. The first one counts.
    pub arguments: Vec<Expression>,
    /// The value of each `.locals`. The first one counts.
    pub locals: Vec<Expression>,
    pub defines: Vec<Define<'a>>,
    /// The unknown words that end a line. They have been reported.
    pub lone_words: Vec<Word<'a>>,
    pub code: Vec<Statement<'a>>,
}

/// `.define name = value`.
pub struct Define<'a> {
    pub name: Word<'a>,
    /// `None` after an error.
    pub value: Option<Expression>,
}

/// One item of a method's code. A file can have millions, so it keeps places rather than words.
pub enum Statement<'a> {
    Label(NarrowSpan),
    /// A word that has been reported, and was perhaps meant as a label.
    MalformedLabel(NarrowSpan),
    Instruction(Instruction<'a>),
}

/// A mnemonic, with as many operands as the table gives it.
pub struct Instruction<'a> {
    pub mnemonic: NarrowSpan,
    pub entry: &'a Entry,
    pub operands: Box<[Expression]>,
}

/// An operand, such as `size - (2 + 1)`.
pub struct Expression {
    pub span: Span,
    /// In postfix order, so that a long sum needs no recursion.
    pub terms: Terms,
}

/// Most operands are one term, which then needs no block of its own.
pub type Terms = SmallVec<[Term; 1]>;

/// A value in an expression, or an operation on the values before it.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Term {
    Number(NarrowSpan),
    /// It starts with a digit and is no number. That is an error only once the value is needed.
    BadNumber(NarrowSpan),
    Name(NarrowSpan),
    Add,
    Subtract,
    Negate,
}

/// A [`Span`] in half the room, since each byte of an expression can be a term.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct NarrowSpan {
    start: u32,
    end: u32,
}

/// No file comes near 4 GiB.
impl From<Span> for NarrowSpan {
    fn from(span: Span) -> Self {
        Self {
            start: span.start as u32,
            end: span.end as u32,
        }
    }
}

impl From<NarrowSpan> for Span {
    fn from(span: NarrowSpan) -> Self {
        Self::new(span.start as usize, span.end as usize)
    }
}

impl<'a> Method<'a> {
    /// A method of which only the first line has been read.
    pub fn new(name: Word<'a>) -> Self {
        Self {
            name,
            arguments: Vec::new(),
            locals: Vec::new(),
            defines: Vec::new(),
            lone_words: Vec::new(),
            code: Vec::new(),
        }
    }
}

impl Instruction<'_> {
    /// From its mnemonic to its last operand.
    pub fn span(&self) -> Span {
        let mnemonic = Span::from(self.mnemonic);
        match self.operands.last() {
            Some(last) => mnemonic.to(last.span),
            None => mnemonic,
        }
    }
}

impl Expression {
    /// The name that it consists of, if it is nothing more. Brackets don't count.
    pub fn as_name<'a>(&self, source: &'a Source) -> Option<Word<'a>> {
        match *self.terms {
            [Term::Name(span)] => Some(word_at(source, span.into())),
            _ => None,
        }
    }
}

/// The text at a place, with that place.
pub fn word_at(source: &Source, span: Span) -> Word<'_> {
    Word {
        text: source.slice(span),
        span,
    }
}
