//! The stack of screens.

use super::program::OpenProgram;
use crate::tui::screens::{Help, Picker};
use crate::tui::widgets::notice::Notice;
use crate::tui::widgets::prompt::Prompt;

/// One of the screens, with all of its state.
pub enum Screen {
    Program(Box<OpenProgram>),
    Picker(Picker),
    Help(Help),
}

/// Each covers those before it. There is always one, and only the first can be a program.
pub struct Screens(Vec<Screen>);

impl Screens {
    /// A stack of one.
    pub fn new(first: Screen) -> Self {
        Self(vec![first])
    }

    /// Puts a screen over the others.
    pub fn cover(&mut self, screen: Screen) {
        self.0.push(screen);
    }

    /// Takes the top screen away, which must not be the only one.
    pub fn uncover(&mut self) {
        assert!(self.is_covering(), "the last screen stays");
        self.0.pop();
    }

    /// As [`Screens::top`], to keep it.
    pub fn into_top(mut self) -> Screen {
        self.0.pop().expect("there is always a screen")
    }

    /// The screen that shows.
    pub fn top(&self) -> &Screen {
        self.0.last().expect("there is always a screen")
    }

    /// As [`Screens::top`], to change it.
    pub fn top_mut(&mut self) -> &mut Screen {
        self.0.last_mut().expect("there is always a screen")
    }

    /// The program that is open, covered or not.
    pub fn program(&self) -> Option<&OpenProgram> {
        match &self.0[0] {
            Screen::Program(program) => Some(program),
            _ => None,
        }
    }

    /// As [`Screens::program`], to change it.
    pub fn program_mut(&mut self) -> Option<&mut OpenProgram> {
        match &mut self.0[0] {
            Screen::Program(program) => Some(program),
            _ => None,
        }
    }

    /// The line that is being typed.
    pub fn prompt(&self) -> Option<&Prompt> {
        match self.top() {
            Screen::Program(program) => program.prompt(),
            Screen::Picker(_) | Screen::Help(_) => None,
        }
    }

    /// Whether the screen that shows has another under it.
    pub fn is_covering(&self) -> bool {
        self.0.len() > 1
    }

    /// Puts a notice on the screen that shows, or takes its notice away.
    pub fn set_notice(&mut self, notice: Option<Notice>) {
        match self.top_mut() {
            Screen::Program(program) => program.set_notice(notice),
            Screen::Picker(picker) => picker.notice = notice,
            Screen::Help(_) => {}
        }
    }
}
