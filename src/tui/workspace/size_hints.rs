//! How much each pane has had to show.
//!
//! The figures only grow, and by leaps, so the panes don't jump about from step to step.

use super::panes::{output_rows, stack_rows};
use crate::model::Vm;

/// More than any pane is given.
const MAX_ROWS: usize = 64;

const LEAST_STACK_ROWS: usize = 8;
const LEAST_OUTPUT_ROWS: usize = 2;

/// How many of a pane's first rows tell whether it shows cells.
const ROWS_SAMPLED: usize = 4;

/// The rows that the panes could use.
#[derive(Clone)]
pub struct SizeHints {
    pub stack_rows: usize,
    /// The most frames that there have been.
    pub frames: usize,
    pub output_rows: usize,
    /// One for each of the machine's own panes.
    pub panels: Vec<PanelHint>,
    /// Of the stack, when it was last measured.
    depth: usize,
}

/// What one of a machine's own panes has held.
#[derive(Clone)]
pub struct PanelHint {
    pub rows: usize,
    pub content: Content,
    /// When it was last measured.
    exact_rows: Option<usize>,
}

/// What a machine's pane is for, from the least deserving of room to the most.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub enum Content {
    /// Nothing, something to look up, or another view of the calls.
    Reference,
    /// Something that the program makes as it runs.
    Changing,
    /// Cells that the program reads and writes.
    Cells,
    /// What the machine is about.
    Prominent,
}

impl SizeHints {
    /// Before anything has been measured.
    pub fn new(vm: &dyn Vm) -> Self {
        let mut panels = Vec::new();
        for info in vm.panels() {
            let content = if info.prominent {
                Content::Prominent
            } else {
                Content::Reference
            };
            panels.push(PanelHint {
                rows: 0,
                content,
                exact_rows: None,
            });
        }
        Self {
            stack_rows: LEAST_STACK_ROWS,
            frames: vm.depth(),
            output_rows: LEAST_OUTPUT_ROWS,
            panels,
            depth: vm.depth(),
        }
    }

    /// Takes in what a machine and its output need now, in panes of this width.
    pub fn measure(&mut self, vm: &dyn Vm, output: &[u8], width: usize) {
        if self.stack_rows < MAX_ROWS {
            let rows = stack_rows(vm, MAX_ROWS).next_multiple_of(4);
            self.stack_rows = self.stack_rows.max(rows);
        }
        self.frames = self.frames.max(vm.depth());
        if self.output_rows < MAX_ROWS {
            let rows = output_rows(output, width, MAX_ROWS).next_power_of_two();
            self.output_rows = self.output_rows.max(rows);
        }
        let is_at_same_depth = vm.depth() == self.depth;
        self.depth = vm.depth();
        for (index, hint) in self.panels.iter_mut().enumerate() {
            let panel = vm.panel(index, width);
            let has_changed = hint.exact_rows.is_some_and(|rows| rows != panel.rows);
            let mut first_rows = (0..panel.rows).take(ROWS_SAMPLED);
            if first_rows.any(|row| (panel.row)(row).cell.is_some()) {
                hint.content = hint.content.max(Content::Cells);
            } else if has_changed && is_at_same_depth {
                hint.content = hint.content.max(Content::Changing);
            }
            hint.exact_rows = Some(panel.rows);
            let rows = panel.rows.min(MAX_ROWS).next_multiple_of(3);
            hint.rows = hint.rows.max(rows);
        }
    }

    /// Makes room for a note under the output.
    pub fn allow_for_a_note(&mut self) {
        self.output_rows = self.output_rows.max(2 * LEAST_OUTPUT_ROWS);
    }
}
