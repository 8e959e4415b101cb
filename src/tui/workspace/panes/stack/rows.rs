//! The rows of the stack pane when every frame is unfolded, and the way from one to the next.

use std::iter::successors;

use crate::model::{CellId, Frame, FrameId, Section, SectionKind, Vm};

/// What a row of the pane shows.
#[derive(Clone)]
pub enum Entry {
    Heading {
        frame: FrameId,
        is_folded: bool,
    },
    /// The label stands on a section's first row only.
    Cell {
        frame: FrameId,
        section: Section,
        cell: CellId,
        has_label: bool,
    },
    /// A section with no cells.
    Empty {
        frame: FrameId,
        section: Section,
    },
    /// Cells that there is no room for.
    MoreCells {
        section: Section,
        count: usize,
    },
    /// Frames that there is no room for.
    MoreFrames(usize),
}

impl Entry {
    /// The cell that it shows.
    pub fn cell(&self) -> Option<CellId> {
        match self {
            Self::Cell { cell, .. } => Some(*cell),
            _ => None,
        }
    }

    /// Whether it shows a part of a preamble.
    pub fn is_of_preamble(&self) -> bool {
        match self {
            Self::Cell { section, .. } | Self::Empty { section, .. } => {
                section.kind == SectionKind::Preamble
            }
            _ => false,
        }
    }

    /// Whether the two show the same part of the stack, folded or not.
    pub fn is_same_as(&self, other: &Self) -> bool {
        match (self, other) {
            (Self::Heading { frame, .. }, Self::Heading { frame: other, .. }) => frame == other,
            (
                Self::Cell { frame, cell, .. },
                Self::Cell {
                    frame: other_frame,
                    cell: other_cell,
                    ..
                },
            ) => frame == other_frame && cell == other_cell,
            (
                Self::Empty { frame, section },
                Self::Empty {
                    frame: other_frame,
                    section: other_section,
                },
            ) => frame == other_frame && section == other_section,
            _ => false,
        }
    }
}

/// A row of the unfolded stack.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct StackRow {
    pub frame: FrameId,
    /// How far it is below its frame's heading.
    index: usize,
}

impl StackRow {
    /// The first row of all: the innermost frame's heading.
    pub fn top(vm: &dyn Vm) -> Self {
        Self::heading_of(vm.innermost_frame())
    }

    fn heading_of(frame: FrameId) -> Self {
        Self { frame, index: 0 }
    }

    /// The row that shows a cell of a frame.
    pub fn of_cell(vm: &dyn Vm, frame: FrameId, cell: CellId) -> Option<Self> {
        let mut first = 1;
        for section in drawn_sections(&vm.frame(frame)) {
            if section.cells.contains(&cell) {
                let index = first + (section.cells.end - 1 - cell) as usize;
                return Some(Self { frame, index });
            }
            first += rows_of(section);
        }
        None
    }

    /// What it shows.
    pub fn entry(self, vm: &dyn Vm) -> Entry {
        let frame = self.frame;
        let mut first = 1;
        for section in drawn_sections(&vm.frame(frame)) {
            if (first..first + rows_of(section)).contains(&self.index) {
                let section = section.clone();
                let has_label = self.index == first;
                return match section.cells.clone().nth_back(self.index - first) {
                    Some(cell) => Entry::Cell {
                        frame,
                        section,
                        cell,
                        has_label,
                    },
                    None => Entry::Empty { frame, section },
                };
            }
            first += rows_of(section);
        }
        Entry::Heading {
            frame,
            is_folded: false,
        }
    }

    /// Whether it is drawn above another.
    pub fn is_above(self, other: Self) -> bool {
        if self.frame == other.frame {
            self.index < other.index
        } else {
            self.frame > other.frame
        }
    }

    /// This row and those below it.
    pub fn downward(self, vm: &dyn Vm) -> impl Iterator<Item = Self> {
        successors(Some(self), |row| row.below(vm))
    }

    /// This row and those above it.
    pub fn upward(self, vm: &dyn Vm) -> impl Iterator<Item = Self> {
        successors(Some(self), |row| row.above(vm))
    }

    fn below(self, vm: &dyn Vm) -> Option<Self> {
        let index = self.index + 1;
        if index < row_count(&vm.frame(self.frame)) {
            Some(Self { index, ..self })
        } else {
            self.frame.caller().map(Self::heading_of)
        }
    }

    fn above(self, vm: &dyn Vm) -> Option<Self> {
        if let Some(index) = self.index.checked_sub(1) {
            return Some(Self { index, ..self });
        }
        let frame = self.frame.callee();
        if !vm.has_frame(frame) {
            return None;
        }
        let index = row_count(&vm.frame(frame)) - 1;
        Some(Self { frame, index })
    }
}

/// A frame's sections, newest first.
pub fn drawn_sections(frame: &Frame) -> impl Iterator<Item = &Section> {
    frame.sections.iter().rev()
}

/// How many rows a frame takes unfolded, with its heading.
pub fn row_count(frame: &Frame) -> usize {
    1 + frame.sections.iter().map(rows_of).sum::<usize>()
}

/// An empty section has a row that says so.
pub fn rows_of(section: &Section) -> usize {
    section.len().max(1)
}
