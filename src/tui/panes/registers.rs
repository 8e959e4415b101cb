//! The registers, on one row.

use crate::tui::row::{PLAIN, Row};
use crate::tui::theme::{Role, Theme};
use crate::tui::workspace::Workspace;

pub fn row(workspace: &Workspace, theme: &Theme, width: usize) -> Row {
    let registers = workspace.session.vm().registers();
    let spaced = |gap: &str| {
        registers.iter().fold(Row::of(" ", PLAIN), |row, register| {
            row.and(register.name, theme[Role::Pointer])
                .and(format!(" {}", register.value), PLAIN)
                .and(gap, PLAIN)
        })
    };
    Some(spaced("   "))
        .filter(|row| row.width() <= width)
        .unwrap_or_else(|| spaced(" "))
}
