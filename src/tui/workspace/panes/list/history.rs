//! The trace table: a column for each variable, in which the value that has just changed stands out.

use crate::commands::wording::Table;
use crate::inquiry::changes::Changes;
use crate::tui::settings::{Role, Theme};
use crate::tui::widgets::row::{Row, width_of};

/// A table's columns, measured.
pub struct Columns<'a> {
    table: &'a Table,
    changes: &'a Changes,
    theme: &'a Theme,
    widths: Vec<usize>,
    /// How many columns come before the variables'.
    leading: usize,
}

impl<'a> Columns<'a> {
    /// Every row counts, so that the columns stand still while the table scrolls.
    pub fn new(table: &'a Table, changes: &'a Changes, theme: &'a Theme) -> Self {
        let mut widths: Vec<usize> = table.columns.iter().map(|name| width_of(name)).collect();
        for row in &table.rows {
            for (width, cell) in widths.iter_mut().zip(&row.cells) {
                *width = width_of(cell).max(*width);
            }
        }
        Self {
            leading: widths.len() - changes.names.len(),
            table,
            changes,
            theme,
            widths,
        }
    }

    /// The row over the others.
    pub fn headings(&self) -> Row {
        self.aligned(&self.table.columns, |_| Role::Vstack)
    }

    /// One of the table's rows.
    pub fn row(&self, number: usize) -> Row {
        let values = &self.changes.rows[number].values;
        let earlier = number
            .checked_sub(1)
            .map(|above| &self.changes.rows[above].values);
        self.aligned(&self.table.rows[number].cells, |variable| {
            let is_new = earlier.is_none_or(|earlier| earlier[variable] != values[variable]);
            if is_new { Role::Title } else { Role::Faint }
        })
    }

    fn aligned(&self, cells: &[String], role_of_variable: impl Fn(usize) -> Role) -> Row {
        let mut row = Row::default();
        for (column, (cell, width)) in cells.iter().zip(&self.widths).enumerate() {
            if column == self.leading {
                row.push("│", self.theme[Role::Border]);
            }
            let role = column
                .checked_sub(self.leading)
                .map_or(Role::Faint, &role_of_variable);
            let margin = if column == 0 { "" } else { " " };
            let padding = " ".repeat(width - width_of(cell));
            row.push(format!("{margin}{padding}{cell} "), self.theme[role]);
        }
        row
    }
}
