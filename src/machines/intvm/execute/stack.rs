//! Taking and giving working values.

use super::{Core, Step, cold};
use crate::machines::intvm::Dialect;
use crate::machines::intvm::layout::Layout;
use crate::machines::intvm::trap::Trap;
use crate::model::Probe;

impl<D: Dialect, P: Probe> Core<'_, D, P> {
    /// The top working values, oldest first.
    #[inline(always)]
    pub(super) fn peek<const N: usize>(&self) -> Step<[i32; N]> {
        if !self.is_guarded {
            self.need_values(N)?;
        }
        Ok(std::array::from_fn(|index| self.stack[self.sp - N + index]))
    }

    /// Removes the top working values, and returns them oldest first.
    #[inline(always)]
    pub(super) fn pop<const N: usize>(&mut self) -> Step<[i32; N]> {
        let values = self.peek()?;
        self.sp -= N;
        Ok(values)
    }

    /// Adds a working value.
    #[inline(always)]
    pub(super) fn push(&mut self, value: i32) -> Step {
        if !self.is_guarded {
            self.need_room(self.sp + 1, self.room)?;
        }
        self.replace(0, value);
        Ok(())
    }

    /// Puts a value in place of the top `taken` ones. There must be room for it.
    #[inline(always)]
    pub(super) fn replace(&mut self, taken: usize, value: i32) {
        self.sp -= taken;
        self.set(self.sp, value);
        self.sp += 1;
    }

    /// Writes a working value, and tells the probe.
    #[inline(always)]
    pub(super) fn set(&mut self, cell: usize, value: i32) {
        self.stack[cell] = value;
        self.probe.wrote_operand(cell, value.into());
    }

    /// Writes a variable, and tells the probe. It must be the last thing that a step does.
    #[inline(always)]
    pub(super) fn assign(&mut self, cell: usize, value: i32) {
        self.stack[cell] = value;
        self.probe.wrote_variable(cell, value.into());
        self.probe.stored(self.pc, cell);
        self.report_settled();
    }

    /// Traps unless the running frame has this many working values.
    #[inline(always)]
    pub(super) fn need_values(&self, values: usize) -> Step {
        if self.sp < self.floor + values {
            cold(Trap::TooFewValues)
        } else {
            Ok(())
        }
    }

    /// Traps unless this many cells fit both in the vector and in `room`.
    #[inline(always)]
    pub(super) fn need_room(&self, cells: usize, room: usize) -> Step {
        if cells > self.stack.len() || (D::Layout::ROOM_SHRINKS_WITH_DEPTH && cells > room) {
            cold(Trap::NoRoom)
        } else {
            Ok(())
        }
    }
}
