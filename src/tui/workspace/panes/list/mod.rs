//! An answer whose rows can be jumped to: findings, calls or a history.

mod calls;
mod history;

use std::rc::Rc;

use self::calls::Tree;
use super::Canvas;
use crate::commands::List;
use crate::commands::wording::Table;
use crate::session::Session;
use crate::tui::settings::Role;
use crate::tui::widgets::border::Captions;
use crate::tui::widgets::row::{PLAIN, Row};
use crate::tui::widgets::scroll::keep_in_view;
use crate::tui::workspace::layout::ListNeeds;
use crate::tui::workspace::targets::Target;

/// A list, and where the user is looking in it.
pub struct ListPane {
    list: List,
    table: Table,
    /// For calls.
    tree: Tree,
    /// `None` while it follows the row that the run is in.
    cursor: Option<usize>,
    first_row: usize,
}

impl ListPane {
    /// The pane for a list about a session.
    pub fn new(list: List, session: &Session) -> Self {
        let tree = match &list {
            List::Calls(calls) => Tree::new(&calls.calls),
            _ => Tree::default(),
        };
        Self {
            table: Table::new(&list, session.listing()),
            list,
            tree,
            cursor: None,
            first_row: 0,
        }
    }

    /// Takes a longer version of its list, and stays scrolled as it is.
    pub fn renew(&mut self, list: List, session: &Session) {
        *self = Self {
            first_row: self.first_row,
            ..Self::new(list, session)
        };
    }

    /// What it shows.
    pub fn list(&self) -> &List {
        &self.list
    }

    /// Whether it shows this very list.
    pub fn shows(&self, list: &List) -> bool {
        match (&self.list, list) {
            (List::Findings(own), List::Findings(other)) => Rc::ptr_eq(own, other),
            (List::Calls(own), List::Calls(other)) => Rc::ptr_eq(own, other),
            (List::History(own), List::History(other)) => Rc::ptr_eq(own, other),
            _ => false,
        }
    }

    /// Its name in its border.
    pub fn title(&self) -> &'static str {
        self.table.title
    }

    /// The room that it would like.
    pub fn needs(&self) -> ListNeeds {
        ListNeeds {
            rows: self.list.len().max(1) + usize::from(self.has_headings()),
            is_wide: matches!(self.list, List::Findings(_)),
        }
    }

    fn has_headings(&self) -> bool {
        matches!(self.list, List::History(_)) && self.list.len() > 0
    }

    /// Goes back to the row that the run is in, in a list that has one.
    pub fn follow(&mut self, step: u64) {
        if self.list.row_at(step).is_some() {
            self.cursor = None;
        }
    }

    /// The cursor's row, unless there are no rows.
    pub fn cursor(&self, step: u64) -> Option<usize> {
        let last = self.list.len().checked_sub(1)?;
        Some(
            self.cursor
                .or(self.list.row_at(step))
                .unwrap_or(0)
                .min(last),
        )
    }

    /// Puts the cursor on a row.
    pub fn point_at(&mut self, row: usize) {
        self.cursor = Some(row);
    }

    /// Moves the cursor down by some rows, or up if the number is negative.
    pub fn move_cursor(&mut self, step: u64, distance: isize) {
        if let Some(from) = self.cursor(step) {
            self.cursor = Some(
                from.saturating_add_signed(distance)
                    .min(self.list.len() - 1),
            );
        }
    }

    /// Draws the rows around the cursor, with the one that the run is in lit.
    pub fn draw(&mut self, step: u64, canvas: &mut Canvas) -> Captions {
        let theme = canvas.theme;
        let note = Row::new(
            self.table.note.as_deref().unwrap_or_default(),
            theme[Role::Faint],
        );
        let Some(cursor) = self.cursor(step) else {
            canvas.put(0, note.indented());
            return Captions::default();
        };
        let heading_rows = usize::from(self.has_headings() && canvas.height() > 1);
        let height = canvas.height() - heading_rows;
        let count = self.list.len();
        self.first_row = keep_in_view(self.first_row, cursor, height, count);
        let in_view = self.first_row..count.min(self.first_row + height);

        // The first column is for the marker.
        let width = canvas.width().saturating_sub(1);
        let rows: Vec<Row> = match &self.list {
            List::Calls(tree) => self
                .tree
                .rows(&tree.calls, in_view.clone(), step, theme, width),
            List::History(changes) => {
                let columns = history::Columns::new(&self.table, changes, theme);
                canvas.put(0, columns.headings().indented());
                in_view.clone().map(|number| columns.row(number)).collect()
            }
            List::Findings(_) | List::Suspects(_) => in_view
                .clone()
                .map(|number| self.sentence_row(number, canvas))
                .collect(),
        };
        let present = self.list.row_at(step);
        for ((index, number), row) in (heading_rows..).zip(in_view).zip(rows) {
            let marker = if present == Some(number) { "▶" } else { " " };
            let mut row = Row::plain(marker)
                .followed_by(row)
                .padded_to(canvas.width());
            if present == Some(number) {
                row = row.painted(theme[Role::NextLine]);
            } else if number == cursor && canvas.is_focused {
                row = row.painted(theme[Role::Cursor]);
            }
            canvas.put(index, row);
            canvas.target_row(index, Target::Row(number));
        }
        Captions {
            top: Row::new(format!("{} of {count}", cursor + 1), theme[Role::Faint]),
            bottom: note,
        }
    }

    /// A row's line, and its last cell, which says what is to be said of that line.
    fn sentence_row(&self, number: usize, canvas: &Canvas) -> Row {
        let entry = &self.table.rows[number];
        let place = entry
            .line
            .map(|line| format!("line {line}"))
            .unwrap_or_default();
        let sentence = entry.cells.last().expect("a table has columns");
        Row::new(format!("{place:<8} "), canvas.theme[Role::Key]).with(sentence, PLAIN)
    }
}
