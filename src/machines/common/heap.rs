//! Numbered blocks of cells: jas's arrays and EWVM's struct heap.

use crate::model::{CellId, Panel, PanelRow, Tone, has_memory_for};
use crate::source::words::count;

/// Heap cells are numbered from here, well clear of any stack.
const FIRST_CELL: usize = 1 << (usize::BITS - 2);
const CHECK_EVERY_BYTES: usize = 1 << 20;

#[derive(Clone, PartialEq, Hash)]
struct Block<T> {
    /// Its first row in the pane, where a heading stands above the cells. Rows number the cells too.
    first_row: usize,
    rows: usize,
    /// `None` once it is freed.
    cells: Option<Vec<T>>,
}

#[derive(Clone, PartialEq, Hash)]
pub struct Heap<T> {
    blocks: Vec<Block<T>>,
    live_cells: usize,
}

impl<T> Default for Heap<T> {
    fn default() -> Self {
        Self {
            blocks: Vec::new(),
            live_cells: 0,
        }
    }
}

impl<T> Block<T> {
    fn len(&self) -> usize {
        self.cells.as_ref().map_or(0, Vec::len)
    }
}

impl<T: Clone> Heap<T> {
    pub fn block_count(&self) -> usize {
        self.blocks.len()
    }

    pub fn live_cells(&self) -> usize {
        self.live_cells
    }

    pub fn size_in_bytes(&self) -> usize {
        Self::bytes_of(self.blocks.len(), self.live_cells)
    }

    fn bytes_of(blocks: usize, cells: usize) -> usize {
        let allocator_overhead = 32;
        cells * size_of::<T>() + blocks * (size_of::<Block<T>>() + allocator_overhead)
    }

    /// The new block's number, or `None` if the computer has no memory for it.
    pub fn allocate(&mut self, length: usize, fill: T) -> Option<usize> {
        let mut cells = Vec::new();
        cells.try_reserve_exact(length).ok()?;
        self.blocks.try_reserve(1).ok()?;
        // Many small blocks could take the very last byte, and leave none for reporting the fault.
        let (before, added) = (self.size_in_bytes(), Self::bytes_of(1, length));
        if before / CHECK_EVERY_BYTES != (before + added) / CHECK_EVERY_BYTES {
            has_memory_for(4 * CHECK_EVERY_BYTES).then_some(())?;
        }
        cells.resize(length, fill);
        self.blocks.push(Block {
            first_row: self.rows(),
            rows: 1 + length,
            cells: Some(cells),
        });
        self.live_cells += length;
        Some(self.blocks.len() - 1)
    }

    /// Releases a block's cells. It keeps its number.
    pub fn free(&mut self, block: usize) {
        self.live_cells -= self.blocks[block].len();
        self.blocks[block].cells = None;
    }

    pub fn drop_last(&mut self) {
        self.live_cells -= self.blocks.pop().map_or(0, |block| block.len());
    }

    #[inline]
    pub fn block(&self, block: usize) -> Option<&[T]> {
        self.blocks.get(block)?.cells.as_deref()
    }

    #[inline]
    pub fn block_mut(&mut self, block: usize) -> Option<&mut [T]> {
        self.blocks.get_mut(block)?.cells.as_deref_mut()
    }

    #[inline]
    pub fn cell_id(&self, block: usize, index: usize) -> usize {
        FIRST_CELL
            + self
                .blocks
                .get(block)
                .map_or_else(|| self.rows(), |block| block.first_row)
            + 1
            + index
    }

    pub fn read(&self, cell: CellId) -> Option<&T> {
        let (block, index) = self.locate((cell as usize).checked_sub(FIRST_CELL)?)?;
        self.block(block)?.get(index?)
    }

    /// A row for each block and each of its cells, given how to name a block and to show a cell.
    pub fn panel<'a>(
        &'a self,
        focus: Option<usize>,
        name: impl Fn(usize) -> String + 'a,
        show: impl Fn(&T) -> String + 'a,
    ) -> Panel<'a> {
        let focus = focus.and_then(|cell| cell.checked_sub(FIRST_CELL));
        Panel::new(
            self.rows(),
            focus.or(self.blocks.last().map(|block| block.first_row)),
            move |row| {
                let Some((block, index)) = self.locate(row) else {
                    return PanelRow::default();
                };
                match (self.block(block), index) {
                    (None, None) => PanelRow::new([
                        Tone::part(Tone::Name, name(block)),
                        Tone::part(Tone::Faint, "  freed"),
                    ]),
                    (None, Some(index)) => {
                        PanelRow::new([Tone::part(Tone::Faint, format!("{index:>6}  freed"))])
                    }
                    (Some(cells), None) => {
                        let length = format!("  {}", count(cells.len(), "cell"));
                        PanelRow::new([
                            Tone::part(Tone::Name, name(block)),
                            Tone::part(Tone::Faint, length),
                        ])
                    }
                    (Some(cells), Some(index)) => {
                        let tone = if focus == Some(row) {
                            Tone::Current
                        } else {
                            Tone::Plain
                        };
                        let value = cells.get(index).map(&show).unwrap_or_default();
                        let parts = [
                            Tone::part(Tone::Faint, format!("{index:>6}  ")),
                            tone.part(value),
                        ];
                        PanelRow {
                            cell: Some((FIRST_CELL + row) as CellId),
                            ..PanelRow::new(parts)
                        }
                    }
                }
            },
        )
    }

    fn rows(&self) -> usize {
        self.blocks
            .last()
            .map_or(0, |block| block.first_row + block.rows)
    }

    /// The block of a row and, unless the row is its heading, the index in it.
    fn locate(&self, row: usize) -> Option<(usize, Option<usize>)> {
        let block = self
            .blocks
            .partition_point(|block| block.first_row <= row)
            .checked_sub(1)?;
        Some((block, (row - self.blocks[block].first_row).checked_sub(1)))
    }
}
