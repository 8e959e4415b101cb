//! Where the parts of a frame lie. Each layout has a file, with a diagram.
//!
//! On every machine the stack is a vector of cells that grows upward from cell 0, and a frame is:
//!
//! ```text
//!   end     →
//!             working values
//!   floor   →
//!             CELLS_ABOVE_VARIABLES cells for the return
//!             variables: the arguments, then the locals
//!   lv      →
//!             CELLS_BELOW_VARIABLES cells for the return
//!   start   →
//! ```
//!
//! A layout says what the cells for the return hold, and at which addresses the course sees it all.

mod bare_main;
mod link_pointer;
mod preamble_first;

use std::ops::Range;

pub use self::bare_main::BareMain;
pub use self::link_pointer::LinkPointer;
pub use self::preamble_first::PreambleFirst;
use super::code::Callee;
use super::{Dialect, Method};
use crate::model::{Fault, FrameId, Section};

/// One way of laying frames out. What the interpreter calls must be `#[inline(always)]`.
pub trait Layout {
    /// The cells of a called method's frame that lie under slot 0.
    const CELLS_BELOW_VARIABLES: usize;

    /// The cells of a called method's frame between its variables and its working values.
    const CELLS_ABOVE_VARIABLES: usize;

    /// How many of a call's arguments are an object reference, which is pushed first.
    const REFERENCE_CELLS: usize;

    /// Whether main has a frame like any other, and so can return.
    const MAIN_IS_CALLED: bool = true;

    /// Whether [`Layout::room`] depends on the depth. If not, the vector's length is the only check.
    const ROOM_SHRINKS_WITH_DEPTH: bool;

    /// The course's words.
    const TERMS: Terms;

    /// How many cells the stack can have with this many frames on it.
    fn room(memory: &Memory, depth: usize) -> usize;

    /// The cells that a run starts with.
    fn main_frame(memory: &Memory, main: &Method, arguments: &[i32]) -> Result<Vec<i32>, Fault>;

    /// Builds a frame around the arguments of a call. There is room for it.
    fn build_frame<D: Dialect>(stack: &mut [i32], memory: &Memory, call: Call);

    /// Builds a frame in place of the caller's. There is room for it.
    fn replace_frame<D: Dialect>(stack: &mut [i32], memory: &Memory, call: TailCall);

    /// The lowest slot that is a variable.
    fn first_slot(_frame: FrameId) -> usize {
        Self::REFERENCE_CELLS
    }

    /// A frame's sections, lowest first.
    fn sections(frame: &FrameCells) -> Vec<Section>;

    /// What a cell of a frame is, if it is there for the return.
    fn link_cell(frame: &FrameCells, cell: usize) -> Option<LinkCell>;

    /// The address of a cell of a frame.
    fn address(memory: &Memory, frame: &FrameCells, cell: usize) -> i64;

    /// An address as the course writes it.
    fn address_text(address: i64) -> String;

    /// The value of FP or LV in a frame whose slot 0 is the cell `lv`, and that has this many under it.
    fn frame_pointer(memory: &Memory, lv: usize, callers: usize) -> i64;

    /// The value of SP with this many cells in use, and this many frames under the running one.
    fn stack_pointer(memory: &Memory, height: usize, callers: usize) -> i64;
}

/// What a course calls the parts of its stack.
pub struct Terms {
    /// The register that points at the innermost frame.
    pub frame_register: &'static str,
    /// Where the working values lie, in a sentence.
    pub working_stack: &'static str,
    /// What addresses and the stack's limit count.
    pub unit: &'static str,
}

/// Where the stack lies in the machine's memory, in the layout's unit.
#[derive(Clone, Copy, PartialEq, Hash)]
pub struct Memory {
    /// The address at which the stack starts.
    pub base: i32,
    /// How large the stack may grow.
    pub limit: usize,
}

/// A call whose frame is to be built.
#[derive(Clone, Copy)]
pub struct Call {
    pub method: usize,
    pub callee: Callee,
    /// The cell of the first argument, where the frame will start.
    pub start: usize,
    pub return_address: i32,
    /// The cell of the caller's slot 0.
    pub caller_lv: usize,
    /// How many frames there are without the new one.
    pub depth: usize,
}

/// A call whose frame is to replace the caller's.
#[derive(Clone, Copy)]
pub struct TailCall {
    pub callee: Callee,
    /// The cell of the caller's slot 0.
    pub lv: usize,
    /// The cell of the caller's first working value.
    pub floor: usize,
    /// The cell above the last argument.
    pub sp: usize,
}

/// The bounds of one frame's parts, as in the diagram above.
pub struct FrameCells {
    pub id: FrameId,
    pub start: usize,
    pub lv: usize,
    /// Without the cell of an object reference.
    pub variables: Range<usize>,
    pub floor: usize,
    pub end: usize,
}

impl FrameCells {
    /// The cells of its working values.
    pub fn working_values(&self) -> Range<usize> {
        self.floor..self.end
    }
}

/// A cell that is there for the return.
pub struct LinkCell {
    /// The course's name for it.
    pub name: &'static str,
    pub role: LinkRole,
    /// Whether its value reads best in hex.
    pub is_address: bool,
}

/// What a [`LinkCell`] holds.
pub enum LinkRole {
    /// The index of the frame's own method.
    Method,
    /// The address of the cell with the return address.
    Pointer,
    ReturnAddress,
    CallerFrame,
}

/// Sets a new frame's locals to 0, on the machines that do.
#[inline(always)]
fn clear_locals<D: Dialect>(stack: &mut [i32], lv: usize, callee: Callee) {
    let first = lv + callee.arguments as usize;
    let locals = callee.locals as usize;
    // Many methods have none, and the test saves them a call of `memset`.
    if D::CLEARS_LOCALS && locals > 0 {
        stack[first..first + locals].fill(0);
    }
}
