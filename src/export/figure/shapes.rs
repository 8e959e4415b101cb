//! Borders and blocks as geometry. Taken from a font, they would have gaps between the rows.

use super::{Glyph, Rgb};

// In pixels. The paths below are written for this size.
pub const CELL_WIDTH: usize = 9;
pub const CELL_HEIGHT: usize = 20;

/// From one to eight eighths of a cell, filled from the bottom.
const BLOCKS: &str = "▁▂▃▄▅▆▇█";

/// A path that starts at a cell's top left corner.
struct Shape {
    pen: Pen,
    path: String,
}

#[derive(Clone, Copy, PartialEq)]
enum Pen {
    Line,
    Fill,
}

/// All the shapes of one colour and pen, as one path so that their joints don't show.
struct Layer {
    pen: Pen,
    ink: Rgb,
    path: String,
}

/// Whether [`paths`] draws a glyph.
pub fn is_drawn(glyph: &Glyph) -> bool {
    shape_of(&glyph.text).is_some()
}

/// The elements for every border and block of a figure.
pub fn paths(rows: &[Vec<Glyph>]) -> String {
    let mut layers: Vec<Layer> = Vec::new();
    for (index, row) in rows.iter().enumerate() {
        for glyph in row {
            let Some(Shape { pen, path }) = shape_of(&glyph.text) else {
                continue;
            };
            let ink = glyph.look.ink;
            let path = format!(
                "M{} {}{path}",
                glyph.column * CELL_WIDTH,
                index * CELL_HEIGHT
            );
            match layers
                .iter_mut()
                .find(|layer| layer.pen == pen && layer.ink == ink)
            {
                Some(layer) => layer.path += &path,
                None => layers.push(Layer { pen, ink, path }),
            }
        }
    }
    let element = |Layer { pen, ink, path }: Layer| match pen {
        Pen::Line => format!("<path fill=\"none\" stroke=\"{ink}\" d=\"{path}\"/>\n"),
        Pen::Fill => format!("<path fill=\"{ink}\" d=\"{path}\"/>\n"),
    };
    layers.into_iter().map(element).collect()
}

fn shape_of(text: &str) -> Option<Shape> {
    let (pen, path) = match text {
        "─" => (Pen::Line, "m0 10.5h9"),
        "│" => (Pen::Line, "m4.5 0v20"),
        "╭" => (Pen::Line, "m4.5 20v-5q0-4.5 4.5-4.5"),
        "╮" => (Pen::Line, "m4.5 20v-5q0-4.5-4.5-4.5"),
        "╰" => (Pen::Line, "m4.5 0v6q0 4.5 4.5 4.5"),
        "╯" => (Pen::Line, "m4.5 0v6q0 4.5-4.5 4.5"),
        "┌" => (Pen::Line, "m4.5 20v-9.5h4.5"),
        "┐" => (Pen::Line, "m4.5 20v-9.5h-4.5"),
        "└" => (Pen::Line, "m4.5 0v10.5h4.5"),
        "┘" => (Pen::Line, "m4.5 0v10.5h-4.5"),
        "├" => (Pen::Line, "m4.5 0v20m0-9.5h4.5"),
        "┤" => (Pen::Line, "m4.5 0v20m0-9.5h-4.5"),
        "┬" => (Pen::Line, "m0 10.5h9m-4.5 0v9.5"),
        "┴" => (Pen::Line, "m0 10.5h9m-4.5 0v-10.5"),
        "┼" => (Pen::Line, "m0 10.5h9m-4.5-10.5v20"),
        "┃" => (Pen::Fill, "m3 0h3v20h-3z"),
        "▌" => (Pen::Fill, "m1 0h4v20h-4z"),
        _ => return block(text),
    };
    let path = path.into();
    Some(Shape { pen, path })
}

fn block(text: &str) -> Option<Shape> {
    let eighths = 1 + BLOCKS.chars().position(|block| text.chars().eq([block]))?;
    let height = (eighths * CELL_HEIGHT) as f32 / 8.0;
    Some(Shape {
        pen: Pen::Fill,
        path: format!("m0 {CELL_HEIGHT}h{CELL_WIDTH}v-{height}h-{CELL_WIDTH}z"),
    })
}
