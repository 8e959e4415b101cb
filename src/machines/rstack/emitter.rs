//! The bytes of a program as they are written, and the text that each stretch comes from.

use super::datum::{Datum, Type};
use super::op::{Kind, Op};
use crate::model::Address;
use crate::source::{Packable, PackedVec, Span};

/// The code from this address up to the next stretch comes from this text.
pub struct Stretch {
    pub start: Address,
    pub span: Span,
}

/// In the order of their addresses, from 0.
pub type Stretches = PackedVec<Stretch, 3>;

/// No file comes near 4 GiB.
impl Packable<3> for Stretch {
    fn pack(self) -> [u32; 3] {
        let length = self.span.end - self.span.start;
        [
            self.start.offset() as u32,
            self.span.start as u32,
            length as u32,
        ]
    }

    fn unpack([address, start, length]: [u32; 3]) -> Self {
        Self {
            start: Address::new(address as usize),
            span: Span::new(start as usize, (start + length) as usize),
        }
    }
}

/// Where a variable lies in its frame, and what it holds.
#[derive(Clone, Copy)]
pub struct Slot {
    pub offset: usize,
    pub of_type: Type,
}

/// Code that is being written.
#[derive(Default)]
pub struct Emitter {
    pub bytes: Vec<u8>,
    pub stretches: Stretches,
    /// Where the pushes of addresses are, in order.
    pub placeholders: Vec<Address>,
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
    fn push_int(&mut self, value: usize) {
        self.op(Op::push(Datum::new(Type::Int, value as i32)));
    }

    /// Writes a `pushi` of an address that isn't known yet, and returns its place for [`Self::patch`].
    fn push_placeholder(&mut self) -> Address {
        let place = self.here();
        self.placeholders.push(place);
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

/// The code of each statement that is more than one instruction.
impl Emitter {
    /// `pushv`
    pub fn load(&mut self, variable: Slot) {
        self.push_int(variable.offset);
        self.op(Op::new(Kind::PushV, variable.of_type));
    }

    /// `popv`
    pub fn store(&mut self, variable: Slot) {
        self.push_int(variable.offset);
        self.plain(Kind::PopV);
    }

    /// `printi` and its like
    pub fn print_literal(&mut self, literal: Datum) {
        self.op(Op::push(literal));
        self.op(Op::new(Kind::Print, literal.type_of()));
    }

    /// `printv`
    pub fn print_variable(&mut self, variable: Slot) {
        self.load(variable);
        self.op(Op::new(Kind::Print, variable.of_type));
    }

    /// `popm`
    pub fn drop_cells(&mut self, amount: Datum) {
        self.op(Op::push(amount));
        self.plain(Kind::PopM);
    }

    /// `peek` or `poke`
    pub fn transfer(&mut self, kind: Kind, variable: Slot, offset: Datum) {
        self.push_int(variable.offset);
        self.op(Op::push(offset));
        self.op(Op::new(kind, variable.of_type));
    }

    /// `jmp` or `jmpc`. Returns the placeholder for the label.
    pub fn jump(&mut self, kind: Kind) -> Address {
        let target = self.push_placeholder();
        self.plain(kind);
        target
    }

    /// `call`. Returns the placeholder for the subroutine.
    pub fn call(&mut self, arguments: &[Slot]) -> Address {
        let return_address = self.push_placeholder();
        for &argument in arguments {
            self.load(argument);
        }
        let target = self.push_placeholder();
        // The count includes the return address.
        self.push_int(arguments.len() + 1);
        self.plain(Kind::Call);
        self.patch(return_address, self.here());
        target
    }

    /// `ret`
    pub fn return_nothing(&mut self) {
        self.push_int(0);
        self.plain(Kind::PopA);
        self.plain(Kind::Ret);
    }

    /// `retr`
    pub fn return_variable(&mut self, result: Slot) {
        self.load(result);
        self.push_int(1);
        self.plain(Kind::PopA);
        // The result goes under the return address, where `ret` leaves it alone.
        self.plain(Kind::Swp);
        self.plain(Kind::Ret);
    }
}
