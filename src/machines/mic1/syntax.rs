//! A microprogram as its text has it, before any line has an address.

use super::microinstruction::Microinstruction;
use crate::machines::common::Word;
use crate::source::Span;

/// All the lines of a source.
#[derive(Clone, Default)]
pub struct Microprogram<'a> {
    pub statements: Vec<Statement<'a>>,
    /// In the order of the text.
    pub fixes: Vec<Fix<'a>>,
    /// The last `.default`.
    pub default: Option<Statement<'a>>,
}

/// One microinstruction.
#[derive(Clone, Default)]
pub struct Statement<'a> {
    pub labels: Vec<Word<'a>>,
    /// Its parts, or its label if it has none.
    pub span: Span,
    pub has_parts: bool,
    /// All but the NEXT of a jump to a label, which only placement can tell.
    pub word: Microinstruction,
    pub jump: Jump<'a>,
}

/// Where a microinstruction goes.
#[derive(Clone, Copy, Default)]
pub enum Jump<'a> {
    /// To the next one in the text.
    #[default]
    FallThrough,
    Goto(Word<'a>),
    Branch {
        then: Word<'a>,
        otherwise: Word<'a>,
    },
    /// To the address in MBR.
    Dispatch,
    /// Nowhere: it is the Aarhus `halt`.
    Halt,
}

/// An address that the source gives to a label.
#[derive(Clone, Copy)]
pub struct Fix<'a> {
    pub label: Word<'a>,
    pub address: u16,
    pub span: Span,
}

impl<'a> Microprogram<'a> {
    /// The statements, and then `.default`'s.
    pub fn with_default(&self) -> impl Iterator<Item = &Statement<'a>> {
        self.statements.iter().chain(&self.default)
    }
}

impl Statement<'_> {
    /// Whether it goes on to the next line.
    pub fn falls_through(&self) -> bool {
        matches!(self.jump, Jump::FallThrough)
    }
}
