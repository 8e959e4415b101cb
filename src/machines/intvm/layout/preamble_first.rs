//! eJVM's frames, on a stack of bytes that grows toward lower addresses.
//!
//! ```text
//!   cell         holds                     bytes   address
//!                                                  FP
//!   start        mindex: the method        1       FP − 1
//!   start + 1    oldPC                     4       FP − 5
//!   start + 2    oldFP                     4       FP − 9
//!   lv + i       vstack: variable i        2       FP − 11 − 2i
//!   floor …      wstack: working values    2       down to SP
//! ```
//!
//! A call moves its arguments up by three cells, to make room for the preamble under them.

use super::{Call, FrameCells, Layout, LinkCell, LinkRole, Memory, TailCall, Terms, clear_locals};
use crate::machines::intvm::{Dialect, Method};
use crate::model::{Fault, Section, SectionKind};

const PREAMBLE_CELLS: usize = 3;
const CELL_BYTES: usize = 2;
const MINDEX_BYTES: usize = 1;
const POINTER_BYTES: usize = 4;
const PREAMBLE_BYTES: usize = MINDEX_BYTES + 2 * POINTER_BYTES;

/// How much more a preamble takes than as many ordinary cells.
const PREAMBLE_EXCESS: usize = PREAMBLE_BYTES - PREAMBLE_CELLS * CELL_BYTES;

/// The `oldFP` that marks the first frame: `0xFFFFFFFF`.
const NO_CALLER: i32 = -1;

/// A preamble, then the variables, then the working values.
pub struct PreambleFirst;

impl PreambleFirst {
    /// The address that the stack grows down from, and so the base of its [`Memory`].
    pub const STACK_TOP: i32 = 0x1000_0000;
}

impl Layout for PreambleFirst {
    const CELLS_BELOW_VARIABLES: usize = PREAMBLE_CELLS;
    const CELLS_ABOVE_VARIABLES: usize = 0;
    const REFERENCE_CELLS: usize = 0;
    const ROOM_SHRINKS_WITH_DEPTH: bool = true;
    const TERMS: Terms = Terms {
        frame_register: "FP",
        working_stack: "wstack",
        unit: "byte",
    };

    #[inline(always)]
    fn room(memory: &Memory, depth: usize) -> usize {
        memory.limit.saturating_sub(PREAMBLE_EXCESS * depth) / CELL_BYTES
    }

    fn main_frame(_: &Memory, main: &Method, _arguments: &[i32]) -> Result<Vec<i32>, Fault> {
        let mut cells = vec![0, 0, NO_CALLER];
        cells.resize(PREAMBLE_CELLS + main.locals, 0);
        Ok(cells)
    }

    #[inline(always)]
    fn build_frame<D: Dialect>(stack: &mut [i32], _: &Memory, call: Call) {
        let lv = call.start + PREAMBLE_CELLS;
        // For so few cells a loop is faster than `copy_within`.
        for slot in (0..call.callee.arguments as usize).rev() {
            stack[lv + slot] = stack[call.start + slot];
        }
        let old_fp = fp_of(call.caller_lv - PREAMBLE_CELLS, call.depth - 1);
        let preamble = [call.method as i32, call.return_address, old_fp as i32];
        stack[call.start..lv].copy_from_slice(&preamble);
        clear_locals::<D>(stack, lv, call.callee);
    }

    #[inline(always)]
    fn replace_frame<D: Dialect>(_: &mut [i32], _: &Memory, _: TailCall) {
        unreachable!("eJVM has no tail call, and takes no table that could add one")
    }

    fn sections(frame: &FrameCells) -> Vec<Section> {
        vec![
            Section::new(SectionKind::Preamble, "preamble", frame.start..frame.lv),
            Section::new(SectionKind::Vstack, "vstack", frame.variables.clone()),
            Section::new(SectionKind::Wstack, "wstack", frame.working_values()),
        ]
    }

    fn link_cell(frame: &FrameCells, cell: usize) -> Option<LinkCell> {
        match cell - frame.start {
            0 => Some(LinkCell {
                name: "mindex",
                role: LinkRole::Method,
                is_address: false,
            }),
            1 => Some(LinkCell {
                name: "oldPC",
                role: LinkRole::ReturnAddress,
                is_address: true,
            }),
            2 => Some(LinkCell {
                name: "oldFP",
                role: LinkRole::CallerFrame,
                is_address: true,
            }),
            _ => None,
        }
    }

    fn address(memory: &Memory, frame: &FrameCells, cell: usize) -> i64 {
        let below_fp = match cell - frame.start {
            0 => MINDEX_BYTES,
            1 => MINDEX_BYTES + POINTER_BYTES,
            later => PREAMBLE_BYTES + CELL_BYTES * (later + 1 - PREAMBLE_CELLS),
        };
        Self::frame_pointer(memory, frame.lv, frame.id.index()) - below_fp as i64
    }

    fn address_text(address: i64) -> String {
        format!("0x{address:08X}")
    }

    #[inline(always)]
    fn frame_pointer(_: &Memory, lv: usize, callers: usize) -> i64 {
        fp_of(lv - PREAMBLE_CELLS, callers) as i64
    }

    #[inline(always)]
    fn stack_pointer(_: &Memory, height: usize, callers: usize) -> i64 {
        // A further frame would start just here.
        fp_of(height, callers + 1) as i64
    }
}

/// The FP of the frame that starts at a cell and has this many frames under it.
#[inline(always)]
fn fp_of(start: usize, callers: usize) -> usize {
    PreambleFirst::STACK_TOP as usize - CELL_BYTES * start - PREAMBLE_EXCESS * callers
}
