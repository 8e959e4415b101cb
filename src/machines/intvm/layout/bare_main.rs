//! The Mic-1's frames: those of [`LinkPointer`], above a main program that nothing called.
//!
//! ```text
//!   cell         holds                     address
//!                the methods' frames       base + cell
//!   floor …      main's operands           base + cell
//!   0 …          main's variables          MAIN_LV + cell
//! ```
//!
//! Main has no link pointer and no saved registers, so its variables count from 0. In the Mic-1
//! they lie apart from the stack. Here they are its first cells, and only their addresses differ.

use super::link_pointer::{Saved, complete_frame, locals_section, operands_section};
use super::{Call, FrameCells, Layout, LinkCell, LinkPointer, Memory, TailCall, Terms};
use crate::machines::intvm::{Dialect, Method};
use crate::model::{Fault, FrameId, Section};

/// Frames with link pointers, and a main program whose variables lie at `MAIN_LV`.
pub struct BareMain<const MAIN_LV: i32>;

impl<const MAIN_LV: i32> Layout for BareMain<MAIN_LV> {
    const CELLS_BELOW_VARIABLES: usize = LinkPointer::CELLS_BELOW_VARIABLES;
    const CELLS_ABOVE_VARIABLES: usize = LinkPointer::CELLS_ABOVE_VARIABLES;
    const REFERENCE_CELLS: usize = LinkPointer::REFERENCE_CELLS;
    const MAIN_IS_CALLED: bool = false;
    const ROOM_SHRINKS_WITH_DEPTH: bool = LinkPointer::ROOM_SHRINKS_WITH_DEPTH;
    const TERMS: Terms = LinkPointer::TERMS;

    #[inline(always)]
    fn room(memory: &Memory, depth: usize) -> usize {
        LinkPointer::room(memory, depth)
    }

    fn main_frame(_: &Memory, main: &Method, _arguments: &[i32]) -> Result<Vec<i32>, Fault> {
        Ok(vec![0; main.locals])
    }

    #[inline(always)]
    fn build_frame<D: Dialect>(stack: &mut [i32], memory: &Memory, call: Call) {
        let lv = if call.depth == 1 {
            MAIN_LV
        } else {
            memory.base + call.caller_lv as i32
        };
        let pc = call.return_address;
        complete_frame::<D>(stack, memory, call.start, call.callee, Saved { pc, lv });
    }

    #[inline(always)]
    fn replace_frame<D: Dialect>(stack: &mut [i32], memory: &Memory, call: TailCall) {
        LinkPointer::replace_frame::<D>(stack, memory, call);
    }

    fn first_slot(frame: FrameId) -> usize {
        if frame == FrameId::OUTERMOST {
            return 0;
        }
        LinkPointer::first_slot(frame)
    }

    fn sections(frame: &FrameCells) -> Vec<Section> {
        if frame.id == FrameId::OUTERMOST {
            return vec![locals_section(frame), operands_section(frame)];
        }
        LinkPointer::sections(frame)
    }

    fn link_cell(frame: &FrameCells, cell: usize) -> Option<LinkCell> {
        if frame.id == FrameId::OUTERMOST {
            return None;
        }
        LinkPointer::link_cell(frame, cell)
    }

    fn address(memory: &Memory, frame: &FrameCells, cell: usize) -> i64 {
        if frame.id == FrameId::OUTERMOST && cell < frame.floor {
            return i64::from(MAIN_LV) + cell as i64;
        }
        LinkPointer::address(memory, frame, cell)
    }

    fn address_text(address: i64) -> String {
        LinkPointer::address_text(address)
    }

    #[inline(always)]
    fn frame_pointer(memory: &Memory, lv: usize, callers: usize) -> i64 {
        if callers == 0 {
            return MAIN_LV.into();
        }
        LinkPointer::frame_pointer(memory, lv, callers)
    }

    #[inline(always)]
    fn stack_pointer(memory: &Memory, height: usize, callers: usize) -> i64 {
        LinkPointer::stack_pointer(memory, height, callers)
    }
}
