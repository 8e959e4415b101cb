//! Keeps the README's picture true. `UPDATE_DOCS=1 cargo test` remakes it.
#![cfg(unix)]

mod common;

use std::{env, fs};

use common::pty::Pty;
use common::{BINARY, Folder, project_file};
use portable_pty::CommandBuilder;
use vt100::{Cell, Color, Screen};

// In pixels.
const CELL_WIDTH: usize = 9;
const CELL_HEIGHT: usize = 18;
const BASELINE: usize = 14;
const MARGIN: usize = 8;

const FONT: &str = "font-family='DejaVu Sans Mono, Menlo, Consolas, monospace' font-size='15'";

#[test]
fn the_picture_is_of_todays_screen() {
    let folder = Folder::new().with_sample("ejvm/fib.ejvm");
    let mut command = CommandBuilder::new(BINARY);
    command.args(["fib.ejvm", "--theme", "dark"]);
    command.cwd(folder.path(""));
    command.env("STACKSTEP_SETTINGS", folder.path(common::SETTINGS));
    let mut pty = Pty::spawn(command, 100, 28);
    pty.wait_for("step 0").send("c").wait_for("ended");
    // The prompt is drawn last, so once it has come and gone the picture is whole.
    pty.send(":break split\r:goto 113\r:").wait_for("step 113");
    pty.wait_until(|screen| !screen.contents().contains("q quit"));
    pty.send("\x03").wait_for("q quit");

    let picture = svg(pty.screen());
    let path = project_file("docs/screen.svg");
    if env::var_os("UPDATE_DOCS").is_some() {
        fs::write(&path, &picture).unwrap();
    }
    let is_current = fs::read_to_string(path).unwrap() == picture;
    assert!(
        is_current,
        "the picture is stale: run `UPDATE_DOCS=1 cargo test`"
    );
}

/// Neighbouring cells of one look.
struct Run<'a> {
    x: usize,
    y: usize,
    cells: &'a [&'a Cell],
}

fn svg(screen: &Screen) -> String {
    let (rows, columns) = screen.size();
    let width = usize::from(columns.get()) * CELL_WIDTH + 2 * MARGIN;
    let height = usize::from(rows.get()) * CELL_HEIGHT + 2 * MARGIN;
    let paper = screen.cell(0, 0).unwrap().bgcolor();
    let mut backgrounds = format!(
        "<rect x='-{MARGIN}' y='-{MARGIN}' width='{width}' height='{height}' rx='8' fill='{}'/>\n",
        hex(paper)
    );
    let mut texts = String::new();
    for row in 0..rows.get() {
        let cells = (0..columns.get()).map(|column| screen.cell(row, column).unwrap());
        let cells: Vec<&Cell> = cells.collect();
        let mut x = 0;
        for cells in cells.chunk_by(|left, right| look_alike(left, right)) {
            let run = Run {
                x,
                y: usize::from(row) * CELL_HEIGHT,
                cells,
            };
            if cells[0].bgcolor() != paper {
                backgrounds += &run.background();
            }
            texts += &run.text();
            x += cells.len() * CELL_WIDTH;
        }
    }
    format!(
        "<svg xmlns='http://www.w3.org/2000/svg' viewBox='-{MARGIN} -{MARGIN} {width} {height}' \
         {FONT}>\n{backgrounds}{texts}</svg>\n"
    )
}

impl Run<'_> {
    fn background(&self) -> String {
        let Self { x, y, cells } = self;
        let width = cells.len() * CELL_WIDTH;
        let fill = hex(cells[0].bgcolor());
        format!("<rect x='{x}' y='{y}' width='{width}' height='{CELL_HEIGHT}' fill='{fill}'/>\n")
    }

    /// Each character is placed by itself, so that the picture doesn't depend on the font's widths.
    fn text(&self) -> String {
        let mut positions = Vec::new();
        let mut text = String::new();
        for (index, cell) in self.cells.iter().enumerate() {
            if !cell.contents().trim().is_empty() {
                positions.push((self.x + index * CELL_WIDTH).to_string());
                text += cell.contents();
            }
        }
        if text.is_empty() {
            return text;
        }
        let x = positions.join(" ");
        let y = self.y + BASELINE;
        let fill = hex(self.cells[0].fgcolor());
        let weight = if self.cells[0].bold() {
            " font-weight='bold'"
        } else {
            ""
        };
        let text = text.replace('&', "&amp;").replace('<', "&lt;");
        format!("<text x='{x}' y='{y}' fill='{fill}'{weight}>{text}</text>\n")
    }
}

fn look_alike(left: &Cell, right: &Cell) -> bool {
    left.fgcolor() == right.fgcolor()
        && left.bgcolor() == right.bgcolor()
        && left.bold() == right.bold()
}

/// The dark theme uses only xterm's colour cube and greys.
fn hex(colour: Color) -> String {
    const CUBE_LEVELS: [u8; 6] = [0, 95, 135, 175, 215, 255];
    let [red, green, blue] = match colour {
        Color::Idx(grey @ 232..) => [8 + 10 * (grey - 232); 3],
        Color::Idx(cube @ 16..) => {
            [36, 6, 1].map(|unit| CUBE_LEVELS[usize::from((cube - 16) / unit % 6)])
        }
        other => panic!("{other:?} is not of the dark theme"),
    };
    format!("#{red:02x}{green:02x}{blue:02x}")
}
