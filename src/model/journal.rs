//! The probe that notes which pages of the stack a short replay writes to.

use std::ops::Range;

use super::Probe;
use super::stacks::PAGE_ITEMS;

/// The pages of cells that have been written.
#[derive(Clone)]
pub struct Journal {
    /// For each page that there was at the start.
    is_written: Vec<bool>,
}

impl Journal {
    /// For a stack that has this many pages.
    pub fn new(pages: usize) -> Self {
        Self {
            is_written: vec![false; pages],
        }
    }

    /// Whether a page has been written, or is a new one.
    pub(super) fn has_page(&self, index: usize) -> bool {
        self.is_written.get(index) != Some(&false)
    }
}

impl Probe for &mut Journal {
    const IS_ACTIVE: bool = false;
    const RUNS_LONG: bool = false;

    #[inline(always)]
    fn wrote(&mut self, cell: usize) {
        if let Some(is_written) = self.is_written.get_mut(cell / PAGE_ITEMS) {
            *is_written = true;
        }
    }

    fn wrote_all(&mut self, cells: Range<usize>) {
        let end = cells.end.div_ceil(PAGE_ITEMS).min(self.is_written.len());
        if let Some(pages) = self.is_written.get_mut(cells.start / PAGE_ITEMS..end) {
            pages.fill(true);
        }
    }
}
