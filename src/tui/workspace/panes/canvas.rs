//! What a pane draws on.

use ratatui::buffer::Buffer;
use ratatui::layout::Rect;

use crate::tui::settings::{Role, Theme};
use crate::tui::widgets::area::{columns_of, row_of};
use crate::tui::widgets::border::Captions;
use crate::tui::widgets::row::Row;
use crate::tui::workspace::layout::Slot;
use crate::tui::workspace::targets::{Target, Targets};

/// The inside of a pane, with all that is the same for every pane.
pub struct Canvas<'a> {
    pub buffer: &'a mut Buffer,
    pub targets: &'a mut Targets,
    pub area: Rect,
    pub theme: &'a Theme,
    pub is_focused: bool,
    pub is_projecting: bool,
}

impl Canvas<'_> {
    /// In columns.
    pub fn width(&self) -> usize {
        self.area.width.into()
    }

    /// In rows.
    pub fn height(&self) -> usize {
        self.area.height.into()
    }

    /// Draws the row with this index, if the pane has it.
    pub fn put(&mut self, index: usize, row: Row) {
        row.draw(self.buffer, row_of(self.area, index));
    }

    /// Makes a whole row clickable.
    pub fn target_row(&mut self, index: usize, target: Target) {
        self.targets.add(row_of(self.area, index), target);
    }

    /// Makes some columns of a row clickable.
    pub fn target_columns(&mut self, index: usize, first: usize, count: usize, target: Target) {
        let area = columns_of(row_of(self.area, index), first, count);
        self.targets.add(area, target);
    }
}

/// Draws a pane that has no focus and takes no clicks: its border, its inside and its captions.
pub fn draw_inert(
    slot: &Slot,
    name: &str,
    theme: &Theme,
    is_projecting: bool,
    buffer: &mut Buffer,
    draw_inside: impl FnOnce(&mut Canvas) -> Captions,
) {
    let border = slot.border;
    let title = Row::new(format!(" {name} "), theme[Role::Title]);
    let title_width = title.width();
    let area = border.draw(buffer, slot.area, theme[Role::Border], title);
    let captions = draw_inside(&mut Canvas {
        buffer,
        targets: &mut Targets::default(),
        area,
        theme,
        is_focused: false,
        is_projecting,
    });
    border.draw_captions(buffer, slot.area, title_width, captions);
}
