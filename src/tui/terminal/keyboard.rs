//! The events that the terminal sends, and those that wait their turn.

use std::collections::VecDeque;
use std::io;
use std::time::{Duration, Instant};

use crossterm::event::{self, Event, MouseEventKind};

use crate::tui::monitor::Poll;
use crate::tui::settings::{Action, Keymap};

/// A key that is held through a long run must not keep the screen busy long after it.
const MAX_TYPED_AHEAD: usize = 256;

/// The terminal's keys, clicks, pastes and resizes, in order.
#[derive(Default)]
pub struct Keyboard {
    waiting: VecDeque<Event>,
}

impl Keyboard {
    /// Whether an event can be had at once.
    pub fn has_event(&mut self) -> io::Result<bool> {
        self.wait(Some(Instant::now()))
    }

    /// The next event, or `None` once the deadline has come.
    pub fn next(&mut self, deadline: Option<Instant>) -> io::Result<Option<Event>> {
        self.wait(deadline)?;
        Ok(self.waiting.pop_front())
    }

    /// Takes the copies of an event that come next, and returns how many there were.
    pub fn take_repeats(&mut self, event: &Event) -> io::Result<u64> {
        let mut repeats = 0;
        while self.has_event()? && self.waiting.front() == Some(event) {
            self.waiting.pop_front();
            repeats += 1;
        }
        Ok(repeats)
    }

    /// Looks for a key that stops long work. Other events wait their turn.
    pub fn listen(&mut self, keymap: &Keymap) -> io::Result<Poll> {
        while let Some(event) = read(Some(Instant::now()))? {
            let is_leaving = match keymap.action_of(&event) {
                Some(Action::Cancel) => {
                    self.waiting.clear();
                    return Ok(Poll::Stop);
                }
                Some(Action::Suspend) => true,
                // A letter among others that were typed ahead is text for a prompt.
                Some(Action::Quit) => self.waiting.is_empty(),
                _ => false,
            };
            if is_leaving {
                self.waiting = VecDeque::from([event]);
                return Ok(Poll::Stop);
            }
            if self.waiting.len() < MAX_TYPED_AHEAD {
                self.waiting.push_back(event);
            }
        }
        Ok(Poll::GoOn)
    }

    /// Returns whether there is an event by the deadline.
    fn wait(&mut self, deadline: Option<Instant>) -> io::Result<bool> {
        if self.waiting.is_empty() {
            self.waiting.extend(read(deadline)?);
        }
        Ok(!self.waiting.is_empty())
    }
}

/// The terminal's next event that matters, or `None` once the deadline has come.
fn read(deadline: Option<Instant>) -> io::Result<Option<Event>> {
    loop {
        if let Some(deadline) = deadline {
            let patience: Duration = deadline.saturating_duration_since(Instant::now());
            if !event::poll(patience)? {
                return Ok(None);
            }
        }
        let event = event::read()?;
        if !is_noise(&event) {
            return Ok(Some(event));
        }
    }
}

/// A captured mouse reports every movement, and Windows every release of a key.
fn is_noise(event: &Event) -> bool {
    match event {
        Event::Mouse(mouse) => mouse.kind == MouseEventKind::Moved,
        _ => event.is_key_release(),
    }
}
