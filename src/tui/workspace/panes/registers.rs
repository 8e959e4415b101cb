//! The registers, on one row.

use crate::model::{Register, Vm};
use crate::tui::settings::{Role, Theme};
use crate::tui::widgets::row::{PLAIN, Row};

/// The registers, set wide apart if there is room.
pub fn row(vm: &dyn Vm, theme: &Theme, width: usize) -> Row {
    let registers = vm.registers();
    let wide = with_gap(&registers, "   ", theme);
    if wide.width() <= width {
        wide
    } else {
        with_gap(&registers, " ", theme)
    }
}

/// Those that microcode's drawing leaves out, since they are on no bus.
pub fn undrawn(vm: &dyn Vm, theme: &Theme) -> Row {
    let mut registers = vm.registers();
    registers.retain(|register| register.cell.is_none());
    with_gap(&registers, "", theme)
}

fn with_gap(registers: &[Register], gap: &str, theme: &Theme) -> Row {
    let mut row = Row::plain(" ");
    for register in registers {
        row.push(register.name, theme[Role::Pointer]);
        row.push(format!(" {}{gap}", register.value), PLAIN);
    }
    row
}
