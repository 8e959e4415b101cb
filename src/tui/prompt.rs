//! A line that the user types: a command, text to find, or the program's input.

use crossterm::event::{Event, KeyCode, KeyEvent};
use ratatui::layout::{Position, Rect};
use ratatui::prelude::Buffer;
use tui_input::backend::crossterm::EventHandler;
use tui_input::{Input, InputRequest};
use unicode_width::UnicodeWidthChar;

use super::keymap::Key;
use super::row::{PLAIN, Row};
use super::theme::{Role, Theme};
use crate::source::words::visible_char;

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Purpose {
    Command,
    Find,
    Input,
    Arguments,
}

pub struct Prompt {
    pub purpose: Purpose,
    input: Input,
    /// How far back in the history the text is from, and what had been typed before going there.
    recalled: Option<(usize, String)>,
    /// The completions on offer, and which of them the text holds.
    pub offered: Vec<String>,
    chosen: Option<usize>,
}

pub enum Typed {
    Nothing,
    Entered(String),
    Cancelled,
    EndOfInput,
    WantsCompletion,
}

impl Prompt {
    pub fn new(purpose: Purpose, text: &str) -> Self {
        Self {
            purpose,
            input: Input::new(text.into()),
            recalled: None,
            offered: Vec::new(),
            chosen: None,
        }
    }

    pub fn text(&self) -> &str {
        self.input.value()
    }

    pub fn key(&mut self, event: KeyEvent, history: &[String]) -> Typed {
        let Key { code, control } = event.into();
        if code == KeyCode::Tab {
            return Typed::WantsCompletion;
        }
        (self.offered, self.chosen) = (Vec::new(), None);
        match (code, control) {
            (KeyCode::Enter, _) | (KeyCode::Char('j'), true) => {
                return Typed::Entered(self.text().into());
            }
            (KeyCode::Esc, _) | (KeyCode::Char('c'), true) => return Typed::Cancelled,
            (KeyCode::Char('d'), true) if self.purpose == Purpose::Input => {
                return Typed::EndOfInput;
            }
            (KeyCode::Backspace, _) if self.text().is_empty() && self.purpose != Purpose::Input => {
                return Typed::Cancelled;
            }
            (KeyCode::Up, _) => self.recall(history, 1),
            (KeyCode::Down, _) => self.recall(history, -1),
            (KeyCode::Char(character), false) => {
                drop(self.input.handle(InputRequest::InsertChar(character)))
            }
            _ => drop(self.input.handle_event(&Event::Key(event))),
        }
        Typed::Nothing
    }

    /// Line breaks stay in a program's input, and become blanks elsewhere.
    pub fn paste(&mut self, text: &str) {
        let text = text.replace("\r\n", "\n").replace('\r', "\n");
        let text = if self.purpose == Purpose::Input {
            text
        } else {
            text.trim_end().replace('\n', " ")
        };
        let (cursor, old) = (self.input.cursor(), self.text().chars());
        let new: String = old
            .clone()
            .take(cursor)
            .chain(text.chars())
            .chain(old.skip(cursor))
            .collect();
        self.input = Input::new(new).with_cursor(cursor + text.chars().count());
    }

    fn recall(&mut self, history: &[String], further: isize) {
        let (distance, draft) = self
            .recalled
            .take()
            .unwrap_or_else(|| (0, self.text().into()));
        let distance = distance.saturating_add_signed(further).min(history.len());
        self.input = Input::new(
            history
                .get(history.len() - distance)
                .unwrap_or(&draft)
                .clone(),
        );
        self.recalled = Some((distance, draft));
    }

    /// Completes the word from `start` as far as the candidates agree. Asked again, it goes through them.
    pub fn complete(&mut self, start: usize, candidates: Vec<String>) {
        let word = if self.offered.is_empty() {
            let (Some(first), Some(last)) = (candidates.first(), candidates.last()) else {
                return;
            };
            let shared: String = first
                .chars()
                .zip(last.chars())
                .take_while(|(a, b)| a == b)
                .map(|pair| pair.0)
                .collect();
            let is_only = candidates.len() == 1;
            self.offered = if is_only { Vec::new() } else { candidates };
            shared + if is_only { " " } else { "" }
        } else {
            let next = self
                .chosen
                .map_or(0, |chosen| (chosen + 1) % self.offered.len());
            self.chosen = Some(next);
            self.offered[next].clone()
        };
        self.input = Input::new(format!("{}{word}", &self.text()[..start]));
    }

    /// Returns where the terminal's cursor goes.
    pub fn draw(&self, buffer: &mut Buffer, area: Rect, theme: &Theme) -> Option<Position> {
        let label = match self.purpose {
            Purpose::Command => " :",
            Purpose::Find => " /",
            Purpose::Input => " input> ",
            Purpose::Arguments => " arguments> ",
        };
        let characters: Vec<char> = self.text().chars().map(visible_char).collect();
        let (before, after) = characters.split_at(self.input.cursor().min(characters.len()));
        let mut room = usize::from(area.width).saturating_sub(label.len() + 2);
        let shown = before
            .iter()
            .rev()
            .take_while(|c| {
                room.checked_sub(c.width().unwrap_or(0))
                    .map(|left| room = left)
                    .is_some()
            })
            .count();
        let row = Row::of(label, theme[Role::Key])
            .and(String::from_iter(&before[before.len() - shown..]), PLAIN);
        let cursor = Position::new(area.x + row.width() as u16, area.y);
        row.and(String::from_iter(after), PLAIN)
            .draw(buffer, area, 0);
        area.contains(cursor).then_some(cursor)
    }
}
