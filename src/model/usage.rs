//! A summary of what each instruction did over a stretch of a run.

use std::collections::HashMap;
use std::ops::Range;

use super::{InstructionId, Probe};

/// Cells below this are kept in a table, and the few variables above it in a map.
const DENSE_CELLS: usize = 1 << 25;

/// What is known of a variable's value: one of these two, or the instruction that stored it.
const UNREMARKABLE: u32 = u32::MAX;
const NEVER_STORED: u32 = u32::MAX - 1;

/// What one instruction did. Each step is the first at which that happened.
#[derive(Clone, Debug, Default, PartialEq)]
pub struct InstructionUsage {
    /// How often it ran.
    pub runs: u64,
    /// Its arithmetic didn't fit in a word.
    pub wrapped: Option<u64>,
    /// It read a variable that the program had given no value.
    pub loaded_unset: Option<u64>,
    /// How often it did that.
    pub unset_loads: u64,
    /// It left working values behind for good.
    pub abandoned: Option<u64>,
    /// It assigned to a variable.
    pub stored: Option<u64>,
    /// Whether any value that it assigned was read afterwards.
    pub is_store_read: bool,
}

/// Gathered by the interpreter itself, since a pause at every step would be many times slower.
pub struct Usage {
    /// The number of the step that runs next.
    step: u64,
    instructions: Vec<InstructionUsage>,
    variables: Variables,
}

/// What is known of the value in each cell.
#[derive(Default)]
struct Variables {
    dense: Vec<u32>,
    sparse: HashMap<usize, u32>,
}

/// The probe that fills a [`Usage`] in. It holds the step itself, so that a fused run counts it once.
pub(super) struct Recorder<'a> {
    /// The number of the step that is running.
    step: u64,
    instructions: &'a mut [InstructionUsage],
    variables: &'a mut Variables,
}

impl Usage {
    /// For the steps after `start`, in a program of this many instructions.
    pub fn new(instruction_count: usize, start: u64) -> Self {
        Self {
            step: start + 1,
            instructions: vec![InstructionUsage::default(); instruction_count],
            variables: Variables::default(),
        }
    }

    /// What an instruction did.
    pub fn of(&self, instruction: InstructionId) -> &InstructionUsage {
        &self.instructions[instruction.index()]
    }

    /// The instructions that ran at all.
    pub fn instructions_run(&self) -> impl Iterator<Item = InstructionId> {
        let ids = (0..self.instructions.len()).map(InstructionId::new);
        ids.filter(|&id| self.of(id).runs > 0)
    }

    /// Notes a variable that has no value from the program when the stretch starts.
    pub fn reserve(&mut self, cell: usize) {
        self.variables.set_state(cell, NEVER_STORED);
    }

    /// The probe for one slice of steps, which [`Usage::advance`] is to follow.
    pub(super) fn recorder(&mut self) -> Recorder<'_> {
        Recorder {
            step: self.step,
            instructions: &mut self.instructions,
            variables: &mut self.variables,
        }
    }

    pub(super) fn advance(&mut self, steps: u64) {
        self.step += steps;
    }
}

impl Variables {
    #[inline(always)]
    fn set_state(&mut self, cell: usize, state: u32) {
        match self.dense.get_mut(cell) {
            Some(slot) => *slot = state,
            None => self.set_state_of_new_cell(cell, state),
        }
    }

    #[cold]
    #[inline(never)]
    fn set_state_of_new_cell(&mut self, cell: usize, state: u32) {
        if cell < DENSE_CELLS {
            let length = (cell + 1).next_power_of_two();
            self.dense.resize(length, UNREMARKABLE);
            self.dense[cell] = state;
        } else {
            self.sparse.insert(cell, state);
        }
    }

    #[inline(always)]
    fn state(&self, cell: usize) -> u32 {
        match self.dense.get(cell) {
            Some(&state) => state,
            None => self.state_of_sparse_cell(cell),
        }
    }

    #[cold]
    #[inline(never)]
    fn state_of_sparse_cell(&self, cell: usize) -> u32 {
        let state = self.sparse.get(&cell);
        state.copied().unwrap_or(UNREMARKABLE)
    }
}

impl Probe for Recorder<'_> {
    const IS_ACTIVE: bool = false;

    #[inline(always)]
    fn wrote(&mut self, cell: usize) {
        if let Some(state) = self.variables.dense.get_mut(cell) {
            *state = UNREMARKABLE;
        }
    }

    /// A call resets the cells that become variables.
    #[inline(always)]
    fn wrote_operand(&mut self, _cell: usize, _value: i64) {}

    /// It is also reported as a store.
    #[inline(always)]
    fn wrote_variable(&mut self, _cell: usize, _value: i64) {}

    #[inline(always)]
    fn wrote_all(&mut self, cells: Range<usize>) {
        let end = cells.end.min(self.variables.dense.len());
        if let Some(states) = self.variables.dense.get_mut(cells.start..end) {
            states.fill(UNREMARKABLE);
        }
    }

    #[inline(always)]
    fn loaded(&mut self, instruction: usize, cell: usize) {
        let state = self.variables.state(cell);
        if let Some(store) = self.instructions.get_mut(state as usize) {
            store.is_store_read = true;
        } else if state == NEVER_STORED {
            std::hint::cold_path();
            let step = self.step;
            let load = &mut self.instructions[instruction];
            load.loaded_unset.get_or_insert(step);
            load.unset_loads += 1;
        }
    }

    #[inline(always)]
    fn stored(&mut self, instruction: usize, cell: usize) {
        let step = self.step;
        self.instructions[instruction].stored.get_or_insert(step);
        self.variables.set_state(cell, instruction as u32);
    }

    #[inline(always)]
    fn reserved(&mut self, cells: Range<usize>) {
        for cell in cells {
            self.variables.set_state(cell, NEVER_STORED);
        }
    }

    #[inline(always)]
    fn wrapped(&mut self, instruction: usize) {
        let step = self.step;
        self.instructions[instruction].wrapped.get_or_insert(step);
    }

    #[inline(always)]
    fn abandoned(&mut self, instruction: usize) {
        let step = self.step;
        self.instructions[instruction].abandoned.get_or_insert(step);
    }

    #[inline(always)]
    fn ran(&mut self, instruction: usize) {
        self.instructions[instruction].runs += 1;
        self.step += 1;
    }
}
