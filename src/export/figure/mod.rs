//! One step as a grid of characters, and that as plain text or as a drawing.

mod shapes;
mod svg;

use std::fmt;

use unicode_width::UnicodeWidthStr;

pub use self::svg::SIGNATURE as SVG_SIGNATURE;

/// A picture made of characters, as the screen's panes draw it.
pub struct Figure {
    /// What it shows, for someone who can't see it.
    pub description: String,
    pub columns: usize,
    pub rows: Vec<Vec<Glyph>>,
    /// The background.
    pub paper: Rgb,
}

/// How large a figure is to be, in characters.
#[derive(Clone, Copy)]
pub struct FigureSize {
    pub columns: u16,
    pub rows: u16,
}

/// A character as a reader counts them. A wide one takes two columns.
pub struct Glyph {
    pub column: usize,
    pub text: String,
    pub look: Look,
}

/// How a glyph is drawn.
#[derive(Clone, Copy, PartialEq)]
pub struct Look {
    pub ink: Rgb,
    pub paper: Rgb,
    pub is_bold: bool,
    pub is_dim: bool,
    pub is_italic: bool,
    pub is_underlined: bool,
}

/// Red, green and blue. Its `Display` is `#rrggbb`.
#[derive(Clone, Copy, PartialEq)]
pub struct Rgb(pub [u8; 3]);

impl fmt::Display for Rgb {
    fn fmt(&self, out: &mut fmt::Formatter) -> fmt::Result {
        write!(out, "#{}", hex::encode(self.0))
    }
}

impl Glyph {
    /// The column after it.
    pub fn end(&self) -> usize {
        self.column + self.text.width().max(1)
    }

    fn is_blank(&self) -> bool {
        self.text == " "
    }
}

impl Figure {
    /// A line for each row, without blanks at its end.
    pub fn to_text(&self) -> String {
        let mut text = String::new();
        for row in &self.rows {
            let line: String = row.iter().map(|glyph| glyph.text.as_str()).collect();
            text += line.trim_end_matches(' ');
            text.push('\n');
        }
        text
    }
}
