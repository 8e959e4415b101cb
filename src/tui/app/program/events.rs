//! Passes events on to the screen that shows: the debugger, or the errors.

use std::path::Path;

use anyhow::Result;
use crossterm::event::{KeyEvent, MouseEvent};
use ratatui::buffer::Buffer;
use ratatui::layout::Position;

use super::{OpenProgram, State};
use crate::commands;
use crate::tui::monitor::Monitor;
use crate::tui::settings::{Action, Preferences};
use crate::tui::widgets::notice::Notice;
use crate::tui::widgets::prompt::Prompt;
use crate::tui::widgets::scroll;
use crate::tui::workspace::Workspace;

impl OpenProgram {
    /// The debugger's screen, if that is the one.
    pub fn workspace(&self) -> Option<&Workspace> {
        match &self.state {
            State::Loaded(workspace) => Some(workspace),
            State::Rejected { .. } => None,
        }
    }

    /// The line that is being typed.
    pub fn prompt(&self) -> Option<&Prompt> {
        match &self.state {
            State::Loaded(workspace) => workspace.prompt.as_ref(),
            State::Rejected { errors, .. } => errors.prompt.as_ref(),
        }
    }

    /// Text that is pasted goes into the prompt, and is otherwise dropped.
    pub fn paste(&mut self, text: &str) {
        let prompt = match &mut self.state {
            State::Loaded(workspace) => &mut workspace.prompt,
            State::Rejected { errors, .. } => &mut errors.prompt,
        };
        if let Some(prompt) = prompt {
            prompt.paste(text);
        }
    }

    /// Shows a notice, or takes the last one away.
    pub fn set_notice(&mut self, notice: Option<Notice>) {
        *self.notice_mut() = notice;
    }

    pub(super) fn add_to_notice(&mut self, line: String) {
        match self.notice_mut() {
            Some(notice) => notice.lines.push(line),
            none => *none = Some(Notice::new(line)),
        }
    }

    fn notice_mut(&mut self) -> &mut Option<Notice> {
        match &mut self.state {
            State::Loaded(workspace) => &mut workspace.notice,
            State::Rejected { errors, .. } => &mut errors.notice,
        }
    }

    /// Gives a key to the prompt. Returns the action that it came to, if any.
    pub fn type_key(&mut self, event: KeyEvent, monitor: &mut Monitor) -> Result<Option<Action>> {
        match &mut self.state {
            State::Loaded(workspace) => {
                let action = workspace.type_key(event, monitor);
                if let Some(commands::Request::Reload(path)) = workspace.request.take() {
                    self.load_version(path.as_deref().map(Path::new), monitor)?;
                }
                Ok(action)
            }
            State::Rejected { errors, .. } => {
                if let Some(launch) = errors.type_key(event) {
                    self.relaunch(launch, monitor);
                }
                Ok(None)
            }
        }
    }

    /// Does what a key stands for.
    pub fn perform(&mut self, action: Action, monitor: &mut Monitor) -> Result<()> {
        match &mut self.state {
            _ if action == Action::Reload => self.reload(monitor)?,
            State::Loaded(workspace) => workspace.perform(action, monitor),
            State::Rejected { errors, .. } => errors.perform(action),
        }
        Ok(())
    }

    /// As that many presses of the key.
    pub fn step_back(&mut self, steps: u64, monitor: &mut Monitor) {
        if let State::Loaded(workspace) = &mut self.state {
            workspace.step_back(steps, monitor);
        }
    }

    /// Takes a click, a drag or a turn of the wheel.
    pub fn mouse(&mut self, event: MouseEvent, monitor: &mut Monitor) {
        match &mut self.state {
            State::Loaded(workspace) => workspace.mouse(event, monitor),
            State::Rejected { errors, .. } => {
                errors.scroll(scroll::notches(event) * scroll::WHEEL_ROWS)
            }
        }
    }

    /// Returns where the terminal's cursor goes, if anywhere.
    pub fn draw(&mut self, preferences: &Preferences, buffer: &mut Buffer) -> Option<Position> {
        match &mut self.state {
            State::Loaded(workspace) => workspace.draw(preferences, buffer),
            State::Rejected { errors, .. } => errors.draw(preferences, buffer),
        }
    }
}
