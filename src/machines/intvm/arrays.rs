//! Arrays as the user names and sees them: `array#0#2` is a cell of `array 0 [5 2 9]`.

use super::devices::{Devices, array_number};
use crate::model::{CellId, HeapAddress};

/// How many elements are shown of an array that a value refers to.
const ELEMENTS_SHOWN: usize = 8;

impl Devices {
    /// What a word refers to, if it is a reference: `array 0 [5 2 9]`.
    pub(super) fn referent(&self, word: i32) -> Option<String> {
        let array = self.array(word)?;
        let mut shown = Vec::new();
        for &element in array.iter().take(ELEMENTS_SHOWN) {
            shown.push(match self.array(element) {
                Some(_) => format!("array#{}", array_number(element)),
                None => element.to_string(),
            });
        }
        if array.len() > ELEMENTS_SHOWN {
            shown.push("…".into());
        }
        let number = array_number(word);
        Some(format!("array {number} [{}]", shown.join(" ")))
    }

    /// A word in a sentence: the array that it refers to, or else its number.
    pub(super) fn show(&self, word: i32) -> String {
        self.referent(word).unwrap_or_else(|| word.to_string())
    }

    /// The name of a cell, if it is an element.
    pub(super) fn element_name(&self, cell: CellId) -> Option<String> {
        self.arrays.read(cell)?;
        let cell = cell as usize;
        // The cells of later arrays have higher numbers.
        let mut candidates = 0..self.arrays.block_count();
        while candidates.len() > 1 {
            let middle = candidates.start.midpoint(candidates.end);
            if self.arrays.cell_id(middle, 0) <= cell {
                candidates.start = middle;
            } else {
                candidates.end = middle;
            }
        }
        let array = candidates.start;
        let index = cell - self.arrays.cell_id(array, 0);
        Some(format!("array#{array}#{index}"))
    }

    /// The element that has a name, if there is one now.
    pub(super) fn element_named(&self, name: &str) -> Option<usize> {
        let address = address_named(name)?;
        Some(self.arrays.find(address.block, address.index)?.id)
    }
}

/// The array and the index in an element's name.
pub(super) fn address_named(name: &str) -> Option<HeapAddress> {
    HeapAddress::parse(name, "array")
}
