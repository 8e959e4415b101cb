//! Puts pictures on the terminal, sending only the cells that have changed.

use std::io::{self, BufWriter, Write};

use crossterm::cursor::{Hide, MoveTo, Show};
use crossterm::queue;
use crossterm::terminal::{self, Clear, ClearType};
use ratatui::backend::{Backend, CrosstermBackend};
use ratatui::buffer::Buffer;
use ratatui::layout::{Position, Rect};

use super::modes;

/// Enough for most pictures, so that a terminal gets each in one piece.
const WRITE_BUFFER_BYTES: usize = 1 << 16;

/// What is on the terminal.
#[derive(Default)]
pub struct Display {
    shown: Buffer,
}

impl Display {
    /// An empty picture of the size that the terminal has now.
    pub fn blank() -> io::Result<Buffer> {
        let (width, height) = terminal::size()?;
        Ok(Buffer::empty(Rect::new(0, 0, width, height)))
    }

    /// Shows a picture, with the terminal's cursor at a position or hidden.
    pub fn show(&mut self, picture: Buffer, cursor: Option<Position>) -> io::Result<()> {
        let mut out = BufWriter::with_capacity(WRITE_BUFFER_BYTES, io::stdout().lock());
        if !modes::is_taken() {
            return Ok(());
        }
        queue!(out, Hide)?;
        if modes::was_retaken() || picture.area != self.shown.area {
            queue!(out, Clear(ClearType::All))?;
            self.shown = Buffer::empty(picture.area);
        }
        let changes = self.shown.diff(&picture);
        CrosstermBackend::new(&mut out).draw(changes.into_iter())?;
        if let Some(cursor) = cursor {
            queue!(out, MoveTo(cursor.x, cursor.y), Show)?;
        }
        self.shown = picture;
        out.flush()
    }
}
