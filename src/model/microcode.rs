//! What a machine adds whose steps are microinstructions, which interpret a second program.
//!
//! Its listing is the microcode, so every question is about that. The interpreted program has a
//! listing of its own, with ids of its own, for its current line and its breakpoints.

use super::{Breakpoints, InstructionId, Listing, Vm};
use crate::source::ErrorCode;

/// Where a table of breakpoints has an instruction of the interpreted program: after the microcode's.
#[inline]
pub fn interpreted_slot(microcode: &Listing, instruction: InstructionId) -> usize {
    microcode.sites.len() + instruction.index()
}

/// Adds to a table of breakpoints, so that a run also pauses where these interpreted instructions begin.
pub fn with_interpreted(
    table: Option<Breakpoints>,
    microcode: &Listing,
    instructions: impl IntoIterator<Item = InstructionId>,
) -> Option<Breakpoints> {
    let mut instructions = instructions.into_iter().peekable();
    if instructions.peek().is_none() {
        return table;
    }
    let mut longer = table.map(|table| table.to_vec()).unwrap_or_default();
    for instruction in instructions {
        let slot = interpreted_slot(microcode, instruction);
        longer.resize(longer.len().max(slot + 1), false);
        longer[slot] = true;
    }
    Some(longer.into())
}

/// How many steps the microcode takes for one interpreted instruction.
#[derive(Clone, Debug, PartialEq)]
pub struct Cost {
    pub name: String,
    pub opcode: u8,
    /// Its first microinstruction.
    pub instruction: InstructionId,
    pub least: usize,
    /// `None` if it has a loop.
    pub most: Option<usize>,
}

/// Judges what the microcode makes of each interpreted instruction.
pub trait Auditor {
    /// Sees the machine whenever one begins, in order, with how many bytes have been printed by then.
    fn inspect(&mut self, vm: &dyn Vm, printed: usize) -> Option<Remark>;
}

/// Something wrong that an [`Auditor`] has seen.
#[derive(Clone, Debug, PartialEq)]
pub struct Remark {
    pub code: ErrorCode,
    /// Where in the microcode to look.
    pub instruction: InstructionId,
    pub message: String,
}

/// A course's trace that doesn't have a line for each step.
pub trait CycleTrace {
    /// What comes first, given the names of the two files.
    fn heading(&self, microcode_name: &str, program_name: Option<&str>) -> String;

    /// Writes what there is to say of a state. It sees every state, from step 0.
    fn write(&mut self, vm: &dyn Vm, out: &mut Vec<u8>);

    /// Whether it has just shown the step that comes next.
    fn is_showing_cycles(&self) -> bool;
}
