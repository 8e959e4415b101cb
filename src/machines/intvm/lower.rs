//! From one decoded instruction to its op. Whatever can be checked before the run is checked here.

use super::op::Op;
use super::{Dialect, EmptyReturn, Instruction, Kind, Layout, Module, Operand};
use crate::model::Fault;
use crate::source::words::count;

/// A jump's target is left for the linker to fill in. An `Err` is the fault of reaching the instruction.
pub fn lower<D: Dialect>(
    module: &Module,
    method: usize,
    instruction: &Instruction,
) -> Result<Op, Fault> {
    let mnemonic = &instruction.entry.mnemonic;
    let meaningless =
        || {
            Fault::new(crate::source::codes::UNSORTED, format!(
            "`{mnemonic}` is in the instruction table, but stackstep doesn't know what it does"
        ))
        .with_hint("a table can add iconst_0, imul, idiv, ishl, ishr, iushr and if_icmplt")
        };
    let kind = instruction.entry.meaning.ok_or_else(meaningless)?;
    let operand = |index: usize| instruction.operands.get(index).copied().unwrap_or(0);
    let in_bare_main = D::BARE_MAIN_ADDRESS.is_some() && method == module.main;
    match kind {
        Kind::Push => match instruction.operand(Operand::Constant) {
            Some(index) => Ok(Op::new(kind, constant(module, index)?, index as i32)),
            None => Ok(Op::new(kind, operand(0), -1)),
        },
        Kind::Load | Kind::Store | Kind::Inc => {
            variable_op::<D>(module, method, Op::new(kind, operand(0), operand(1)))
        }
        Kind::ReturnValue | Kind::TailCall if in_bare_main => Err(Fault::new(
            crate::source::codes::UNSORTED,
            format!("`{mnemonic}` in the main program, which has no caller to return to"),
        )
        .with_hint("end the main program with `HALT`")),
        Kind::Call | Kind::TailCall => call_op::<D>(module, kind, instruction),
        Kind::Network => Err(Fault::new(
            crate::source::codes::UNSORTED,
            format!("`{mnemonic}`: network instructions are not supported"),
        )),
        _ => Ok(Op::new(kind, operand(0), 0)),
    }
}

fn constant(module: &Module, index: usize) -> Result<i32, Fault> {
    let past_the_pool = || {
        let size = count(module.constants.len(), "word");
        Fault::new(
            crate::source::codes::UNSORTED,
            format!("there is no constant {index}: the constant pool has {size}"),
        )
    };
    module
        .constants
        .get(index)
        .map(|constant| constant.value)
        .ok_or_else(past_the_pool)
}

fn variable_op<D: Dialect>(module: &Module, method: usize, op: Op) -> Result<Op, Fault> {
    let (method, slot) = (&module.methods[method], op.a as usize);
    if slot >= method.slots() {
        let (name, size) = (&method.name, count(method.slots(), "slot"));
        let needed = slot + 1 - method.arguments;
        return Err(Fault::new(crate::source::codes::UNSORTED, format!(
            "variable {slot} is outside the frame of `{name}`, which has {size}"
        ))
        .with_hint(format!(
            "is `.locals {needed}` missing, or `.args` too low? `.args` counts the object reference, in slot 0"
        )));
    }
    let returns_by_link = D::EMPTY_RETURN == EmptyReturn::GivesSavedLv;
    match op.kind {
        Kind::Store if slot == 0 && returns_by_link => Ok(Op {
            kind: Kind::StoreLink,
            ..op
        }),
        Kind::Inc if slot == 0 && returns_by_link && op.b != 0 => Err(link_overwritten()),
        _ => Ok(op),
    }
}

fn call_op<D: Dialect>(
    module: &Module,
    kind: Kind,
    instruction: &Instruction,
) -> Result<Op, Fault> {
    let index = instruction.operand(Operand::Method).unwrap_or(0);
    if let Some(&(.., builtin)) = D::BUILTINS.iter().find(|builtin| builtin.0 == index) {
        return Ok(Op::new(builtin, 0, 0));
    }
    let Some(callee) = module.callee(index) else {
        let address = constant(module, index)?;
        return Err(Fault::new(
            crate::source::codes::UNSORTED,
            format!("the call goes to address {address}, where there is no method"),
        ));
    };
    if D::LAYOUT == Layout::Linked && module.methods[callee].arguments == 0 {
        return Err(no_room_for_reference(&module.methods[callee].name));
    }
    Ok(Op::new(kind, callee as i32, instruction.end() as i32))
}

pub fn no_room_for_reference(method: &str) -> Fault {
    Fault::new(
        crate::source::codes::UNSORTED,
        format!("`{method}` takes 0 words, which leaves no room for its link pointer"),
    )
    .with_hint("the count of arguments includes the object reference, so it is at least 1")
}

pub fn link_overwritten() -> Fault {
    Fault::new(
        crate::source::codes::UNSORTED,
        "this would overwrite variable 0, the link pointer by which the method returns",
    )
    .with_hint("arguments and locals count from 1")
}
