//! Keeps the screen alive during a long run or search: shows how far it is, and listens for a stop.

use ratatui::buffer::Buffer;

use super::settings::{Action, Keymap, Preferences, Role};
use super::widgets::area::Page;
use super::widgets::ascii;
use super::widgets::border::clear;
use super::widgets::row::Row;
use crate::commands::wording;
use crate::files::{HUNT_SECONDS, HuntTimer};
use crate::model::Vm;
use crate::timeline::{Host, Progress};

/// The keyboard, the clock and the screen, as long work sees them.
pub trait Console {
    /// Looks at the keyboard and the clock. It is cheap enough to ask very often.
    ///
    /// A key for one of the `live` actions is handed over at once. Other keys wait their turn.
    fn poll(&mut self, keymap: &Keymap, live: &[Action]) -> Poll;

    /// Paints a new picture in place of the last, for the next overlay to show.
    fn repaint(&mut self, paint: &mut dyn FnMut(&mut Buffer));

    /// Shows the last picture again, with something painted over it.
    fn overlay(&mut self, paint: &mut dyn FnMut(&mut Buffer));
}

/// What long work should do next.
#[derive(Clone, Copy)]
pub enum Poll {
    GoOn,
    /// Show how far it is, and go on.
    Draw,
    Stop,
    /// Stop for this key, and go on afterwards.
    Key(Action),
}

/// Draws a run as it goes.
pub trait RunView {
    /// Paints a machine and its output over the last picture.
    fn draw(&mut self, vm: &dyn Vm, output: &[u8], preferences: &Preferences, buffer: &mut Buffer);
}

/// The host of all work that the screen starts.
pub struct Monitor<'a> {
    console: &'a mut dyn Console,
    preferences: &'a Preferences,
    hunt_timer: HuntTimer,
    /// The actions that a run stops for.
    live: &'static [Action],
    /// The one that it has just stopped for.
    pressed: Option<Action>,
    view: Option<Box<dyn RunView>>,
}

impl<'a> Monitor<'a> {
    /// A monitor for the work of one event.
    pub fn new(console: &'a mut dyn Console, preferences: &'a Preferences) -> Self {
        Self {
            console,
            preferences,
            hunt_timer: HuntTimer::default(),
            live: &[],
            pressed: None,
            view: None,
        }
    }

    /// The look and the keys that are in force.
    pub fn preferences(&self) -> &Preferences {
        self.preferences
    }

    /// Has a run show itself, and stop for these actions, which [`Monitor::take_pressed`] then gives.
    pub fn begin_run(&mut self, view: Box<dyn RunView>, live: &'static [Action]) {
        self.view = Some(view);
        self.live = live;
    }

    /// Undoes [`Monitor::begin_run`].
    pub fn end_run(&mut self) {
        self.view = None;
        self.live = &[];
    }

    /// The action that the last run stopped for.
    pub fn take_pressed(&mut self) -> Option<Action> {
        self.pressed.take()
    }

    /// Changes the picture that the progress is shown on.
    pub fn repaint(&mut self, mut paint: impl FnMut(&Preferences, &mut Buffer)) {
        let preferences = self.preferences;
        self.console.repaint(&mut |buffer| {
            buffer.set_style(buffer.area, preferences.theme()[Role::Screen]);
            paint(preferences, buffer);
        });
    }

    fn draw(&mut self, progress: Progress) {
        let preferences = self.preferences;
        self.console.overlay(&mut |buffer| {
            if let Some(view) = &mut self.view
                && let Progress::Running { vm, output, .. } = progress
            {
                view.draw(vm, output, preferences, buffer);
            }
            draw_banners(progress, preferences, buffer);
            if preferences.is_ascii {
                ascii::replace_glyphs(buffer);
            }
        });
    }
}

impl Host for Monitor<'_> {
    fn keep_going(&mut self, progress: Progress) -> bool {
        if !self.hunt_timer.allows(progress) {
            return false;
        }
        // Only a move of the present can be taken up again.
        let live = if matches!(progress, Progress::Running { .. }) {
            self.live
        } else {
            &[]
        };
        match self.console.poll(&self.preferences.keymap, live) {
            Poll::GoOn => true,
            Poll::Draw => {
                self.draw(progress);
                true
            }
            Poll::Stop => false,
            Poll::Key(action) => {
                self.pressed = Some(action);
                false
            }
        }
    }
}

fn draw_banners(progress: Progress, preferences: &Preferences, buffer: &mut Buffer) {
    let page = Page::new(buffer.area);
    let style = preferences.theme()[Role::NextLine];
    let key = preferences.keymap.first_key(Action::Cancel);
    let way_out = match progress {
        Progress::Hunting { .. } => format!(
            "{key} stops it and shows what it has. It stops by itself after {HUNT_SECONDS} s"
        ),
        _ => format!("{key} stops it"),
    };
    for (text, area) in [
        (wording::progress(progress), page.header),
        (way_out, page.footer),
    ] {
        let row = Row::plain(text).indented().padded_to(area.width.into());
        clear(buffer, area, preferences.theme());
        row.painted(style).draw(buffer, area);
    }
}
