//! The words for each fault. A hint here is true of any run; `hints` finds better ones in the past.

use super::code::Code;
use super::datum::{Datum, Type};
use super::op::{Op, PUSH_OPCODES};
use super::operator::ArithmeticError;
use super::state::{Activation, NO_FRAME};
use crate::machines::common::stack_overflow;
use crate::model::{Fault, Stop};
use crate::source::words::count;
use crate::source::{ErrorCode, codes};

/// Why an instruction doesn't run. It is one word, so that the interpreter's results stay in registers.
pub enum Trap {
    Ended,
    Fault(Box<Fault>),
}

impl From<Fault> for Trap {
    fn from(fault: Fault) -> Self {
        Self::Fault(Box::new(fault))
    }
}

impl From<Trap> for Stop {
    fn from(trap: Trap) -> Self {
        match trap {
            Trap::Ended => Self::Ended,
            Trap::Fault(fault) => Self::Fault(fault),
        }
    }
}

/// An instruction needs a frame while the fpstack is empty.
pub const NO_FRAME_OPEN: ErrorCode = ErrorCode::new("no-frame");

/// The count of `popm`, `popa` or `call` is negative, or more than there are cells.
pub const BAD_COUNT: ErrorCode = ErrorCode::new("bad-count");

/// An operator has no result.
#[cold]
pub fn arithmetic(error: ArithmeticError) -> Trap {
    let fault = match error {
        ArithmeticError::DivisionByZero => Fault::new(codes::DIVISION_BY_ZERO, "division by zero"),
        ArithmeticError::QuotientTooLarge => Fault::new(
            codes::OUT_OF_RANGE,
            "-2147483648 / -1 doesn't fit in an int",
        ),
        ArithmeticError::MixedChar => Fault::new(
            codes::WRONG_TYPE,
            "arithmetic can't mix a char with another type",
        ),
    };
    fault.into()
}

/// `popv` meets a char.
#[cold]
pub fn stored_char() -> Trap {
    let message = "popv can't store a char, nor store into one";
    Fault::new(codes::WRONG_TYPE, message).into()
}

/// A jump, a call or a return has a negative target.
#[cold]
pub fn negative_address() -> Trap {
    Fault::new(codes::BAD_JUMP, "this goes to a negative address").into()
}

/// One of the two stacks has reached its limit, which is so many of `unit`.
#[cold]
pub fn overflow(code: &Code, frames: &[Activation], limit: usize, unit: &str) -> Trap {
    let innermost_first = frames.iter().rev();
    let callers = innermost_first.filter_map(|frame| code.subroutine_at(frame.called_at));
    let names = callers.map(|subroutine| subroutine.name.clone());
    stack_overflow(&count(limit, unit), names).into()
}

/// The program counter is not in the code, which has `size` bytes.
#[cold]
pub fn outside_the_code(pc: usize, size: usize) -> Trap {
    if pc > size {
        let message = format!("the program jumped past its end, to byte {pc}");
        return Fault::new(codes::BAD_JUMP, message).into();
    }
    let message = format!("the program ran past its end, to byte {pc}");
    Fault::new(codes::PAST_END, message)
        .with_hint("perhaps a `ret` or a `halt` is missing")
        .into()
}

/// The bytes at the program counter are no instruction.
#[cold]
pub fn invalid(code: &Code, pc: usize) -> Trap {
    let opcode = code.bytes[pc];
    let message = if PUSH_OPCODES.contains(&opcode) {
        format!("the file ends in the middle of the literal at byte {pc}")
    } else {
        format!("unknown opcode {opcode} at byte {pc}")
    };
    Fault::new(codes::BAD_OPCODE, message).into()
}

/// The whole stack has fewer cells than an instruction takes.
#[cold]
pub fn too_few_cells(op: Op, height: usize) -> Trap {
    let mnemonic = op.mnemonic();
    let needed = count(op.kind.takes(), "cell");
    let message = format!("`{mnemonic}` needs {needed}, but the stack holds {height}");
    Fault::new(codes::STACK_UNDERFLOW, message)
        .with_hint("most instructions remove the cells they use")
        .into()
}

/// An operand or a slot is of another type than an instruction needs.
#[cold]
pub fn wrong_type(op: Op, wanted: Type, found: Datum) -> Trap {
    let message = format!(
        "`{}` needs a cell of type {}, but finds {}",
        op.mnemonic(),
        wanted.name(),
        found.described()
    );
    Fault::new(codes::WRONG_TYPE, message).into()
}

/// The fpstack is empty.
#[cold]
pub fn no_frame() -> Trap {
    let message = "this needs a frame, but the fpstack is empty";
    Fault::new(NO_FRAME_OPEN, message)
        .with_hint("only `call` makes a frame")
        .into()
}

/// The cell at an offset from the frame pointer is not on the stack.
#[cold]
pub fn no_such_slot(fp: i64, offset: i32) -> Trap {
    if fp == NO_FRAME {
        return no_frame();
    }
    if offset == -1 {
        return no_return_address();
    }
    let message = format!("the frame has no slot {offset}");
    Fault::new(codes::BAD_ADDRESS, message)
        .with_hint("perhaps the offset is wrong, or a variable was taken as an operand")
        .into()
}

/// A count doesn't fit the cells that are there to be counted.
#[cold]
pub fn bad_count(given: i32, available: i64) -> Trap {
    // Only `popa` comes to this, when its count lies where the return address should.
    if available < 0 {
        return no_return_address();
    }
    let message = if given < 0 {
        format!("the count is {given}, and can't be negative")
    } else {
        format!(
            "the count is {given}, with only {} to count",
            count(available, "cell")
        )
    };
    Fault::new(BAD_COUNT, message).into()
}

fn no_return_address() -> Trap {
    let message = "the frame's return address is no longer on the stack";
    Fault::new(codes::BAD_ADDRESS, message)
        .with_hint("perhaps it was taken as an operand")
        .into()
}
