//! The border of a pane, with its title and captions.

use ratatui::buffer::Buffer;
use ratatui::layout::Rect;
use ratatui::style::Style;
use ratatui::widgets::{Block, BorderType, Borders, Clear, Widget};

use super::area::{cells, columns_of, row_of, take_left};
use super::row::{PLAIN, Row};
use crate::tui::settings::{Role, Theme};

/// How many columns of the border stay bare at each corner.
pub const CORNER: usize = 2;

/// A caption that would be cut to less than this is left out.
const NARROWEST_CAPTION: usize = 9;

/// How much of a border a pane has.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Border {
    Box,
    /// Only a rule on top, with the title in it.
    Rule,
    /// None: the pane is one row, with the title in front.
    Inline,
    /// Not even a title, where every row is needed.
    Bare,
}

/// What a pane has to say at the right of its border.
#[derive(Default)]
pub struct Captions {
    pub top: Row,
    pub bottom: Row,
}

impl Border {
    /// Draws the border and the title, and returns the inside.
    pub fn draw(self, buffer: &mut Buffer, area: Rect, style: Style, title: Row) -> Rect {
        let sides = match self {
            Self::Box => Borders::ALL,
            Self::Rule => Borders::TOP,
            Self::Bare => return area,
            Self::Inline => {
                let mut inside = area;
                let front = take_left(&mut inside, cells(title.width()));
                title.draw(buffer, front);
                return inside;
            }
        };
        let block = Block::new()
            .borders(sides)
            .border_type(BorderType::Rounded)
            .border_style(style);
        let inside = block.inner(area);
        block.render(area, buffer);
        title.draw(buffer, between_corners(area));
        inside
    }

    /// Draws those of the captions that this border has a place for.
    pub fn draw_captions(
        self,
        buffer: &mut Buffer,
        area: Rect,
        title_width: usize,
        captions: Captions,
    ) {
        let area = between_corners(area);
        if matches!(self, Self::Box | Self::Rule) {
            let mut beside_title = area;
            take_left(&mut beside_title, cells(title_width + 1));
            // A pane that is only its rule has no bottom, and nothing else to say.
            let is_only_a_rule = self == Self::Rule && area.height == 1;
            let caption = if is_only_a_rule {
                &captions.bottom
            } else {
                &captions.top
            };
            draw_caption(caption.clone(), buffer, beside_title);
        }
        if self == Self::Box && area.height > 2 {
            let bottom = row_of(area, usize::from(area.height) - 1);
            draw_caption(captions.bottom, buffer, bottom);
        }
    }
}

/// Empties an area of a picture that has been drawn on.
pub fn clear(buffer: &mut Buffer, area: Rect, theme: &Theme) {
    Clear.render(area, buffer);
    buffer.set_style(area, theme[Role::Screen]);
}

fn between_corners(area: Rect) -> Rect {
    let width = usize::from(area.width).saturating_sub(2 * CORNER);
    columns_of(area, CORNER, width)
}

fn draw_caption(caption: Row, buffer: &mut Buffer, area: Rect) {
    let room = usize::from(area.width);
    if caption.width() == 0 || room < NARROWEST_CAPTION {
        return;
    }
    let row = caption.fitted_to(room - 2).indented().with(" ", PLAIN);
    let place = columns_of(area, room - row.width(), row.width());
    row.draw(buffer, place);
}
