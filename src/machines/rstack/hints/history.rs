//! What the run so far says of a cell: where its value came from, and what became of it.

use crate::machines::common::history::Loss;
use crate::machines::rstack::code::Form;
use crate::machines::rstack::op::Kind;
use crate::machines::rstack::state::Rstack;
use crate::model::{CellId, InstructionId, Move, Origin, Past, PastStep, View};
use crate::source::words::clip;

/// Each write that is looked at costs a replay.
const MAX_WRITES: usize = 32;

/// What became of a frame's return address, argument or variable.
pub enum Fate {
    /// It is still on the stack.
    Intact,
    /// It was popped, though another value may lie in its place by now.
    Taken(Box<Loss>),
}

/// The run that led a machine to its fault.
pub struct History<'a> {
    pub vm: &'a Rstack,
    pub past: &'a mut dyn Past,
}

impl History<'_> {
    /// "`popv x` on line 4", or "`popv` at byte 31".
    pub fn quote(&self, step: &PastStep) -> String {
        self.quote_instruction(step.instruction)
    }

    fn quote_instruction(&self, instruction: InstructionId) -> String {
        let listing = &self.vm.code.listing;
        let text = clip(listing.source.slice(listing.site(instruction).span));
        let preposition = if listing.is_disassembly { "at" } else { "on" };
        format!("`{text}` {preposition} {}", listing.place_name(instruction))
    }

    /// What a cell is to the frame that a machine is running: "`x`", or "the return address".
    pub fn role_of(&self, vm: &Rstack, cell: usize) -> String {
        if vm.cell_at(-1) == Some(cell) {
            return "the return address".into();
        }
        format!("`{}`", clip(&vm.cell_name(cell)))
    }

    /// Says where the value in a cell came from. `vm` is the machine after `step`.
    pub fn origin(&mut self, vm: &Rstack, cell: usize, step: u64) -> Option<String> {
        let value = vm.stack[cell].described();
        let mut cell = cell as CellId;
        let mut up_to = step;
        for _ in 0..MAX_WRITES {
            let write = self.past.last_write(cell, up_to)?;
            let writer = self.quote(&write);
            let story = match write.effect.origin_of(cell)? {
                Origin::Given(_) => format!("was pushed by {writer}"),
                Origin::Computed { formula, .. } => format!("is {formula}, from {writer}"),
                Origin::Copied { from, how } => match how {
                    Move::Loaded { variable } => self.tell_load(&variable, from, &write)?,
                    Move::Stored { .. } => format!("was stored by {writer}"),
                    _ => {
                        cell = from;
                        up_to = write.step - 1;
                        continue;
                    }
                },
            };
            return Some(format!("{value} {story}"));
        }
        None
    }

    fn tell_load(&mut self, variable: &str, cell: CellId, load: &PastStep) -> Option<String> {
        let write = self.past.last_write(cell, load.step - 1)?;
        let before = write.machine::<Rstack>();
        let verb = match before.code.declared_at(before.pc) {
            Some(_) => "had not been set since",
            None => "got it from",
        };
        let variable = clip(variable);
        Some(format!(
            "is a copy of `{variable}`, which {verb} {}",
            self.quote(&write)
        ))
    }

    /// What became of a cell of the running frame, if it ever was one of the frame's own.
    ///
    /// The last write won't do: once a variable is popped, the next operand is pushed to its cell.
    pub fn fate(&mut self, cell: usize) -> Option<Fate> {
        let id = cell as CellId;
        let mut up_to = self.past.present();
        let mut later_write = None;
        for _ in 0..MAX_WRITES {
            let written = self.past.last_write(id, up_to)?;
            if !self.fills_frame(&written) {
                up_to = written.step - 1;
                later_write = Some(written);
                continue;
            }
            // An instruction such as `add` takes a cell and writes it in the same step.
            let Some(taken) = self.past.removal(id, written.step, up_to).or(later_write) else {
                return Some(Fate::Intact);
            };
            let then = taken.machine::<Rstack>();
            let is_same_cell = frame_serial(then) == frame_serial(self.vm)
                && self.role_of(then, cell) == self.role_of(self.vm, cell);
            if !is_same_cell {
                return None;
            }
            return Some(Fate::Taken(Box::new(Loss { written, taken })));
        }
        None
    }

    /// Whether a step wrote its cell as part of the running frame, and not as an operand.
    fn fills_frame(&self, write: &PastStep) -> bool {
        let then = write.machine::<Rstack>();
        let is_before_the_call = *then.calls.made < frame_serial(self.vm);
        if is_before_the_call {
            return true;
        }
        let is_store = matches!(then.next_kind(), Some(Kind::PopV | Kind::Peek | Kind::Poke));
        let is_declaration = then.code.declared_at(then.pc).is_some();
        frame_serial(then) == frame_serial(self.vm) && (is_store || is_declaration)
    }

    /// Says who wrote a cell of the frame and who took it.
    pub fn tell_loss(&mut self, cell: usize, loss: &Loss) -> String {
        let name = self.role_of(self.vm, cell);
        let writer = self.quote(&loss.written);
        let taker = self.quote(&loss.taken);
        let cause = self.cause_of_shortage(loss.taken.step);
        format!("{name} was set by {writer}, and then {taker} took it as an operand: {cause}")
    }

    /// Why a step, which may be the faulting one, found too few operands.
    pub fn cause_of_shortage(&mut self, step: u64) -> String {
        match self.empty_return_before(step) {
            Some(ret) => {
                let ret = self.quote(&ret);
                format!("{ret} gave `callr` no result, as only `retr` does")
            }
            None => "perhaps a push is missing".into(),
        }
    }

    /// The `ret` statement that a step came back from, if the step stores the result of a `callr`.
    fn empty_return_before(&mut self, step: u64) -> Option<PastStep> {
        let code = &self.vm.code;
        if code.form != Form::Statements {
            return None;
        }
        // Between the two there is only the push of the result's offset.
        let ret = self.past.step(step.checked_sub(2)?)?;
        let offset = self.past.step(step - 1)?.instruction;
        let is_plain_return = code.kind_near(ret.instruction, 0) == Some(Kind::Ret)
            && code.kind_near(ret.instruction, -1) == Some(Kind::PopA);
        let call = offset.previous()?;
        let is_in_callr = code.kind_near(call, 0) == Some(Kind::Call)
            && code.listing.site(call).span == code.listing.site(offset).span;
        if is_plain_return && is_in_callr {
            Some(ret)
        } else {
            None
        }
    }

    /// The `ret` that left the fpstack empty, as it is now.
    pub fn last_return(&mut self) -> Option<PastStep> {
        let calls_made = *self.vm.calls.made;
        if calls_made == 0 {
            return None;
        }
        // It is the last step that starts with a frame, or with a call still to come.
        let mut too_early = 1;
        let mut too_late = self.past.present() + 1;
        while too_late - too_early > 1 {
            let middle = u64::midpoint(too_early, too_late);
            let step = self.past.step(middle)?;
            let calls = &step.machine::<Rstack>().calls;
            if calls.frames.is_empty() && *calls.made == calls_made {
                too_late = middle;
            } else {
                too_early = middle;
            }
        }
        self.past.step(too_early)
    }
}

fn frame_serial(vm: &Rstack) -> u64 {
    vm.frame_serial(vm.innermost_frame())
}
