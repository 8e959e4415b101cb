//! Puts pictures on the terminal, sending only the cells that have changed.

use std::io::{self, BufWriter, Write};

use crossterm::cursor::{Hide, MoveTo, Show};
use crossterm::queue;
use crossterm::terminal::{self, Clear, ClearType};
use ratatui::backend::{Backend, CrosstermBackend};
use ratatui::buffer::Buffer;
use ratatui::layout::{Position, Rect};

use super::capabilities::{Capabilities, Characters, Colours};
use super::{few_colours, modes};
use crate::tui::widgets::ascii;

/// Enough for most pictures, so that a terminal gets each in one piece.
const WRITE_BUFFER_BYTES: usize = 1 << 16;

/// What is on the terminal.
pub struct Display {
    capabilities: Capabilities,
    shown: Buffer,
}

impl Display {
    /// A terminal with nothing on it.
    pub fn new(capabilities: Capabilities) -> Self {
        Self {
            capabilities,
            shown: Buffer::default(),
        }
    }

    /// An empty picture of the size that the terminal has now.
    pub fn blank() -> io::Result<Buffer> {
        let (width, height) = terminal::size()?;
        Ok(Buffer::empty(Rect::new(0, 0, width, height)))
    }

    /// Shows a picture, with the terminal's cursor at a position or hidden.
    pub fn show(&mut self, mut picture: Buffer, cursor: Option<Position>) -> io::Result<()> {
        match self.capabilities.characters {
            Characters::Ascii => ascii::replace_all(&mut picture),
            Characters::Letters => ascii::replace_glyphs(&mut picture),
            Characters::All => {}
        }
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
        match self.capabilities.colours {
            Colours::All => CrosstermBackend::new(&mut out).draw(changes.into_iter())?,
            few => few_colours::draw(&changes, few, &mut out)?,
        }
        if let Some(cursor) = cursor {
            queue!(out, MoveTo(cursor.x, cursor.y), Show)?;
        }
        self.shown = picture;
        out.flush()
    }
}
