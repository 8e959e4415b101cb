//! Keeps the screen alive during a long run or search: shows how far it is, and listens for a stop.

use ratatui::buffer::Buffer;

use super::settings::{Action, Keymap, Preferences, Role};
use super::widgets::area::Page;
use super::widgets::row::Row;
use crate::files::HuntTimer;
use crate::source::words::grouped;
use crate::timeline::{Host, Progress};

/// The keyboard, the clock and the screen, as long work sees them.
pub trait Console {
    /// Looks at the keyboard and the clock. It is cheap enough to ask very often.
    fn poll(&mut self, keymap: &Keymap) -> Poll;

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
}

/// The host of all work that the screen starts.
pub struct Monitor<'a> {
    console: &'a mut dyn Console,
    preferences: &'a Preferences,
    hunt_timer: HuntTimer,
}

impl<'a> Monitor<'a> {
    /// A monitor for the work of one event.
    pub fn new(console: &'a mut dyn Console, preferences: &'a Preferences) -> Self {
        Self {
            console,
            preferences,
            hunt_timer: HuntTimer::default(),
        }
    }

    fn draw(&mut self, progress: Progress) {
        let preferences = self.preferences;
        self.console
            .overlay(&mut |buffer| draw_banners(progress, preferences, buffer));
    }
}

impl Host for Monitor<'_> {
    fn keep_going(&mut self, progress: Progress) -> bool {
        if !self.hunt_timer.allows(progress) {
            return false;
        }
        match self.console.poll(&self.preferences.keymap) {
            Poll::GoOn => true,
            Poll::Draw => {
                self.draw(progress);
                true
            }
            Poll::Stop => false,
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
