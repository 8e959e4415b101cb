//! What one instruction does to cells: the stuff of the explaining sentence and of "why".

use std::ops::Range;

use super::CellId;

/// The cells that an instruction reads and writes, and a sentence about it with real values.
#[derive(Clone, Debug, Default)]
pub struct Effect {
    /// Continues after the instruction's name: "pushes 3".
    pub sentence: String,
    /// The working values that it uses.
    pub takes: Range<CellId>,
    /// What it reads that is neither taken nor the source of a write.
    other_reads: Vec<Range<CellId>>,
    /// The working value that picks the element of an array or a block that it loads or stores.
    pub index: Option<CellId>,
    /// A cell that it loads from, though that doesn't exist.
    pub missing: Option<CellId>,
    /// If it is a conditional jump, whether that is taken.
    pub branch: Option<bool>,
    writes: Vec<Write>,
}

#[derive(Clone, Debug)]
struct Write {
    cells: Range<CellId>,
    origin: Origin,
    /// Whether a copy goes cell by cell from the one that it names upward, or repeats that one.
    is_block: bool,
}

/// Where the value of a written cell comes from.
#[derive(Clone, Debug, PartialEq)]
pub enum Origin {
    /// It is the value of another cell.
    Copied { from: CellId, how: Move },
    /// It is worked out from other cells.
    Computed {
        /// Continues after "is": "5 − 15".
        formula: String,
        operands: Vec<CellId>,
        /// The true result, if it didn't fit in a word and wrapped round.
        unwrapped: Option<i64>,
    },
    /// From outside the machine's cells. Continues after "is": "a literal".
    Given(String),
    /// Read from the input. Its value isn't known before the step, so it is put into words later.
    Input(InputKind),
}

/// What a machine reads at a time.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum InputKind {
    Utf16Unit,
    Byte {
        /// The value that it gives once the input has ended.
        at_end: i64,
    },
}

impl InputKind {
    /// What is read, whatever its value. Continues after "is".
    pub fn noun(self) -> &'static str {
        match self {
            Self::Utf16Unit => "a character of the input",
            Self::Byte { .. } => "a byte of the input",
        }
    }

    /// What a value that was read stands for. Continues after "is".
    pub fn describe(self, value: i64) -> String {
        let character = match self {
            Self::Byte { at_end: 0 } if value == 0 => {
                return "the mark of the input's end, or else a zero byte in it".into();
            }
            Self::Byte { at_end } if value == at_end => {
                return "the mark of the input's end".into();
            }
            Self::Byte { .. } if value > 0x7F => return self.noun().into(),
            // A unit is read as a signed word.
            Self::Byte { .. } | Self::Utf16Unit => char::from_u32((value as u16).into()),
        };
        match character {
            Some(character) => format!("the code of the character {character:?} in the input"),
            None => "half of a character of the input".into(),
        }
    }
}

/// The manner in which a value is copied.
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

/// How a machine describes an instruction.
impl Effect {
    /// An effect on no cell.
    pub fn new(sentence: impl Into<String>) -> Self {
        Self {
            sentence: sentence.into(),
            ..Self::default()
        }
    }

    /// Names the working values that it uses.
    pub fn taking(mut self, cells: Range<usize>) -> Self {
        self.takes = cell_ids(cells);
        self
    }

    /// Names cells that it looks at without taking, copying or computing from them.
    pub fn reading(mut self, cells: Range<usize>) -> Self {
        self.other_reads.push(cell_ids(cells));
        self
    }

    /// Names the working value that picks the element that it loads or stores.
    pub fn indexed_by(mut self, cell: usize) -> Self {
        self.index = Some(cell as CellId);
        self
    }

    /// Names a cell that it loads from in vain, on a machine where that is no fault.
    pub fn missing(mut self, cell: usize) -> Self {
        self.missing = Some(cell as CellId);
        self
    }

    /// Says that it is a conditional jump, and whether that is taken.
    pub fn branching(mut self, is_taken: bool) -> Self {
        self.branch = Some(is_taken);
        self
    }

    /// Names a cell that it writes.
    pub fn writing(self, cell: usize, origin: Origin) -> Self {
        self.writing_all(cell..cell + 1, origin)
    }

    /// Names written cells that share an origin. A later write overrides an earlier one.
    pub fn writing_all(mut self, cells: Range<usize>, origin: Origin) -> Self {
        self.writes.push(Write {
            cells: cell_ids(cells),
            origin,
            is_block: false,
        });
        self
    }

    /// Names written cells that are copies of as many cells from `from` upward.
    pub fn copying(mut self, cells: Range<usize>, from: usize, how: Move) -> Self {
        self.writes.push(Write {
            cells: cell_ids(cells),
            origin: Origin::copied(from, how),
            is_block: true,
        });
        self
    }
}

/// What the rooms above ask of it.
impl Effect {
    /// Every cell that it reads: what it takes, copies, computes from or looks at.
    ///
    /// They come as ranges, which may overlap, since one instruction can copy millions.
    pub fn cells_read(&self) -> Vec<Range<CellId>> {
        let mut read = vec![self.takes.clone()];
        read.extend(self.other_reads.iter().cloned());
        for write in &self.writes {
            read.extend(write.sources());
        }
        read.retain(|cells| !cells.is_empty());
        read
    }

    /// Whether it reads a cell.
    pub fn reads(&self, cell: CellId) -> bool {
        self.cells_read().iter().any(|cells| cells.contains(&cell))
    }

    /// Whether it writes a cell.
    pub fn writes(&self, cell: CellId) -> bool {
        self.writes.iter().any(|write| write.cells.contains(&cell))
    }

    /// The first cell of each of its writes, with where that value comes from.
    pub fn first_cells_written(&self) -> impl Iterator<Item = (CellId, &Origin)> {
        let writes = self.writes.iter().filter(|write| !write.cells.is_empty());
        writes.map(|write| (write.cells.start, &write.origin))
    }

    /// Where the value that it writes to a cell comes from.
    pub fn origin_of(&self, cell: CellId) -> Option<Origin> {
        let mut writes = self.writes.iter();
        let write = writes.rfind(|write| write.cells.contains(&cell))?;
        let mut origin = write.origin.clone();
        if write.is_block
            && let Origin::Copied { from, .. } = &mut origin
        {
            *from += cell - write.cells.start;
        }
        Some(origin)
    }
}

impl Write {
    fn sources(&self) -> Vec<Range<CellId>> {
        if self.cells.is_empty() {
            return Vec::new();
        }
        let firsts = match &self.origin {
            Origin::Copied { from, .. } => std::slice::from_ref(from),
            Origin::Computed { operands, .. } => operands,
            Origin::Given(_) | Origin::Input(_) => &[],
        };
        let length = if self.is_block {
            self.cells.end - self.cells.start
        } else {
            1
        };
        firsts.iter().map(|&first| first..first + length).collect()
    }
}

impl Origin {
    /// A copy of another cell.
    pub fn copied(from: usize, how: Move) -> Self {
        Self::Copied {
            from: from as CellId,
            how,
        }
    }

    /// The result of a formula over other cells.
    pub fn computed(formula: impl Into<String>, operands: impl IntoIterator<Item = usize>) -> Self {
        Self::Computed {
            formula: formula.into(),
            operands: operands.into_iter().map(|cell| cell as CellId).collect(),
            unwrapped: None,
        }
    }

    /// Notes what a computation truly came to, if that differs from the word that is written.
    pub fn wrapping(mut self, exact: i64, written: i64) -> Self {
        if exact != written
            && let Self::Computed { unwrapped, .. } = &mut self
        {
            *unwrapped = Some(exact);
        }
        self
    }

    /// A value from outside the machine's cells.
    pub fn given(what: impl Into<String>) -> Self {
        Self::Given(what.into())
    }
}

fn cell_ids(cells: Range<usize>) -> Range<CellId> {
    cells.start as CellId..cells.end as CellId
}
