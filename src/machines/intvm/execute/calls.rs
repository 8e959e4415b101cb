//! Building and dropping frames.

use super::{Core, Step, Trap, cold};
use crate::machines::common::Bookkeeping;
use crate::machines::intvm::code::Callee;
use crate::machines::intvm::state::{Activation, PREAMBLE_CELLS, STACK_TOP};
use crate::machines::intvm::{Dialect, EmptyReturn, Layout};
use crate::model::{Fault, Probe, Tape};

impl<D: Dialect, P: Probe> Core<'_, D, P> {
    #[inline(always)]
    pub(super) fn call(&mut self, method: usize, return_address: i32) -> Step<usize> {
        let callee = self.callees[method];
        let (arguments, locals) = (callee.arguments as usize, callee.locals as usize);
        self.need(arguments)?;
        let depth = self.calls.frames.len();
        if depth == self.calls.frames.capacity() {
            return cold(Trap::NoRoom);
        }
        let start = self.sp - arguments;
        match D::LAYOUT {
            Layout::PreambleFirst => {
                let (lv, room) = (start + PREAMBLE_CELLS, self.memory.room::<D>(depth + 1));
                self.make_room(lv + arguments + locals, room)?;
                for slot in (0..arguments).rev() {
                    self.stack[lv + slot] = self.stack[start + slot];
                }
                let old_fp = STACK_TOP as usize
                    - 2 * (self.lv - PREAMBLE_CELLS)
                    - PREAMBLE_CELLS * (depth - 1);
                self.stack[start..lv].copy_from_slice(&[
                    method as i32,
                    return_address,
                    old_fp as i32,
                ]);
                self.clear(lv + arguments, locals);
                (self.lv, self.floor, self.room) = (lv, lv + arguments + locals, room);
            }
            Layout::Linked => {
                self.make_room(self.sp + locals + 2, 0)?;
                let saved_lv = match D::BARE_MAIN_ADDRESS {
                    Some(address) if depth == 1 => address,
                    _ => self.memory.base + self.lv as i32,
                };
                self.link_frame(start, callee, [return_address, saved_lv]);
            }
        }
        let frame = self.enter(method, start, self.pc as u32 + 1);
        self.calls.frames.push(frame);
        self.probe.crossed(depth);
        Ok(callee.entry as usize)
    }

    #[inline(always)]
    pub(super) fn tail_call(&mut self, method: usize) -> Step<usize> {
        let callee = self.callees[method];
        let arguments = callee.arguments as usize;
        self.need(arguments)?;
        self.make_room(self.lv + arguments + callee.locals as usize + 2, self.room)?;
        let saved = [self.stack[self.floor - 2], self.stack[self.floor - 1]];
        self.stack
            .copy_within(self.sp - arguments..self.sp, self.lv);
        self.link_frame(self.lv, callee, saved);
        let innermost = self.calls.frames.len() - 1;
        self.calls.frames[innermost] =
            self.enter(method, self.lv, self.calls.frames[innermost].return_to);
        self.probe.reframed(innermost);
        Ok(callee.entry as usize)
    }

    /// Completes a linked frame around the arguments that start at `lv`.
    #[inline(always)]
    fn link_frame(&mut self, lv: usize, callee: Callee, saved_pc_and_lv: [i32; 2]) {
        let link = lv + (callee.arguments + callee.locals) as usize;
        self.clear(lv + callee.arguments as usize, callee.locals as usize);
        self.stack[link..link + 2].copy_from_slice(&saved_pc_and_lv);
        self.stack[lv] = self.memory.base + link as i32;
        (self.lv, self.floor) = (lv, link + 2);
    }

    #[inline(always)]
    fn clear(&mut self, first: usize, locals: usize) {
        if D::CLEARS_LOCALS && locals > 0 {
            self.stack[first..first + locals].fill(0);
        }
    }

    /// Starts work in the frame that was just built from cell `start` up.
    #[inline(always)]
    fn enter(&mut self, method: usize, start: usize, return_to: u32) -> Activation {
        self.sp = self.floor;
        self.probe.wrote_all(start..self.floor);
        *self.calls.made += 1;
        let (lv, floor) = (self.lv as u32, self.floor as u32);
        Activation {
            method: method as u32,
            return_to,
            lv,
            floor,
            serial: Bookkeeping(*self.calls.made),
        }
    }

    #[inline(always)]
    pub(super) fn return_value(&mut self) -> Step<i32> {
        match (self.peek(), D::EMPTY_RETURN) {
            (Ok([value]), _) => Ok(value),
            (Err(trap), EmptyReturn::Faults) => Err(trap),
            (Err(_), EmptyReturn::GivesZero) => Ok(0),
            (Err(_), EmptyReturn::GivesSavedLv) => {
                warn_of_empty_return(self.tape, self.pc);
                Ok(self.stack[self.sp - 1])
            }
        }
    }

    /// The first frame stays when it returns, so that its variables can still be looked at.
    #[inline(always)]
    pub(super) fn leave(&mut self, value: Option<i32>) -> Option<usize> {
        let &[.., caller, leaving] = self.calls.frames.as_slice() else {
            self.devices.result = value;
            return None;
        };
        self.calls.frames.pop();
        let depth = self.calls.frames.len();
        self.sp = if D::LAYOUT == Layout::Linked {
            self.lv
        } else {
            self.lv - PREAMBLE_CELLS
        };
        (self.lv, self.floor) = (caller.lv as usize, caller.floor as usize);
        self.room = self.memory.room::<D>(depth);
        if let Some(value) = value {
            self.replace(0, value);
        }
        self.probe.crossed(depth);
        Some(leaving.return_to as usize)
    }
}

#[cold]
fn warn_of_empty_return(tape: &mut Tape, instruction: usize) {
    tape.warn(crate::model::InstructionId::new(instruction), || {
        Fault::new(
            crate::source::codes::UNSORTED,
            "there is no operand to return, so the saved LV is returned",
        )
        .with_hint("push a result first, even if the caller will ignore it")
    });
}
