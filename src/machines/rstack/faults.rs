//! The words for each fault.

use super::code::Code;
use super::datum::{Datum, Type};
use super::op::Op;
use super::state::{Activation, NO_FRAME};
use crate::machines::common::stack_overflow;
use crate::model::{Fault, Stop};
use crate::source::words::count;

#[cold]
pub fn plain_fault(message: &str) -> Stop {
    Fault::new(crate::source::codes::UNSORTED, message).into()
}

#[cold]
pub fn overflow(code: &Code, frames: &[Activation], limit: usize, unit: &str) -> Stop {
    let callers = frames
        .iter()
        .rev()
        .filter_map(|frame| code.subroutine_at(frame.called_at as usize));
    stack_overflow(
        &count(limit, unit),
        callers.map(|subroutine| subroutine.name.clone()),
    )
    .into()
}

#[cold]
pub fn outside_the_code(pc: usize) -> Stop {
    Fault::new(
        crate::source::codes::UNSORTED,
        format!("the program ran past its end, to byte {pc}"),
    )
    .with_hint("a subroutine needs `ret` at its end, and bytecode needs `halt`")
    .into()
}

#[cold]
pub fn invalid(code: &Code, pc: usize) -> Stop {
    let site = code
        .listing
        .site(crate::model::InstructionId::new(code.site_at(pc)));
    plain_fault(&match site.bytes[pc - site.address.offset()] {
        68..=71 => format!("the file ends in the middle of the literal at byte {pc}"),
        opcode => format!("unknown opcode {opcode} at byte {pc}"),
    })
}

#[cold]
pub fn too_few_cells(op: Op, has: usize) -> Stop {
    let message = format!(
        "`{}` needs {}, but the stack holds {has}",
        op.mnemonic(),
        count(op.kind.stack_use().0, "cell")
    );
    Fault::new(crate::source::codes::UNSORTED, message)
        .with_hint("most instructions remove the cells they use")
        .into()
}

#[cold]
pub fn wrong_type(op: Op, wanted: Type, found: Datum) -> Stop {
    let message = format!(
        "`{}` needs a cell of type {}, but finds the {} {found}",
        op.mnemonic(),
        wanted.name(),
        found.type_of().name()
    );
    Fault::new(crate::source::codes::UNSORTED, message)
        .with_hint("only popv converts; addresses, offsets, counts and conditions are always ints")
        .into()
}

#[cold]
pub fn no_such_slot(fp: i64, offset: i32) -> Stop {
    match (fp, offset) {
        (NO_FRAME, _) => Fault::new(crate::source::codes::UNSORTED, "this needs a frame, but nothing has been called")
            .with_hint("start with a call of main"),
        (_, -1) => Fault::new(crate::source::codes::UNSORTED, "the frame's return address is no longer on the stack")
            .with_hint("has an instruction taken more cells than were pushed?"),
        _ => Fault::new(crate::source::codes::UNSORTED, format!("the frame has no slot {offset}")).with_hint(
            "a variable was popped as if it were an operand: is a push missing, or a `retr` for `callr`?",
        ),
    }
    .into()
}

#[cold]
pub fn bad_count(count: i32, available: i64) -> Stop {
    plain_fault(&format!(
        "the count is {count}, and there are {} cells to count",
        available.max(0)
    ))
}
