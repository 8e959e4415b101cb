//! Joins the app to the real terminal.

use std::collections::VecDeque;
use std::time::{Duration, Instant};

use anyhow::Result;
use crossterm::event::{self, Event};
use ratatui::buffer::Buffer;

use super::app::{App, Request};
use super::editor;
use super::progress::{Progress, is_noise};
use super::terminal::Terminal;
use super::theme::Role;
use crate::timeline::Host;

/// While keys keep coming they are handled before drawing, but for no longer than this.
const LONGEST_WITHOUT_A_PICTURE: Duration = Duration::from_millis(30);

struct Driver {
    terminal: Terminal,
    picture: Buffer,
    typed_ahead: VecDeque<Event>,
}

/// `first_step` is where to go once the screen is up.
pub fn run(app: &mut App, first_step: Option<u64>) -> Result<()> {
    let mut driver = Driver {
        terminal: Terminal::take(app.preferences.uses_mouse)?,
        picture: Buffer::default(),
        typed_ahead: VecDeque::new(),
    };
    driver.draw(app)?;
    driver.work(app, |app, host| app.begin(first_step, host));
    let (mut is_stale, mut drawn) = (true, Instant::now());
    loop {
        if is_stale && (drawn.elapsed() > LONGEST_WITHOUT_A_PICTURE || !driver.has_event()?) {
            driver.draw(app)?;
            (is_stale, drawn) = (false, Instant::now());
        }
        let Some(event) = driver.next_event(app.next_tick())? else {
            is_stale |= driver.work(app, App::tick);
            continue;
        };
        if is_noise(&event) {
            continue;
        } else if is_stale && event.is_mouse() {
            // A click is on what the picture shows.
            driver.draw(app)?;
        }
        is_stale = true;
        if app.steps_back_on(&event) {
            // A step back copies the whole machine. Taken together, a held key's can't pile up.
            let presses = 1 + driver.take_repeats(&event)?;
            driver.work(app, |app, host| app.step_back(presses, host));
            continue;
        }
        match driver.work(app, |app, host| app.handle(&event, host)) {
            None => {}
            Some(Request::Quit) => return Ok(()),
            Some(Request::Suspend) => driver.terminal.suspend()?,
            Some(Request::Edit(path, line)) => {
                let edited = editor::command(&path, line)
                    .and_then(|editor| driver.terminal.lend(|| editor.run())?);
                edited
                    .and(app.reload_if_changed())
                    .err()
                    .inspect(|error| app.complain(error));
            }
        }
    }
}

impl Driver {
    fn draw(&mut self, app: &mut App) -> Result<()> {
        self.terminal.repair_if_needed()?;
        let frame = self.terminal.screen.draw(|frame| {
            if let Some(cursor) = app.draw(frame.buffer_mut()) {
                frame.set_cursor_position(cursor);
            }
        })?;
        self.picture.clone_from(frame.buffer);
        Ok(())
    }

    fn has_event(&self) -> Result<bool> {
        Ok(!self.typed_ahead.is_empty() || event::poll(Duration::ZERO)?)
    }

    /// How many more of the same event are waiting.
    fn take_repeats(&mut self, event: &Event) -> Result<u64> {
        let mut repeats = 0;
        while let Some(next) = self.next_event(Some(Instant::now()))? {
            if next == *event {
                repeats += 1;
            } else if !is_noise(&next) {
                self.typed_ahead.push_front(next);
                break;
            }
        }
        Ok(repeats)
    }

    /// `None` once the deadline has come.
    fn next_event(&mut self, deadline: Option<Instant>) -> Result<Option<Event>> {
        if let Some(event) = self.typed_ahead.pop_front() {
            return Ok(Some(event));
        }
        let has_come =
            match deadline.map(|deadline| deadline.checked_duration_since(Instant::now())) {
                Some(None) if !event::poll(Duration::ZERO)? => false,
                Some(Some(wait)) => event::poll(wait)?,
                _ => true,
            };
        Ok(has_come.then(event::read).transpose()?)
    }

    fn work<T>(&mut self, app: &mut App, work: impl FnOnce(&mut App, &mut dyn Host) -> T) -> T {
        let (keymap, style) = (
            app.preferences.keymap.clone(),
            app.preferences.theme()[Role::NextLine],
        );
        let (terminal, backdrop, typed_ahead, now) = (
            &mut self.terminal.screen,
            &self.picture,
            &mut self.typed_ahead,
            Instant::now(),
        );
        work(
            app,
            &mut Progress {
                terminal,
                backdrop,
                keymap: &keymap,
                style,
                typed_ahead,
                listened: now,
                drawn: now,
            },
        )
    }
}
