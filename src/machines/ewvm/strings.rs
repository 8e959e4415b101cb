//! The string heap. It only grows, so all copies of a machine share one and each knows its own length.

use std::cell::{Ref, RefCell};
use std::rc::Rc;

use crate::machines::common::{Bookkeeping, out_of_memory};
use crate::model::Fault;
use crate::source::words::count;

pub const MAX_LENGTH: usize = 100;
const MAX_STRINGS: usize = 1 << 26;
const MAX_UNITS: usize = 1 << 28;

#[derive(Default)]
struct Store {
    /// Where each string starts in `units`.
    entries: Vec<u32>,
    /// Texts, each after its length. The program's literals come first, and PUSHS only points at them.
    units: Vec<u16>,
    literal_units: usize,
}

#[derive(Clone, PartialEq, Hash)]
pub struct Strings {
    store: Bookkeeping<Rc<RefCell<Store>>>,
    length: usize,
}

/// Adds a text to the literals, and returns where it starts.
pub fn pack(literals: &mut Vec<u16>, text: &[u16]) -> usize {
    let (start, text) = (literals.len(), &text[..text.len().min(MAX_LENGTH)]);
    literals.push(text.len() as u16);
    literals.extend(text);
    start
}

impl Store {
    fn text_at(&self, start: u32) -> &[u16] {
        let start = start as usize;
        &self.units[start + 1..][..self.units[start].into()]
    }

    /// Only a future that followed from other input has strings to forget.
    fn truncate(&mut self, length: usize) {
        let first_made = self
            .entries
            .drain(length..)
            .map(|start| start as usize)
            .find(|&start| start >= self.literal_units);
        self.units.truncate(first_made.unwrap_or(usize::MAX));
    }
}

impl Strings {
    pub fn new(literals: &[u16]) -> Self {
        let store = Store {
            entries: Vec::new(),
            units: literals.into(),
            literal_units: literals.len(),
        };
        Self {
            store: Bookkeeping(Rc::new(RefCell::new(store))),
            length: 0,
        }
    }

    pub fn len(&self) -> usize {
        self.length
    }

    pub fn units(&self, index: usize) -> Ref<'_, [u16]> {
        Ref::map(self.store.borrow(), |store| {
            store.text_at(store.entries[index])
        })
    }

    pub fn text(&self, index: usize) -> String {
        String::from_utf16_lossy(&self.units(index))
    }

    pub fn add_literal(&mut self, start: u32) -> Result<usize, Fault> {
        self.add_entry(|_, known| known == start, |_| start)
    }

    pub fn add(&mut self, text: &[u16]) -> Result<usize, Fault> {
        let text = &text[..text.len().min(MAX_LENGTH)];
        self.add_entry(
            |store, known| store.text_at(known) == text,
            |store| pack(&mut store.units, text) as u32,
        )
    }

    fn add_entry(
        &mut self,
        is_same: impl Fn(&Store, u32) -> bool,
        make: impl Fn(&mut Store) -> u32,
    ) -> Result<usize, Fault> {
        let store = &mut *self.store.borrow_mut();
        // On a replay the string is there already.
        if !store
            .entries
            .get(self.length)
            .is_some_and(|&known| is_same(store, known))
        {
            store.truncate(self.length);
            if self.length == MAX_STRINGS || store.units.len() > MAX_UNITS {
                let limits = format!(
                    "{} and {}",
                    count(MAX_STRINGS, "string"),
                    count(MAX_UNITS, "character")
                );
                return Err(Fault::new(
                    crate::source::codes::UNSORTED,
                    format!("the string heap is full: its limits are {limits}"),
                )
                .with_hint("no string is ever released: is a loop that makes them endless?"));
            }
            store
                .entries
                .try_reserve(1)
                .and(store.units.try_reserve(MAX_LENGTH + 1))
                .map_err(|_| out_of_memory())?;
            let start = make(store);
            store.entries.push(start);
        }
        self.length += 1;
        Ok(self.length - 1)
    }
}
