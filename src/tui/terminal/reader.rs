//! Reads the terminal's events, without the noise and with crossterm's one misreading put right.

use std::io;
use std::time::Instant;

use crossterm::event::{self, Event, KeyCode, MouseEventKind};

/// The source of events.
#[derive(Default)]
pub struct Reader {
    /// What came right behind an Esc.
    held: Option<Event>,
}

impl Reader {
    /// The next event that matters, or `None` once the deadline has come.
    pub fn read(&mut self, deadline: Option<Instant>) -> io::Result<Option<Event>> {
        let event = match self.held.take() {
            Some(held) => Some(held),
            None => read(deadline)?,
        };
        if event.as_ref().and_then(code_of) == Some(KeyCode::Esc) {
            self.held = read_behind_escape()?;
        }
        Ok(event)
    }
}

/// crossterm takes an Esc and the start of an arrow's code for one Esc, and the rest for letters.
fn read_behind_escape() -> io::Result<Option<Event>> {
    let next = read(Some(Instant::now()))?;
    if next.as_ref().and_then(code_of) != Some(KeyCode::Char('[')) {
        return Ok(next);
    }
    let mut sequence = String::new();
    while let Some(event) = read(Some(Instant::now()))?
        && let Some(KeyCode::Char(character)) = code_of(&event)
    {
        sequence.push(character);
        let is_final = ('@'..='~').contains(&character);
        if is_final {
            break;
        }
    }
    Ok(key_of_sequence(&sequence).map(|code| Event::Key(code.into())))
}

/// The key whose code ends in this, after its `ESC [`.
fn key_of_sequence(sequence: &str) -> Option<KeyCode> {
    match sequence {
        "" => Some(KeyCode::Char('[')),
        "A" => Some(KeyCode::Up),
        "B" => Some(KeyCode::Down),
        "C" => Some(KeyCode::Right),
        "D" => Some(KeyCode::Left),
        "H" | "1~" => Some(KeyCode::Home),
        "F" | "4~" => Some(KeyCode::End),
        "5~" => Some(KeyCode::PageUp),
        "6~" => Some(KeyCode::PageDown),
        "Z" => Some(KeyCode::BackTab),
        _ => None,
    }
}

fn code_of(event: &Event) -> Option<KeyCode> {
    Some(event.as_key_press_event()?.code)
}

fn read(deadline: Option<Instant>) -> io::Result<Option<Event>> {
    loop {
        if let Some(deadline) = deadline
            && !event::poll(deadline.saturating_duration_since(Instant::now()))?
        {
            return Ok(None);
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
