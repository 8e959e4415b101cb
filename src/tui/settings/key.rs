//! A key on the keyboard, and its name in the settings file, the help and the manual.

use std::fmt;
use std::str::FromStr;

use crossterm::event::{KeyCode, KeyEvent, KeyModifiers};
use serde::Deserialize;

use crate::source::words::clip;

/// The keys that are no character. The first name of each is the one that is shown.
const NAMES: &[(&str, KeyCode)] = &[
    ("→", KeyCode::Right),
    ("←", KeyCode::Left),
    ("↑", KeyCode::Up),
    ("↓", KeyCode::Down),
    ("Right", KeyCode::Right),
    ("Left", KeyCode::Left),
    ("Up", KeyCode::Up),
    ("Down", KeyCode::Down),
    ("PageDown", KeyCode::PageDown),
    ("PageUp", KeyCode::PageUp),
    ("Home", KeyCode::Home),
    ("End", KeyCode::End),
    ("Enter", KeyCode::Enter),
    ("Esc", KeyCode::Esc),
    ("Tab", KeyCode::Tab),
    ("Shift-Tab", KeyCode::BackTab),
    ("BackTab", KeyCode::BackTab),
    ("Backspace", KeyCode::Backspace),
    ("Delete", KeyCode::Delete),
    ("Insert", KeyCode::Insert),
    ("Space", KeyCode::Char(' ')),
];

/// A key with its modifiers. Shift is part of the character.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Deserialize)]
#[serde(try_from = "String")]
pub struct Key {
    pub code: KeyCode,
    pub control: bool,
    pub alt: bool,
}

impl From<KeyEvent> for Key {
    fn from(event: KeyEvent) -> Self {
        let control = event.modifiers.contains(KeyModifiers::CONTROL);
        let alt = event.modifiers.contains(KeyModifiers::ALT);
        // On Windows, a character typed with AltGr arrives with both Control and Alt.
        let is_alt_gr = cfg!(windows) && control && alt;
        Self {
            code: event.code,
            control: control && !is_alt_gr,
            alt: alt && !is_alt_gr,
        }
    }
}

impl FromStr for Key {
    type Err = String;

    fn from_str(text: &str) -> Result<Self, String> {
        let mut name = text;
        let control = take_prefix(&mut name, "Ctrl-");
        let alt = take_prefix(&mut name, "Alt-");
        let Some(mut code) = code_named(name) else {
            return Err(format!(
                "`{}` is no key: write a character, a name such as \"Right\" or \"F5\", or \"Ctrl-x\"",
                clip(text)
            ));
        };
        // A terminal can't tell Ctrl-X from Ctrl-x.
        if control && let KeyCode::Char(character) = &mut code {
            character.make_ascii_lowercase();
        }
        Ok(Self { code, control, alt })
    }
}

impl TryFrom<String> for Key {
    type Error = String;

    fn try_from(text: String) -> Result<Self, String> {
        text.parse()
    }
}

impl fmt::Display for Key {
    fn fmt(&self, formatter: &mut fmt::Formatter) -> fmt::Result {
        if self.control {
            formatter.write_str("Ctrl-")?;
        }
        if self.alt {
            formatter.write_str("Alt-")?;
        }
        match NAMES.iter().find(|(_, code)| *code == self.code) {
            Some((name, _)) => formatter.write_str(name),
            None => self.code.fmt(formatter),
        }
    }
}

/// Takes a prefix, in any case, off a name. Returns whether it was there.
fn take_prefix(name: &mut &str, prefix: &str) -> bool {
    match name.split_at_checked(prefix.len()) {
        Some((start, rest)) if start.eq_ignore_ascii_case(prefix) => {
            *name = rest;
            true
        }
        _ => false,
    }
}

fn code_named(name: &str) -> Option<KeyCode> {
    let named = NAMES
        .iter()
        .find(|(known, _)| known.eq_ignore_ascii_case(name));
    if let Some((_, code)) = named {
        return Some(*code);
    }
    if let Ok(character) = name.parse() {
        return Some(KeyCode::Char(character));
    }
    let number = name.strip_prefix('F')?.parse().ok()?;
    Some(KeyCode::F(number))
}
