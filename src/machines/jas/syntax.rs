//! The syntax tree of a `.jas` file. It holds whatever could be read, whether or not there are errors.

use crate::machines::common::Word;
use crate::source::Span;

/// A whole file.
#[derive(Default)]
pub struct Program<'a> {
    pub constants: Vec<Constant<'a>>,
    pub main: Option<Method<'a>>,
    /// All but main, in the order of the text.
    pub methods: Vec<Method<'a>>,
    /// Whether it has no directive at all, so that its variables need no declaration.
    pub is_bare_listing: bool,
}

/// A line of the `.constant` block.
pub struct Constant<'a> {
    pub name: Word<'a>,
    /// `None` after an error.
    pub value: Option<Operand<'a>>,
}

/// A `.method` block, or the `.main` block.
pub struct Method<'a> {
    pub name: Word<'a>,
    pub parameters: Vec<Word<'a>>,
    pub variables: Vec<Word<'a>>,
    /// Where its statements are. Those would take many times the size of their text, so
    /// [`Statements`](super::parse::Statements) reads them one at a time.
    pub code: Vec<Span>,
}

/// One item of a method's code.
pub enum Statement<'a> {
    Label(Word<'a>),
    Instruction(Instruction<'a>),
    /// `#print`, with the words after it.
    Print(Instruction<'a>),
}

/// A line's first word, and the others.
pub struct Instruction<'a> {
    pub mnemonic: Word<'a>,
    pub operands: Vec<Operand<'a>>,
}

/// A word after a mnemonic. Where a name is wanted, it is one whatever its kind.
#[derive(Clone, Copy)]
pub struct Operand<'a> {
    pub word: Word<'a>,
    pub kind: OperandKind,
}

/// What an operand is written as.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum OperandKind {
    /// A number or a character. One that is too large for an `i64` is the largest.
    Number(i64),
    /// `=5`, which stands for a new word of the constant pool. `None` if no number follows the `=`.
    PoolLiteral(Option<i64>),
    /// A text in double quotes.
    String,
    /// Anything else.
    Name,
}

impl<'a> Method<'a> {
    /// A method with nothing in it.
    pub fn new(name: Word<'a>) -> Self {
        Self {
            name,
            parameters: Vec::new(),
            variables: Vec::new(),
            code: Vec::new(),
        }
    }
}

impl Statement<'_> {
    /// Its text, without a label's colon.
    pub fn span(&self) -> Span {
        match self {
            Self::Label(name) => name.span,
            Self::Instruction(line) | Self::Print(line) => line.span(),
        }
    }
}

impl Instruction<'_> {
    /// From its mnemonic to its last operand.
    pub fn span(&self) -> Span {
        span_through(self.mnemonic, &self.operands)
    }
}

impl Operand<'_> {
    /// Its value, if it is a number or a character.
    pub fn number(self) -> Option<i64> {
        match self.kind {
            OperandKind::Number(value) => Some(value),
            _ => None,
        }
    }
}

/// From a mnemonic to the last of its operands.
pub fn span_through(mnemonic: Word, operands: &[Operand]) -> Span {
    match operands.last() {
        Some(last) => mnemonic.span.to(last.word.span),
        None => mnemonic.span,
    }
}
