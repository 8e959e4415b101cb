//! Where each frame's parts lie on the stack, and what its cells are called.
//!
//! ```text
//! | operands       |
//! | variables      |  slots n and up
//! | arguments      |  slots 0 to n − 1
//! | return address |  ← fp
//! ```
//!
//! The machine enforces none of this. A program can pop its own variables, or give a call a wrong
//! count, so every range here is cut to the cells that exist.

use std::ops::Range;

use super::code::Subroutine;
use super::op::Kind;
use super::state::{Activation, Rstack};
use crate::model::{Address, FrameId, View};

/// The name of the cell that holds a frame's return address.
pub const RETURN_ADDRESS: &str = "pc";

/// A frame's parts, as ranges of cells.
pub struct Layout {
    /// Ends with the return address.
    pub preamble: Range<usize>,
    /// The arguments and the variables.
    pub slots: Range<usize>,
    pub operands: Range<usize>,
}

impl Rstack {
    /// How many frames are shown below the first call's.
    ///
    /// The start-up code has one, but the compiler's is empty and is hidden while main runs.
    pub fn uncalled_frames(&self) -> usize {
        usize::from(!self.code.has_start_up || self.calls.frames.is_empty())
    }

    /// The call that made a frame. The start-up code has none.
    pub fn activation(&self, frame: FrameId) -> Option<Activation> {
        let call = frame.index().checked_sub(self.uncalled_frames())?;
        self.calls.frames.get(call).copied()
    }

    /// The address that a frame is at.
    pub fn address_in(&self, frame: FrameId) -> Address {
        match self.activation(frame.callee()) {
            Some(callee) => callee.called_at,
            None => self.pc,
        }
    }

    /// The subroutine that a frame is running, if that is known.
    pub fn subroutine(&self, frame: FrameId) -> Option<&Subroutine> {
        self.activation(frame)?;
        self.code.subroutine_at(self.address_in(frame))
    }

    /// How many arguments a frame was given.
    pub fn argument_count(&self, frame: FrameId) -> usize {
        self.activation(frame)
            .map_or(0, |call| call.arguments as usize)
    }

    /// Whether popa has just cleared a frame, on the way to `ret`.
    pub fn is_leaving(&self, frame: FrameId) -> bool {
        let instruction = self.code.instruction_at(self.address_in(frame));
        match self.code.kind_near(instruction, -1) {
            Some(Kind::PopA) => true,
            Some(Kind::Swp) => self.code.kind_near(instruction, -2) == Some(Kind::PopA),
            _ => false,
        }
    }

    /// `arg0`, a variable's name, or `slot3`.
    pub fn slot_name(&self, frame: FrameId, slot: usize) -> String {
        let Some(index) = slot.checked_sub(self.argument_count(frame)) else {
            return format!("arg{slot}");
        };
        let subroutine = self.subroutine(frame);
        match subroutine.and_then(|subroutine| subroutine.variables.get(index)) {
            Some(variable) => variable.name.clone(),
            None => format!("slot{slot}"),
        }
    }

    /// What the running frame calls a cell, in the stack pane's words.
    pub fn cell_name(&self, cell: usize) -> String {
        let Some(call) = self.calls.frames.last() else {
            return format!("cell {cell}");
        };
        let frame = self.innermost_frame();
        if let Ok(slot) = usize::try_from(cell as i64 - call.fp - 1) {
            return self.slot_name(frame, slot);
        }
        if cell as i64 == call.fp {
            return RETURN_ADDRESS.into();
        }
        if let Some(caller) = frame.caller() {
            let slots = self.layout(caller).slots;
            if slots.contains(&cell) {
                return format!(
                    "the caller's {}",
                    self.slot_name(caller, cell - slots.start)
                );
            }
        }
        format!("cell {cell}")
    }

    /// The slot that [`Self::slot_name`] calls so.
    pub fn slot_in(&self, frame: FrameId, name: &str) -> Option<usize> {
        if let Some(subroutine) = self.subroutine(frame)
            && let Some(index) = subroutine
                .variables
                .iter()
                .position(|each| each.name == name)
        {
            return Some(self.argument_count(frame) + index);
        }
        let number = name.strip_prefix("arg").or(name.strip_prefix("slot"))?;
        let slot: u32 = number.parse().ok()?;
        Some(slot as usize)
    }

    /// The cell at an offset in the running frame, which need not be on the stack.
    pub fn cell_at(&self, offset: i32) -> Option<usize> {
        usize::try_from(self.calls.fp() + 1 + i64::from(offset)).ok()
    }

    /// Where a frame's parts lie.
    pub fn layout(&self, frame: FrameId) -> Layout {
        let end = match self.activation(frame.callee()) {
            Some(callee) => at_most(callee.fp, self.stack.len()),
            None => self.stack.len(),
        };
        let Some(call) = self.activation(frame) else {
            return Layout {
                preamble: 0..0,
                slots: 0..0,
                operands: 0..end,
            };
        };
        // No cell may be left out of the picture, so the outermost frame starts at the bottom.
        let start = if frame == FrameId::OUTERMOST {
            0
        } else {
            at_most(call.fp, end)
        };
        let first_slot = at_most(call.fp + 1, end);
        let first_operand = (first_slot + self.slot_count(frame)).min(end);
        Layout {
            preamble: start..first_slot,
            slots: first_slot..first_operand,
            operands: first_operand..end,
        }
    }

    /// How many arguments and variables a frame should have now.
    pub fn slot_count(&self, frame: FrameId) -> usize {
        if self.is_leaving(frame) {
            return 0;
        }
        let declared = match self.subroutine(frame) {
            Some(subroutine) => subroutine.variables_at(self.address_in(frame)).len(),
            None => 0,
        };
        self.argument_count(frame) + declared
    }
}

fn at_most(cell: i64, end: usize) -> usize {
    cell.clamp(0, end as i64) as usize
}
