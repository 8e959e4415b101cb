//! How a cell's value reads, alike on the screen and in a page.

use crate::model::{CellId, PanelRow, SectionKind, Value, Vm};
use crate::session::Base;

/// The base that the user has chosen, on one machine.
#[derive(Clone, Copy)]
pub struct CellFormat {
    pub base: Base,
    pub word_bits: u32,
}

impl CellFormat {
    /// A value in that base.
    pub fn show(self, value: &Value) -> String {
        self.base.show(value, self.word_bits)
    }

    /// The same for a cell of a frame. What a preamble holds is never a character.
    pub fn show_in(self, section: SectionKind, value: &Value) -> String {
        if section == SectionKind::Preamble && self.base == Base::Character {
            value.to_string()
        } else {
            self.show(value)
        }
    }

    /// What to show in place of a reference that is a bare number, which means nothing to the user
    /// unless they have asked for hex.
    pub fn referent(self, vm: &dyn Vm, cell: CellId, value: &Value) -> Option<String> {
        if self.base == Base::Hex || !matches!(value, Value::Integer(_)) {
            return None;
        }
        vm.referent(cell)
    }

    /// Puts a row of a machine's own pane into that base, if it ends in its cell's bare value.
    pub fn apply_to(self, row: &mut PanelRow, vm: &dyn Vm) {
        if let Some(cell) = row.cell
            && let Some(value) = vm.read(cell)
            && let Some(last) = row.parts.last_mut()
            && last.text == value.to_string()
        {
            last.text = self.show(&value);
        }
    }
}
