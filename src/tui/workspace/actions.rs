//! What the keys do on the debugger's screen.

use super::Workspace;
use super::layout::Pane;
use super::panes::Printed;
use crate::commands::{Command, Destination, Direction, Error, wording};
use crate::session::place;
use crate::tui::monitor::Monitor;
use crate::tui::settings::Action;
use crate::tui::widgets::prompt::{Prompt, Purpose};

impl Workspace {
    /// Does what a key stands for.
    pub fn perform(&mut self, action: Action, monitor: &mut Monitor) {
        if self.control_playback(action) {
            return;
        }
        if self.is_searching && matches!(action, Action::Next | Action::ReverseNext) {
            self.find_again(action == Action::Next);
            return;
        }
        if let Some(command) = command_of(action) {
            self.execute(command, monitor);
            return;
        }
        match action {
            Action::NextMark => self.turn(Direction::Forward, Command::NeighbouringMark, monitor),
            Action::PreviousMark => self.turn(Direction::Back, Command::NeighbouringMark, monitor),
            Action::Click => self.turn(Direction::Forward, Command::Click, monitor),
            Action::ClickBack => self.turn(Direction::Back, Command::Click, monitor),
            Action::Predict => {
                self.execute(Command::Predict(!self.debugger.is_predicting()), monitor);
            }
            Action::Choose => self.choose(monitor),
            Action::Breakpoint if self.focus == Pane::Program => {
                self.execute(
                    Command::ToggleInterpretedBreakpoint(self.cursor_line()),
                    monitor,
                );
            }
            Action::Breakpoint => {
                self.execute(Command::ToggleBreakpoint(self.cursor_line()), monitor);
            }
            Action::Watch => self.watch(monitor),
            Action::Mark => self.ask(Purpose::Command, "mark "),
            Action::Findings => self.next_finding(monitor),
            Action::Calls => self.toggle_calls(monitor),
            Action::History => self.history(monitor),
            Action::WhyHere => self.why_here(monitor),
            Action::WhyNot => self.why_not(monitor),
            Action::Input if self.has_old_input() => self.ask(Purpose::NewInput, ""),
            Action::Input => self.ask(Purpose::Input, ""),
            Action::Restart => self.ask(Purpose::NewInput, ""),
            Action::Command => self.ask(Purpose::Command, ""),
            Action::Find => self.ask(Purpose::Find, ""),
            Action::Up => self.move_cursor(self.focus, -1, monitor),
            Action::Down => self.move_cursor(self.focus, 1, monitor),
            Action::HalfPageUp => self.move_cursor(self.focus, -self.half_page(), monitor),
            Action::HalfPageDown => self.move_cursor(self.focus, self.half_page(), monitor),
            Action::Left => self.move_sideways(-1),
            Action::Right => self.move_sideways(1),
            Action::NextPane => self.move_focus(1),
            Action::PreviousPane => self.move_focus(-1),
            Action::Zoom => self.is_zoomed = !self.is_zoomed,
            Action::Fold => {
                self.execute(Command::Fold(!self.session().folds_preambles()), monitor);
            }
            Action::Base => {
                self.base = self.base.next();
                self.tell(wording::base(self.base));
            }
            Action::Counts => {
                self.panes.source.shows_counts = !self.panes.source.shows_counts;
                self.update_counts(monitor);
            }
            Action::Cancel => self.dismiss(),
            // The rest are commands, or the app's own.
            _ => {}
        }
    }

    /// As that many presses of the key.
    pub fn step_back(&mut self, steps: u64, monitor: &mut Monitor) {
        self.playback.pause();
        self.execute(Command::Back(steps), monitor);
    }

    /// Any key but those for the speed pauses. Returns whether the key has no more to do.
    fn control_playback(&mut self, action: Action) -> bool {
        let was_playing = self.playback.is_playing();
        match action {
            Action::Faster => self.change_speed(1),
            Action::Slower => self.change_speed(-1),
            Action::Play | Action::Cancel if was_playing => self.playback.pause(),
            Action::Play => self.playback.play(),
            _ => {
                self.playback.pause();
                return false;
            }
        }
        true
    }

    fn change_speed(&mut self, notches: isize) {
        self.playback.change_speed(notches);
        // While it plays, the header has the speed.
        if !self.playback.is_playing() {
            self.tell(format!("plays at {} steps a second", self.playback.speed()));
        }
    }

    pub(super) fn go_to(&mut self, step: u64, monitor: &mut Monitor) {
        self.execute(Command::Goto(Destination::Step(step)), monitor);
    }

    /// Enter, on whatever the cursor is on.
    fn choose(&mut self, monitor: &mut Monitor) {
        let command = match self.focus {
            Pane::Source => Ok(Command::Until(self.cursor_line().to_string())),
            Pane::Program => {
                let listing = self.session().interpreted_listing();
                let file = place::file_prefix(listing.expect("the pane has its program"));
                Ok(Command::Until(format!("{file}{}", self.cursor_line())))
            }
            Pane::Output => match self.panes.output.cursor(Printed::of(&self.debugger)) {
                Some(offset) => Ok(Command::WhyPrinted(Some(offset))),
                None => return self.complain(Error::NotPrinted(0)),
            },
            Pane::List => {
                let list = self
                    .panes
                    .list
                    .as_ref()
                    .expect("only an open list has the focus");
                match list.cursor(self.session().step()) {
                    Some(index) => Ok(Command::Row(index as u64 + 1)),
                    None => Err("the list is empty"),
                }
            }
            Pane::Stack | Pane::Panel(_) => match self.cell_at_cursor() {
                Some(cell) => Ok(Command::WhyCell(cell)),
                None => Err("move the cursor to a cell, to ask why it holds its value"),
            },
        };
        match command {
            Ok(command) => {
                self.execute(command, monitor);
            }
            Err(complaint) => self.complain(complaint),
        }
    }

    /// Watches the variable at the cursor, or else asks which.
    fn watch(&mut self, monitor: &mut Monitor) {
        match self.name_at_cursor(monitor) {
            Some(cell) => {
                let condition = None;
                self.execute(Command::Watch { cell, condition }, monitor);
            }
            None => self.ask(Purpose::Command, "watch "),
        }
    }

    /// Whether input that is typed now would wait behind that of a run which has been seen.
    fn has_old_input(&self) -> bool {
        let timeline = self.session().timeline();
        let has_unread = timeline.present().cursor.input < timeline.input().len();
        let will_read_again = has_unread && timeline.step() < timeline.recorded();
        let is_complete = timeline.input_has_ended() || timeline.status().is_over();
        !timeline.input().is_empty() && (will_read_again || is_complete)
    }

    pub(super) fn ask(&mut self, purpose: Purpose, text: &str) {
        self.prompt = Some(Prompt::new(purpose, text));
    }

    /// Puts away whatever the user was looking into.
    fn dismiss(&mut self) {
        self.is_zoomed = false;
        self.focus = Pane::Source;
        self.panes.source.sought.clear();
        self.is_searching = false;
        self.close_list();
        self.panes.output.quote = None;
        self.debugger.dismiss();
        self.panes.follow(self.debugger.session());
    }
}

/// The command of an action that means the same wherever the cursor is.
fn command_of(action: Action) -> Option<Command> {
    let command = match action {
        Action::Step => Command::Step(1),
        Action::Back => Command::Back(1),
        Action::Next => Command::Next,
        Action::ReverseNext => Command::ReverseNext,
        Action::Finish => Command::Finish,
        Action::ReverseFinish => Command::ReverseFinish,
        Action::Continue => Command::Continue,
        Action::ReverseContinue => Command::ReverseContinue,
        Action::Start => Command::Goto(Destination::Start),
        Action::End => Command::Goto(Destination::End),
        Action::FollowFirst => Command::Follow(1),
        Action::FollowSecond => Command::Follow(2),
        Action::FollowThird => Command::Follow(3),
        Action::FollowFourth => Command::Follow(4),
        Action::Origin => Command::Origin,
        Action::WhyPrinted => Command::WhyPrinted(None),
        Action::Hunt => Command::Hunt,
        Action::Retrace => Command::Retrace,
        _ => return None,
    };
    Some(command)
}
