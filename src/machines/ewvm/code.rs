//! An assembled program.

use std::cell::OnceCell;
use std::ops::RangeInclusive;
use std::rc::Rc;

use super::functions::Functions;
use super::op::Op;
use super::strings::pack;
use super::syntax::unquote;
use crate::machines::common::Word;
use crate::model::{InstructionId, Listing};
use crate::source::Span;

/// All that a run needs of the program.
pub struct Code {
    /// One for each site of the listing. The last is `End`.
    pub ops: Vec<Op>,
    pub constants: Constants,
    pub listing: Rc<Listing>,
    /// Whether the ops have been changed, so that the listing no longer matches them.
    pub is_edited: bool,
    /// Worked out when the debugger first asks, since a plain run has no use for it.
    pub functions: OnceCell<Functions>,
}

/// The operands that don't fit in an op, which holds their index.
#[derive(Clone, Default)]
pub struct Constants {
    pub literals: Vec<Literal>,
    /// The literals' texts, as the string heap starts out with them.
    pub literal_units: Vec<u16>,
    /// The operands of CHECK.
    pub bounds: Vec<RangeInclusive<f64>>,
}

/// The operand of PUSHS or ERR.
#[derive(Clone, Copy)]
pub struct Literal {
    /// Where it is in the source, with its quotes.
    span: Span,
    /// Where it starts in [`Constants::literal_units`].
    pub start: u32,
    /// In UTF-16 units, before it is cut.
    pub length: usize,
}

impl Constants {
    /// Adds a string, given with its quotes, and returns its index.
    pub fn add_literal(&mut self, literal: Word) -> usize {
        let units: Vec<u16> = unquote(literal.text).encode_utf16().collect();
        self.literals.push(Literal {
            span: literal.span,
            start: pack(&mut self.literal_units, &units),
            length: units.len(),
        });
        self.literals.len() - 1
    }

    /// Adds a pair of bounds, and returns its index.
    pub fn add_bounds(&mut self, bounds: RangeInclusive<f64>) -> usize {
        self.bounds.push(bounds);
        self.bounds.len() - 1
    }
}

impl Code {
    /// The op of an instruction.
    pub fn op(&self, instruction: InstructionId) -> Op {
        self.ops[instruction.index()]
    }

    /// What the text shows of the functions, unless the ops no longer match it.
    pub fn functions(&self) -> Option<&Functions> {
        if self.is_edited {
            return None;
        }
        Some(self.functions.get_or_init(|| Functions::of(self)))
    }

    /// The whole text of a PUSHS or an ERR.
    pub fn text_of(&self, op: Op) -> String {
        let literal = self.constants.literals[op.index()];
        unquote(self.listing.source.slice(literal.span))
    }

    /// The bounds of a CHECK.
    pub fn bounds_of(&self, op: Op) -> &RangeInclusive<f64> {
        &self.constants.bounds[op.index()]
    }

    /// The first label at an instruction.
    pub fn label_at(&self, instruction: InstructionId) -> Option<&str> {
        let labels = &self.listing.symbols;
        let earlier = labels.partition_point(|label| label.instruction < instruction);
        match labels.get(earlier) {
            Some(label) if label.instruction == instruction => Some(&label.name),
            _ => None,
        }
    }

    /// The label at an instruction, or else its code address.
    pub fn name_of(&self, instruction: InstructionId) -> String {
        match self.label_at(instruction) {
            Some(label) => label.to_owned(),
            None => format!("code#{}", instruction.index()),
        }
    }
}
