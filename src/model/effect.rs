//! What one instruction does to cells: the stuff of the explaining sentence and of "why".

use std::ops::Range;

use super::CellId;

#[derive(Clone, Debug, Default)]
pub struct Effect {
    /// Continues after the instruction's name: "pushes 3".
    pub sentence: String,
    /// The working values that it uses.
    pub takes: Range<CellId>,
    writes: Vec<Write>,
}

#[derive(Clone, Debug)]
struct Write {
    cells: Range<CellId>,
    origin: Origin,
    /// Whether a copy goes cell by cell from the one that it names upward, or repeats that one.
    is_block: bool,
}

#[derive(Clone, Debug, PartialEq)]
pub enum Origin {
    Copied {
        from: CellId,
        how: Move,
    },
    Computed {
        formula: String,
        operands: Vec<CellId>,
    },
    /// From outside the machine's cells. Continues after "is": "a literal".
    Given(String),
}

#[derive(Clone, Debug, PartialEq)]
pub enum Move {
    Loaded {
        variable: String,
    },
    Stored {
        variable: String,
    },
    Passed {
        method: String,
    },
    Returned {
        method: String,
    },
    /// Moved or repeated among the working values.
    Shuffled,
}

impl Effect {
    pub fn new(sentence: impl Into<String>) -> Self {
        Self {
            sentence: sentence.into(),
            ..Self::default()
        }
    }

    pub fn taking(self, cells: Range<usize>) -> Self {
        Self {
            takes: cells.start as CellId..cells.end as CellId,
            ..self
        }
    }

    pub fn writing(self, cell: usize, origin: Origin) -> Self {
        self.writing_all(cell..cell + 1, origin)
    }

    /// Cells that share an origin. A later write overrides an earlier one.
    pub fn writing_all(self, cells: Range<usize>, origin: Origin) -> Self {
        self.with_write(cells, origin, false)
    }

    /// Cells that are copies of as many cells from `from` upward.
    pub fn copying(self, cells: Range<usize>, from: usize, how: Move) -> Self {
        self.with_write(cells, Origin::copied(from, how), true)
    }

    fn with_write(mut self, cells: Range<usize>, origin: Origin, is_block: bool) -> Self {
        self.writes.push(Write {
            cells: cells.start as CellId..cells.end as CellId,
            origin,
            is_block,
        });
        self
    }

    pub fn writes(&self, cell: CellId) -> bool {
        self.writes.iter().any(|write| write.cells.contains(&cell))
    }

    pub fn origin_of(&self, cell: CellId) -> Option<Origin> {
        let write = self
            .writes
            .iter()
            .rfind(|write| write.cells.contains(&cell))?;
        Some(match write.origin.clone() {
            Origin::Copied { from, how } if write.is_block => Origin::Copied {
                from: from + (cell - write.cells.start),
                how,
            },
            other => other,
        })
    }
}

impl Origin {
    pub fn copied(from: usize, how: Move) -> Self {
        Self::Copied {
            from: from as CellId,
            how,
        }
    }

    pub fn computed(formula: impl Into<String>, operands: impl IntoIterator<Item = usize>) -> Self {
        let operands = operands.into_iter().map(|cell| cell as CellId).collect();
        Self::Computed {
            formula: formula.into(),
            operands,
        }
    }

    pub fn given(what: impl Into<String>) -> Self {
        Self::Given(what.into())
    }
}
