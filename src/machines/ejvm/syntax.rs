//! The syntax tree. A part with a mistake in it is still here, so that its uses are no further errors.

use crate::machines::common::Word;
use crate::source::Span;

/// A whole file, with the declarations of all its blocks gathered by kind.
#[derive(Default)]
pub struct Program<'a> {
    /// What follows `.program`.
    pub title: Option<Word<'a>>,
    pub constants: Vec<Constant<'a>>,
    pub errors: Vec<ErrorMessage<'a>>,
    pub methods: Vec<Method<'a>>,
    /// Whether declarations were left out, because there are far more than eJVM allows.
    pub is_cut_short: bool,
}

/// A line of a `.constants` block.
pub struct Constant<'a> {
    pub name: Word<'a>,
    /// `None` after a mistake.
    pub value: Option<Number>,
}

/// A number, and where it is written.
#[derive(Clone, Copy)]
pub struct Number {
    pub value: i16,
    pub span: Span,
}

/// A line of an `.errors` block.
pub struct ErrorMessage<'a> {
    pub name: Word<'a>,
    /// Without its quotes. `None` after a mistake.
    pub text: Option<&'a str>,
}

/// A `.method` block.
pub struct Method<'a> {
    pub name: Word<'a>,
    pub parameters: Vec<Word<'a>>,
    pub locals: Vec<Word<'a>>,
    pub body: Vec<Statement<'a>>,
}

/// A piece of a method's code.
pub enum Statement<'a> {
    Label(Word<'a>),
    Instruction(Instruction<'a>),
}

/// A mnemonic and its operands, not yet checked against the instruction set.
pub struct Instruction<'a> {
    pub mnemonic: Word<'a>,
    pub operands: Box<[Token<'a>]>,
}

/// A word of a line, and what the grammar took it for.
#[derive(Clone, Copy)]
pub struct Token<'a> {
    pub word: Word<'a>,
    pub kind: TokenKind,
}

/// What a word is.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum TokenKind {
    Number(i16),
    /// A number that 16 bits can't hold.
    HugeNumber,
    String,
    Name,
    /// None of those.
    Other,
}

impl Instruction<'_> {
    /// From the mnemonic to the last operand.
    pub fn span(&self) -> Span {
        match self.operands.last() {
            Some(last) => self.mnemonic.span.to(last.word.span),
            None => self.mnemonic.span,
        }
    }
}
