//! The words for each fault.

use super::code::Code;
use super::datum::{Datum, Type};
use super::op::{Op, PUSH_OPCODES};
use super::operator::ArithmeticError;
use super::state::{Activation, NO_FRAME};
use crate::machines::common::stack_overflow;
use crate::model::{Address, Fault, Stop};
use crate::source::words::count;
use crate::source::{ErrorCode, codes};

/// An instruction needs a frame while the fpstack is empty.
pub const NO_FRAME_OPEN: ErrorCode = ErrorCode::new("no-frame");

/// The count of `popm`, `popa` or `call` is negative, or more than there are cells.
pub const BAD_COUNT: ErrorCode = ErrorCode::new("bad-count");

/// An operator has no result.
#[cold]
pub fn arithmetic(error: ArithmeticError) -> Stop {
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
pub fn stored_char() -> Stop {
    let message = "popv can't store a char, nor store into one";
    Fault::new(codes::WRONG_TYPE, message).into()
}

/// A jump, a call or a return has a negative target.
#[cold]
pub fn negative_address() -> Stop {
    Fault::new(codes::BAD_JUMP, "this goes to a negative address").into()
}

/// One of the two stacks has reached its limit, which is so many of `unit`.
#[cold]
pub fn overflow(code: &Code, frames: &[Activation], limit: usize, unit: &str) -> Stop {
    let innermost_first = frames.iter().rev();
    let callers = innermost_first.filter_map(|frame| code.subroutine_at(frame.called_at));
    let names = callers.map(|subroutine| subroutine.name.clone());
    stack_overflow(&count(limit, unit), names).into()
}

/// The program counter is not in the code, which has `size` bytes.
#[cold]
pub fn outside_the_code(pc: usize, size: usize) -> Stop {
    let code = if pc == size {
        codes::PAST_END
    } else {
        codes::BAD_JUMP
    };
    Fault::new(code, format!("the program ran past its end, to byte {pc}"))
        .with_hint("a subroutine needs `ret` at its end, and bytecode needs `halt`")
        .into()
}

/// The bytes at the program counter are no instruction.
#[cold]
pub fn invalid(code: &Code, pc: usize) -> Stop {
    let site = code.listing.site(code.instruction_at(Address::new(pc)));
    let opcode = site.bytes[pc - site.address.offset()];
    let message = if PUSH_OPCODES.contains(&opcode) {
        format!("the file ends in the middle of the literal at byte {pc}")
    } else {
        format!("unknown opcode {opcode} at byte {pc}")
    };
    Fault::new(codes::BAD_OPCODE, message).into()
}

/// The whole stack has fewer cells than an instruction takes.
#[cold]
pub fn too_few_cells(op: Op, height: usize) -> Stop {
    let mnemonic = op.mnemonic();
    let needed = count(op.kind.takes(), "cell");
    let message = format!("`{mnemonic}` needs {needed}, but the stack holds {height}");
    Fault::new(codes::STACK_UNDERFLOW, message)
        .with_hint("most instructions remove the cells they use")
        .into()
}

/// An operand or a slot is of another type than an instruction needs.
#[cold]
pub fn wrong_type(op: Op, wanted: Type, found: Datum) -> Stop {
    let message = format!(
        "`{}` needs a cell of type {}, but finds {}",
        op.mnemonic(),
        wanted.name(),
        found.described()
    );
    Fault::new(codes::WRONG_TYPE, message)
        .with_hint("only popv converts; addresses, offsets, counts and conditions are always ints")
        .into()
}

/// The fpstack is empty.
#[cold]
pub fn no_frame() -> Stop {
    let message = "this needs a frame, but nothing has been called";
    Fault::new(NO_FRAME_OPEN, message)
        .with_hint("start with a call of main")
        .into()
}

/// The cell at an offset from the frame pointer is not on the stack.
#[cold]
pub fn no_such_slot(fp: i64, offset: i32) -> Stop {
    if fp == NO_FRAME {
        return no_frame();
    }
    if offset == -1 {
        let message = "the frame's return address is no longer on the stack";
        return Fault::new(codes::BAD_ADDRESS, message)
            .with_hint("has an instruction taken more cells than were pushed?")
            .into();
    }
    let hint = "a variable was popped as if it were an operand: \
                is a push missing, or a `retr` for `callr`?";
    Fault::new(
        codes::BAD_ADDRESS,
        format!("the frame has no slot {offset}"),
    )
    .with_hint(hint)
    .into()
}

/// A count doesn't fit the cells that are there to be counted.
#[cold]
pub fn bad_count(given: i32, available: i64) -> Stop {
    let available = available.max(0);
    let message = format!("the count is {given}, and there are {available} cells to count");
    Fault::new(BAD_COUNT, message).into()
}
