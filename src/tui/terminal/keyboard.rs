//! The events that the terminal sends, and those that wait their turn.

use std::collections::VecDeque;
use std::io;
use std::time::{Duration, Instant};

use crossterm::event::{Event, KeyCode};

use super::reader::Reader;
use crate::tui::monitor::Poll;
use crate::tui::settings::{Action, Key, Keymap};

/// A key that is held through a long run must not keep the screen busy long after it.
const MAX_TYPED_AHEAD: usize = 256;

/// Nobody types a key this soon after Enter, so it is part of a paste.
///
/// The timers of Windows tick only every 16 ms.
const PASTE_GAP: Duration = Duration::from_millis(if cfg!(windows) { 32 } else { 8 });

/// The terminal's keys, clicks, pastes and resizes, in order.
#[derive(Default)]
pub struct Keyboard {
    reader: Reader,
    waiting: VecDeque<Arrival>,
    /// When the event that was last handed out had arrived.
    last_arrival: Option<Instant>,
}

struct Arrival {
    event: Event,
    time: Instant,
}

impl Keyboard {
    /// Whether an event can be had at once.
    pub fn has_event(&mut self) -> io::Result<bool> {
        Ok(self.peek(Some(Instant::now()))?.is_some())
    }

    /// The next event, or `None` once the deadline has come.
    pub fn next(&mut self, deadline: Option<Instant>) -> io::Result<Option<Event>> {
        self.peek(deadline)?;
        let Some(arrival) = self.waiting.pop_front() else {
            return Ok(None);
        };
        self.last_arrival = Some(arrival.time);
        Ok(Some(arrival.event))
    }

    /// Takes the copies of an event that come next, and returns how many there were.
    pub fn take_repeats(&mut self, event: &Event) -> io::Result<u64> {
        let mut repeats = 0;
        while let Some(next) = self.peek(Some(Instant::now()))?
            && next.event == *event
        {
            self.waiting.pop_front();
            repeats += 1;
        }
        Ok(repeats)
    }

    /// Takes the text that came so close behind the last event that it was pasted with it.
    ///
    /// This is for terminals that don't mark a paste, and send it as keys.
    pub fn take_pasted_text(&mut self) -> io::Result<String> {
        let mut text = String::new();
        let Some(mut previous) = self.last_arrival else {
            return Ok(text);
        };
        loop {
            // What had to wait in the terminal while we were busy shows no gap that we could trust.
            let was_timed = !self.waiting.is_empty();
            let Some(next) = self.peek(Some(previous + PASTE_GAP))? else {
                return Ok(text);
            };
            if was_timed && next.time > previous + PASTE_GAP {
                return Ok(text);
            }
            let Some(character) = character_of(&next.event) else {
                return Ok(text);
            };
            previous = next.time;
            text.push(character);
            self.waiting.pop_front();
        }
    }

    /// Looks for a key that stops long work, or is for one of the `live` actions. Others wait.
    pub fn listen(&mut self, keymap: &Keymap, live: &[Action]) -> io::Result<Poll> {
        loop {
            if let Some(first) = self.waiting.front()
                && let Some(action) = keymap.action_of(&first.event)
            {
                // Only the first counts, since a letter behind others may be text for a prompt.
                if matches!(action, Action::Quit | Action::Suspend) {
                    return Ok(Poll::Stop);
                }
                if live.contains(&action) {
                    self.waiting.pop_front();
                    return Ok(Poll::Key(action));
                }
            }
            let Some(event) = self.reader.read(Some(Instant::now()))? else {
                return Ok(Poll::GoOn);
            };
            if let Some(key) = event.as_key_press_event()
                && keymap.may_be_escape(key)
            {
                return Ok(self.stop_for(keymap.key_behind_escape(key).map(Event::Key)));
            }
            match keymap.action_of(&event) {
                Some(Action::Cancel) => return Ok(self.stop_for(None)),
                Some(Action::Suspend) => return Ok(self.stop_for(Some(event))),

                _ if self.waiting.len() < MAX_TYPED_AHEAD => self.queue(event),
                _ => {}
            }
        }
    }

    /// What was typed ahead was meant for after the work, which now won't finish.
    fn stop_for(&mut self, event: Option<Event>) -> Poll {
        self.waiting.clear();
        if let Some(event) = event {
            self.queue(event);
        }
        Poll::Stop
    }

    fn queue(&mut self, event: Event) {
        self.waiting.push_back(Arrival {
            event,
            time: Instant::now(),
        });
    }

    fn peek(&mut self, deadline: Option<Instant>) -> io::Result<Option<&Arrival>> {
        if self.waiting.is_empty()
            && let Some(event) = self.reader.read(deadline)?
        {
            self.queue(event);
        }
        Ok(self.waiting.front())
    }
}

/// The character that a terminal was given, if it sent this event for it.
pub fn character_of(event: &Event) -> Option<char> {
    let key = Key::from(event.as_key_press_event()?);
    match key.code {
        _ if key.alt => None,
        // That is how Windows sends a line feed.
        KeyCode::Enter if key.control => Some('\n'),
        KeyCode::Enter => Some('\r'),
        KeyCode::Char('j') if key.control => Some('\n'),
        KeyCode::Tab => Some('\t'),
        KeyCode::Char(character) if !key.control => Some(character),
        _ => None,
    }
}
