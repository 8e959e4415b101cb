//! Draws on a terminal of eight colours or none. crossterm knows only the codes for 256.

use std::io::{self, Write};

use crossterm::cursor::MoveTo;
use crossterm::queue;
use ratatui::buffer::Cell;
use ratatui::style::{Color, Modifier};

use super::capabilities::Colours;

// The standard's colours are numbered by their bits: red 1, green 2, blue 4.
const BLACK: u8 = 0;
const WHITE: u8 = 7;

/// The levels of each primary in the colour cube of the 256.
const CUBE_LEVELS: [u8; 6] = [0, 95, 135, 175, 215, 255];

/// Writes cells, each given with its column and row.
pub fn draw(
    changes: &[(u16, u16, &Cell)],
    colours: Colours,
    out: &mut impl Write,
) -> io::Result<()> {
    let mut rendition = String::new();
    let mut cursor = None;
    for &(column, row, cell) in changes {
        if cursor != Some(MoveTo(column, row)) {
            queue!(out, MoveTo(column, row))?;
        }
        // How far another character moves the cursor is up to the terminal.
        cursor = cell.symbol().is_ascii().then(|| MoveTo(column + 1, row));
        let wanted = rendition_of(cell, colours);
        if wanted != rendition {
            write!(out, "\x1b[{wanted}m")?;
            rendition = wanted;
        }
        out.write_all(cell.symbol().as_bytes())?;
    }
    write!(out, "\x1b[0m")
}

/// The parameters of the code that selects a cell's look.
fn rendition_of(cell: &Cell, colours: Colours) -> String {
    let mut rendition = String::from("0");
    let mut modifiers = cell.modifier;
    if colours == Colours::Eight {
        if let Some(foreground) = nearest(cell.fg) {
            rendition += &format!(";3{foreground}");
            // These terminals show bold black as a dark grey.
            if foreground == BLACK {
                modifiers.remove(Modifier::BOLD);
            }
        }
        if let Some(background) = nearest(cell.bg) {
            rendition += &format!(";4{background}");
        }
    }
    let codes = [
        (Modifier::BOLD, ";1"),
        (Modifier::UNDERLINED, ";4"),
        (Modifier::REVERSED, ";7"),
    ];
    for (modifier, code) in codes {
        if modifiers.contains(modifier) {
            rendition += code;
        }
    }
    rendition
}

/// The nearest of the eight. `None` leaves it to the terminal, which is safest for a middling grey.
fn nearest(colour: Color) -> Option<u8> {
    match colour {
        Color::Reset | Color::DarkGray | Color::Indexed(8) => None,
        Color::Black => Some(BLACK),
        Color::Red | Color::LightRed => Some(1),
        Color::Green | Color::LightGreen => Some(2),
        Color::Yellow | Color::LightYellow => Some(3),
        Color::Blue | Color::LightBlue => Some(4),
        Color::Magenta | Color::LightMagenta => Some(5),
        Color::Cyan | Color::LightCyan => Some(6),
        Color::Gray | Color::White => Some(WHITE),
        Color::Indexed(index @ 0..16) => Some(index % 8),
        Color::Indexed(index @ 16..232) => {
            let level = |unit: u8| CUBE_LEVELS[usize::from((index - 16) / unit % 6)];
            nearest_to_mix(level(36), level(6), level(1))
        }
        Color::Indexed(index @ 232..) => nearest_to_grey(8 + 10 * (index - 232)),
        Color::Rgb(red, green, blue) => nearest_to_mix(red, green, blue),
    }
}

fn nearest_to_grey(level: u8) -> Option<u8> {
    match level {
        0..64 => Some(BLACK),
        64..208 => None,
        208.. => Some(WHITE),
    }
}

/// Keeps the hue: a primary counts if it is well above the weakest one.
fn nearest_to_mix(red: u8, green: u8, blue: u8) -> Option<u8> {
    let weakest = red.min(green).min(blue);
    let spread = red.max(green).max(blue) - weakest;
    if spread < 32 {
        return nearest_to_grey(weakest);
    }
    let threshold = weakest + spread / 5 * 3;
    let bit = |level: u8| u8::from(level > threshold);
    Some(bit(red) | bit(green) << 1 | bit(blue) << 2)
}
