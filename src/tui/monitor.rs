//! Keeps the screen alive during a long run or search: shows how far it is, and listens for a stop.

use ratatui::buffer::Buffer;

use super::settings::{Action, Keymap, Preferences, Role};
use super::widgets::area::Page;
use super::widgets::ascii;
use super::widgets::row::Row;
use crate::files::HuntTimer;
use crate::source::words::grouped;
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

/// The host of all work that the screen starts.
pub struct Monitor<'a> {
    console: &'a mut dyn Console,
    preferences: &'a Preferences,
    hunt_timer: HuntTimer,
    /// The actions that a run stops for.
    live: &'static [Action],
    /// The one that it has just stopped for.
    pressed: Option<Action>,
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
        }
    }

    /// Has a run stop for these actions, which [`Monitor::take_pressed`] then gives.
    pub fn stop_runs_for(&mut self, actions: &'static [Action]) {
        self.live = actions;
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
    let way_out = format!("{} stops it", preferences.keymap.first_key(Action::Cancel));
    for (text, area) in [(describe(progress), page.header), (way_out, page.footer)] {
        let row = Row::plain(text).indented().padded_to(area.width.into());
        for position in area.positions() {
            buffer[position].reset();
        }
        row.painted(style).draw(buffer, area);
    }
}

fn describe(progress: Progress) -> String {
    match progress {
        Progress::Running { step, .. } => format!("running, at step {}", grouped(step)),
        Progress::Replaying { step } => format!("replaying, at step {}", grouped(step)),
        Progress::Searching { step } => format!("searching, at step {}", grouped(step)),
        Progress::Hunting { tried, total } => {
            format!(
                "hunting: tried {} of {} changes",
                grouped(tried as u64),
                grouped(total as u64)
            )
        }
    }
}
