//! The cells of one block of a heap. Copies share each page until one of them writes to it.

use std::iter;
use std::rc::Rc;

use crate::model::bytes_beyond;

const PAGE_CELLS: usize = 512;

/// An array that is quick to copy.
#[derive(Clone, PartialEq, Hash)]
pub enum Cells<T> {
    OnePage(Rc<[T]>),
    /// All but the last are full.
    Pages(Box<[Rc<[T]>]>),
}

impl<T: Clone> Cells<T> {
    /// This many copies of a value.
    pub fn new(len: usize, fill: T) -> Self {
        let page =
            |start: usize| iter::repeat_n(fill.clone(), PAGE_CELLS.min(len - start)).collect();
        if len <= PAGE_CELLS {
            Self::OnePage(page(0))
        } else {
            Self::Pages((0..len).step_by(PAGE_CELLS).map(page).collect())
        }
    }

    /// How many there are.
    pub fn len(&self) -> usize {
        let (last, full) = self.pages().split_last().expect("there is a page");
        full.len() * PAGE_CELLS + last.len()
    }

    /// The cell at an index, if there is one.
    #[inline(always)]
    pub fn get(&self, index: usize) -> Option<&T> {
        match self {
            Self::OnePage(page) => page.get(index),
            Self::Pages(pages) => pages.get(index / PAGE_CELLS)?.get(index % PAGE_CELLS),
        }
    }

    /// The page that would have the cell at an index, and the cell's place in it.
    #[inline(always)]
    pub fn page_of(&mut self, index: usize) -> Option<(&mut Rc<[T]>, usize)> {
        match self {
            Self::OnePage(page) => Some((page, index)),
            Self::Pages(pages) => Some((pages.get_mut(index / PAGE_CELLS)?, index % PAGE_CELLS)),
        }
    }

    /// All of them, in order.
    pub fn iter(&self) -> impl Iterator<Item = &T> {
        self.pages().iter().flat_map(|page| page.iter())
    }

    /// The memory that they take on top of some others', or by themselves.
    pub fn bytes_beyond(&self, other: Option<&Self>) -> usize {
        bytes_beyond(self.pages(), other.map_or(&[], Self::pages))
    }

    fn pages(&self) -> &[Rc<[T]>] {
        match self {
            Self::OnePage(page) => std::slice::from_ref(page),
            Self::Pages(pages) => pages,
        }
    }
}
