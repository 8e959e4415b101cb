//! The main memory. Only the pages that have been written exist, and copies share those
//! that neither has written since.

use std::rc::Rc;

/// How many words MMV's memory has here.
pub const WORDS: usize = 1 << 24;

/// How many the Aarhus tools' has, which is 640 KiB.
pub const AARHUS_WORDS: usize = 640 * 1024 / 4;

const PAGE_WORDS: usize = 256;

type Page = [i32; PAGE_WORDS];

/// Words by their address. Those that were never written are 0.
#[derive(Clone, Default, PartialEq, Hash)]
pub struct Memory {
    pages: Vec<Option<Rc<Page>>>,
    page_count: usize,
}

impl Memory {
    /// The word at any address.
    #[inline(always)]
    pub fn read(&self, address: usize) -> i32 {
        match self.pages.get(address / PAGE_WORDS) {
            Some(Some(page)) => page[address % PAGE_WORDS],
            _ => 0,
        }
    }

    /// Stores a word at an address below [`WORDS`].
    #[inline(always)]
    pub fn write(&mut self, address: usize, value: i32) {
        if let Some(Some(page)) = self.pages.get_mut(address / PAGE_WORDS)
            && let Some(page) = Rc::get_mut(page)
        {
            page[address % PAGE_WORDS] = value;
        } else {
            self.write_on_new_page(address, value);
        }
    }

    #[cold]
    #[inline(never)]
    fn write_on_new_page(&mut self, address: usize, value: i32) {
        let index = address / PAGE_WORDS;
        if index >= self.pages.len() {
            self.pages.resize(index + 1, None);
        }
        let page = self.pages[index].get_or_insert_with(|| {
            self.page_count += 1;
            Rc::new([0; PAGE_WORDS])
        });
        Rc::make_mut(page)[address % PAGE_WORDS] = value;
    }

    /// Stores words from an address upward.
    pub fn write_all(&mut self, start: usize, words: impl IntoIterator<Item = i32>) {
        for (offset, word) in words.into_iter().enumerate() {
            self.write(start + offset, word);
        }
    }

    /// As much of its memory as it doesn't share with another.
    pub fn bytes_beyond(&self, other: &Self) -> usize {
        let pairs = self.pages.iter().zip(&other.pages);
        let shared =
            pairs.filter(|pair| matches!(pair, (Some(own), Some(other)) if Rc::ptr_eq(own, other)));
        self.size_in_bytes() - shared.count() * size_of::<Page>()
    }

    /// Its memory.
    pub fn size_in_bytes(&self) -> usize {
        size_of_val(self.pages.as_slice()) + self.page_count * size_of::<Page>()
    }
}
