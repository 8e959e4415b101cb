//! The pieces in which a machine describes its state, in its own course's words.

use std::ops::Range;

use super::Value;

/// Names a cell of the stack or of a heap. The numbering is each machine's own.
pub type CellId = u64;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum SectionKind {
    Preamble,
    Vstack,
    Wstack,
}

#[derive(Clone, Debug, PartialEq)]
pub struct Section {
    pub kind: SectionKind,
    pub label: &'static str,
    pub cells: Range<CellId>,
}

impl Section {
    pub fn new(kind: SectionKind, label: &'static str, cells: Range<usize>) -> Self {
        Self {
            kind,
            label,
            cells: cells.start as CellId..cells.end.max(cells.start) as CellId,
        }
    }

    pub fn len(&self) -> usize {
        (self.cells.end - self.cells.start) as usize
    }
}

#[derive(Clone, Debug, PartialEq)]
pub struct Frame {
    pub name: String,
    /// The cells that hold the arguments, for a heading such as `fib(n=3)`.
    pub parameters: Range<CellId>,
    /// In memory order, oldest first.
    pub sections: Vec<Section>,
}

#[derive(Clone, Debug, PartialEq)]
pub struct Cell {
    pub value: Value,
    /// The variable or preamble field that it is; empty for a working value.
    pub name: String,
    /// What the value means: a method, a line, a type, a string's text.
    pub note: String,
    pub address: String,
    /// The registers that point at it.
    pub pointers: Vec<&'static str>,
}

impl Cell {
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

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Variable {
    pub cell: CellId,
    /// The frame that it lives and dies with.
    pub frame: usize,
}

#[derive(Clone, Debug, PartialEq)]
pub struct Register {
    pub name: &'static str,
    pub value: Value,
}

impl Register {
    pub fn new(name: &'static str, value: Value) -> Self {
        Self { name, value }
    }
}

#[derive(Clone, Copy)]
pub struct PanelInfo {
    pub title: &'static str,
    /// Whether it is what the machine is about, and so deserves room on a small screen.
    pub prominent: bool,
}

impl PanelInfo {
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
    pub row: Box<dyn Fn(usize) -> PanelRow + 'a>,
}

impl<'a> Panel<'a> {
    pub fn new(rows: usize, focus: Option<usize>, row: impl Fn(usize) -> PanelRow + 'a) -> Self {
        Self {
            rows,
            focus,
            row: Box::new(row),
        }
    }
}

#[derive(Clone, Debug, Default, PartialEq)]
pub struct PanelRow {
    pub parts: Vec<(Tone, String)>,
    /// The cell that the row shows, so that it can be asked about.
    pub cell: Option<CellId>,
}

impl PanelRow {
    pub fn new(parts: impl IntoIterator<Item = (Tone, String)>) -> Self {
        Self {
            parts: parts.into_iter().collect(),
            cell: None,
        }
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Tone {
    Plain,
    Faint,
    Name,
    /// What the next instruction is about.
    Current,
}
