//! Hints for a fault from the run that led to it: who pushed the value at fault, and who took it.
//!
//! A hint states what the run shows, and says "perhaps" or "if" where it guesses at what was meant.

mod overflow;
mod provenance;
mod underflow;

use super::defect::LINK_OVERWRITTEN;
use super::faults::NEGATIVE_LENGTH;
use super::{FrontEnd, IntVm, Kind};
use crate::machines::common::history::instruction_at;
use crate::model::{Fault, InstructionId, Past};
use crate::source::codes;

/// A machine at a fault, and the run behind it.
struct History<'a, D: FrontEnd> {
    vm: &'a IntVm<D>,
    past: &'a mut dyn Past,
}

/// A better hint than the fault's own, if the run gives one.
pub(super) fn from_history<D: FrontEnd>(
    vm: &IntVm<D>,
    fault: &Fault,
    past: &mut dyn Past,
) -> Option<String> {
    let mut history = History { vm, past };
    let kind = vm.op().kind;
    match fault.code {
        codes::STACK_UNDERFLOW | codes::TOO_FEW_ARGUMENTS => history.underflow(),
        codes::STACK_OVERFLOW => history.overflow(),
        codes::PAST_END => history.past_end(),
        codes::DIVISION_BY_ZERO | NEGATIVE_LENGTH => history.provenance(vm.sp - 1),
        codes::OUT_OF_MEMORY if kind == Kind::NewArray => history.provenance(vm.sp - 1),
        codes::WRONG_TYPE if vm.misplaced_array().is_none() => history.provenance(vm.sp - 1),
        codes::BAD_ADDRESS => history.provenance_and_rule(vm.sp - 2, fault),
        LINK_OVERWRITTEN if kind == Kind::StoreLink => {
            history.provenance_and_rule(vm.sp - 1, fault)
        }
        _ => None,
    }
}

impl<D: FrontEnd> History<'_, D> {
    /// Where the value in a cell came from, after the fault's own hint.
    fn provenance_and_rule(&mut self, cell: usize, fault: &Fault) -> Option<String> {
        let rule = fault.hint.as_ref()?;
        let provenance = self.provenance(cell)?;
        Some(format!("{rule}, and {provenance}"))
    }

    /// Tells of the jump, or the branch not taken, by which the run left its method.
    fn past_end(&mut self) -> Option<String> {
        let present = self.past.present();
        let last = self.past.step(present)?.instruction;
        let op = self.vm.code.op(last);
        if !op.kind.jumps() {
            return None;
        }
        let what_happened = if op.target() == self.vm.pc {
            "jumped to a place with no instruction after it"
        } else {
            "didn't jump, and no instruction follows it"
        };
        let jump = self.name_of(last);
        Some(format!(
            "{jump} {what_happened}: perhaps a return is missing there"
        ))
    }

    /// "IADD on line 6", or "the call of `f` on line 6".
    fn name_of(&self, instruction: InstructionId) -> String {
        let code = &self.vm.code;
        let kind = code.op(instruction).kind;
        if !kind.calls() && !kind.is_builtin() {
            return instruction_at(&code.listing, instruction);
        }
        let place = code.listing.place_name(instruction);
        format!("the call of `{}` on {place}", self.callee_name(instruction))
    }

    /// The name of the method that a call enters, be it the program's or a built-in one.
    fn callee_name(&self, call: InstructionId) -> &str {
        let op = self.vm.code.op(call);
        for builtin in D::BUILTINS {
            if builtin.kind == op.kind {
                return builtin.name;
            }
        }
        &self.vm.code.method_called_by(op).name
    }
}
