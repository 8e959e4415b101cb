//! What a standard instruction must leave, given the state that it begins in.

use super::standard::{Meaning, Standard};
use crate::machines::mic1::frames::Extent;
use crate::machines::mic1::program::IjvmProgram;
use crate::machines::mic1::register::Register;
use crate::machines::mic1::state::Mic1;
use crate::model::View;

/// Of a frame's variables and of its operands, this many are held to stay as they are.
const WORDS_GUARDED: usize = 8;

/// The size of a call, which is its opcode and a pool index.
const CALL_BYTES: i32 = 3;

/// The caller's PC and LV.
const SAVED_WORDS: i32 = 2;

/// The state when the next instruction begins, as far as a program can depend on it.
#[derive(Default)]
pub struct Promise {
    /// That instruction's address.
    pub next: i32,
    pub sp: i32,
    pub lv: i32,
    pub cpp: i32,
    /// Those that it writes come first.
    pub words: Vec<PromisedWord>,
    pub prints: Option<u8>,
}

/// What a word of the memory must hold.
pub struct PromisedWord {
    pub address: i32,
    pub value: i32,
}

/// Carries an instruction out on paper.
struct Rehearsal<'a> {
    machine: &'a Mic1,
    program: &'a IjvmProgram,
    frame: &'a Extent,
    promise: &'a mut Promise,
}

impl Promise {
    /// Becomes that of an instruction that begins in this frame. Returns false, and means nothing, if
    /// `jas` would fault on it.
    ///
    /// One promise serves a whole run, since making one for each instruction costs more than running it.
    pub fn renew(
        &mut self,
        machine: &Mic1,
        program: &IjvmProgram,
        frame: &Extent,
        instruction: &Standard,
    ) -> bool {
        self.next = instruction.end;
        self.sp = machine.get(Register::Sp);
        self.lv = machine.get(Register::Lv);
        self.cpp = machine.get(Register::Cpp);
        self.words.clear();
        self.prints = None;
        let is_sound = frame.lv as i32 == self.lv && frame.operands.end as i32 - 1 == self.sp;
        let mut rehearsal = Rehearsal {
            machine,
            program,
            frame,
            promise: self,
        };
        if !is_sound || rehearsal.carry_out(instruction).is_none() {
            return false;
        }
        rehearsal.guard_the_rest();
        true
    }
}

impl Rehearsal<'_> {
    fn carry_out(&mut self, instruction: &Standard) -> Option<()> {
        match instruction.meaning {
            Meaning::Nop => {}
            Meaning::PushByte => self.push(instruction.signed_byte()),
            Meaning::PushConstant => {
                self.push(*self.program.image.constants.get(instruction.index())?)
            }
            Meaning::Load => self.push(self.machine.word_at(self.variable(instruction)?)),
            Meaning::Store => {
                let value = self.pop()?;
                self.write(self.variable(instruction)?, value);
            }
            Meaning::Inc => {
                let address = self.variable(instruction)?;
                let amount = instruction.signed_byte();
                self.write(address, self.machine.word_at(address).wrapping_add(amount));
            }
            Meaning::Dup => {
                let value = self.pop()?;
                self.push(value);
                self.push(value);
            }
            Meaning::Pop => {
                self.pop()?;
            }
            Meaning::Swap => {
                let top = self.pop()?;
                let second = self.pop()?;
                self.push(top);
                self.push(second);
            }
            Meaning::Add => self.combine(i32::wrapping_add)?,
            Meaning::Sub => self.combine(i32::wrapping_sub)?,
            Meaning::And => self.combine(|a, b| a & b)?,
            Meaning::Or => self.combine(|a, b| a | b)?,
            Meaning::Goto => self.promise.next = instruction.target(),
            meaning @ (Meaning::IfZero | Meaning::IfNegative | Meaning::IfEqual) => {
                if self.is_taken(meaning)? {
                    self.promise.next = instruction.target();
                }
            }
            Meaning::Call => self.call(instruction)?,
            Meaning::ReturnValue => self.return_value()?,
            Meaning::ReadByte => self.promise.sp += 1,
            Meaning::WriteByte => self.promise.prints = Some(self.pop()? as u8),
        }
        Some(())
    }

    fn write(&mut self, address: i32, value: i32) {
        self.promise.words.push(PromisedWord { address, value });
    }

    fn push(&mut self, value: i32) {
        self.promise.sp += 1;
        self.write(self.promise.sp, value);
    }

    fn pop(&mut self) -> Option<i32> {
        let address = self.promise.sp;
        if !self.frame.operands.contains(&(address as usize)) {
            return None;
        }
        self.promise.sp -= 1;
        Some(self.machine.word_at(address))
    }

    fn combine(&mut self, operation: fn(i32, i32) -> i32) -> Option<()> {
        let top = self.pop()?;
        let second = self.pop()?;
        self.push(operation(second, top));
        Some(())
    }

    fn variable(&self, instruction: &Standard) -> Option<i32> {
        let address = self.frame.lv + instruction.index();
        self.frame
            .variables
            .contains(&address)
            .then_some(address as i32)
    }

    fn is_taken(&mut self, meaning: Meaning) -> Option<bool> {
        let top = self.pop()?;
        Some(match meaning {
            Meaning::IfZero => top == 0,
            Meaning::IfNegative => top < 0,
            _ => self.pop()? == top,
        })
    }

    /// What is saved for the return is the microcode's own business: the return shows whether it served.
    fn call(&mut self, instruction: &Standard) -> Option<()> {
        let &header = self.program.image.constants.get(instruction.index())?;
        let callee = &self.program.methods[self.program.method_at(header)?];
        let has_its_arguments = (1..=self.frame.operands.len()).contains(&callee.arguments);
        if callee.header as i32 != header || !has_its_arguments {
            return None;
        }
        self.promise.lv = self.promise.sp - callee.arguments as i32 + 1;
        self.promise.sp += callee.locals as i32 + SAVED_WORDS;
        self.promise.next = callee.start as i32;
        Some(())
    }

    fn return_value(&mut self) -> Option<()> {
        let frame = self.machine.innermost_frame();
        let caller = self.machine.activation(frame.caller()?);
        let result = self.pop()?;
        self.promise.sp = self.promise.lv - 1;
        self.push(result);
        self.promise.lv = caller.lv;
        self.promise.next = self.machine.activation(frame).called_from + CALL_BYTES;
        Some(())
    }

    /// Promises that nearby words which are still in use keep their values.
    fn guard_the_rest(&mut self) {
        let has_returned = self.promise.lv < self.frame.lv as i32;
        if has_returned {
            return;
        }
        let written = self.promise.words.len();
        for address in self.frame.variables.clone().take(WORDS_GUARDED) {
            self.guard(address as i32, written);
        }
        for address in self.frame.operands.clone().rev().take(WORDS_GUARDED) {
            let is_popped = address as i32 > self.promise.sp;
            if !is_popped {
                self.guard(address as i32, written);
            }
        }
    }

    /// Guards a word, unless it is among the first `written` of the promise.
    #[inline(always)]
    fn guard(&mut self, address: i32, written: usize) {
        let mut words = self.promise.words[..written].iter();
        let is_written = words.any(|word| word.address == address);
        // A call writes the link pointer over the object reference, where LV then points.
        let is_link = address == self.promise.lv && address != self.frame.lv as i32;
        if !is_written && !is_link {
            self.write(address, self.machine.word_at(address));
        }
    }
}
