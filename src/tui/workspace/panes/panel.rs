//! Any of a machine's own panes: constants, heaps, a tree.

use super::{Canvas, Scene};
use crate::model::{CellId, Panel, PanelRow, Tone, Vm};
use crate::tui::settings::{Role, Theme};
use crate::tui::widgets::row::{PLAIN, Row};
use crate::tui::widgets::scroll::keep_in_view;
use crate::tui::workspace::targets::Target;

/// Where the user is looking in one of them.
pub struct PanelPane {
    /// Which of the machine's panes it is.
    index: usize,
    /// `None` while it follows the row that the machine points at.
    cursor: Option<usize>,
    first_row: usize,
    /// As it was last drawn. A machine may lay its rows out by it.
    width: usize,
}

impl PanelPane {
    /// The pane at its top.
    pub fn new(index: usize) -> Self {
        Self {
            index,
            cursor: None,
            first_row: 0,
            width: 0,
        }
    }

    /// Lets the machine say which row is in view again.
    pub fn follow(&mut self) {
        self.cursor = None;
    }

    /// The row of the cursor, if the user has moved it.
    pub fn cursor(&self) -> Option<usize> {
        self.cursor
    }

    /// Puts the cursor on a row, if that shows this cell.
    pub fn point_at(&mut self, vm: &dyn Vm, row: usize, cell: CellId) {
        self.cursor = Some(row);
        if self.cell_at_cursor(vm) != Some(cell) {
            self.cursor = None;
        }
    }

    /// Moves the cursor down by some rows, or up if the number is negative.
    pub fn move_cursor(&mut self, vm: &dyn Vm, rows: isize) {
        let panel = self.panel(vm);
        let from = self.cursor.or(panel.focus).unwrap_or(self.first_row);
        let last_row = panel.rows.saturating_sub(1);
        self.cursor = Some(from.saturating_add_signed(rows).min(last_row));
    }

    /// The cell on the cursor's row, if that shows one.
    pub fn cell_at_cursor(&self, vm: &dyn Vm) -> Option<CellId> {
        let panel = self.panel(vm);
        let number = self.cursor.or(panel.focus)?;
        if number < panel.rows {
            (panel.row)(number).cell
        } else {
            None
        }
    }

    fn panel<'a>(&self, vm: &'a dyn Vm) -> Panel<'a> {
        vm.panel(self.index, self.width)
    }

    /// Even the row that it scrolls to could tell which cell is about to be used.
    fn panel_without_next<'a>(&self, vm: &'a dyn Vm) -> Panel<'a> {
        Panel {
            focus: None,
            ..vm.panel_without_results(self.index, self.width)
        }
    }

    /// Draws the rows that are in view.
    pub fn draw(&mut self, scene: &Scene, canvas: &mut Canvas) {
        self.width = canvas.width();
        let panel = if scene.hides_next {
            self.panel_without_next(scene.vm)
        } else {
            self.panel(scene.vm)
        };
        let height = canvas.height();
        self.first_row = match self.cursor.or(panel.focus) {
            Some(wanted) => keep_in_view(self.first_row, wanted, height, panel.rows),
            None => self.first_row.min(panel.rows.saturating_sub(height)),
        };
        if panel.rows == 0 {
            canvas.put(0, Row::new(" empty", canvas.theme[Role::Faint]));
        }
        for (index, number) in (self.first_row..panel.rows).take(height).enumerate() {
            let content = (panel.row)(number);
            if let Some(cell) = content.cell {
                canvas.target_row(index, Target::Cell(cell));
            }
            let mut row = styled(content, scene, canvas.theme);
            if self.cursor == Some(number) {
                row = row
                    .padded_to(self.width)
                    .painted(canvas.theme[Role::Cursor]);
            }
            canvas.put(index, row);
        }
    }
}

fn styled(mut content: PanelRow, scene: &Scene, theme: &Theme) -> Row {
    scene.format.apply_to(&mut content, scene.vm);
    let is_changed = content
        .cell
        .is_some_and(|cell| scene.was_just_written(cell));
    let mut row = Row::default();
    for part in &content.parts {
        let style = match part.tone {
            Tone::Plain | Tone::Current if is_changed => theme[Role::Changed],
            Tone::Plain => PLAIN,
            Tone::Faint => theme[Role::Faint],
            Tone::Name => theme[Role::Vstack],
            Tone::Current if scene.hides_next => PLAIN,
            Tone::Current => theme[Role::Taken],
        };
        row.push(&part.text, style);
    }
    if let Some(cell) = content.cell
        && let Some(alias) = scene.alias_of(scene.selected_frame, cell)
    {
        row.push(
            format!(" {alias}"),
            theme[Role::Title].patch(theme[Role::Vstack]),
        );
    }
    if is_changed {
        row.push(" *", theme[Role::Changed]);
    }
    row
}
