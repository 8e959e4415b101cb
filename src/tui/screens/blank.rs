//! The screen with its picture put away.

use ratatui::buffer::Buffer;
use ratatui::style::Style;

use crate::tui::widgets::area::Page;
use crate::tui::widgets::row::Row;

/// In the terminal's own colours, with a faint word for whoever has pressed the key by mistake.
pub fn draw(buffer: &mut Buffer) {
    let footer = Page::new(buffer.area).footer;
    Row::new(" blank: press any key", Style::new().dim()).draw(buffer, footer);
}
