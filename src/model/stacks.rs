//! Stacks are flat in a running machine, which is quickest, and cut into pages in its snapshots.
//!
//! Snapshots share the pages that are the same in them. A machine that was made from one knows which
//! pages it may have changed since, so only those have to be looked at for the next, or be put back.

use std::any::Any;
use std::rc::Rc;

use super::Journal;

/// How many cells or frames a page has.
pub(super) const PAGE_ITEMS: usize = 1024;

/// What a stack is made of.
pub trait StackItem: Copy + PartialEq + 'static {
    /// If not, it is a cell, whose place in the stack is the number by which probes know it.
    ///
    /// A step pushes one frame at most, and changes none but the innermost and the outermost.
    const IS_FRAME: bool;

    /// Equality, but also in what a program can't see.
    fn is_identical(&self, other: &Self) -> bool {
        self == other
    }
}

impl StackItem for i32 {
    const IS_FRAME: bool = false;
}

/// One of a running machine's stacks.
pub trait Stack: Any {
    /// A copy that shares all that it can with an earlier one.
    fn to_pages(&self, earlier: Option<Earlier>) -> Rc<dyn Pages>;

    /// Becomes what some pages hold.
    fn restore(&mut self, wanted: &dyn Pages, earlier: Option<Earlier>);

    /// Gives its items away, and is left empty.
    fn take(&mut self) -> Box<dyn Stack>;

    /// Trades items with a stack of the same kind.
    fn trade(&mut self, other: &mut dyn Stack);
}

/// A stack as a snapshot keeps it.
pub trait Pages: Any {
    /// How many pages of cells there are. Frames don't count.
    fn cell_pages(&self) -> usize;

    /// The memory that it takes on top of another's.
    fn bytes_beyond(&self, other: &dyn Pages) -> usize;
}

/// What a stack once held, and what has happened since.
#[derive(Clone, Copy)]
pub struct Earlier<'a> {
    pub pages: &'a dyn Pages,
    pub steps_since: u64,
    /// `None` if some of those steps ran without one.
    pub journal: Option<&'a Journal>,
}

struct PagesOf<T>(Vec<Rc<[T]>>);

fn pages_in<T: StackItem>(pages: &dyn Pages) -> &[Rc<[T]>] {
    let pages: &dyn Any = pages;
    let pages: &PagesOf<T> = pages.downcast_ref().expect("it is of the same stack");
    &pages.0
}

impl<'a> Earlier<'a> {
    fn page<T: StackItem>(self, index: usize) -> Option<&'a Rc<[T]>> {
        pages_in(self.pages).get(index)
    }

    /// The page at an index, if it has just the items that a stack of this length has there now.
    fn same_page<T: StackItem>(self, index: usize, items: &[T], len: usize) -> Option<&'a Rc<[T]>> {
        let page = self.page::<T>(index)?;
        if page.len() != items.len() {
            return None;
        }
        let mut pairs = page.iter().zip(items);
        let is_same =
            self.is_untouched::<T>(index, len) || pairs.all(|(old, new)| old.is_identical(new));
        is_same.then_some(page)
    }

    /// Whether what is left of a page can't have changed, in a stack that is this long now.
    fn is_untouched<T: StackItem>(self, index: usize, len: usize) -> bool {
        if T::IS_FRAME {
            // A step pushes one frame at most, so the stack has never been lower than `len` less the
            // steps. The first page has the outermost frame, which any step may change.
            let end = (index + 1) * PAGE_ITEMS;
            return index > 0 && end as u64 + self.steps_since < len as u64;
        }
        self.journal.is_some_and(|journal| !journal.has_page(index))
    }
}

impl<T: StackItem> Stack for Vec<T> {
    fn to_pages(&self, earlier: Option<Earlier>) -> Rc<dyn Pages> {
        let mut pages = Vec::with_capacity(self.len().div_ceil(PAGE_ITEMS));
        for (index, items) in self.chunks(PAGE_ITEMS).enumerate() {
            let same = earlier.and_then(|earlier| earlier.same_page(index, items, self.len()));
            pages.push(match same {
                Some(page) => Rc::clone(page),
                None => items.into(),
            });
        }
        Rc::new(PagesOf(pages))
    }

    fn restore(&mut self, wanted: &dyn Pages, earlier: Option<Earlier>) {
        let wanted = pages_in::<T>(wanted);
        let old_len = self.len();
        let is_in_place = |index: usize| {
            earlier.is_some_and(|earlier| {
                let page = earlier.page::<T>(index);
                page.is_some_and(|page| Rc::ptr_eq(page, &wanted[index]))
                    && earlier.is_untouched::<T>(index, old_len)
            })
        };
        let len = wanted.iter().map(|page| page.len()).sum();
        self.truncate(len);
        self.reserve(len - self.len());
        for (index, page) in wanted.iter().enumerate() {
            let start = index * PAGE_ITEMS;
            let end = start + page.len();
            if end > self.len() {
                self.truncate(start);
                self.extend_from_slice(page);
            } else if !is_in_place(index) {
                self[start..end].copy_from_slice(page);
            }
        }
    }

    fn take(&mut self) -> Box<dyn Stack> {
        Box::new(std::mem::take(self))
    }

    fn trade(&mut self, other: &mut dyn Stack) {
        let other: &mut dyn Any = other;
        std::mem::swap(self, other.downcast_mut().expect("it is of the same kind"));
    }
}

impl<T: StackItem> Pages for PagesOf<T> {
    fn cell_pages(&self) -> usize {
        if T::IS_FRAME { 0 } else { self.0.len() }
    }

    fn bytes_beyond(&self, other: &dyn Pages) -> usize {
        bytes_beyond(&self.0, pages_in(other))
    }
}

/// The memory of a table of pages, less the pages that another table has in the same places.
pub fn bytes_beyond<T>(pages: &[Rc<[T]>], other: &[Rc<[T]>]) -> usize {
    let mut bytes = size_of_val(pages);
    for (index, page) in pages.iter().enumerate() {
        let is_shared = other
            .get(index)
            .is_some_and(|other| Rc::ptr_eq(page, other));
        if !is_shared {
            bytes += size_of_val(&**page);
        }
    }
    bytes
}
