//! Tanenbaum's frames, on a stack of words that grows toward higher addresses.
//!
//! ```text
//!   cell         holds
//!   floor …      operands                       ← SP, at the topmost
//!   floor − 1    the caller's LV
//!   floor − 2    the caller's PC           ←─┐
//!                locals                      │
//!   lv + 1 …     arguments                   │
//!   lv           the link pointer          ──┘  ← LV
//! ```
//!
//! The arguments stay where they were pushed, and the link pointer is written over the object
//! reference under them. A cell's address is the memory's base plus its index.

use super::{Call, FrameCells, Layout, LinkCell, LinkRole, Memory, TailCall, Terms, clear_locals};
use crate::machines::intvm::code::Callee;
use crate::machines::intvm::defect::no_room_for_link;
use crate::machines::intvm::{Dialect, Method};
use crate::model::{Fault, Section, SectionKind};

/// The caller's PC and LV.
const SAVED_CELLS: usize = 2;

/// What the Aarhus tools have in their registers when they call main.
const BEFORE_MAIN: Saved = Saved { pc: 1, lv: 0 };

/// A link pointer, the variables, the caller's registers, then the operands.
pub struct LinkPointer;

/// The caller's registers.
#[derive(Clone, Copy)]
pub(super) struct Saved {
    pub pc: i32,
    pub lv: i32,
}

impl Layout for LinkPointer {
    const CELLS_BELOW_VARIABLES: usize = 0;
    const CELLS_ABOVE_VARIABLES: usize = SAVED_CELLS;
    const REFERENCE_CELLS: usize = 1;
    const ROOM_SHRINKS_WITH_DEPTH: bool = false;
    const TERMS: Terms = Terms {
        frame_register: "LV",
        working_stack: "operand stack",
        unit: "word",
    };

    #[inline(always)]
    fn room(memory: &Memory, _depth: usize) -> usize {
        memory.limit
    }

    fn main_frame(memory: &Memory, main: &Method, arguments: &[i32]) -> Result<Vec<i32>, Fault> {
        if main.arguments == 0 {
            return Err(no_room_for_link(main));
        }
        let mut cells = vec![memory.base + main.slots() as i32];
        cells.extend(arguments);
        cells.resize(main.slots(), 0);
        cells.extend([BEFORE_MAIN.pc, BEFORE_MAIN.lv]);
        Ok(cells)
    }

    #[inline(always)]
    fn build_frame<D: Dialect>(stack: &mut [i32], memory: &Memory, call: Call) {
        let saved = Saved {
            pc: call.return_address,
            lv: memory.base + call.caller_lv as i32,
        };
        complete_frame::<D>(stack, memory, call.start, call.callee, saved);
    }

    #[inline(always)]
    fn replace_frame<D: Dialect>(stack: &mut [i32], memory: &Memory, call: TailCall) {
        let saved = Saved {
            pc: stack[call.floor - 2],
            lv: stack[call.floor - 1],
        };
        let first_argument = call.sp - call.callee.arguments as usize;
        stack.copy_within(first_argument..call.sp, call.lv);
        complete_frame::<D>(stack, memory, call.lv, call.callee, saved);
    }

    fn sections(frame: &FrameCells) -> Vec<Section> {
        let saved = frame.floor - SAVED_CELLS..frame.floor;
        vec![
            Section::new(SectionKind::Preamble, "link", frame.lv..frame.lv + 1),
            locals_section(frame),
            Section::new(SectionKind::Preamble, "saved", saved),
            operands_section(frame),
        ]
    }

    fn link_cell(frame: &FrameCells, cell: usize) -> Option<LinkCell> {
        let described = |name, role| LinkCell {
            name,
            role,
            is_address: false,
        };
        if cell == frame.lv {
            Some(described("", LinkRole::Pointer))
        } else if cell + 2 == frame.floor {
            Some(described("PC", LinkRole::ReturnAddress))
        } else if cell + 1 == frame.floor {
            Some(described("LV", LinkRole::CallerFrame))
        } else {
            None
        }
    }

    fn address(memory: &Memory, _: &FrameCells, cell: usize) -> i64 {
        i64::from(memory.base) + cell as i64
    }

    fn address_text(address: i64) -> String {
        address.to_string()
    }

    #[inline(always)]
    fn frame_pointer(memory: &Memory, lv: usize, _callers: usize) -> i64 {
        i64::from(memory.base) + lv as i64
    }

    #[inline(always)]
    fn stack_pointer(memory: &Memory, height: usize, _callers: usize) -> i64 {
        i64::from(memory.base) + height as i64 - 1
    }
}

/// Adds the locals, the saved registers and the link pointer to the arguments that start at `lv`.
#[inline(always)]
pub(super) fn complete_frame<D: Dialect>(
    stack: &mut [i32],
    memory: &Memory,
    lv: usize,
    callee: Callee,
    saved: Saved,
) {
    let link = lv + callee.arguments as usize + callee.locals as usize;
    clear_locals::<D>(stack, lv, callee);
    stack[link..link + SAVED_CELLS].copy_from_slice(&[saved.pc, saved.lv]);
    stack[lv] = memory.base + link as i32;
}

/// The section of a frame's arguments and locals.
pub(super) fn locals_section(frame: &FrameCells) -> Section {
    Section::new(SectionKind::Vstack, "locals", frame.variables.clone())
}

/// The section of a frame's working values.
pub(super) fn operands_section(frame: &FrameCells) -> Section {
    Section::new(SectionKind::Wstack, "operands", frame.working_values())
}
