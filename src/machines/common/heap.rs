//! Numbered blocks of cells: jas's arrays and EWVM's struct heap.

use std::rc::Rc;

use super::blocks::{Block, Blocks};
use super::cells::Cells;
use crate::model::{CellId, HeapAddress, Located, Panel, PanelRow, Reading, Tone, has_memory_for};
use crate::source::words::count;

/// Heap cells are numbered from here, well clear of any stack.
const FIRST_CELL: usize = 1 << (usize::BITS - 2);

/// How much a heap grows between two checks that the computer has memory to spare.
const CHECK_EVERY_BYTES: usize = 1 << 20;

/// Roughly what the allocator adds to each block.
const ALLOCATOR_OVERHEAD_BYTES: usize = 32;

/// Blocks that are numbered from 0 in the order of their allocation.
#[derive(Clone, PartialEq, Hash)]
pub struct Heap<T> {
    blocks: Blocks<T>,
    live_cells: usize,
}

/// A cell that exists.
pub struct HeapCell<'a, T> {
    pub id: usize,
    pub value: &'a T,
}

/// What a row of the pane stands for.
struct Location {
    block: usize,
    /// `None` for the block's heading.
    index: Option<usize>,
}

impl<T> Default for Heap<T> {
    fn default() -> Self {
        Self {
            blocks: Blocks::default(),
            live_cells: 0,
        }
    }
}

impl<T: Clone> Heap<T> {
    /// How many blocks there are, the freed ones included.
    pub fn block_count(&self) -> usize {
        self.blocks.len()
    }

    /// How many cells the blocks that aren't freed have.
    pub fn live_cells(&self) -> usize {
        self.live_cells
    }

    /// As much of its memory as it doesn't share with another.
    pub fn bytes_beyond(&self, other: &Self) -> usize {
        self.blocks.bytes_beyond(&other.blocks)
    }

    /// Its memory, roughly.
    pub fn size_in_bytes(&self) -> usize {
        Self::bytes_of(self.blocks.len(), self.live_cells)
    }

    fn bytes_of(blocks: usize, cells: usize) -> usize {
        cells * size_of::<T>() + blocks * (size_of::<Block<T>>() + ALLOCATOR_OVERHEAD_BYTES)
    }

    /// The new block's number, or `None` if the computer has no memory for it.
    pub fn allocate(&mut self, length: usize, fill: T) -> Option<usize> {
        // Many small blocks could take the very last byte, and leave none for reporting the fault.
        let before = self.size_in_bytes();
        let added = Self::bytes_of(1, length);
        let is_check_due = before / CHECK_EVERY_BYTES != (before + added) / CHECK_EVERY_BYTES;
        if is_check_due && !has_memory_for(added + added / 16 + 4 * CHECK_EVERY_BYTES) {
            return None;
        }
        self.blocks.push(Block {
            first_row: self.rows(),
            rows: 1 + length,
            cells: Some(Cells::new(length, fill)),
        })?;
        self.live_cells += length;
        Some(self.blocks.len() - 1)
    }

    /// Releases a block's cells. It keeps its number.
    pub fn free(&mut self, block: usize) {
        if let Some(cells) = self.blocks.cells_mut(block).and_then(Option::take) {
            self.live_cells -= cells.len();
        }
    }

    /// Removes the newest block, if there is one, so that its number is used again.
    pub fn drop_last(&mut self) {
        if let Some(cells) = self.blocks.pop().and_then(|block| block.cells) {
            self.live_cells -= cells.len();
        }
    }

    /// A block's cells, unless it is freed or never existed.
    #[inline(always)]
    pub fn block(&self, block: usize) -> Option<&Cells<T>> {
        self.blocks.cells(block)
    }

    /// A cell of a block, if there is such a cell.
    #[inline(never)]
    pub fn get(&self, block: usize, index: usize) -> Option<&T> {
        self.block(block)?.get(index)
    }

    /// The id of a block's cell and what it holds, if there is such a cell.
    #[inline(always)]
    pub fn find(&self, block: usize, index: usize) -> Option<HeapCell<'_, T>> {
        let block = self.blocks.get(block)?;
        Some(HeapCell {
            value: block.cells.as_ref()?.get(index)?,
            id: FIRST_CELL + block.first_row + 1 + index,
        })
    }

    /// A cell as a probe finds it, given how to read one.
    #[inline(always)]
    pub fn locate_cell(&self, address: HeapAddress, read: impl Fn(&T) -> Reading) -> Located {
        match self.find(address.block, address.index) {
            Some(found) => Located {
                cell: found.id,
                contents: Some(read(found.value)),
            },
            None => Located {
                cell: FIRST_CELL,
                contents: None,
            },
        }
    }

    /// Writes a cell of a block. Returns `None`, and changes nothing, if there is no such cell.
    ///
    /// Inlined, it would take registers from all the rest of an interpreter's loop.
    #[inline(never)]
    pub fn set(&mut self, block: usize, index: usize, value: T) -> Option<()> {
        if let Some(cells) = self.blocks.unshared_cells(block)
            && let Some((page, offset)) = cells.page_of(index)
            && let Some(page) = Rc::get_mut(page)
        {
            *page.get_mut(offset)? = value;
            return Some(());
        }
        self.set_shared(block, index, value)
    }

    /// As [`Heap::set`], but copies the pages that another heap has too.
    #[cold]
    #[inline(never)]
    fn set_shared(&mut self, block: usize, index: usize, value: T) -> Option<()> {
        let (page, offset) = self.blocks.cells_mut(block)?.as_mut()?.page_of(index)?;
        *Rc::make_mut(page).get_mut(offset)? = value;
        Some(())
    }

    /// The id of a block's cell. The block may be the one that is allocated next.
    #[inline]
    pub fn cell_id(&self, block: usize, index: usize) -> usize {
        let heading = match self.blocks.get(block) {
            Some(block) => block.first_row,
            None => self.rows(),
        };
        FIRST_CELL + heading + 1 + index
    }

    /// What a cell holds, if it is a cell of the heap that exists now.
    pub fn read(&self, cell: CellId) -> Option<&T> {
        let row = (cell as usize).checked_sub(FIRST_CELL)?;
        let location = self.locate(row)?;
        self.block(location.block)?.get(location.index?)
    }

    /// A row for each block and each of its cells, given how to name a block and to show a cell.
    pub fn panel<'a>(
        &'a self,
        focus: Option<usize>,
        name: impl Fn(usize) -> String + 'a,
        show: impl Fn(&T) -> String + 'a,
    ) -> Panel<'a> {
        let current_row = focus.and_then(|cell| cell.checked_sub(FIRST_CELL));
        let newest_heading = self.blocks.last().map(|block| block.first_row);
        Panel::new(self.rows(), current_row.or(newest_heading), move |row| {
            let Some(Location { block, index }) = self.locate(row) else {
                return PanelRow::default();
            };
            let cells = self.block(block);
            match index {
                None => heading_row(name(block), cells),
                Some(index) => {
                    let value = cells.and_then(|cells| cells.get(index)).map(&show);
                    cell_row(row, index, value, current_row == Some(row))
                }
            }
        })
    }

    fn rows(&self) -> usize {
        match self.blocks.last() {
            Some(block) => block.first_row + block.rows,
            None => 0,
        }
    }

    fn locate(&self, row: usize) -> Option<Location> {
        let block = self.blocks.number_at(row)?;
        let row_in_block = row - self.blocks.get(block)?.first_row;
        Some(Location {
            block,
            index: row_in_block.checked_sub(1),
        })
    }
}

fn heading_row<T: Clone>(name: String, cells: Option<&Cells<T>>) -> PanelRow {
    let size = match cells {
        Some(cells) => count(cells.len(), "cell"),
        None => "freed".into(),
    };
    PanelRow::new([Tone::Name.part(name), Tone::Faint.part(format!("  {size}"))])
}

/// `value` is `None` if the cell's block is freed.
fn cell_row(row: usize, index: usize, value: Option<String>, is_current: bool) -> PanelRow {
    let Some(value) = value else {
        return PanelRow::new([Tone::Faint.part(format!("{index:>6}  freed"))]);
    };
    let tone = if is_current {
        Tone::Current
    } else {
        Tone::Plain
    };
    PanelRow {
        parts: vec![Tone::Faint.part(format!("{index:>6}  ")), tone.part(value)],
        cell: Some((FIRST_CELL + row) as CellId),
    }
}
