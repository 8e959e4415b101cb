//! A mark's caption. One that is too long for the screen is shown a page at a time, and never cut.

use crate::session::{Mark, Session};
use crate::tui::settings::{Action, Preferences, Role};
use crate::tui::widgets::row::Row;

/// The rows of a caption that show.
pub struct Page {
    pub rows: Vec<Row>,
    /// The first row that there was no room for.
    pub next_row: Option<usize>,
}

/// All of its rows at this width. Away from its own step, a mark has a hollow sign.
pub fn rows(mark: &Mark, session: &Session, preferences: &Preferences, width: usize) -> Vec<Row> {
    let theme = preferences.theme();
    let is_here = mark.step == session.step();
    let mut row = Row::new(if is_here { "◆ " } else { "◇ " }, theme[Role::Label]);
    if mark.caption.is_empty() {
        row.push(&mark.name, theme[Role::Label]);
    } else {
        row.push(&mark.caption, theme[Role::Title]);
    }
    let sharing = session.marks_at(mark.step);
    if sharing.len() > 1
        && is_here
        && let Some(turn) = sharing.iter().position(|other| other == mark)
    {
        row.push(
            format!(" ({}/{})", turn + 1, sharing.len()),
            theme[Role::Faint],
        );
    }
    row.wrapped(width, 0)
}

/// As many rows as there is room for, from one on. If some are left, the last says how to get to them.
pub fn page(mut rows: Vec<Row>, first_row: usize, room: usize, preferences: &Preferences) -> Page {
    // The screen may have grown since the page was turned.
    let first_row = if rows.len() <= room {
        0
    } else {
        first_row.min(rows.len() - 1)
    };
    rows.drain(..first_row);
    if rows.len() <= room {
        return Page {
            rows,
            next_row: None,
        };
    }
    rows.truncate(room.saturating_sub(1).max(1));
    let next_row = Some(first_row + rows.len());
    let keymap = &preferences.keymap;
    let mut keys = keymap
        .keys(Action::Click)
        .chain(keymap.keys(Action::NextMark));
    if let Some(key) = keys.next() {
        rows.push(Row::new(
            format!("↓ {key} for more"),
            preferences.theme()[Role::Key],
        ));
    }
    Page { rows, next_row }
}
