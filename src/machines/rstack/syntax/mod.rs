//! The syntax trees of both forms of source, made from `grammar/rstack.pest` a line at a time.
//!
//! A line with a mistake is reported here and still gives as much of a tree as it can, so that one
//! mistake doesn't cause false errors further down.

mod bytecode;
mod lines;
mod literals;
mod statements;

pub use bytecode::{BYTECODE_DIRECTIVE, bytecode_body, parse_instruction};
pub use lines::{Rule, lines};
pub use statements::{keywords, parse_statement};

use super::datum::{Datum, Type};
use super::op::{Kind, Op};
use crate::machines::common::Word;
use crate::source::{Diagnostic, Span};

/// A line of the course's language.
pub struct Statement<'a> {
    pub span: Span,
    pub kind: StatementKind<'a>,
}

/// What a statement says. The variants are named after the keywords.
pub enum StatementKind<'a> {
    Subr {
        /// `None` if it is malformed.
        count: Option<Count<'a>>,
        name: Word<'a>,
    },
    Decl {
        name: Word<'a>,
        of_type: Type,
    },
    Lab(Word<'a>),
    Jmp(Word<'a>),
    Jmpc(Word<'a>),
    /// `call` or `callr`.
    Call(Call<'a>),
    Retr(Word<'a>),
    Ret,
    Push(Literal<'a>),
    PushV(Word<'a>),
    PopV(Word<'a>),
    PopM(Literal<'a>),
    Peek(Transfer<'a>),
    Poke(Transfer<'a>),
    Print(Literal<'a>),
    PrintV(Word<'a>),
    /// One that is a single instruction of the same name, such as `add`.
    Operation(Kind),
    /// It fits no rule, which has been reported.
    Malformed,
}

/// A number of arguments.
#[derive(Clone, Copy)]
pub struct Count<'a> {
    pub word: Word<'a>,
    pub value: usize,
}

/// The operands of `call` and `callr`.
pub struct Call<'a> {
    /// `None` if it is malformed.
    pub count: Option<Count<'a>>,
    /// The variable that `callr` stores the result in.
    pub result: Option<Word<'a>>,
    pub arguments: Vec<Word<'a>>,
    pub subroutine: Word<'a>,
}

/// The operands of `peek` and `poke`.
pub struct Transfer<'a> {
    pub variable: Word<'a>,
    pub offset: Literal<'a>,
}

/// A number or a character.
pub struct Literal<'a> {
    pub word: Word<'a>,
    /// An error is not yet reported, since a good hint for it needs the variables' names.
    pub value: Result<Datum, Diagnostic>,
}

/// A line of the `.bytecode` form.
pub struct Instruction<'a> {
    pub span: Span,
    /// The literal of a push, as it is written.
    pub operand: Option<Word<'a>>,
    pub kind: InstructionKind,
}

/// What a line of the `.bytecode` form says.
pub enum InstructionKind {
    Op(Op),
    /// `byte`, for what has no mnemonic.
    Bytes(Vec<u8>),
}
