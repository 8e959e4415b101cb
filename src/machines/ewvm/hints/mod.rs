//! Hints from the history of the value at fault: who pushed it, who popped it, what was meant to be there.
//!
//! Each states what the run shows. Where that proves no cause, it says just where the value came from,
//! and any guess at the cause starts with "perhaps".

mod arrangement;
mod trail;
mod types;
mod underflow;
mod variables;

use self::trail::{Trail, at};
use super::codes;
use super::datum::Datum;
use super::op::Kind;
use super::state::Ewvm;
use crate::model::{CellId, Fault, Past};

/// The hint for the fault that the machine's next instruction has.
pub fn hint(vm: &Ewvm, fault: &Fault, past: &mut dyn Past) -> Option<String> {
    let origin = match fault.code {
        codes::STACK_UNDERFLOW => return underflow::hint(vm, past),
        codes::WRONG_TYPE => return types::hint(vm, past),
        codes::BAD_ADDRESS => bad_address(vm, past)?,
        codes::NOT_A_NUMBER => return not_a_number(vm, past),
        codes::NO_SUCH_CHARACTER | codes::DIVISION_BY_ZERO | codes::CHECK_FAILED => {
            origin_of_operand(vm, 0, past)?
        }
        codes::OUT_OF_RANGE if vm.op().kind == Kind::AllocN => origin_of_operand(vm, 0, past)?,
        _ => return None,
    };
    Some(match &fault.hint {
        Some(advice) => format!("{origin}; {advice}"),
        None => origin,
    })
}

fn not_a_number(vm: &Ewvm, past: &mut dyn Past) -> Option<String> {
    let trail = Trail::of_cell(vm, vm.stack.len() - 1, past)?;
    let origin = trail.sentence();
    if trail.source().kind() != Kind::Read {
        return Some(origin);
    }
    Some(format!(
        "{origin}: perhaps the input is not in the order that the program reads it"
    ))
}

fn origin_of_operand(vm: &Ewvm, depth: usize, past: &mut dyn Past) -> Option<String> {
    let trail = Trail::of_cell(vm, vm.stack.len() - 1 - depth, past)?;
    Some(variables::mishap(&trail, past).unwrap_or_else(|| trail.sentence()))
}

fn bad_address(vm: &Ewvm, past: &mut dyn Past) -> Option<String> {
    let kind = vm.op().kind;
    if matches!(kind, Kind::PushG | Kind::PushL) {
        return variables::missing_now(vm, past);
    }
    let address_depth = kind.takes().checked_sub(1)?;
    let Datum::Struct(element) = vm.operand(address_depth).ok()? else {
        return None;
    };
    if vm.structs.block(element.block()).is_none() {
        return end_of_block(vm, address_depth, element.block(), past);
    }
    // The offset lies just above the address, unless it is written in the instruction.
    match kind {
        Kind::LoadN | Kind::StoreN | Kind::PAdd => origin_of_operand(vm, address_depth - 1, past),
        _ => origin_of_operand(vm, address_depth, past),
    }
}

/// Who freed or dropped the block that an operand points into.
fn end_of_block(vm: &Ewvm, depth: usize, block: usize, past: &mut dyn Past) -> Option<String> {
    let trail = Trail::of_cell(vm, vm.stack.len() - 1 - depth, past)?;
    let source = trail.source();
    let first_cell = source.machine().structs.cell_id(block, 0) as CellId;
    let present = past.present();
    let origin = trail.sentence();
    Some(match past.removal(first_cell, source.step.step, present) {
        Some(removal) => format!("{origin}, and {} released its block", at(&removal)),
        None => origin,
    })
}
