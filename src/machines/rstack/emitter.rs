//! The bytes of a program as they are written, and the text that each stretch comes from.

use super::datum::{Datum, Type};
use super::op::{Kind, Op};
use crate::model::Address;
use crate::source::Span;

/// The code from this address up to the next stretch comes from this text.
pub struct Stretch {
    pub start: Address,
    pub span: Span,
}

/// Code that is being written.
#[derive(Default)]
pub struct Emitter {
    pub bytes: Vec<u8>,
    /// In the order of their addresses.
    pub stretches: Vec<Stretch>,
}

impl Emitter {
    /// Where the next byte will go.
    pub fn here(&self) -> Address {
        Address::new(self.bytes.len())
    }

    /// Notes the text of all that was written since `start`.
    pub fn attribute(&mut self, start: Address, span: Span) {
        if self.here() > start {
            self.stretches.push(Stretch { start, span });
        }
    }

    /// Writes an instruction.
    pub fn op(&mut self, op: Op) {
        op.encode(&mut self.bytes);
    }

    /// Writes an instruction that has no type.
    pub fn plain(&mut self, kind: Kind) {
        self.op(Op::new(kind, Type::Int));
    }

    /// Writes a `pushi` of an offset or a count.
    pub fn push_int(&mut self, value: usize) {
        self.op(Op::push(Datum::new(Type::Int, value as i32)));
    }

    /// Writes a `pushi` of an address that isn't known yet, and returns its place for [`Self::patch`].
    pub fn push_placeholder(&mut self) -> Address {
        let place = self.here();
        self.push_int(0);
        place
    }

    /// Fills in a placeholder.
    pub fn patch(&mut self, placeholder: Address, target: Address) {
        let literal = (target.offset() as u32).to_le_bytes();
        let start = placeholder.offset() + 1;
        self.bytes[start..start + literal.len()].copy_from_slice(&literal);
    }
}
