//! From one decoded instruction to its op. Whatever can be checked before the run is checked here.

use crate::machines::intvm::defect::Defect;
use crate::machines::intvm::layout::Layout;
use crate::machines::intvm::op::Op;
use crate::machines::intvm::{Dialect, Instruction, Kind, Method, Module, Operand};

/// An instruction's op, or why reaching it is a fault. A jump's target is left for the linker.
pub(super) fn lower<D: Dialect>(
    module: &Module,
    method: &Method,
    is_in_bare_main: bool,
    instruction: &Instruction,
) -> Result<Op, Defect> {
    let Some(kind) = instruction.entry.meaning else {
        return Err(Defect::UnknownMeaning { target: None });
    };
    // `iconst_0` and the Mic-1's `ERR` are forms without the operand.
    let first_operand = instruction.operands.first().copied().unwrap_or(0);
    match kind {
        Kind::Push => match instruction.operand(Operand::Constant) {
            Some(index) => Ok(Op::push_constant(index, constant(module, index)?)),
            None => Ok(Op::push_literal(first_operand)),
        },
        Kind::Load | Kind::Store | Kind::Inc => {
            // Only an increment has a second operand.
            let amount = instruction.operands.get(1).copied().unwrap_or(0);
            lower_variable::<D>(method, kind, first_operand as usize, amount)
        }
        Kind::ReturnValue | Kind::TailCall if is_in_bare_main => Err(Defect::NoCaller),
        Kind::Call | Kind::TailCall => lower_call::<D>(module, kind, instruction),
        Kind::SetMode => Ok(Op::set_mode(first_operand == 1)),
        Kind::Abort => Err(Defect::OwnError {
            message: first_operand as u32,
        }),
        Kind::Network => Err(Defect::Network),
        _ => Ok(Op::plain(kind)),
    }
}

fn constant(module: &Module, index: usize) -> Result<i32, Defect> {
    match module.constants.get(index) {
        Some(constant) => Ok(constant.value),
        None => Err(Defect::NoSuchConstant {
            index: index as u32,
        }),
    }
}

/// The op that loads or stores a variable, or adds `amount` to it.
pub(in crate::machines::intvm) fn lower_variable<D: Dialect>(
    method: &Method,
    kind: Kind,
    slot: usize,
    amount: i32,
) -> Result<Op, Defect> {
    if slot >= method.slots() {
        return Err(Defect::NoSuchVariable { slot: slot as u32 });
    }
    let is_link = D::GUARDS_LINK && slot == 0;
    match kind {
        Kind::Inc if is_link && amount != 0 => Err(Defect::LinkOverwritten),
        Kind::Inc => Ok(Op::increment(slot, amount)),
        // Storing the link pointer's own value does no harm, so only the run can tell.
        Kind::Store if is_link => Ok(Op::variable(Kind::StoreLink, slot)),
        _ => Ok(Op::variable(kind, slot)),
    }
}

fn lower_call<D: Dialect>(
    module: &Module,
    kind: Kind,
    instruction: &Instruction,
) -> Result<Op, Defect> {
    let operand = instruction.operand(Operand::Method);
    let operand = operand.expect("a call has a method");
    if let Some(builtin) = D::builtin(operand) {
        return Ok(Op::plain(builtin.kind));
    }
    let Some(callee) = module.callee(operand) else {
        let address = constant(module, operand)?;
        return Err(Defect::NoMethodAt { address });
    };
    if module.methods[callee].arguments < D::Layout::REFERENCE_CELLS {
        return Err(Defect::NoRoomForLink {
            method: callee as u32,
        });
    }
    Ok(Op::call(kind, callee, instruction.end()))
}
