//! A line that the user types, with editing, a history and completion.

use crossterm::event::{Event, KeyCode, KeyEvent};
use ratatui::buffer::Buffer;
use ratatui::layout::{Position, Rect};
use tui_input::backend::crossterm::EventHandler;
use tui_input::{Input, InputRequest};

use super::area::cells;
use super::row::{PLAIN, Row, end_of};
use crate::source::words::visible;
use crate::tui::settings::{Key, Role, Theme};

/// What the typed line is for.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Purpose {
    Command,
    Find,
    /// The program's input.
    Input,
    /// Its input for a run from the start.
    NewInput,
    /// What it should print.
    Expected,
    /// What the next step will do.
    Guess,
    /// The program's arguments.
    Arguments,
}

impl Purpose {
    fn label(self) -> &'static str {
        match self {
            Self::Command => " :",
            Self::Find => " /",
            Self::Input => " input> ",
            Self::NewInput => " new input> ",
            Self::Expected => " expected> ",
            Self::Guess => " answer> ",
            Self::Arguments => " arguments> ",
        }
    }

    /// Whether the text is a program's, in which tabs and line breaks mean themselves.
    pub fn is_verbatim(self) -> bool {
        matches!(self, Self::Input | Self::NewInput | Self::Expected)
    }
}

/// What a key did to a prompt.
pub enum Typed {
    /// The prompt stays open.
    Edited,
    Entered,
    Cancelled,
    EndOfInput,
    WantsCompletion,
}

/// A line that is being typed.
pub struct Prompt {
    purpose: Purpose,
    input: Input,
    recall: Option<Recall>,
    /// The completions on offer.
    offered: Vec<String>,
    /// Which of them the text holds.
    chosen: Option<usize>,
}

/// A visit to the history.
struct Recall {
    /// How many lines back the text is from.
    distance: usize,
    /// What had been typed before going there.
    draft: String,
}

impl Prompt {
    /// A prompt with some text typed already.
    pub fn new(purpose: Purpose, text: &str) -> Self {
        Self {
            purpose,
            input: Input::new(text.into()),
            recall: None,
            offered: Vec::new(),
            chosen: None,
        }
    }

    /// What the line is for.
    pub fn purpose(&self) -> Purpose {
        self.purpose
    }

    /// What has been typed.
    pub fn text(&self) -> &str {
        self.input.value()
    }

    /// The completions to choose from, if Tab found several.
    pub fn offered(&self) -> &[String] {
        &self.offered
    }

    /// Whether a key moves over or deletes a word of the text.
    pub fn edits_words_on(&self, event: KeyEvent) -> bool {
        !self.text().is_empty() && word_request(event.into()).is_some()
    }

    /// Takes a key. `history` has the earlier lines, oldest first.
    pub fn key(&mut self, event: KeyEvent, history: &[String]) -> Typed {
        let key = Key::from(event);
        if key.code == KeyCode::Tab && self.purpose == Purpose::Command {
            return Typed::WantsCompletion;
        }
        self.offered.clear();
        self.chosen = None;
        if let Some(request) = word_request(key) {
            self.input.handle(request);
            return Typed::Edited;
        }
        let is_verbatim = self.purpose.is_verbatim();
        match key.code {
            KeyCode::Enter => return Typed::Entered,
            KeyCode::Esc => return Typed::Cancelled,
            KeyCode::Char('j') if key.control => return Typed::Entered,
            KeyCode::Char('c') if key.control => return Typed::Cancelled,
            KeyCode::Char('d') if key.control && self.purpose == Purpose::Input => {
                return Typed::EndOfInput;
            }
            KeyCode::Backspace if self.text().is_empty() && !is_verbatim => {
                return Typed::Cancelled;
            }
            KeyCode::Tab if is_verbatim => self.paste("\t"),
            KeyCode::Up => self.recall(history, 1),
            KeyCode::Down => self.recall(history, -1),
            KeyCode::Char(character) if !key.control && !key.alt => {
                self.input.handle(InputRequest::InsertChar(character));
            }
            _ => {
                self.input.handle_event(&Event::Key(event));
            }
        }
        Typed::Edited
    }

    /// Inserts text. Line breaks stay in a program's text, and become blanks elsewhere.
    pub fn paste(&mut self, text: &str) {
        let mut text = text.replace("\r\n", "\n").replace('\r', "\n");
        if !self.purpose.is_verbatim() {
            text = text.trim_end().replace('\n', " ");
        }
        let (before, after) = self.split_at_cursor();
        let cursor = self.input.cursor() + text.chars().count();
        self.input = Input::new(format!("{before}{text}{after}")).with_cursor(cursor);
    }

    fn split_at_cursor(&self) -> (&str, &str) {
        let before = self.text().chars().take(self.input.cursor());
        self.text().split_at(before.map(char::len_utf8).sum())
    }

    fn recall(&mut self, history: &[String], further: isize) {
        let mut recall = self.recall.take().unwrap_or_else(|| Recall {
            distance: 0,
            draft: self.text().into(),
        });
        recall.distance = recall
            .distance
            .saturating_add_signed(further)
            .min(history.len());
        let text = match recall.distance {
            0 => &recall.draft,
            distance => &history[history.len() - distance],
        };
        self.input = Input::new(text.clone());
        self.recall = Some(recall);
    }

    /// Completes the word from byte `start` as far as the sorted candidates agree.
    ///
    /// Asked again, it goes through them.
    pub fn complete(&mut self, start: usize, candidates: Vec<String>) {
        let word = match candidates.as_slice() {
            _ if !self.offered.is_empty() => self.next_offer(),
            [] => return,
            [only] => format!("{only} "),
            [first, .., last] => {
                let shared = shared_start(first, last);
                self.offered = candidates;
                shared
            }
        };
        self.input = Input::new(format!("{}{word}", &self.text()[..start]));
    }

    fn next_offer(&mut self) -> String {
        let next = match self.chosen {
            Some(chosen) => (chosen + 1) % self.offered.len(),
            None => 0,
        };
        self.chosen = Some(next);
        self.offered[next].clone()
    }

    /// The placeholder is shown faintly after the text. Returns where the terminal's cursor goes.
    pub fn draw(
        &self,
        placeholder: &str,
        buffer: &mut Buffer,
        area: Rect,
        theme: &Theme,
    ) -> Option<Position> {
        let mut row = Row::new(self.purpose.label(), theme[Role::Key]);
        let (before, after) = self.split_at_cursor();
        // The cursor and an ellipsis need a column each.
        let room = usize::from(area.width).saturating_sub(row.width() + 2);
        row.push(end_of(&visible(before), room), PLAIN);
        let cursor = Position::new(area.x + cells(row.width()), area.y);
        row.push(after, PLAIN);
        row.with(placeholder, theme[Role::Faint]).draw(buffer, area);
        area.contains(cursor).then_some(cursor)
    }
}

/// What Alt does with a key in a shell.
fn word_request(key: Key) -> Option<InputRequest> {
    if !key.alt {
        return None;
    }
    match key.code {
        KeyCode::Char('b') | KeyCode::Left => Some(InputRequest::GoToPrevWord),
        KeyCode::Char('f') | KeyCode::Right => Some(InputRequest::GoToNextWord),
        KeyCode::Char('d') => Some(InputRequest::DeleteNextWord),
        KeyCode::Backspace => Some(InputRequest::DeletePrevWord),
        _ => None,
    }
}

fn shared_start(first: &str, second: &str) -> String {
    let pairs = first.chars().zip(second.chars());
    let alike = pairs.take_while(|(own, other)| own == other);
    alike.map(|(own, _)| own).collect()
}
