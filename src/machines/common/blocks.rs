//! A heap's table of blocks. Copies share each page of it until one of them writes to it.

use std::rc::Rc;

use super::cells::Cells;

const PAGE_BLOCKS: usize = 64;

/// One allocation.
#[derive(Clone, PartialEq, Hash)]
pub struct Block<T> {
    /// Its first row in the pane, where a heading stands above the cells. Rows number the cells too.
    pub first_row: usize,
    pub rows: usize,
    /// `None` once it is freed.
    pub cells: Option<Cells<T>>,
}

/// A list of blocks that is quick to copy.
#[derive(Clone, PartialEq, Hash)]
pub struct Blocks<T> {
    /// The last is filled up with [`Block::VACANT`].
    pages: Vec<Rc<[Block<T>; PAGE_BLOCKS]>>,
    len: usize,
}

impl<T> Block<T> {
    const VACANT: Self = Self {
        first_row: 0,
        rows: 0,
        cells: None,
    };
}

impl<T> Default for Blocks<T> {
    fn default() -> Self {
        Self {
            pages: Vec::new(),
            len: 0,
        }
    }
}

impl<T: Clone> Blocks<T> {
    /// How many there are.
    pub fn len(&self) -> usize {
        self.len
    }

    /// The block with a number, if there is one.
    #[inline(always)]
    pub fn get(&self, number: usize) -> Option<&Block<T>> {
        if number >= self.len {
            return None;
        }
        self.pages
            .get(number / PAGE_BLOCKS)?
            .get(number % PAGE_BLOCKS)
    }

    /// The cells of a block, unless it is freed or never existed.
    #[inline(always)]
    pub fn cells(&self, number: usize) -> Option<&Cells<T>> {
        let page = self.pages.get(number / PAGE_BLOCKS)?;
        page.get(number % PAGE_BLOCKS)?.cells.as_ref()
    }

    /// The place of a block's cells. It is empty if the block is freed or is yet to be made.
    pub fn cells_mut(&mut self, number: usize) -> Option<&mut Option<Cells<T>>> {
        let page = Rc::make_mut(self.pages.get_mut(number / PAGE_BLOCKS)?);
        Some(&mut page.get_mut(number % PAGE_BLOCKS)?.cells)
    }

    /// The cells of a block, for writing, unless a copy shares their entry or there are none.
    #[inline(always)]
    pub fn unshared_cells(&mut self, number: usize) -> Option<&mut Cells<T>> {
        let page = Rc::get_mut(self.pages.get_mut(number / PAGE_BLOCKS)?)?;
        page[number % PAGE_BLOCKS].cells.as_mut()
    }

    /// The newest block.
    pub fn last(&self) -> Option<&Block<T>> {
        self.get(self.len.checked_sub(1)?)
    }

    /// The number of the last block that starts at or above a row.
    pub fn number_at(&self, row: usize) -> Option<usize> {
        let started = self.pages.partition_point(|page| page[0].first_row <= row);
        let page = started.checked_sub(1)?;
        let has_started = |block: &Block<T>| block.rows > 0 && block.first_row <= row;
        Some(page * PAGE_BLOCKS + self.pages[page].partition_point(has_started) - 1)
    }

    /// Adds a block. Returns `None`, and changes nothing, if the computer has no memory for that.
    pub fn push(&mut self, block: Block<T>) -> Option<()> {
        if self.len.is_multiple_of(PAGE_BLOCKS) {
            self.pages.try_reserve(1).ok()?;
            self.pages.push(Rc::new([Block::VACANT; PAGE_BLOCKS]));
        }
        Rc::make_mut(&mut self.pages[self.len / PAGE_BLOCKS])[self.len % PAGE_BLOCKS] = block;
        self.len += 1;
        Some(())
    }

    /// Removes the newest block.
    pub fn pop(&mut self) -> Option<Block<T>> {
        self.len = self.len.checked_sub(1)?;
        let page = Rc::make_mut(&mut self.pages[self.len / PAGE_BLOCKS]);
        let block = std::mem::replace(&mut page[self.len % PAGE_BLOCKS], Block::VACANT);
        self.pages.truncate(self.len.div_ceil(PAGE_BLOCKS));
        Some(block)
    }

    /// The memory that they and their cells take on top of some others'.
    pub fn bytes_beyond(&self, other: &Self) -> usize {
        let mut bytes = size_of_val(self.pages.as_slice());
        for (index, page) in self.pages.iter().enumerate() {
            if other
                .pages
                .get(index)
                .is_some_and(|other| Rc::ptr_eq(page, other))
            {
                continue;
            }
            bytes += size_of_val(&**page);
            for (number, block) in (index * PAGE_BLOCKS..).zip(page.iter()) {
                if let Some(cells) = &block.cells {
                    bytes += cells.bytes_beyond(other.cells(number));
                }
            }
        }
        bytes
    }
}
