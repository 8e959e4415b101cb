//! What a machine may ask about the run that led to a fault, so that its hint is true of that run.

use super::{CellId, Effect, InstructionId, Vm};

/// One step that has run. Steps count from 1: step N leads from the state at N − 1 to the one at N.
pub struct PastStep {
    pub step: u64,
    pub instruction: InstructionId,
    pub effect: Effect,
    /// The machine just before it.
    pub before: Box<dyn Vm>,
}

impl PastStep {
    /// The step with this number, given the machine just before it.
    pub fn after(before: Box<dyn Vm>, step: u64) -> Self {
        let instruction = before.next_instruction();
        Self {
            step,
            instruction: instruction.expect("a step that ran had an instruction"),
            effect: before.effect(),
            before,
        }
    }

    /// The machine just before it, as the type of the machine that asked.
    pub fn machine<T: Vm>(&self) -> &T {
        self.before.as_own()
    }
}

/// Each question is a replay, so ask few.
///
/// `None` means that there is no such step, or that the search was given up. In the second case the
/// hint is thrown away, so a machine may always take `None` to mean the first.
pub trait Past {
    /// How many steps have run.
    fn present(&self) -> u64;

    /// The step with this number.
    fn step(&mut self, step: u64) -> Option<PastStep>;

    /// The latest step, no later than `up_to`, that wrote a cell.
    fn last_write(&mut self, cell: CellId, up_to: u64) -> Option<PastStep>;

    /// The step that removed a cell which existed after step `written` and was not written again
    /// by step `up_to`. `None` if the cell still exists then.
    fn removal(&mut self, cell: CellId, written: u64, up_to: u64) -> Option<PastStep>;
}
