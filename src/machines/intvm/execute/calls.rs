//! Entering and leaving methods.

use super::{Core, Step, cold};
use crate::machines::common::Bookkeeping;
use crate::machines::intvm::code::Callee;
use crate::machines::intvm::layout::{Call, Layout, TailCall};
use crate::machines::intvm::state::Activation;
use crate::machines::intvm::trap::Trap;
use crate::machines::intvm::{Dialect, EmptyReturn};
use crate::model::{Fault, InstructionId, Probe, Tape};
use crate::source::ErrorCode;

/// A method returns a value though it has no operand.
const EMPTY_RETURN: ErrorCode = ErrorCode::new("empty-return");

impl<D: Dialect, P: Probe> Core<'_, D, P> {
    /// Enters a method in a new frame, and returns its first instruction.
    #[inline(always)]
    pub(super) fn call(&mut self, method: usize, return_address: i32) -> Step<usize> {
        let callee = self.callees[method];
        let arguments = callee.arguments as usize;
        self.need_values(arguments)?;
        let depth = self.calls.frames.len();
        if depth == self.calls.frames.capacity() {
            return cold(Trap::NoRoom);
        }
        let start = self.sp - arguments;
        let lv = start + D::Layout::CELLS_BELOW_VARIABLES;
        let floor = Self::floor_above(lv, callee);
        let room = D::Layout::room(self.memory, depth + 1);
        self.need_room(floor, room)?;

        let call = Call {
            method,
            callee,
            start,
            return_address,
            caller_lv: self.lv,
            depth,
        };
        D::Layout::build_frame::<D>(self.stack, self.memory, call);
        self.lv = lv;
        self.floor = floor;
        self.room = room;
        let frame = self.enter(method, callee, start, InstructionId::new(self.pc + 1));
        self.calls.frames.push(frame);
        self.probe.suspended();
        self.probe.crossed(depth);
        self.report_settled();
        Ok(callee.entry.index())
    }

    /// Enters a method in place of the running one, and returns its first instruction.
    #[inline(always)]
    pub(super) fn tail_call(&mut self, method: usize) -> Step<usize> {
        let callee = self.callees[method];
        self.need_values(callee.arguments as usize)?;
        let floor = Self::floor_above(self.lv, callee);
        self.need_room(floor, self.room)?;

        let call = TailCall {
            callee,
            lv: self.lv,
            floor: self.floor,
            sp: self.sp,
        };
        D::Layout::replace_frame::<D>(self.stack, self.memory, call);
        self.floor = floor;
        let innermost = self.calls.frames.len() - 1;
        let return_to = self.calls.frames[innermost].return_to;
        self.calls.frames[innermost] = self.enter(method, callee, self.frame_start(), return_to);
        self.probe.reframed(innermost);
        Ok(callee.entry.index())
    }

    /// Starts work in the frame that was just built from cell `start` up.
    #[inline(always)]
    fn enter(
        &mut self,
        method: usize,
        callee: Callee,
        start: usize,
        return_to: InstructionId,
    ) -> Activation {
        self.sp = self.floor;
        self.probe.built_frame(start..self.floor);
        let first_local = self.lv + callee.arguments as usize;
        self.probe
            .reserved(first_local..first_local + callee.locals as usize);
        *self.calls.made += 1;
        Activation {
            method: method as u32,
            return_to,
            lv: self.lv as u32,
            floor: self.floor as u32,
            serial: Bookkeeping(*self.calls.made),
        }
    }

    /// The value that `IRETURN` hands back.
    #[inline(always)]
    pub(super) fn return_value(&mut self) -> Step<i32> {
        let trap = match self.peek() {
            Ok([value]) => return Ok(value),
            Err(trap) => trap,
        };
        match D::EMPTY_RETURN {
            EmptyReturn::Faults => Err(trap),
            EmptyReturn::GivesZero => Ok(0),
            EmptyReturn::GivesSavedLv => {
                warn_of_empty_return(self.tape, InstructionId::new(self.pc));
                Ok(self.stack[self.sp - 1])
            }
        }
    }

    /// Drops the running frame. Returns the caller's next instruction, or `None` if there is no caller.
    #[inline(always)]
    pub(super) fn leave(&mut self, value: Option<i32>) -> Option<usize> {
        let &[.., caller, leaving] = self.calls.frames.as_slice() else {
            // Main's frame stays, so that its variables can still be looked at.
            self.devices.result = value;
            return None;
        };
        self.calls.frames.pop();
        let depth = self.calls.frames.len();
        self.sp = self.frame_start();
        self.lv = caller.lv as usize;
        self.floor = caller.floor as usize;
        self.room = D::Layout::room(self.memory, depth);
        if let Some(value) = value {
            self.replace(0, value);
        }
        self.probe.crossed(depth);
        if value.is_some() {
            self.probe.returned(self.sp - 1);
        }
        self.probe.resumed();
        self.report_settled();
        Some(leaving.return_to.index())
    }

    /// The running frame's lowest cell.
    #[inline(always)]
    fn frame_start(&self) -> usize {
        self.lv - D::Layout::CELLS_BELOW_VARIABLES
    }

    /// The floor of a method's frame whose slot 0 is the cell `lv`.
    #[inline(always)]
    fn floor_above(lv: usize, callee: Callee) -> usize {
        lv + callee.arguments as usize + callee.locals as usize + D::Layout::CELLS_ABOVE_VARIABLES
    }
}

#[cold]
fn warn_of_empty_return(tape: &mut Tape, instruction: InstructionId) {
    tape.warn(instruction, || {
        let message = "there is no operand to return, so the saved LV is returned";
        Fault::new(EMPTY_RETURN, message)
            .with_hint("push a result first, even if the caller will ignore it")
    });
}
