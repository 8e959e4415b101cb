//! Joins the app to the real terminal.

use std::ops::ControlFlow;
use std::path::Path;
use std::time::{Duration, Instant};

use anyhow::Result;
use crossterm::event::{Event, KeyCode};
use ratatui::buffer::Buffer;

use super::capabilities::{Capabilities, Colours};
use super::display::Display;
use super::editor::Editor;
use super::keyboard::{Keyboard, character_of};
use super::modes::{Extensions, Modes};
use super::rescue;
use crate::source::Line;
use crate::tui::app::{App, Request};
use crate::tui::monitor::{Console, Poll};
use crate::tui::settings::{Action, Keymap};

/// While keys keep coming they are handled before drawing, but for no longer than this.
const LONGEST_WITHOUT_A_PICTURE: Duration = Duration::from_millis(30);

// During long work.
const LISTEN_EVERY: Duration = Duration::from_millis(10);
const DRAW_EVERY: Duration = Duration::from_millis(80);

/// Shows the app until the user quits. `first_step` is where to go once the screen is up.
pub fn run(app: &mut App, first_step: Option<u64>) -> Result<()> {
    let mut terminal = Terminal::take(app)?;
    terminal.draw(app)?;
    app.begin(first_step, terminal.console());
    terminal.is_stale = true;
    while terminal.turn(app)?.is_continue() {
        rescue::prepare(app.backup());
    }
    rescue::prepare(None);
    Ok(())
}

struct Terminal {
    modes: Modes,
    display: Display,
    keyboard: Keyboard,
    /// The app's last picture, over which long work shows its progress.
    picture: Buffer,
    /// Whether the app has changed since.
    is_stale: bool,
    drawn_at: Instant,
    /// When long work next listens to the keyboard.
    next_listen: Instant,
    /// When long work next shows its progress.
    next_overlay: Instant,
    shows_progress: bool,
}

impl Terminal {
    fn take(app: &mut App) -> Result<Self> {
        let capabilities = Capabilities::of_environment();
        if capabilities.colours == Colours::None {
            app.preferences_mut().do_without_colours();
        }
        let extensions = Extensions {
            marked_pastes: capabilities.has_extensions(),
            mouse: capabilities.has_extensions() && app.preferences().uses_mouse,
        };
        let now = Instant::now();
        Ok(Self {
            modes: Modes::take(extensions)?,
            display: Display::new(capabilities),
            keyboard: Keyboard::default(),
            picture: Buffer::default(),
            is_stale: true,
            drawn_at: now,
            next_listen: now,
            next_overlay: now,
            shows_progress: false,
        })
    }

    /// Draws if that is due, and deals with one event or tick.
    fn turn(&mut self, app: &mut App) -> Result<ControlFlow<()>> {
        let is_overdue = self.drawn_at.elapsed() > LONGEST_WITHOUT_A_PICTURE;
        if self.is_stale && (is_overdue || !self.keyboard.has_event()?) {
            self.draw(app)?;
        }
        let Some(event) = self.keyboard.next(app.next_tick())? else {
            let has_changed = app.tick(Instant::now(), self.console());
            self.is_stale |= has_changed;
            return Ok(ControlFlow::Continue(()));
        };
        // A click is on what the picture shows.
        if self.is_stale && event.is_mouse() {
            self.draw(app)?;
        }
        self.is_stale = true;
        match self.deliver(app, event)? {
            Some(Request::Quit) => return Ok(ControlFlow::Break(())),
            Some(Request::Suspend) => self.modes.suspend()?,
            Some(Request::Edit { path, line }) => {
                let outcome = self.edit(&path, line);
                app.edited(outcome, self.console());
            }
            None => {}
        }
        Ok(ControlFlow::Continue(()))
    }

    fn deliver(&mut self, app: &mut App, event: Event) -> Result<Option<Request>> {
        if app.steps_back_on(&event) {
            // A step back copies the whole machine. Taken together, a held key's can't pile up.
            let presses = 1 + self.keyboard.take_repeats(&event)?;
            app.step_back(presses, self.console());
            return Ok(None);
        }
        if app.is_taking_text()
            && let Some(line_break @ ('\r' | '\n')) = character_of(&event)
        {
            let text = format!("{line_break}{}", self.keyboard.take_pasted_text()?);
            return Ok(self.deliver_lines(app, &text));
        }
        // Windows marks no paste, so the further lines of one would run as keys after any prompt.
        if cfg!(windows) && app.has_prompt() && matches!(character_of(&event), Some('\r' | '\n')) {
            let rest = self.keyboard.take_pasted_text()?;
            if !rest.trim().is_empty() {
                return Ok(app.handle(&Event::Paste(format!("\n{rest}")), self.console()));
            }
        }
        Ok(app.handle(&event, self.console()))
    }

    /// All of a paste is text, even if it came as keys. A line break at its end enters it.
    fn deliver_lines(&mut self, app: &mut App, text: &str) -> Option<Request> {
        let text = text.replace("\r\n", "\n").replace('\r', "\n");
        let is_complete = text.ends_with('\n');
        app.handle(&Event::Paste(text), self.console());
        if !is_complete {
            return None;
        }
        app.handle(&Event::Key(KeyCode::Enter.into()), self.console())
    }

    fn edit(&mut self, path: &Path, line: Line) -> Result<()> {
        let editor = Editor::of_user(path)?;
        self.modes.lend(|| editor.edit(path, line))?
    }

    fn draw(&mut self, app: &mut App) -> Result<()> {
        self.picture = Display::blank()?;
        let cursor = app.draw(&mut self.picture);
        self.display.show(self.picture.clone(), cursor)?;
        self.is_stale = false;
        self.drawn_at = Instant::now();
        Ok(())
    }

    /// For work that starts now. If it is short, it shows no progress.
    fn console(&mut self) -> &mut dyn Console {
        let now = Instant::now();
        self.next_listen = now + LISTEN_EVERY;
        self.next_overlay = now + DRAW_EVERY;
        self.shows_progress = false;
        self
    }
}

impl Console for Terminal {
    fn poll(&mut self, keymap: &Keymap, live: &[Action]) -> Poll {
        let now = Instant::now();
        if now < self.next_listen {
            return Poll::GoOn;
        }
        self.next_listen = now + LISTEN_EVERY;
        // Until the user can see that work is going on, a key is meant for after it.
        let live = if self.shows_progress { live } else { &[] };
        match self.keyboard.listen(keymap, live) {
            Ok(Poll::GoOn) if now >= self.next_overlay => {
                self.next_overlay = now + DRAW_EVERY;
                Poll::Draw
            }
            Ok(poll) => poll,
            Err(_) => Poll::Stop,
        }
    }

    fn repaint(&mut self, paint: &mut dyn FnMut(&mut Buffer)) {
        self.picture.reset();
        paint(&mut self.picture);
        self.next_overlay = Instant::now();
    }

    // A failure here shows again at the next ordinary picture, which can report it.
    fn overlay(&mut self, paint: &mut dyn FnMut(&mut Buffer)) {
        let Ok(mut picture) = Display::blank() else {
            return;
        };
        // The terminal may have been resized meanwhile.
        for position in picture.area.intersection(self.picture.area).positions() {
            picture[position] = self.picture[position].clone();
        }
        paint(&mut picture);
        _ = self.display.show(picture, None);
        self.shows_progress = true;
        self.is_stale = true;
    }
}
