//! What the keys do on the debugger's screen.

use anyhow::{Context, Result};
use crossterm::event::{KeyCode, KeyEvent};

use super::base::Base;
use super::keymap::Action;
use super::layout::Pane;
use super::panes::{output, stack};
use super::prompt::{Prompt, Purpose, Typed};
use super::theme::Role;
use super::workspace::Workspace;
use crate::debugger::{Command, Destination, Reply, completions};
use crate::timeline::{Host, Status};

impl Workspace {
    pub fn perform(&mut self, action: Action, host: &mut dyn Host) {
        let was_playing = std::mem::take(&mut self.is_playing);
        let half_page = (self.area_of(self.focus).height as isize / 2).max(1);
        match action {
            Action::Step => self.execute(Command::Step(1), host),
            Action::Back => self.execute(Command::Back(1), host),
            Action::Next => self.execute(Command::Next, host),
            Action::ReverseNext => self.execute(Command::ReverseNext, host),
            Action::Finish => self.execute(Command::Finish, host),
            Action::ReverseFinish => self.execute(Command::ReverseFinish, host),
            Action::Continue => self.execute(Command::Continue, host),
            Action::ReverseContinue => self.execute(Command::ReverseContinue, host),
            Action::Start => self.execute(Command::Goto(Destination::Start), host),
            Action::End => self.execute(Command::Goto(Destination::End), host),
            Action::FollowFirst => self.execute(Command::Follow(1), host),
            Action::FollowSecond => self.execute(Command::Follow(2), host),
            Action::Retrace => self.execute(Command::Retrace, host),
            Action::Play => self.is_playing = !was_playing,
            Action::Faster | Action::Slower => {
                self.change_speed(if action == Action::Faster { 1 } else { -1 });
                self.is_playing = was_playing;
                self.notice = (!was_playing).then(|| {
                    (
                        Role::Notice,
                        format!("plays at {} steps a second", self.speed()),
                    )
                });
            }
            Action::NextMark | Action::PreviousMark => {
                self.go_to_mark(action == Action::NextMark, host)
            }
            Action::Choose => self.choose(host),
            Action::Breakpoint => self.toggle_breakpoint(self.cursors.line, host),
            Action::Watch => match stack::variable_at_cursor(self) {
                Some(name) => self.execute(Command::Watch(name), host),
                None => self.prompt = Some(Prompt::new(Purpose::Command, "watch ")),
            },
            Action::Mark => self.prompt = Some(Prompt::new(Purpose::Command, "mark ")),
            Action::Input => self.prompt = Some(Prompt::new(Purpose::Input, "")),
            Action::Command => self.prompt = Some(Prompt::new(Purpose::Command, "")),
            Action::Find => self.prompt = Some(Prompt::new(Purpose::Find, "")),
            Action::Up => self.move_cursor(self.focus, -1),
            Action::Down => self.move_cursor(self.focus, 1),
            Action::HalfPageUp => self.move_cursor(self.focus, -half_page),
            Action::HalfPageDown => self.move_cursor(self.focus, half_page),
            Action::Left | Action::Right if self.focus == Pane::Output => {
                output::move_sideways(self, action == Action::Right)
            }
            Action::NextPane | Action::PreviousPane => {
                let panes = self.panes();
                let further = if action == Action::NextPane {
                    1
                } else {
                    panes.len() - 1
                };
                self.focus_on(
                    panes[(panes
                        .iter()
                        .position(|&pane| pane == self.focus)
                        .unwrap_or(0)
                        + further)
                        % panes.len()],
                );
            }
            Action::Zoom => self.is_zoomed = !self.is_zoomed,
            Action::Base => self.next_base(),
            Action::Counts => {
                self.shows_counts = !self.shows_counts;
                self.update_counts(host);
            }
            Action::Cancel if !was_playing => {
                (self.is_zoomed, self.focus, self.session.story) = (false, Pane::Source, None);
                self.sought.clear();
                self.session.select_frame(usize::MAX);
                self.follow_the_run();
            }
            _ => {}
        }
    }

    pub fn execute(&mut self, command: Command, host: &mut dyn Host) {
        let selects_a_frame = matches!(command, Command::Frame(_));
        let reply = self.session.execute(command, host);
        self.show(reply, host);
        if selects_a_frame {
            self.show_selected_frame();
        }
    }

    /// Brings the screen up to date with a reply.
    pub fn show(&mut self, reply: Result<Reply>, host: &mut dyn Host) {
        match reply {
            Ok(Reply::Moved(note)) => {
                self.notice = note.map(|note| (Role::Notice, note));
                self.session.recall_last_step(host);
                self.follow_the_run();
                if self.session.is_waiting() {
                    self.prompt = Some(Prompt::new(Purpose::Input, ""));
                }
                stack::point_at_story(self);
            }
            Ok(Reply::Text(text) | Reply::Json(text)) => self.tell(text),
            Ok(Reply::Quit) => {}
            Err(error) => self.complain(&error),
        }
        self.update_counts(host);
    }

    /// One step of playing.
    pub fn play(&mut self, host: &mut dyn Host) {
        let reply = self.session.step_watchfully(host);
        let is_over = matches!(
            self.session.timeline.status(),
            Status::Ended | Status::Fault(_)
        );
        self.is_playing =
            reply == Reply::Moved(None) && !is_over && self.session.mark_here().is_none();
        self.show(Ok(reply), host);
    }

    pub fn toggle_breakpoint(&mut self, line: usize, host: &mut dyn Host) {
        let reply = self.session.toggle_breakpoint(line);
        self.show(reply, host);
    }

    pub fn focus_on(&mut self, pane: Pane) {
        self.focus = pane;
        self.move_cursor(pane, 0);
    }

    pub fn move_cursor(&mut self, pane: Pane, rows: isize) {
        match pane {
            Pane::Source => {
                self.cursors.line = self
                    .cursors
                    .line
                    .saturating_add_signed(rows)
                    .clamp(1, self.session.listing().source.line_count())
            }
            Pane::Stack => stack::move_cursor(self, rows),
            Pane::Output => output::move_cursor(self, rows),
            Pane::Panel(index) if rows != 0 => {
                let panel = self
                    .session
                    .vm()
                    .panel(index, self.area_of(pane).width.into());
                let (cursor, first) = &mut self.cursors.panels[index];
                *cursor = Some(
                    cursor
                        .or(panel.focus)
                        .unwrap_or(*first)
                        .saturating_add_signed(rows)
                        .min(panel.rows.saturating_sub(1)),
                );
            }
            Pane::Panel(_) => {}
        }
    }

    fn update_counts(&mut self, host: &mut dyn Host) {
        if self.shows_counts && self.session.update_counts(host).is_err() {
            self.shows_counts = false;
            self.tell("stopped counting");
        }
    }

    fn next_base(&mut self) {
        let name;
        (self.base, name) = match self.base {
            Base::Decimal => (Base::Hex, "in hex"),
            Base::Hex => (Base::Character, "as characters"),
            Base::Character => (Base::Decimal, "in decimal"),
        };
        self.tell(format!("the cells' numbers are shown {name}"));
    }

    fn go_to_mark(&mut self, forward: bool, host: &mut dyn Host) {
        let (present, mut steps) = (
            self.session.timeline.step(),
            self.session.marks.iter().map(|mark| mark.step),
        );
        match if forward {
            steps.find(|&step| step > present)
        } else {
            steps.rfind(|&step| step < present)
        } {
            Some(step) => self.execute(Command::Goto(Destination::Step(step)), host),
            None => self.tell(format!(
                "there is no mark {} this step",
                if forward { "after" } else { "before" }
            )),
        }
    }

    fn choose(&mut self, host: &mut dyn Host) {
        let reply = match self.focus {
            Pane::Source => self
                .session
                .execute(Command::Until(self.cursors.line.to_string()), host),
            Pane::Stack => {
                let cell = stack::cell_at_cursor(self)
                    .context("move the cursor to a cell, to ask why it holds its value");
                cell.and_then(|cell| self.session.why(cell, host))
            }
            Pane::Output => {
                let offset = output::cursor(self).context("nothing has been printed yet");
                offset.and_then(|offset| self.session.jump_to_output(offset, host))
            }
            Pane::Panel(index) => {
                let panel = self
                    .session
                    .vm()
                    .panel(index, self.area_of(self.focus).width.into());
                let row = self.cursors.panels[index]
                    .0
                    .or(panel.focus)
                    .filter(|&row| row < panel.rows);
                let cell = row
                    .and_then(|row| (panel.row)(row).cell)
                    .context("this row is no cell that the program has written");
                drop(panel);
                cell.and_then(|cell| self.session.why(cell, host))
            }
        };
        self.show(reply, host);
    }
}

/// The prompt.
impl Workspace {
    /// Returns an action that a command stands for, if the screen as a whole has to perform it.
    pub fn type_key(&mut self, event: KeyEvent, host: &mut dyn Host) -> Option<Action> {
        let mut prompt = self.prompt.take()?;
        // Someone who is stepping with the arrows or a clicker can back away from a question for input.
        if prompt.purpose == Purpose::Input
            && prompt.text().is_empty()
            && matches!(event.code, KeyCode::Left | KeyCode::PageUp)
        {
            return Some(Action::Back);
        }
        match (
            prompt.key(
                event,
                if prompt.purpose == Purpose::Command {
                    &self.history
                } else {
                    &[]
                },
            ),
            prompt.purpose,
        ) {
            (Typed::Entered(line), Purpose::Command) => return self.enter_command(line, host),
            (Typed::Entered(text), Purpose::Find) => self.find(text),
            (Typed::Entered(line), _) => self.give_input(
                &(line.strip_suffix('\n').unwrap_or(&line).to_owned() + "\n"),
                false,
                host,
            ),
            (Typed::EndOfInput, _) => self.give_input(prompt.text(), true, host),
            (Typed::Cancelled, _) => self.is_playing = false,
            (typed, purpose) => {
                if let (Typed::WantsCompletion, Purpose::Command) = (typed, purpose) {
                    let (start, candidates) = completions(&self.session, prompt.text());
                    prompt.complete(start, candidates);
                }
                self.prompt = Some(prompt);
            }
        }
        None
    }

    fn enter_command(&mut self, line: String, host: &mut dyn Host) -> Option<Action> {
        if line.trim().is_empty() {
            return None;
        }
        let command = Command::parse(&line);
        self.history.retain(|earlier| *earlier != line);
        self.history.push(line);
        match command {
            Ok(Command::Quit) => return Some(Action::Quit),
            Ok(Command::Help) => return Some(Action::Help),
            Ok(command) => self.execute(command, host),
            Err(error) => self.complain(&error),
        }
        None
    }

    fn give_input(&mut self, text: &str, is_last: bool, host: &mut dyn Host) {
        let was_waiting = self.session.is_waiting();
        let mut reply = self.session.add_input(text);
        if is_last {
            reply = self.session.execute(Command::EndInput, host);
        }
        let resumed = (was_waiting && reply.is_ok())
            .then(|| self.session.resume(host))
            .flatten();
        self.show(resumed.map_or(reply, Ok), host);
    }

    /// From the line after the cursor's, round to it again. No text means the same as last time.
    fn find(&mut self, text: String) {
        if !text.is_empty() {
            self.sought = text;
        }
        let (source, sought) = (
            &self.session.listing().source,
            self.sought.to_ascii_lowercase(),
        );
        let mut lines = (self.cursors.line + 1..=source.line_count())
            .chain(1..=self.cursors.line)
            .filter(|_| !sought.is_empty());
        match lines.find(|&line| {
            source
                .line(crate::source::Line::new(line))
                .to_ascii_lowercase()
                .contains(&sought)
        }) {
            Some(line) => (self.cursors.line, self.focus) = (line, Pane::Source),
            None => {
                self.notice = Some((Role::Error, format!("the source has no `{}`", self.sought)))
            }
        }
    }
}
