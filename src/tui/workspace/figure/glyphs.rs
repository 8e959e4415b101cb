//! From a terminal's cells to a figure's glyphs, whose colours leave nothing to a terminal.

use std::mem;

use ratatui::buffer::{Buffer, Cell};
use ratatui::style::{Color, Modifier};

use crate::export::{Figure, Glyph, Look, Rgb};
use crate::tui::settings::{Role, Theme};

const BLACK: Rgb = Rgb([0, 0, 0]);
const WHITE: Rgb = Rgb([255, 255, 255]);

/// Stand-ins for a terminal's own sixteen, in the standard's order. All but the whites read on white.
const BASIC: [u32; 16] = [
    0x000000, 0xc01c28, 0x1a7f37, 0xb58900, 0x1c5fc4, 0x9141ac, 0x0e8a9a, 0xc0c0c0, //
    0x707070, 0xe5484d, 0x2da44e, 0xd4a72c, 0x4a8fe7, 0xc061cb, 0x22a8bd, 0xffffff,
];

/// The levels of each primary in the colour cube of the 256.
const CUBE_LEVELS: [u8; 6] = [0, 95, 135, 175, 215, 255];

/// A theme that paints no background is taken to be on white.
pub fn figure(buffer: &Buffer, theme: &Theme, description: String) -> Figure {
    let columns = usize::from(buffer.area.width);
    Figure {
        description,
        columns,
        rows: buffer.content.chunks(columns).map(glyphs).collect(),
        paper: theme[Role::Screen].bg.and_then(rgb).unwrap_or(WHITE),
    }
}

fn glyphs(row: &[Cell]) -> Vec<Glyph> {
    let mut glyphs: Vec<Glyph> = Vec::new();
    for (column, cell) in row.iter().enumerate() {
        let is_under_a_wide_one = glyphs.last().is_some_and(|last| last.end() > column);
        if !is_under_a_wide_one {
            glyphs.push(Glyph {
                column,
                text: cell.symbol().into(),
                look: look(cell),
            });
        }
    }
    glyphs
}

fn look(cell: &Cell) -> Look {
    let mut ink = rgb(cell.fg).unwrap_or(BLACK);
    let mut paper = rgb(cell.bg).unwrap_or(WHITE);
    if cell.modifier.contains(Modifier::REVERSED) {
        mem::swap(&mut ink, &mut paper);
    }
    Look {
        ink,
        paper,
        is_bold: cell.modifier.contains(Modifier::BOLD),
        is_dim: cell.modifier.contains(Modifier::DIM),
        is_italic: cell.modifier.contains(Modifier::ITALIC),
        is_underlined: cell.modifier.contains(Modifier::UNDERLINED),
    }
}

/// `None` for the terminal's default.
fn rgb(colour: Color) -> Option<Rgb> {
    let index = match colour {
        Color::Reset => return None,
        Color::Rgb(red, green, blue) => return Some(Rgb([red, green, blue])),
        Color::Indexed(index) => index,
        Color::Black => 0,
        Color::Red => 1,
        Color::Green => 2,
        Color::Yellow => 3,
        Color::Blue => 4,
        Color::Magenta => 5,
        Color::Cyan => 6,
        Color::Gray => 7,
        Color::DarkGray => 8,
        Color::LightRed => 9,
        Color::LightGreen => 10,
        Color::LightYellow => 11,
        Color::LightBlue => 12,
        Color::LightMagenta => 13,
        Color::LightCyan => 14,
        Color::White => 15,
    };
    Some(Rgb(match index {
        0..16 => {
            let [_, levels @ ..] = BASIC[usize::from(index)].to_be_bytes();
            levels
        }
        16..232 => [36, 6, 1].map(|unit| CUBE_LEVELS[usize::from((index - 16) / unit % 6)]),
        232.. => [8 + 10 * (index - 232); 3],
    }))
}
