//! The string heap. It only grows, so all copies of a machine share one and each knows its own length.

use std::cell::{Ref, RefCell};
use std::rc::Rc;

use super::codes;
use crate::machines::common::{Bookkeeping, out_of_memory};
use crate::model::Fault;
use crate::source::words::count;

/// A string is cut to this many UTF-16 units.
pub const MAX_LENGTH: usize = 100;
const MAX_STRINGS: usize = 1 << 26;
const MAX_UNITS: usize = 1 << 28;

/// The strings that one machine has made so far.
#[derive(Clone, PartialEq, Hash)]
pub struct Strings {
    store: Bookkeeping<Rc<RefCell<Store>>>,
    length: usize,
}

/// The strings of the copy that has run furthest.
struct Store {
    /// Where each string starts in `units`.
    starts: Vec<u32>,
    /// Texts, each after its length. The program's literals come first, and PUSHS only points at them.
    units: Vec<u16>,
    /// How many of `units` belong to the literals.
    literal_units: usize,
}

/// Adds a text, cut and with its length before it, to a run of such texts. Returns where it starts.
pub fn pack(units: &mut Vec<u16>, text: &[u16]) -> u32 {
    let start = u32::try_from(units.len()).expect("the string heap has a limit");
    let text = cut(text);
    units.push(text.len() as u16);
    units.extend(text);
    start
}

fn cut(text: &[u16]) -> &[u16] {
    &text[..text.len().min(MAX_LENGTH)]
}

impl Strings {
    /// An empty heap for a program with these [packed](pack) literals.
    pub fn new(literals: &[u16]) -> Self {
        let store = Store {
            starts: Vec::new(),
            units: literals.into(),
            literal_units: literals.len(),
        };
        Self {
            store: Bookkeeping(Rc::new(RefCell::new(store))),
            length: 0,
        }
    }

    /// How many strings there are.
    pub fn len(&self) -> usize {
        self.length
    }

    /// The memory of the strings that any copy has made.
    pub fn size_in_bytes(&self) -> usize {
        let store = self.store.borrow();
        size_of_val(store.starts.as_slice()) + size_of_val(store.units.as_slice())
    }

    /// A string as the machine holds it.
    pub fn units(&self, index: usize) -> Ref<'_, [u16]> {
        Ref::map(self.store.borrow(), |store| {
            store.text_at(store.starts[index])
        })
    }

    /// A string as it is shown.
    pub fn text(&self, index: usize) -> String {
        String::from_utf16_lossy(&self.units(index))
    }

    /// Whether two strings read the same.
    pub fn have_same_text(&self, first: usize, second: usize) -> bool {
        *self.units(first) == *self.units(second)
    }

    /// Makes a string of the literal that starts here, and returns its index.
    pub fn add_literal(&mut self, start: u32) -> Result<usize, Fault> {
        let index = self.length;
        let mut store = self.store.borrow_mut();
        // On a replay the string is there already.
        if store.starts.get(index) != Some(&start) {
            store.make_room_at(index)?;
            store.starts.push(start);
        }
        self.length += 1;
        Ok(index)
    }

    /// Makes a string of a text, and returns its index.
    pub fn add(&mut self, text: &[u16]) -> Result<usize, Fault> {
        let index = self.length;
        let mut store = self.store.borrow_mut();
        let known = store.starts.get(index).map(|&start| store.text_at(start));
        if known != Some(cut(text)) {
            store.make_room_at(index)?;
            let start = pack(&mut store.units, text);
            store.starts.push(start);
        }
        self.length += 1;
        Ok(index)
    }
}

impl Store {
    fn text_at(&self, start: u32) -> &[u16] {
        let start = start as usize;
        let length = usize::from(self.units[start]);
        &self.units[start + 1..][..length]
    }

    /// Gets ready for a new string with this index.
    #[inline]
    fn make_room_at(&mut self, index: usize) -> Result<(), Fault> {
        self.forget_from(index);
        if index == MAX_STRINGS || self.units.len() > MAX_UNITS {
            return Err(heap_is_full());
        }
        if self.starts.try_reserve(1).is_err() || self.units.try_reserve(MAX_LENGTH + 1).is_err() {
            return Err(out_of_memory());
        }
        Ok(())
    }

    /// Only a future that followed from other input has strings to forget.
    fn forget_from(&mut self, index: usize) {
        let mut forgotten = self.starts[index..].iter().map(|&start| start as usize);
        if let Some(first_made) = forgotten.find(|&start| start >= self.literal_units) {
            self.units.truncate(first_made);
        }
        self.starts.truncate(index);
    }
}

#[cold]
fn heap_is_full() -> Fault {
    let strings = count(MAX_STRINGS, "string");
    let characters = count(MAX_UNITS, "character");
    let message = format!("the string heap is full: its limits are {strings} and {characters}");
    Fault::new(codes::OUT_OF_MEMORY, message)
        .with_hint("no string is ever released: perhaps a loop that makes them never ends")
}
