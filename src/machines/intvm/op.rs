//! Instructions as the interpreter runs them, with their operands resolved.

use super::Kind;
use crate::model::InstructionId;

/// Stands for the index of the constant in a push of a literal.
const NO_CONSTANT: i32 = -1;

/// One decoded instruction. Each accessor names the kinds that it is for.
#[derive(Clone, Copy, Debug)]
pub(super) struct Op {
    pub kind: Kind,
    pub payload: Payload,
}

/// Two words whose meaning depends on the kind. An enum would cost a second dispatch in every step.
#[derive(Clone, Copy, Debug)]
pub(super) struct Payload {
    first: i32,
    second: i32,
}

/// Making one.
impl Op {
    fn new(kind: Kind, first: i32, second: i32) -> Self {
        let payload = Payload { first, second };
        Self { kind, payload }
    }

    /// An op with no operand, or a jump whose target is not known yet.
    pub fn plain(kind: Kind) -> Self {
        Self::new(kind, 0, 0)
    }

    /// Pushes a number that stands in the code.
    pub fn push_literal(value: i32) -> Self {
        Self::new(Kind::Push, value, NO_CONSTANT)
    }

    /// Pushes the constant with this index and value.
    pub fn push_constant(index: usize, value: i32) -> Self {
        Self::new(Kind::Push, value, index as i32)
    }

    /// Loads or stores a variable.
    pub fn variable(kind: Kind, slot: usize) -> Self {
        Self::new(kind, slot as i32, 0)
    }

    /// Adds to a variable.
    pub fn increment(slot: usize, amount: i32) -> Self {
        Self::new(Kind::Inc, slot as i32, amount)
    }

    /// Jumps, always or on a condition.
    pub fn jump(kind: Kind, target: InstructionId) -> Self {
        Self::new(kind, target.index() as i32, 0)
    }

    /// Calls a method, from code that goes on at `return_address`.
    pub fn call(kind: Kind, method: usize, return_address: usize) -> Self {
        Self::new(kind, method as i32, return_address as i32)
    }

    /// Chooses between printing numbers and characters.
    pub fn set_mode(prints_numbers: bool) -> Self {
        Self::new(Kind::SetMode, prints_numbers.into(), 0)
    }

    /// Returns or halts, in a method that is not expected to leave working values behind.
    pub fn tidy_exit(kind: Kind) -> Self {
        Self::new(kind, true.into(), 0)
    }

    /// Faults, for the reason with this index among the program's defects.
    pub fn faulting(kind: Kind, defect: usize) -> Self {
        Self::new(kind, defect as i32, 0)
    }
}

/// Reading its operands.
impl Op {
    /// What a `Push` pushes.
    #[inline(always)]
    pub fn value(self) -> i32 {
        self.payload.first
    }

    /// The index of the constant, if it is a `Push` of one.
    pub fn constant(self) -> Option<usize> {
        if self.kind != Kind::Push || self.payload.second == NO_CONSTANT {
            return None;
        }
        Some(self.payload.second as usize)
    }

    /// The variable of a `Load`, `Store`, `StoreLink` or `Inc`.
    #[inline(always)]
    pub fn slot(self) -> usize {
        self.index()
    }

    /// What an `Inc` adds.
    #[inline(always)]
    pub fn amount(self) -> i32 {
        self.payload.second
    }

    /// Where a jump or a branch goes.
    #[inline(always)]
    pub fn target(self) -> InstructionId {
        InstructionId::new(self.index())
    }

    /// The index of the method that a `Call` or `TailCall` enters.
    #[inline(always)]
    pub fn method(self) -> usize {
        self.index()
    }

    /// The address after a `Call`, as the new frame saves it.
    #[inline(always)]
    pub fn return_address(self) -> i32 {
        self.payload.second
    }

    /// Whether a `SetMode` chooses numbers.
    #[inline(always)]
    pub fn prints_numbers(self) -> bool {
        self.payload.first == 1
    }

    /// Whether it is odd for a `Return`, `ReturnValue` or `Halt` to leave working values behind.
    #[inline(always)]
    pub fn is_tidy_exit(self) -> bool {
        self.payload.first == 1
    }

    /// The index of the defect of an `Abort`, `Faulty`, `Invalid` or `PastEnd`.
    pub fn defect(self) -> usize {
        self.index()
    }

    #[inline(always)]
    fn index(self) -> usize {
        self.payload.first as u32 as usize
    }
}
