//! The effects of the instructions on arrays.

use crate::machines::intvm::{Dialect, IntVm};
use crate::model::{CellId, Effect, Move, Origin};
use crate::source::words::count;

/// An element that an instruction is about to use.
struct Element {
    /// "array#0#3"
    name: String,
    cell: usize,
    value: i32,
}

impl<D: Dialect> IntVm<D> {
    pub(super) fn explain_new_array(&self) -> Effect {
        let [length] = self.operands();
        let arrays = &self.devices.arrays;
        let first = arrays.cell_id(arrays.block_count(), 0);
        let elements = first..first + length as usize;
        let zeros = count(length, "zero");
        let sentence = format!("makes an array of {zeros} and pushes a reference to it");
        Effect::new(sentence)
            .writing(self.sp - 1, Origin::given("a reference to a new array"))
            .writing_all(elements, Origin::given("what every element starts as"))
    }

    pub(super) fn explain_array_load(&self) -> Effect {
        let Element { name, cell, value } = self.named_element();
        let value = self.devices.show(value);
        let sentence = format!("pushes a copy of {name}, which is {value}");
        let origin = Origin::copied(cell, Move::Loaded { variable: name });
        Effect::new(sentence)
            .writing(self.sp - 2, origin)
            .indexed_by(self.sp - 2)
    }

    pub(super) fn explain_array_store(&self) -> Effect {
        let [value, _index, _reference] = self.shown_operands();
        let Element { name, cell, .. } = self.named_element();
        let sentence = format!("stores {value} in {name}");
        let origin = Origin::copied(self.sp - 3, Move::Stored { variable: name });
        Effect::new(sentence)
            .writing(cell, origin)
            .indexed_by(self.sp - 2)
    }

    /// The element that the top two working values name.
    fn named_element(&self) -> Element {
        let [index, reference] = self.operands();
        let reason = "only an element that exists is explained";
        let element = self.devices.element(reference, index).ok();
        let cell = self.devices.element_cell(reference, index).expect(reason);
        Element {
            name: self.devices.element_name(cell as CellId).expect(reason),
            cell,
            value: *element.expect(reason),
        }
    }
}
