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
                Origin::Given(_) | Origin::Input(_) => format!("was pushed by {writer}"),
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
        // The write after the one in hand, if that put an operand in the cell.
        let mut overwrite = None;
        let mut earliest_loss = None;
        for _ in 0..MAX_WRITES {
            let Some(written) = self.past.last_write(id, up_to) else {
                break;
            };
            let next_up_to = written.step - 1;
            if !self.fills_frame(&written) {
                overwrite = Some(written);
                up_to = next_up_to;
                continue;
            }
            let is_first_write = !is_store(&written) || self.is_before_the_call(&written);
            // An instruction such as `add` takes a cell and writes it in the same step.
            match self
                .past
                .removal(id, written.step, up_to)
                .or(overwrite.take())
            {
                Some(taken) if self.had_same_role(&taken, cell) => {
                    earliest_loss = Some(Loss { written, taken });
                }
                Some(_) => break,
                None if earliest_loss.is_none() => return Some(Fate::Intact),
                None => {}
            }
            // A store may have gone to an operand that stood in for the variable, so look further.
            if is_first_write {
                break;
            }
            up_to = next_up_to;
        }
        Some(Fate::Taken(Box::new(earliest_loss?)))
    }

    /// Whether a cell was the same part of the same frame at a step as it is now.
    fn had_same_role(&self, step: &PastStep, cell: usize) -> bool {
        let then = step.machine::<Rstack>();
        frame_serial(then) == frame_serial(self.vm)
            && self.role_of(then, cell) == self.role_of(self.vm, cell)
    }

    /// Whether a step came before the running frame was made.
    fn is_before_the_call(&self, step: &PastStep) -> bool {
        *step.machine::<Rstack>().calls.made < frame_serial(self.vm)
    }

    /// Whether a step wrote its cell as part of the running frame, and not as an operand.
    fn fills_frame(&self, write: &PastStep) -> bool {
        if self.is_before_the_call(write) {
            return true;
        }
        let then = write.machine::<Rstack>();
        let is_declaration = then.code.declared_at(then.pc).is_some();
        frame_serial(then) == frame_serial(self.vm) && (is_store(write) || is_declaration)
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

fn is_store(step: &PastStep) -> bool {
    let kind = step.machine::<Rstack>().next_kind();
    matches!(kind, Some(Kind::PopV | Kind::Peek | Kind::Poke))
}
