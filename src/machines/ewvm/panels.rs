//! The panes for the two heaps and the call stack.

use super::state::Ewvm;
use crate::model::{FrameId, Panel, PanelRow, Tone};

/// One of the machine's further panes.
pub struct PanelKind {
    pub title: &'static str,
    pub rows: fn(&Ewvm) -> Panel<'_>,
}

/// In the order of their tabs.
pub const PANELS: [PanelKind; 3] = [
    PanelKind {
        title: "Strings",
        rows: strings,
    },
    PanelKind {
        title: "Structs",
        rows: structs,
    },
    PanelKind {
        title: "Calls",
        rows: calls,
    },
];

fn strings(vm: &Ewvm) -> Panel<'_> {
    let rows = vm.strings.len();
    Panel::new(rows, rows.checked_sub(1), |string| {
        PanelRow::new([
            Tone::Name.part(format!("string#{string} ")),
            Tone::Plain.part(format!("{:?}", vm.strings.text(string))),
        ])
    })
}

fn structs(vm: &Ewvm) -> Panel<'_> {
    let focus = vm.addressed().map(|location| vm.cell_id(location));
    let block_name = |block| format!("struct#{block}");
    vm.structs
        .panel(focus, block_name, |cell| vm.describe(cell.datum()))
}

fn calls(vm: &Ewvm) -> Panel<'_> {
    // The main program was not called, so it has no row.
    let rows = vm.frames.len() - 1;
    Panel::new(rows, rows.checked_sub(1), |row| {
        let frame = FrameId::new(row + 1);
        let call = vm.activation(frame);
        let place = vm.code.listing.place_name(call.return_to);
        PanelRow::new([
            Tone::Name.part(format!("{} ", vm.frame_name(frame))),
            Tone::Plain.part(format!(
                "PC {} FP {}",
                call.return_to.index(),
                call.saved_fp
            )),
            Tone::Faint.part(format!("  {place}")),
        ])
    })
}
