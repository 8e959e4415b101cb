//! The screens, and moving between them.

mod backup;
mod program;
mod watcher;

use std::path::PathBuf;
use std::sync::Arc;
use std::time::Instant;

use anyhow::Result;
use crossterm::event::{Event, KeyCode, KeyEvent, MouseButton, MouseEvent, MouseEventKind};
use ratatui::buffer::Buffer;
use ratatui::layout::Position;

pub use self::backup::Backup;
use self::program::OpenProgram;
use super::monitor::{Console, Monitor};
use super::screens::{Help, Picker};
use super::settings::{Action, Key, Preferences, Role};
use super::widgets::notice::Notice;
use super::widgets::prompt::Prompt;
use super::widgets::{ascii, scroll};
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

enum Screen {
    Program(Box<OpenProgram>),
    Picker(Picker),
    Help(Help),
}

/// The whole user interface: it takes events, and draws into a buffer.
pub struct App {
    /// Each covers those before it. There is always one, and only the first can be a program.
    screens: Screens,
    preferences: Preferences,
    limits: Limits,
    /// Whether the user has just been told that leaving would lose marks.
    has_warned: bool,
}

struct Screens(Vec<Screen>);

impl Screens {
    fn top(&self) -> &Screen {
        self.0.last().expect("there is always a screen")
    }

    fn top_mut(&mut self) -> &mut Screen {
        self.0.last_mut().expect("there is always a screen")
    }

    /// The program that is open, covered or not.
    fn program(&self) -> Option<&OpenProgram> {
        match &self.0[0] {
            Screen::Program(program) => Some(program),
            _ => None,
        }
    }

    fn program_mut(&mut self) -> Option<&mut OpenProgram> {
        match &mut self.0[0] {
            Screen::Program(program) => Some(program),
            _ => None,
        }
    }

    /// The line that is being typed.
    fn prompt(&self) -> Option<&Prompt> {
        match self.top() {
            Screen::Program(program) => program.prompt(),
            Screen::Picker(_) | Screen::Help(_) => None,
        }
    }

    fn is_covering(&self) -> bool {
        self.0.len() > 1
    }

    /// Gives the screen that shows a notice, or takes its notice away.
    fn set_notice(&mut self, notice: Option<Notice>) {
        match self.top_mut() {
            Screen::Program(program) => program.set_notice(notice),
            Screen::Picker(picker) => picker.notice = notice,
            Screen::Help(_) => {}
        }
    }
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
            screens: Screens(vec![screen]),
            preferences,
            limits,
            has_warned: false,
        })
    }

    /// Why the program doesn't load, if the user leaves it so.
    pub fn into_rejection(mut self) -> Option<Rejection> {
        match self.screens.0.pop() {
            Some(Screen::Program(program)) => program.into_rejection(),
            _ => None,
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
            program.begin(step, &mut Monitor::new(console, &self.preferences));
        }
    }

    /// Returns where the terminal's cursor goes, if anywhere.
    pub(super) fn draw(&mut self, buffer: &mut Buffer) -> Option<Position> {
        let preferences = &self.preferences;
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
            Screen::Program(program) => program.next_tick(),
            Screen::Picker(_) | Screen::Help(_) => None,
        }
    }

    /// Plays on, and looks at the file. Returns whether the picture has changed.
    pub(super) fn tick(&mut self, now: Instant, console: &mut dyn Console) -> bool {
        match self.screens.top_mut() {
            Screen::Program(program) => {
                program.tick(now, &mut Monitor::new(console, &self.preferences))
            }
            Screen::Picker(_) | Screen::Help(_) => false,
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

/// What the user does.
impl App {
    /// Takes one event.
    pub(super) fn handle(&mut self, event: &Event, console: &mut dyn Console) -> Option<Request> {
        let outcome = match event {
            Event::Key(key) if self.is_escape(*key) => self.escape_and_key(*key, console),
            Event::Key(key) => self.key(*key, console),
            Event::Mouse(mouse) => self.mouse(*mouse, console).map(|()| None),
            Event::Paste(text) => {
                if let Screen::Program(program) = self.screens.top_mut() {
                    program.paste(text);
                }
                return None;
            }
            Event::Resize(..) | Event::FocusGained | Event::FocusLost => return None,
        };
        match outcome {
            Ok(request) => request,
            Err(error) => {
                self.screens.set_notice(Some(error.into()));
                None
            }
        }
    }

    /// Whether an event would be one step back.
    pub(super) fn steps_back_on(&self, event: &Event) -> bool {
        let Screen::Program(program) = self.screens.top() else {
            return false;
        };
        let is_listening = program.workspace().is_some() && program.prompt().is_none();
        is_listening && self.preferences.keymap.action_of(event) == Some(Action::Back)
    }

    /// As that many presses of the key.
    pub(super) fn step_back(&mut self, steps: u64, console: &mut dyn Console) {
        if let Some(program) = self.screens.program_mut() {
            program.step_back(steps, &mut Monitor::new(console, &self.preferences));
        }
    }

    /// Whether a line break would enter some of a program's input or output.
    pub(super) fn is_taking_text(&self) -> bool {
        self.screens
            .prompt()
            .is_some_and(|prompt| prompt.purpose().is_verbatim())
    }

    fn is_escape(&self, event: KeyEvent) -> bool {
        let edits_words = self
            .screens
            .prompt()
            .is_some_and(|prompt| prompt.edits_words_on(event));
        self.preferences.keymap.may_be_escape(event) && !edits_words
    }

    /// Where Esc closes something, it was Esc and another key. Elsewhere it was likelier Alt.
    fn escape_and_key(
        &mut self,
        event: KeyEvent,
        console: &mut dyn Console,
    ) -> Result<Option<Request>> {
        let closes_something = self.screens.is_covering() || self.screens.prompt().is_some();
        // Esc leaves the first screen's picker, and nothing with Alt may quit.
        if closes_something || self.screens.program().is_some() {
            self.key(KeyCode::Esc.into(), console)?;
        }
        match self.preferences.keymap.key_behind_escape(event) {
            Some(key) if closes_something => self.key(key, console),
            _ => Ok(None),
        }
    }

    fn key(&mut self, event: KeyEvent, console: &mut dyn Console) -> Result<Option<Request>> {
        let key = Key::from(event);
        let mut action = self.preferences.keymap.action(key);
        // It works even in a prompt, unless the user has put it on a key that could be text.
        if action == Some(Action::Suspend) && key.control {
            return Ok(Some(Request::Suspend));
        }
        match self.screens.top_mut() {
            Screen::Help(help) => {
                match action.and_then(scroll::distance) {
                    Some(rows) => help.scroll(rows),
                    None => self.uncover(),
                }
                return Ok(None);
            }
            Screen::Program(program) if program.prompt().is_some() => {
                action = program.type_key(event, &mut Monitor::new(console, &self.preferences));
                // Any other command that has been entered may have made new marks.
                if action.is_none() && program.prompt().is_none() {
                    self.has_warned = false;
                }
            }
            Screen::Program(_) | Screen::Picker(_) => {}
        }
        let Some(action) = action else {
            return Ok(None);
        };
        if !action.only_looks() {
            self.screens.set_notice(None);
        }
        if self.warns_of_loss(action) {
            return Ok(None);
        }
        let request = self.perform(action, console)?;
        // Someone who presses Ctrl-C with nothing to stop is looking for the way out.
        if action == Action::Cancel && key.control {
            let way_out = format!("{} quits", self.preferences.keymap.first_key(Action::Quit));
            self.screens.set_notice(Some(Notice::new(way_out)));
        }
        Ok(request)
    }

    /// Asks once before an action that would lose marks. Returns whether it has asked just now.
    fn warns_of_loss(&mut self, action: Action) -> bool {
        // A picker that covers the program has been asked for in spite of the warning.
        if self.screens.is_covering() && action != Action::Cancel {
            return false;
        }
        let purpose = match action {
            Action::Quit => "quits",
            Action::Open => "opens another program",
            // This may be the start of `:quit` again.
            Action::Command => return false,
            _ => {
                self.has_warned = false;
                return false;
            }
        };
        if self.has_warned || self.backup().is_none() {
            return false;
        }
        self.has_warned = true;
        let keymap = &self.preferences.keymap;
        let text = format!(
            "The marks are not saved: `{}save FILE` keeps them, and {} again {purpose} without them.",
            keymap.first_key(Action::Command),
            keymap.first_key(action),
        );
        self.screens.set_notice(Some(Notice::warning(text)));
        true
    }

    fn perform(&mut self, action: Action, console: &mut dyn Console) -> Result<Option<Request>> {
        let is_covering = self.screens.is_covering();
        match (action, self.screens.top_mut()) {
            (Action::Quit, _) => return Ok(Some(Request::Quit)),
            (Action::Suspend, _) => return Ok(Some(Request::Suspend)),
            (Action::Help, _) => self.screens.0.push(Screen::Help(Help::default())),
            (Action::Projector, _) => self.preferences.toggle_projector(),
            (Action::Theme, _) => {
                self.preferences.next_theme();
                let name = &self.preferences.theme().name;
                self.screens
                    .set_notice(Some(Notice::new(format!("theme: {name}"))));
            }

            (Action::Open, Screen::Program(_)) => {
                self.screens.0.push(Screen::Picker(Picker::new()))
            }
            (Action::Edit, Screen::Program(program)) => return program.edit().map(Some),
            (_, Screen::Program(program)) => {
                program.perform(action, &mut Monitor::new(console, &self.preferences))?;
            }

            (Action::Choose, Screen::Picker(_)) => self.open_choice(console)?,
            (Action::Edit, Screen::Picker(picker)) => picker.copy_out()?,
            (Action::Cancel, Screen::Picker(_)) if is_covering => self.uncover(),
            (Action::Cancel, Screen::Picker(_)) => return Ok(Some(Request::Quit)),
            (_, Screen::Picker(picker)) => {
                if let Some(rows) = scroll::distance(action) {
                    picker.move_by(rows);
                }
            }

            (_, Screen::Help(_)) => unreachable!("the help takes its keys itself"),
        }
        Ok(None)
    }

    fn mouse(&mut self, event: MouseEvent, console: &mut dyn Console) -> Result<()> {
        let notches = scroll::notches(event);
        match self.screens.top_mut() {
            Screen::Program(program) => {
                program.mouse(event, &mut Monitor::new(console, &self.preferences))
            }
            Screen::Help(help) => help.scroll(notches * scroll::WHEEL_ROWS),
            Screen::Picker(picker) => {
                picker.move_by(notches);
                let is_click = event.kind == MouseEventKind::Down(MouseButton::Left);
                if is_click && picker.click(Position::new(event.column, event.row)) {
                    self.open_choice(console)?;
                }
            }
        }
        Ok(())
    }

    fn uncover(&mut self) {
        self.screens.0.pop();
    }

    /// If it can't be opened, everything stays as it was.
    fn open_choice(&mut self, console: &mut dyn Console) -> Result<()> {
        let Screen::Picker(picker) = self.screens.top() else {
            unreachable!("only the picker has a choice");
        };
        let program = OpenProgram::of_choice(picker.choice(), self.limits)?;
        self.screens = Screens(vec![Screen::Program(Box::new(program))]);
        self.has_warned = false;
        self.begin(None, console);
        Ok(())
    }
}
