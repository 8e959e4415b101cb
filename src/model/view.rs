//! The pieces in which a machine describes its state, in its own course's words.

use std::ops::Range;

use super::{CellId, FrameId, Gauge, Value};

/// What the cells of a section are for.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum SectionKind {
    /// What a return needs.
    Preamble,
    /// Arguments and variables.
    Vstack,
    /// Working values.
    Wstack,
}

/// Neighbouring cells of a frame that serve one purpose.
#[derive(Clone, Debug, PartialEq)]
pub struct Section {
    pub kind: SectionKind,
    /// The course's word for it.
    pub label: &'static str,
    pub cells: Range<CellId>,
}

impl Section {
    /// A section of these cells, or an empty one if the range runs backward.
    pub fn new(kind: SectionKind, label: &'static str, cells: Range<usize>) -> Self {
        let end = cells.end.max(cells.start);
        Self {
            kind,
            label,
            cells: cells.start as CellId..end as CellId,
        }
    }

    /// How many cells it has.
    pub fn len(&self) -> usize {
        (self.cells.end - self.cells.start) as usize
    }
}

/// The part of the stack that belongs to one call.
#[derive(Clone, Debug, PartialEq)]
pub struct Frame {
    /// The method's name.
    pub name: String,
    /// The cells that hold the arguments, for a heading such as `fib(n=3)`.
    pub parameters: Range<CellId>,
    /// In memory order, oldest first.
    pub sections: Vec<Section>,
}

impl Frame {
    /// The cells of its sections of one kind.
    pub fn cells_of(&self, kind: SectionKind) -> impl DoubleEndedIterator<Item = CellId> {
        let sections = self.sections.iter();
        sections
            .filter(move |section| section.kind == kind)
            .flat_map(|section| section.cells.clone())
    }
}

/// One cell of the stack, with all that the screen shows of it.
#[derive(Clone, Debug, PartialEq)]
pub struct Cell {
    pub value: Value,
    /// The variable or preamble field that it is. Empty for a working value.
    pub name: String,
    /// What the value means: a method, a line, a type, a string's text.
    pub note: String,
    /// Where it lies, as the course writes that.
    pub address: String,
    /// The registers that point at it.
    pub pointers: Vec<&'static str>,
}

impl Cell {
    /// A cell with no name, note or pointer.
    pub fn new(value: Value, address: String) -> Self {
        Self {
            value,
            name: String::new(),
            note: String::new(),
            address,
            pointers: Vec::new(),
        }
    }
}

/// What a name stands for.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Variable {
    pub cell: CellId,
    /// The frame that it lives and dies with.
    pub frame: FrameId,
}

/// A register and what it holds.
#[derive(Clone, Debug, PartialEq)]
pub struct Register {
    pub name: &'static str,
    pub value: Value,
    /// Its cell, if effects and probes tell of its writes.
    pub cell: Option<CellId>,
    /// Otherwise, the gauge by which a probe can read it, if there is one.
    pub gauge: Option<Gauge>,
    /// Whether it holds the same all through a run.
    pub is_constant: bool,
}

impl Register {
    /// A register by its course's name.
    pub fn new(name: &'static str, value: Value) -> Self {
        Self {
            name,
            value,
            cell: None,
            gauge: None,
            is_constant: false,
        }
    }

    /// The same, as one that a probe can read.
    pub fn on_gauge(self, gauge: Gauge) -> Self {
        Self {
            gauge: Some(gauge),
            ..self
        }
    }

    /// The same, as one that never changes.
    pub fn constant(self) -> Self {
        Self {
            is_constant: true,
            ..self
        }
    }

    /// The same, as a cell that can be watched and asked about.
    pub fn in_cell(self, cell: CellId) -> Self {
        Self {
            cell: Some(cell),
            ..self
        }
    }
}

/// What is known of a machine's further pane without looking at its rows.
#[derive(Clone, Copy)]
pub struct PanelInfo {
    pub title: &'static str,
    /// Whether it is what the machine is about, and so deserves room on a small screen.
    pub prominent: bool,
}

impl PanelInfo {
    /// A pane that is shown only where there is room.
    pub fn new(title: &'static str) -> Self {
        Self {
            title,
            prominent: false,
        }
    }
}

/// A further pane's rows, made on demand because a heap can have millions.
pub struct Panel<'a> {
    pub rows: usize,
    /// The row to keep in view.
    pub focus: Option<usize>,
    /// Makes the row with a given index.
    pub row: Box<dyn Fn(usize) -> PanelRow + 'a>,
}

impl<'a> Panel<'a> {
    /// A pane of this many rows.
    pub fn new(rows: usize, focus: Option<usize>, row: impl Fn(usize) -> PanelRow + 'a) -> Self {
        Self {
            rows,
            focus,
            row: Box::new(row),
        }
    }
}

/// One row of a further pane.
#[derive(Clone, Debug, Default, PartialEq)]
pub struct PanelRow {
    pub parts: Vec<PanelPart>,
    /// The cell that the row shows, so that it can be asked about.
    pub cell: Option<CellId>,
}

impl PanelRow {
    /// A row that shows no cell.
    pub fn new(parts: impl IntoIterator<Item = PanelPart>) -> Self {
        Self {
            parts: parts.into_iter().collect(),
            cell: None,
        }
    }
}

/// A piece of a row, in one tone.
#[derive(Clone, Debug, PartialEq)]
pub struct PanelPart {
    pub tone: Tone,
    pub text: String,
}

/// What a piece of a row is, from which the theme picks its look.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Tone {
    Plain,
    Faint,
    Name,
    /// What the next instruction is about.
    Current,
}

impl Tone {
    /// A piece of a row in this tone.
    pub fn part(self, text: impl Into<String>) -> PanelPart {
        PanelPart {
            tone: self,
            text: text.into(),
        }
    }
}
