//! What comes of the lines that are typed on the debugger's screen.

use crossterm::event::{KeyCode, KeyEvent};

use super::Workspace;
use super::layout::Pane;
use crate::commands::{Command, completions};
use crate::tui::monitor::Monitor;
use crate::tui::settings::Action;
use crate::tui::widgets::prompt::{Prompt, Purpose, Typed};

impl Workspace {
    /// Gives a key to the prompt. Returns the action that it came to, if any.
    pub fn type_key(&mut self, event: KeyEvent, monitor: &mut Monitor) -> Option<Action> {
        let mut prompt = self.prompt.take()?;
        if is_backing_away(&prompt, event) {
            return Some(Action::Back);
        }
        let history = match prompt.purpose() {
            Purpose::Command => self.command_history.as_slice(),
            _ => &[],
        };
        match prompt.key(event, history) {
            Typed::Entered => return self.enter(&prompt, monitor),
            Typed::EndOfInput => self.give_input(prompt.text(), true, monitor),
            Typed::Cancelled => self.playback.pause(),
            Typed::WantsCompletion => {
                let found = completions(self.session(), prompt.text());
                prompt.complete(found.start, found.candidates);
                self.prompt = Some(prompt);
            }
            Typed::Edited => self.prompt = Some(prompt),
        }
        None
    }

    fn enter(&mut self, prompt: &Prompt, monitor: &mut Monitor) -> Option<Action> {
        let text = prompt.text();
        match prompt.purpose() {
            Purpose::Command => return self.enter_command(text, monitor),
            Purpose::Find => self.find(text),
            Purpose::Input => {
                // What was pasted may have its line break already.
                let line = text.strip_suffix('\n').unwrap_or(text);
                self.give_input(&format!("{line}\n"), false, monitor);
            }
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
        if was_waiting && answer.is_some() {
            self.execute(Command::Resume, monitor);
        }
    }

    /// No text means the same as last time.
    fn find(&mut self, text: &str) {
        let pane = &mut self.panes.source;
        if !text.is_empty() {
            pane.sought = text.into();
        }
        if pane.sought.is_empty() {
            return;
        }
        if pane.find_next(&self.debugger.session().listing().source) {
            self.focus = Pane::Source;
        } else {
            let complaint = format!("the source has no `{}`", pane.sought);
            self.complain(complaint);
        }
    }
}

/// Someone who is stepping with the arrows or a clicker can back away from a question for input.
fn is_backing_away(prompt: &Prompt, event: KeyEvent) -> bool {
    let is_back = matches!(event.code, KeyCode::Left | KeyCode::PageUp);
    is_back && prompt.purpose() == Purpose::Input && prompt.text().is_empty()
}
