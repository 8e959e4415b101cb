//! The further panes that a front end can offer.

use super::devices::array_reference;
use super::{Dialect, IntVm, Kind, Module};
use crate::model::{Panel, PanelRow, Tone};

impl<D: Dialect> IntVm<D> {
    /// A row for each constant, with the one that is about to be pushed marked.
    pub fn constants_panel(&self) -> Panel<'_> {
        let module = &self.code.module;
        let focus = self.op().constant();
        Panel::new(module.constants.len(), focus, move |index| {
            let tone = if focus == Some(index) {
                Tone::Current
            } else {
                Tone::Plain
            };
            PanelRow::new([
                Tone::Faint.part(format!("{index:>3} ")),
                tone.part(format!("{:>11}", module.constants[index].value)),
                Tone::Name.part(format!("  {}", constant_name(module, index))),
            ])
        })
    }

    /// A row for each array and each element, with the one that is about to be used marked.
    pub fn arrays_panel(&self) -> Panel<'_> {
        let mut focus = None;
        if matches!(self.op().kind, Kind::ArrayLoad | Kind::ArrayStore)
            && let &[.., index, reference] = self.cells()
        {
            focus = self.devices.element_cell(reference, index);
        }
        let name = |array| format!("array {array} (0x{:X})", array_reference(array));
        self.devices.arrays.panel(focus, name, i32::to_string)
    }
}

/// A constant's own name, or that of the method whose address it is, or nothing.
fn constant_name(module: &Module, index: usize) -> String {
    if let Some(name) = &module.constants[index].name {
        return name.clone();
    }
    if module.calls_through_pool()
        && let Some(method) = module.callee(index)
    {
        return format!("{}()", module.methods[method].name);
    }
    String::new()
}
