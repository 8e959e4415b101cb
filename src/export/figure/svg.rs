//! A figure as SVG. It uses no style sheet, since slide programs ignore those.

use super::shapes::{self, CELL_HEIGHT, CELL_WIDTH};
use super::{Figure, Glyph, Look, Rgb};
use crate::export::markup::escaped;

/// How each of these files starts.
pub const SIGNATURE: &str = "<svg xmlns=\"http://www.w3.org/2000/svg\" class=\"stackstep\"";

// In pixels.
const BASELINE: usize = 15;
const MARGIN: usize = 10;

/// At this size a character of most of these fonts is as wide as a cell.
const FONT: &str = "font-family=\"'DejaVu Sans Mono', Menlo, 'Liberation Mono', Consolas, monospace\" \
    font-size=\"15\"";

impl Figure {
    /// A drawing whose words are still text.
    pub fn to_svg(&self) -> String {
        let width = self.columns * CELL_WIDTH + 2 * MARGIN;
        let height = self.rows.len() * CELL_HEIGHT + 2 * MARGIN;
        let mut svg = format!(
            "{SIGNATURE} role=\"img\" width=\"{width}\" height=\"{height}\" \
             viewBox=\"0 0 {width} {height}\" {FONT}>\n\
             <title>{}</title>\n\
             <rect width=\"{width}\" height=\"{height}\" rx=\"8\" fill=\"{}\"/>\n\
             <g transform=\"translate({MARGIN} {MARGIN})\">\n",
            escaped(&self.description),
            self.paper,
        );
        for (index, row) in self.rows.iter().enumerate() {
            svg += &highlights(row, index * CELL_HEIGHT, self.paper);
        }
        svg += &shapes::paths(&self.rows);
        for (index, row) in self.rows.iter().enumerate() {
            for phrase in phrases(row) {
                svg += &text(phrase, index * CELL_HEIGHT);
            }
        }
        svg + "</g>\n</svg>\n"
    }
}

/// A rectangle behind each stretch of a row that has a background of its own.
fn highlights(row: &[Glyph], top: usize, paper: Rgb) -> String {
    let mut rectangles = String::new();
    for stretch in row.chunk_by(|left, right| left.look.paper == right.look.paper) {
        let fill = stretch[0].look.paper;
        if fill != paper {
            rectangles += &format!(
                "<rect x=\"{}\" y=\"{top}\" width=\"{}\" height=\"{CELL_HEIGHT}\" rx=\"3\" fill=\"{fill}\"/>\n",
                stretch[0].column * CELL_WIDTH,
                width_of(stretch),
            );
        }
    }
    rectangles
}

/// The stretches of a row that can each be set as one text: words of one look, a blank apart.
///
/// Any other character than ASCII may come from a font with other widths, so it is placed by itself.
fn phrases(row: &[Glyph]) -> impl Iterator<Item = &[Glyph]> {
    let belong_together = |left: &Glyph, right: &Glyph| {
        let is_gap = left.is_blank() && right.is_blank();
        left.look == right.look && left.text.is_ascii() && right.text.is_ascii() && !is_gap
    };
    row.chunk_by(belong_together).filter_map(|stretch| {
        let is_written = |glyph: &Glyph| !glyph.is_blank() && !shapes::is_drawn(glyph);
        let first = stretch.iter().position(is_written)?;
        let last = stretch.iter().rposition(is_written)?;
        Some(&stretch[first..=last])
    })
}

fn text(phrase: &[Glyph], top: usize) -> String {
    let left = phrase[0].column * CELL_WIDTH;
    let width = width_of(phrase);
    let place = if phrase[0].text.is_ascii() {
        format!("x=\"{left}\" textLength=\"{width}\"")
    } else {
        format!(
            "x=\"{}\" text-anchor=\"middle\"",
            left as f32 + width as f32 / 2.0
        )
    };
    let words: String = phrase.iter().map(|glyph| glyph.text.as_str()).collect();
    format!(
        "<text {place} y=\"{}\" {}>{}</text>\n",
        top + BASELINE,
        attributes(phrase[0].look),
        escaped(&words),
    )
}

fn attributes(look: Look) -> String {
    let mut attributes = format!("fill=\"{}\"", look.ink);
    for (is_set, attribute) in [
        (look.is_bold, " font-weight=\"bold\""),
        (look.is_dim, " opacity=\"0.6\""),
        (look.is_italic, " font-style=\"italic\""),
        (look.is_underlined, " text-decoration=\"underline\""),
    ] {
        if is_set {
            attributes += attribute;
        }
    }
    attributes
}

/// In pixels.
fn width_of(stretch: &[Glyph]) -> usize {
    let last = stretch.last().expect("a stretch is not empty");
    (last.end() - stretch[0].column) * CELL_WIDTH
}
