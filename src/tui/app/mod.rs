//! The screens, and moving between them.

mod backup;
mod events;
mod program;
mod screens;
mod watcher;

use std::path::PathBuf;
use std::sync::Arc;
use std::time::Instant;

use anyhow::Result;
use ratatui::buffer::Buffer;
use ratatui::layout::Position;

pub use self::backup::Backup;
use self::program::OpenProgram;
use self::screens::{Screen, Screens};
use super::monitor::{Console, Monitor};
use super::screens::{Picker, blank};
use super::settings::{Preferences, Role};
use super::widgets::ascii;
use crate::commands::Handover;
use crate::session::{Expectation, Launch, Limits, Recording};
use crate::source::{Line, Rejection};

/// What the screen opens with.
pub enum Start {
    Picker,
    Program(Box<Launch>, Box<Handover>),
    /// An expectation takes the place of the recording's own.
    Recording(Box<Recording>, Option<Expectation>),
}

/// What only the owner of the real terminal can do.
#[derive(Debug, PartialEq, Eq)]
pub enum Request {
    Quit,
    Suspend,
    /// Run the user's editor, and then tell [`App::edited`].
    Edit {
        path: PathBuf,
        line: Line,
    },
}

/// The whole user interface: it takes events, and draws into a buffer.
pub struct App {
    screens: Screens,
    preferences: Preferences,
    limits: Limits,
    /// Whether the user has just been told that leaving would lose marks.
    has_warned: bool,
    /// Whether the picture is put away until the next key, as a lecturer does to be listened to.
    is_blank: bool,
    /// Whether a program opens with predicting on.
    predicts: bool,
}

/// Starting, drawing and ending.
impl App {
    /// Does the quick part of opening. The rest waits for a screen to show its progress on.
    pub fn new(start: Start, preferences: Preferences, limits: Limits) -> Result<Self> {
        let screen = match start {
            Start::Picker => Screen::Picker(Picker::new()),
            Start::Program(launch, handover) => {
                Screen::Program(Box::new(OpenProgram::new(*launch, *handover, limits)))
            }
            Start::Recording(recording, expectation) => Screen::Program(Box::new(
                OpenProgram::of_recording(recording, expectation, limits)?,
            )),
        };
        Ok(Self {
            screens: Screens::new(screen),
            preferences,
            limits,
            has_warned: false,
            is_blank: false,
            predicts: false,
        })
    }

    /// Has the user asked before each calculation and branch, in any program that is opened.
    pub fn predict(&mut self) {
        self.predicts = true;
    }

    /// Why the program doesn't load, if the user leaves it so.
    pub fn into_rejection(self) -> Option<Rejection> {
        match self.screens.into_top() {
            Screen::Program(program) => program.into_rejection(),
            Screen::Picker(_) | Screen::Help(_) => None,
        }
    }

    /// For the terminal to limit them to what it can show.
    pub fn preferences_mut(&mut self) -> &mut Preferences {
        &mut self.preferences
    }

    /// The look and the keys that are in force.
    pub(super) fn preferences(&self) -> &Preferences {
        &self.preferences
    }

    /// Finishes opening, at this step if one is given.
    pub(super) fn begin(&mut self, step: Option<u64>, console: &mut dyn Console) {
        if let Some(program) = self.screens.program_mut() {
            if self.predicts {
                program.predict();
            }
            program.begin(step, &mut Monitor::new(console, &self.preferences));
        }
    }

    /// Returns where the terminal's cursor goes, if anywhere.
    pub(super) fn draw(&mut self, buffer: &mut Buffer) -> Option<Position> {
        let preferences = &self.preferences;
        if self.is_blank {
            blank::draw(buffer);
            return None;
        }
        buffer.set_style(buffer.area, preferences.theme()[Role::Screen]);
        let mut cursor = None;
        match self.screens.top_mut() {
            Screen::Program(program) => cursor = program.draw(preferences, buffer),
            Screen::Picker(picker) => picker.draw(preferences, buffer),
            Screen::Help(help) => help.draw(preferences, buffer),
        }
        if preferences.is_ascii {
            ascii::replace_glyphs(buffer);
        }
        cursor
    }

    /// What to write to a file if the process has to end without asking.
    pub(super) fn backup(&mut self) -> Option<Arc<Backup>> {
        self.screens.program_mut()?.backup()
    }

    /// The debugger, if the program that is open has loaded.
    #[cfg(test)]
    pub(super) fn debugger(&self) -> Option<&crate::commands::Debugger> {
        Some(self.screens.program()?.workspace()?.debugger())
    }
}

/// What happens by the clock, and outside.
impl App {
    /// When [`App::tick`] next has something to do.
    pub(super) fn next_tick(&self) -> Option<Instant> {
        // A covered program neither plays nor reloads, and finds what was saved when it shows again.
        match self.screens.top() {
            Screen::Program(program) if !self.is_blank => program.next_tick(),
            Screen::Program(_) | Screen::Picker(_) | Screen::Help(_) => None,
        }
    }

    /// Plays on, and looks at the file. Returns whether the picture has changed.
    pub(super) fn tick(&mut self, now: Instant, console: &mut dyn Console) -> bool {
        match self.screens.top_mut() {
            Screen::Program(program) if !self.is_blank => {
                program.tick(now, &mut Monitor::new(console, &self.preferences))
            }
            Screen::Program(_) | Screen::Picker(_) | Screen::Help(_) => false,
        }
    }

    /// Takes the outcome of a [`Request::Edit`].
    pub(super) fn edited(&mut self, outcome: Result<()>, console: &mut dyn Console) {
        let Some(program) = self.screens.program_mut() else {
            return;
        };
        let reloaded = program.reload_if_changed(&mut Monitor::new(console, &self.preferences));
        if let Err(error) = outcome.and(reloaded) {
            program.set_notice(Some(error.into()));
        }
    }
}
