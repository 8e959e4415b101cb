//! Hints for faults: which value is at fault, and what its history proves.

mod history;

use self::history::{Fate, History};
use super::code::Form;
use super::datum::Type;
use super::faults::{BAD_COUNT, NO_FRAME_OPEN};
use super::op::{Kind, Op};
use super::state::Rstack;
use crate::machines::common::history::loss_of;
use crate::model::{CellId, Fault, Past, PastStep, View};
use crate::source::codes;
use crate::source::words::{clip, count};

/// The hint for the fault that a machine has come to.
pub fn hint(vm: &Rstack, fault: &Fault, past: &mut dyn Past) -> Option<String> {
    let mut hints = Hints {
        vm,
        history: History { vm, past },
    };
    let Some(op) = vm.code.op_at(vm.pc) else {
        return hints.ran_off_the_code();
    };
    match fault.code {
        codes::STACK_UNDERFLOW => hints.underflow(),
        codes::BAD_ADDRESS => hints.missing_slot(op),
        codes::WRONG_TYPE => hints.bad_value(op, mistyped_cell(vm, op)?),
        codes::DIVISION_BY_ZERO => hints.bad_value(op, vm.stack.len() - 1),
        codes::BAD_JUMP => hints.bad_value(op, target_cell(vm)?),
        codes::BAD_OPCODE => hints.jumped_here(),
        // A statement has its count written in it.
        BAD_COUNT if vm.code.form != Form::Statements => hints.bad_value(op, vm.stack.len() - 1),
        NO_FRAME_OPEN => hints.no_frame(),
        _ => None,
    }
}

struct Hints<'a> {
    vm: &'a Rstack,
    history: History<'a>,
}

impl Hints<'_> {
    fn underflow(&mut self) -> Option<String> {
        if let Some(return_address) = self.vm.cell_at(-1) {
            return self.lost_cell(return_address);
        }
        let cell = self.vm.stack.len();
        let loss = loss_of(cell as CellId, self.history.past)?;
        let value = loss.taken.machine::<Rstack>().stack[cell];
        Some(format!(
            "{} came from {}, but {} took it",
            value.described(),
            self.history.quote(&loss.written),
            self.history.quote(&loss.taken)
        ))
    }

    fn missing_slot(&mut self, op: Op) -> Option<String> {
        let vm = self.vm;
        if matches!(op.kind, Kind::Ret | Kind::PopA) {
            return self.lost_cell(vm.cell_at(-1)?);
        }
        let height = vm.stack.len();
        let first_taken = height - op.kind.takes();
        let first_offset = if op.kind == Kind::PopV {
            height - 1
        } else {
            first_taken
        };
        let slot_of = |offset_cell: usize| vm.cell_at(vm.stack[offset_cell].bits());
        let offset_cell = (first_offset..height)
            .find(|&cell| slot_of(cell).is_none_or(|slot| slot >= first_taken))?;

        if let Some(slot) = slot_of(offset_cell)
            && let Some(hint) = self.lost_cell(slot)
        {
            return Some(hint);
        }
        if vm.code.form != Form::Statements {
            return self
                .history
                .origin(vm, offset_cell, self.history.past.present());
        }
        let subroutine = vm.subroutine(vm.innermost_frame())?;
        Some(format!(
            "slots count from 0, and `{}` has {} and then {}",
            clip(&subroutine.name),
            count(subroutine.arguments, "argument"),
            count(subroutine.variables.len(), "variable")
        ))
    }

    /// For a cell of the frame's own that is gone, or that the next instruction would take.
    fn lost_cell(&mut self, cell: usize) -> Option<String> {
        match self.history.fate(cell)? {
            Fate::Intact => Some(self.would_take(cell)),
            Fate::Taken(loss) => Some(self.history.tell_loss(cell, &loss)),
        }
    }

    fn would_take(&mut self, cell: usize) -> String {
        let name = self.history.role_of(self.vm, cell);
        let cause = self
            .history
            .cause_of_shortage(self.history.past.present() + 1);
        format!("this has too few operands, so it would take {name}: {cause}")
    }

    /// For a cell whose value the next instruction can't use.
    fn bad_value(&mut self, op: Op, cell: usize) -> Option<String> {
        let vm = self.vm;
        let is_operand = cell + op.kind.takes() >= vm.stack.len();
        let layout = vm.layout(vm.innermost_frame());
        if cell < layout.operands.start {
            match self.history.fate(cell) {
                // Bytecode may use its arguments as operands on purpose.
                Some(Fate::Intact) if is_operand && vm.code.form == Form::Statements => {
                    return Some(self.would_take(cell));
                }
                Some(Fate::Taken(loss)) if !is_operand => {
                    return Some(self.history.tell_loss(cell, &loss));
                }
                _ => {}
            }
        }
        let origin = self.history.origin(vm, cell, self.history.past.present())?;
        if matches!(op.kind, Kind::Peek | Kind::Poke) && !is_operand {
            return Some(format!(
                "{origin}; `peek` and `poke` need both cells to be of one type"
            ));
        }
        Some(origin)
    }

    fn ran_off_the_code(&mut self) -> Option<String> {
        let code = &self.vm.code;
        let last = self.history.past.step(self.history.past.present())?;
        if is_stray_return(&last) {
            return self.tell_jump(&last);
        }
        if code.form == Form::Statements && self.vm.pc.offset() == code.ops.len() {
            let name = clip(&code.subroutines.last()?.name);
            return Some(format!(
                "`{name}` came to its end without a `ret` or `retr`"
            ));
        }
        if let Some(hint) = self.jumped_here() {
            return Some(hint);
        }
        Some(format!("no `halt` follows {}", self.history.quote(&last)))
    }

    /// Tells of the last step, if it was a jump, a call or a return to another place than the next.
    fn jumped_here(&mut self) -> Option<String> {
        let last = self.history.past.step(self.history.past.present())?;
        let before = last.machine::<Rstack>();
        let size = before.code.op_at(before.pc)?.size();
        if before.pc.offset() + size == self.vm.pc.offset() {
            return None;
        }
        self.tell_jump(&last)
    }

    fn no_frame(&mut self) -> Option<String> {
        let last_return = self.history.last_return()?;
        if is_stray_return(&last_return) {
            return self.tell_jump(&last_return);
        }
        Some(format!(
            "{} ended the last call",
            self.history.quote(&last_return)
        ))
    }

    fn tell_jump(&mut self, jump: &PastStep) -> Option<String> {
        let before = jump.machine::<Rstack>();
        let cell = target_cell(before)?;
        let target = before.stack[cell];
        let origin = self.history.origin(before, cell, jump.step - 1)?;
        let mut went = format!("{} went to byte {target}", self.history.quote(jump));
        if is_stray_return(jump) {
            went += ", and not back to its call";
        }
        Some(format!("{went}: {origin}"))
    }
}

/// Whether a step was a `ret` to anywhere but just after its call.
fn is_stray_return(step: &PastStep) -> bool {
    let before = step.machine::<Rstack>();
    if before.next_kind() != Some(Kind::Ret) {
        return false;
    }
    let call = before
        .calls
        .frames
        .last()
        .expect("a `ret` that ran had a frame");
    let target = before.stack[call.fp as usize].as_address();
    target.offset() != call.called_at.offset() + 1
}

/// The cell with the address that the next instruction goes to, if it is one that can jump.
fn target_cell(vm: &Rstack) -> Option<usize> {
    match vm.next_kind()? {
        Kind::Jmp | Kind::Jmpc => vm.stack.len().checked_sub(1),
        Kind::Call => vm.stack.len().checked_sub(2),
        Kind::Ret => vm.cell_at(-1),
        _ => None,
    }
}

/// The cell that an instruction refuses for its type, going in the order of the interpreter's checks.
fn mistyped_cell(vm: &Rstack, op: Op) -> Option<usize> {
    if op.kind == Kind::Ret {
        return vm.cell_at(-1);
    }
    let stack = &vm.stack;
    let top = stack.len() - 1;
    let operands = stack.len() - op.kind.takes()..stack.len();
    let slot_of = |offset_cell: usize| vm.cell_at(stack[offset_cell].bits());
    let is_char = |cell: &usize| stack[*cell].is(Type::Char);
    match op.kind {
        Kind::Print => Some(top),
        Kind::PopV if !stack[top].is(Type::Int) => Some(top),
        Kind::PopV => [top - 1, slot_of(top)?].into_iter().find(is_char),
        kind if kind.operator().is_some() => operands.into_iter().find(is_char),
        // All their operands are ints, and those of the typed ones are offsets.
        kind => {
            if let Some(cell) = operands.clone().find(|&cell| !stack[cell].is(Type::Int)) {
                return Some(cell);
            }
            let mut slots: Vec<usize> = operands.filter_map(slot_of).collect();
            if kind == Kind::Poke {
                slots.reverse();
            }
            slots.into_iter().find(|&slot| !stack[slot].is(op.of_type))
        }
    }
}
