//! The screens, and moving between them: picking, debugging, and waiting for a fix.

mod loading;
mod screen;

use std::path::{Path, PathBuf};
use std::time::Instant;

use anyhow::Result;
use crossterm::event::{Event, KeyEvent, MouseButton, MouseEvent, MouseEventKind};
use ratatui::buffer::Buffer;
use ratatui::layout::Position;

use self::screen::{Screen, load};
use super::keymap::{Action, Key};
use super::picker::Picker;
use super::preferences::Preferences;
use super::prompt::{Prompt, Purpose, Typed};
use super::theme::Role;
use super::watched::Watched;
use super::workspace::Workspace;
use super::{ascii, help, panes};
use crate::debugger::{Carried, Command, Launch, Limits, Recording, Refusal, Reply};
use crate::timeline::Host;

pub enum Start {
    Picker,
    /// With the path to watch, and what it starts with.
    Program(Box<Launch>, PathBuf, Carried),
    Recording(Box<Recording>),
}

/// What only the owner of the real terminal can do.
#[derive(Debug, PartialEq, Eq)]
pub enum Request {
    Quit,
    Suspend,
    Edit(PathBuf, usize),
}

pub struct App {
    screen: Screen,
    /// The screen that the picker covers.
    covered: Option<Screen>,
    pub(super) preferences: Preferences,
    limits: Limits,
    watched: Option<Watched>,
    /// The first row of the help, while it shows.
    help: Option<usize>,
    /// A recording that has yet to be run to its step.
    catching_up: Option<Box<Recording>>,
    next_step: Instant,
}

impl App {
    pub fn new(start: Start, preferences: Preferences, limits: Limits) -> Result<Self> {
        let (screen, path, catching_up) = match start {
            Start::Picker => (Screen::Picker(Picker::new(Path::new(""))), None, None),
            Start::Program(launch, path, carried) => {
                (load(*launch, limits, carried, None), Some(path), None)
            }
            Start::Recording(recording) => (
                Screen::Debugger(Box::new(Workspace::new(recording.start(limits)?))),
                None,
                Some(recording),
            ),
        };
        Ok(Self {
            screen,
            covered: None,
            preferences,
            limits,
            watched: path.map(Watched::new),
            help: None,
            catching_up,
            next_step: Instant::now(),
        })
    }

    /// Does what may take long, once there is a screen on which to show its progress.
    pub fn begin(&mut self, step: Option<u64>, host: &mut dyn Host) {
        let Screen::Debugger(workspace) = &mut self.screen else {
            return;
        };
        if let Some(recording) = self.catching_up.take() {
            let outcome = recording.catch_up(&mut workspace.session, host);
            workspace.show(Ok(Reply::Moved(None)), host);
            outcome.err().inspect(|error| workspace.complain(error));
        }
        if let Some(step) = step {
            let reply = workspace.session.go_to(step, host);
            workspace.show(Ok(reply), host);
        }
    }

    /// Why the program never loaded, if the user leaves it so.
    pub fn into_refusal(self) -> Option<Refusal> {
        if let Screen::Broken(broken) = self.screen {
            Some(broken.refusal)
        } else {
            None
        }
    }

    /// Returns where the terminal's cursor goes, if anywhere.
    pub fn draw(&mut self, buffer: &mut Buffer) -> Option<Position> {
        buffer.set_style(buffer.area, self.preferences.theme()[Role::Screen]);
        let mut cursor = None;
        match (&mut self.help, &mut self.screen) {
            (Some(first), _) => help::draw(first, &self.preferences, buffer),
            (_, Screen::Picker(picker)) => picker.draw(&self.preferences, buffer),
            (_, Screen::Broken(broken)) => cursor = broken.draw(&self.preferences, buffer),
            (_, Screen::Debugger(workspace)) => {
                cursor = panes::draw(workspace, &self.preferences, buffer)
            }
        }
        if self.preferences.is_ascii {
            ascii::simplify(buffer);
        }
        cursor
    }

    pub fn handle(&mut self, event: &Event, host: &mut dyn Host) -> Option<Request> {
        match (event, &mut self.screen) {
            (Event::Mouse(mouse), _) => self.mouse(*mouse, host),
            (Event::Paste(text), Screen::Debugger(workspace)) => workspace
                .prompt
                .iter_mut()
                .for_each(|prompt| prompt.paste(text)),
            (Event::Paste(text), Screen::Broken(broken)) => broken
                .prompt
                .iter_mut()
                .for_each(|prompt| prompt.paste(text)),
            _ => return self.key(event.as_key_press_event()?, host),
        }
        None
    }

    pub fn steps_back_on(&self, event: &Event) -> bool {
        let is_listening =
            matches!(&self.screen, Screen::Debugger(workspace) if workspace.prompt.is_none());
        let action = event
            .as_key_press_event()
            .and_then(|key| self.preferences.keymap.action(key.into()));
        is_listening && self.help.is_none() && action == Some(Action::Back)
    }

    /// As that many presses of the key.
    pub fn step_back(&mut self, steps: u64, host: &mut dyn Host) {
        if let Screen::Debugger(workspace) = &mut self.screen {
            workspace.is_playing = false;
            workspace.execute(Command::Back(steps), host);
        }
    }

    /// When [`App::tick`] next has something to do.
    pub fn next_tick(&self) -> Option<Instant> {
        self.is_playing()
            .then_some(self.next_step)
            .into_iter()
            .chain(self.watched.as_ref().map(|watched| watched.next_look))
            .min()
    }

    /// Plays on, and looks at the file. Returns whether the picture has changed.
    pub fn tick(&mut self, host: &mut dyn Host) -> bool {
        let now = Instant::now();
        let is_due = self.is_playing() && now >= self.next_step;
        if let (Screen::Debugger(workspace), true) = (&mut self.screen, is_due) {
            workspace.play(host);
            self.next_step = now + workspace.time_between_steps();
        }
        let is_saved = self
            .watched
            .as_mut()
            .is_some_and(|watched| now >= watched.next_look && watched.look());
        (is_saved && self.reload_if_changed().unwrap_or(false)) || is_due
    }

    fn is_playing(&self) -> bool {
        self.help.is_none()
            && matches!(&self.screen, Screen::Debugger(workspace) if workspace.is_playing && workspace.prompt.is_none())
    }

    fn key(&mut self, event: KeyEvent, host: &mut dyn Host) -> Option<Request> {
        let bound = self.preferences.keymap.action(event.into());
        if bound == Some(Action::Suspend) && Key::from(event).control {
            return Some(Request::Suspend);
        } else if let Some(first) = self.help {
            self.help =
                scroll_distance(bound).map(|distance| first.saturating_add_signed(distance));
            return None;
        }
        let action = match &mut self.screen {
            Screen::Debugger(workspace) if workspace.prompt.is_some() => {
                workspace.type_key(event, host)?
            }
            Screen::Broken(broken) if broken.prompt.is_some() => {
                let mut prompt = broken.prompt.take()?;
                match prompt.key(event, &[]) {
                    Typed::Entered(line) => {
                        let mut launch = broken.launch.clone();
                        launch.setup.arguments = line.split_whitespace().map(Into::into).collect();
                        self.relaunch(launch);
                    }
                    Typed::Cancelled => {}
                    _ => broken.prompt = Some(prompt),
                }
                return None;
            }
            _ => bound?,
        };
        // Someone who presses Ctrl-C with nothing to stop is looking for the way out.
        let way_out = format!("{} quits", self.preferences.keymap.first_key(Action::Quit));
        self.say(
            (action == Action::Cancel && Key::from(event).control)
                .then_some((Role::Notice, way_out)),
        );
        self.perform(action, host).unwrap_or_else(|error| {
            self.complain(&error);
            None
        })
    }

    fn perform(&mut self, action: Action, host: &mut dyn Host) -> Result<Option<Request>> {
        match (action, &mut self.screen) {
            (Action::Quit, _) => return Ok(Some(Request::Quit)),
            (Action::Suspend, _) => return Ok(Some(Request::Suspend)),
            (Action::Help, _) => self.help = Some(0),
            (Action::Projector, _) => self.preferences.toggle_projector(),
            (Action::Theme, _) => {
                self.preferences.next_theme();
                self.say(Some((
                    Role::Notice,
                    format!("theme: {}", self.preferences.theme().name),
                )));
            }
            (Action::Choose, Screen::Picker(_)) => self.open_choice(host)?,
            (Action::Edit, Screen::Picker(picker)) => picker.copy_out()?,
            (Action::Cancel, Screen::Picker(_)) => match self.covered.take() {
                Some(covered) => self.screen = covered,
                None => return Ok(Some(Request::Quit)),
            },
            (_, Screen::Picker(picker)) => {
                picker.move_by(scroll_distance(Some(action)).unwrap_or(0))
            }
            (Action::Open, _) => {
                self.covered = Some(std::mem::replace(
                    &mut self.screen,
                    Screen::Picker(Picker::new(Path::new(""))),
                ))
            }
            (Action::Edit, _) => return self.edit().map(Some),
            (Action::Reload, _) => self.reload()?,
            (Action::Choose, Screen::Broken(broken)) if broken.launch.machine.takes_arguments => {
                broken.prompt = Some(Prompt::new(
                    Purpose::Arguments,
                    &broken.launch.setup.arguments.join(" "),
                ));
            }
            (_, Screen::Broken(broken)) => {
                broken.first_row = broken
                    .first_row
                    .saturating_add_signed(scroll_distance(Some(action)).unwrap_or(0))
            }
            (_, Screen::Debugger(workspace)) => {
                workspace.perform(action, host);
                self.next_step = self
                    .next_step
                    .min(Instant::now() + workspace.time_between_steps());
            }
        }
        Ok(None)
    }

    fn mouse(&mut self, event: MouseEvent, host: &mut dyn Host) {
        let wheel = match event.kind {
            MouseEventKind::ScrollUp => -1,
            MouseEventKind::ScrollDown => 1,
            _ => 0,
        };
        match (&mut self.help, &mut self.screen) {
            (Some(first), _) => *first = first.saturating_add_signed(3 * wheel),
            (_, Screen::Debugger(workspace)) => workspace.mouse(event, host),
            (_, Screen::Broken(broken)) => {
                broken.first_row = broken.first_row.saturating_add_signed(3 * wheel)
            }
            (_, Screen::Picker(picker)) => {
                picker.move_by(wheel);
                if event.kind == MouseEventKind::Down(MouseButton::Left)
                    && picker.click(Position::new(event.column, event.row))
                {
                    self.open_choice(host)
                        .err()
                        .inspect(|error| self.complain(error));
                }
            }
        }
    }

    fn say(&mut self, notice: Option<(Role, String)>) {
        match &mut self.screen {
            Screen::Picker(picker) => picker.notice = notice,
            Screen::Broken(broken) => broken.notice = notice.map(|notice| notice.1),
            Screen::Debugger(workspace) => workspace.notice = notice,
        }
    }

    pub fn complain(&mut self, error: &anyhow::Error) {
        self.say(Some((Role::Error, format!("{error:#}"))));
    }
}

/// How far an action moves in a list or a text, if it does.
fn scroll_distance(action: Option<Action>) -> Option<isize> {
    match action? {
        Action::Up => Some(-1),
        Action::Down => Some(1),
        Action::HalfPageUp | Action::Back => Some(-10),
        Action::HalfPageDown | Action::Step | Action::Play => Some(10),
        Action::Start => Some(-10_000),
        Action::End => Some(10_000),
        _ => None,
    }
}
