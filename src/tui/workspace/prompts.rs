//! What comes of the lines that are typed on the debugger's screen.

use crossterm::event::{KeyCode, KeyEvent};

use super::Workspace;
use super::layout::Pane;
use super::questions::HuntStep;
use crate::commands::{Command, completions};
use crate::source::escapes;
use crate::tui::monitor::Monitor;
use crate::tui::settings::Action;
use crate::tui::widgets::prompt::{Prompt, Purpose, Typed};

/// More could not be corrected on one line.
const MAX_OUTPUT_RECALLED: usize = 10_000;

impl Workspace {
    /// Gives a key to the prompt. Returns the action that it came to, if any.
    pub fn type_key(&mut self, event: KeyEvent, monitor: &mut Monitor) -> Option<Action> {
        let mut prompt = self.prompt.take()?;
        if let Some(action) = backing_away(&prompt, event) {
            return Some(action);
        }
        // A clicker has no other way past a question.
        if prompt.purpose() == Purpose::Guess && event.code == KeyCode::PageDown {
            self.execute(Command::Guess(None), monitor);
            return None;
        }
        if prompt.purpose() == Purpose::NewInput && event.code == KeyCode::Tab {
            self.ask(Purpose::Input, prompt.text());
            return None;
        }
        match prompt.key(event, &self.history_for(prompt.purpose())) {
            Typed::Entered => return self.enter(&prompt, monitor),
            Typed::EndOfInput => self.give_input(prompt.text(), true, monitor),
            Typed::Cancelled => {
                self.playback.pause();
                if self.hunt_step == HuntStep::AwaitingInput {
                    self.hunt_step = HuntStep::Search;
                }
            }
            Typed::WantsCompletion => {
                let found = completions(self.session(), prompt.text());
                prompt.complete(found.start, found.candidates);
                self.prompt = Some(prompt);
            }
            Typed::Edited => self.prompt = Some(prompt),
        }
        None
    }

    /// The lines that ↑ brings into a prompt.
    fn history_for(&self, purpose: Purpose) -> Vec<String> {
        let output = self.session().timeline().output();
        match purpose {
            Purpose::Command => self.command_history.clone(),
            // What was printed is mostly right, and quicker to correct than to type.
            Purpose::Expected if output.len() <= MAX_OUTPUT_RECALLED => {
                vec![escapes::escape(
                    output.strip_suffix(b"\n").unwrap_or(output),
                )]
            }
            _ => Vec::new(),
        }
    }

    fn enter(&mut self, prompt: &Prompt, monitor: &mut Monitor) -> Option<Action> {
        // What was pasted may have its line break already.
        let text = prompt.text().strip_suffix('\n').unwrap_or(prompt.text());
        match prompt.purpose() {
            Purpose::Command => return self.enter_command(text, monitor),
            Purpose::Find => self.find(text),
            Purpose::Input => self.give_input(&format!("{text}\n"), false, monitor),
            Purpose::NewInput => {
                let first_line = if text.is_empty() {
                    None
                } else {
                    Some(text.into())
                };
                self.execute(Command::Restart(first_line), monitor);
            }
            Purpose::Expected => self.expect_and_hunt(text, monitor),
            Purpose::Guess => self.enter_guess(text, monitor),
            Purpose::Arguments => unreachable!("a program that has started has its arguments"),
        }
        None
    }

    fn enter_command(&mut self, line: &str, monitor: &mut Monitor) -> Option<Action> {
        if line.trim().is_empty() {
            return None;
        }
        self.command_history.retain(|earlier| earlier != line);
        self.command_history.push(line.into());
        match Command::parse(line) {
            Ok(Command::Quit) => return Some(Action::Quit),
            Ok(Command::Help) => return Some(Action::Help),
            Ok(command) => {
                self.execute(command, monitor);
            }
            Err(error) => self.complain(error),
        }
        None
    }

    /// The move that was waiting for it goes on.
    fn give_input(&mut self, text: &str, is_last: bool, monitor: &mut Monitor) {
        let was_waiting = self.session().is_waiting();
        let mut answer = self.execute(Command::Input(text.into()), monitor);
        if is_last {
            answer = self.execute(Command::EndInput, monitor);
        }
        if !was_waiting || answer.is_none() {
            return;
        }
        if self.hunt_step == HuntStep::AwaitingInput {
            self.hunt_step = HuntStep::Search;
            self.execute(Command::Hunt, monitor);
        } else {
            self.execute(Command::Resume, monitor);
        }
    }

    fn expect_and_hunt(&mut self, text: &str, monitor: &mut Monitor) {
        if text.is_empty() {
            return;
        }
        // A backslash that starts no escape is meant as itself.
        let output = escapes::unescape(text).unwrap_or_else(|| text.into());
        self.execute(Command::Expect(Some(output)), monitor);
        self.execute(Command::Hunt, monitor);
    }

    /// No text means the same as last time.
    fn find(&mut self, text: &str) {
        if !text.is_empty() {
            self.panes.source.sought = text.into();
        }
        if !self.panes.source.sought.is_empty() {
            self.find_again(true);
        }
    }

    pub(super) fn find_again(&mut self, is_downward: bool) {
        let source = &self.debugger.session().listing().source;
        let pane = &mut self.panes.source;
        self.is_searching = if is_downward {
            pane.find_next(source)
        } else {
            pane.find_previous(source)
        };
        if self.is_searching {
            self.focus = Pane::Source;
        } else {
            self.complain(format!("the source has no `{}`", self.panes.source.sought));
        }
    }
}

/// Someone who is stepping with the arrows or a clicker can back away from a prompt that opened by itself.
fn backing_away(prompt: &Prompt, event: KeyEvent) -> Option<Action> {
    if !matches!(prompt.purpose(), Purpose::Input | Purpose::Guess) || !prompt.text().is_empty() {
        return None;
    }
    match event.code {
        KeyCode::Left => Some(Action::Back),
        KeyCode::PageUp => Some(Action::ClickBack),
        _ => None,
    }
}
