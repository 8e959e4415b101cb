//! What the user's keys, clicks and pastes do, before they reach a screen.

use anyhow::Result;
use crossterm::event::{Event, KeyCode, KeyEvent, MouseButton, MouseEvent, MouseEventKind};
use ratatui::layout::Position;

use super::program::OpenProgram;
use super::screens::{Screen, Screens};
use super::{App, Request};
use crate::tui::monitor::{Console, Monitor};
use crate::tui::screens::{Help, Picker};
use crate::tui::settings::{Action, Key};
use crate::tui::widgets::notice::Notice;
use crate::tui::widgets::scroll;

impl App {
    /// Takes one event.
    pub fn handle(&mut self, event: &Event, console: &mut dyn Console) -> Option<Request> {
        let outcome = match event {
            Event::Key(_) if self.is_blank => {
                self.is_blank = false;
                return None;
            }
            Event::Mouse(_) | Event::Paste(_) if self.is_blank => return None,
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
    pub fn steps_back_on(&self, event: &Event) -> bool {
        let Screen::Program(program) = self.screens.top() else {
            return false;
        };
        let Some(workspace) = program.workspace() else {
            return false;
        };
        let is_step_back = match self.preferences.keymap.action_of(event) {
            Some(Action::Back) => true,
            Some(Action::ClickBack) => workspace.debugger().session().marks().is_empty(),
            _ => false,
        };
        is_step_back && program.prompt().is_none() && !self.is_blank
    }

    /// As that many presses of the key.
    pub fn step_back(&mut self, steps: u64, console: &mut dyn Console) {
        if let Some(program) = self.screens.program_mut() {
            program.step_back(steps, &mut Monitor::new(console, &self.preferences));
        }
    }

    /// Whether a line is being typed.
    pub fn has_prompt(&self) -> bool {
        self.screens.prompt().is_some()
    }

    /// Whether a line break would enter some of a program's input or output.
    pub fn is_taking_text(&self) -> bool {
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
        let mut action = self.action_of(key);
        // It works even in a prompt, unless the user has put it on a key that could be text.
        if action == Some(Action::Suspend) && key.control {
            return Ok(Some(Request::Suspend));
        }
        match self.screens.top_mut() {
            Screen::Help(help) => {
                match action.and_then(scroll::distance) {
                    Some(rows) => help.scroll(rows),
                    None => self.screens.uncover(),
                }
                return Ok(None);
            }
            Screen::Program(program) if program.prompt().is_some() => {
                action = program.type_key(event, &mut Monitor::new(console, &self.preferences))?;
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

    /// Many clickers send `b` for a blank screen, which must not set a breakpoint in a lecture.
    fn action_of(&self, key: Key) -> Option<Action> {
        let action = self.preferences.keymap.action(key)?;
        let workspace = self.screens.program().and_then(OpenProgram::workspace);
        let is_lesson = workspace.is_some_and(|workspace| workspace.is_lesson(&self.preferences));
        let is_blank_button = action == Action::Breakpoint && key.code == KeyCode::Char('b');
        if is_lesson && is_blank_button && !key.control {
            return Some(Action::Blank);
        }
        Some(action)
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
            (Action::Help, _) => self.screens.cover(Screen::Help(Help::default())),
            (Action::Blank, _) => self.is_blank = true,
            (Action::Projector, _) => self.preferences.toggle_projector(),
            (Action::Theme, _) => {
                self.preferences.next_theme();
                let name = &self.preferences.theme().name;
                self.screens
                    .set_notice(Some(Notice::new(format!("theme: {name}"))));
            }

            (Action::Open, Screen::Program(_)) => self.screens.cover(Screen::Picker(Picker::new())),
            (Action::Edit, Screen::Program(program)) => return program.edit().map(Some),
            (_, Screen::Program(program)) => {
                program.perform(action, &mut Monitor::new(console, &self.preferences))?;
            }

            (Action::Choose, Screen::Picker(_)) => self.open_choice(console)?,
            (Action::Edit, Screen::Picker(picker)) => picker.copy_out()?,
            (Action::Cancel, Screen::Picker(_)) if is_covering => self.screens.uncover(),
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

    /// If it can't be opened, everything stays as it was.
    fn open_choice(&mut self, console: &mut dyn Console) -> Result<()> {
        let Screen::Picker(picker) = self.screens.top() else {
            unreachable!("only the picker has a choice");
        };
        let program = OpenProgram::of_choice(picker.choice(), self.limits)?;
        self.screens = Screens::new(Screen::Program(Box::new(program)));
        self.has_warned = false;
        self.begin(None, console);
        Ok(())
    }
}
