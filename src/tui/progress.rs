//! Keeps the screen alive during a long run or search: shows how far it is, and listens for a stop.

use std::collections::VecDeque;
use std::time::{Duration, Instant};

use crossterm::event::{self, Event, MouseEventKind};
use ratatui::DefaultTerminal;
use ratatui::buffer::Buffer;
use ratatui::style::Style;

use super::keymap::{Action, Keymap};
use super::layout::header_body_footer;
use super::row::{PLAIN, Row};
use crate::source::words::grouped;
use crate::timeline::{Activity, Host};

const LISTEN_EVERY: Duration = Duration::from_millis(10);
const DRAW_EVERY: Duration = Duration::from_millis(80);
const MAX_TYPED_AHEAD: usize = 256;

pub struct Progress<'a> {
    pub terminal: &'a mut DefaultTerminal,
    /// The last picture, on which the progress is written.
    pub backdrop: &'a Buffer,
    pub keymap: &'a Keymap,
    pub style: Style,
    pub typed_ahead: &'a mut VecDeque<Event>,
    pub listened: Instant,
    pub drawn: Instant,
}

impl Host for Progress<'_> {
    fn keep_going(&mut self, activity: Activity, step: u64) -> bool {
        let now = Instant::now();
        if now < self.listened + LISTEN_EVERY {
            return true;
        }
        self.listened = now;
        if now >= self.drawn + DRAW_EVERY {
            self.drawn = now;
            self.draw(activity, step);
        }
        self.listen().unwrap_or(false)
    }
}

impl Progress<'_> {
    /// Returns whether to go on. Other keys wait their turn.
    fn listen(&mut self) -> std::io::Result<bool> {
        while event::poll(Duration::ZERO)? {
            let event = event::read()?;
            let action = event
                .as_key_press_event()
                .and_then(|key| self.keymap.action(key.into()));
            // A letter among others that were typed ahead is text for a prompt.
            let is_leaving = action == Some(Action::Suspend)
                || (action == Some(Action::Quit) && self.typed_ahead.is_empty());
            if action == Some(Action::Cancel) || is_leaving {
                self.typed_ahead.clear();
                self.typed_ahead.extend(is_leaving.then_some(event));
                return Ok(false);
            } else if self.typed_ahead.len() < MAX_TYPED_AHEAD && !is_noise(&event) {
                self.typed_ahead.push_back(event);
            }
        }
        Ok(true)
    }

    fn draw(&mut self, activity: Activity, step: u64) {
        let verb = match activity {
            Activity::Running => "running",
            Activity::Replaying => "replaying",
            Activity::Searching => "searching",
        };
        // A failure shows again at the next ordinary picture, which can report it.
        _ = self.terminal.draw(|frame| {
            let buffer = frame.buffer_mut();
            for position in buffer.area.intersection(self.backdrop.area).positions() {
                buffer[position] = self.backdrop[position].clone();
            }
            let (header, _, footer) = header_body_footer(buffer.area);
            let line = |row: Row| row.padded_to(header.width.into()).painted(self.style);
            line(Row::of(
                format!(" {verb}, at step {}", grouped(step)),
                PLAIN,
            ))
            .draw(buffer, header, 0);
            line(Row::of(
                format!(" {} stops it", self.keymap.first_key(Action::Cancel)),
                PLAIN,
            ))
            .draw(buffer, footer, 0);
        });
    }
}

/// A captured mouse reports every movement, and Windows every release of a key.
pub fn is_noise(event: &Event) -> bool {
    event.is_key_release()
        || event
            .as_mouse_event()
            .is_some_and(|mouse| mouse.kind == MouseEventKind::Moved)
}
