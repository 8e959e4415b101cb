//! The debugger's screen: a debugger, and where the user is looking in it.
//!
//! Every key comes to a [`Command`], and what the screen does next depends only on the [`Answer`].

mod actions;
mod answers;
mod cursors;
mod draw;
mod figure;
mod hints;
mod layout;
mod lesson;
mod lists;
mod live;
mod mouse;
mod panes;
mod playback;
mod prompts;
mod questions;
mod running;
mod size_hints;
mod targets;
mod tracking;

use std::time::Instant;

pub use self::figure::FigureStyle;
use self::layout::Pane;
use self::lesson::CaptionPage;
use self::lists::ListQuery;
use self::panes::Panes;
use self::playback::Playback;
use self::questions::HuntStep;
use self::targets::Targets;
use super::monitor::Monitor;
use super::widgets::notice::Notice;
use super::widgets::prompt::{Prompt, Purpose};
use crate::commands::{Answer, Command, Debugger, Error, Handover, Request};
use crate::session::{Base, Session, Standing, StopReason};
use crate::source::Line;

/// The debugger's screen.
pub struct Workspace {
    debugger: Debugger,
    panes: Panes,
    focus: Pane,
    is_zoomed: bool,
    base: Base,
    playback: Playback,
    /// It stays until the next key.
    pub notice: Option<Notice>,
    pub prompt: Option<Prompt>,
    /// What a typed command has asked for that only the screen's owner can do.
    pub request: Option<Request>,
    /// The commands that have been typed, latest last.
    command_history: Vec<String>,
    /// Whether the keys for stepping over go through a search's matches instead.
    is_searching: bool,
    /// How the run up to the present compares with what is expected. It takes a pass over the output.
    standing: Option<Standing>,
    hunt_step: HuntStep,
    /// The question that the open list answers, if the run going on can make it longer.
    list_query: Option<ListQuery>,
    /// The finding that the key last went to.
    last_finding: Option<usize>,
    caption_page: CaptionPage,
    /// Of the last picture.
    narration_rows: usize,
    targets: Targets,
    is_dragging_the_strip: bool,
}

/// How the user likes to work, which outlasts an edit of the program.
#[derive(Default)]
pub struct Habits {
    base: Base,
    playback: Playback,
    shows_counts: bool,
    sought: String,
    command_history: Vec<String>,
}

impl Workspace {
    /// The screen for a debugger that has yet to [begin](Workspace::begin).
    pub fn new(debugger: Debugger, habits: Habits) -> Self {
        let mut panes = Panes::new(debugger.session());
        panes.source.shows_counts = habits.shows_counts;
        panes.source.sought = habits.sought;
        Self {
            debugger,
            panes,
            focus: Pane::Source,
            is_zoomed: false,
            base: habits.base,
            playback: habits.playback,
            notice: None,
            prompt: None,
            request: None,
            command_history: habits.command_history,
            is_searching: false,
            standing: None,
            hunt_step: HuntStep::Search,
            list_query: None,
            last_finding: None,
            caption_page: CaptionPage::default(),
            narration_rows: 0,
            targets: Targets::default(),
            is_dragging_the_strip: false,
        }
    }

    /// Finishes opening, at this step if one is given.
    pub fn begin(&mut self, step: Option<u64>, monitor: &mut Monitor) {
        self.report_view();
        let answer = self.debugger.begin(step, monitor);
        self.show(&answer, None, monitor);
        self.ask_for_a_guess();
    }

    /// Has the user asked before each calculation and branch, from the start.
    pub fn predict(&mut self) {
        self.debugger.set_predicting(true);
    }

    /// What the debugger for the edited file should start with.
    pub fn hand_over(&mut self, monitor: &mut Monitor) -> Handover {
        self.debugger.hand_over(monitor)
    }

    /// What the screen for the edited file should start with.
    pub fn habits(&self) -> Habits {
        let mut playback = self.playback;
        playback.pause();
        Habits {
            base: self.base,
            playback,
            shows_counts: self.panes.source.shows_counts,
            sought: self.panes.source.sought.clone(),
            command_history: self.command_history.clone(),
        }
    }

    /// What it shows.
    pub fn debugger(&self) -> &Debugger {
        &self.debugger
    }

    /// Whether the user is in the program that microcode interprets, rather than in the microcode.
    pub fn is_in_program(&self) -> bool {
        self.focus == Pane::Program
    }

    /// The line that the cursor is on, in whichever of the two the user is in.
    pub fn cursor_line(&self) -> Line {
        if self.is_in_program() {
            self.panes.program.cursor
        } else {
            self.panes.source.cursor
        }
    }

    /// When the next step is due, if it is playing. An open prompt holds it up.
    pub fn next_tick(&self) -> Option<Instant> {
        match self.prompt {
            Some(_) => None,
            None => self.playback.next_step(),
        }
    }

    /// Plays one step if that is due. Returns whether it was.
    pub fn tick(&mut self, now: Instant, monitor: &mut Monitor) -> bool {
        if self.next_tick().is_none_or(|due| now < due) {
            return false;
        }
        let answer = self.execute(Command::Play, monitor);
        let reason = answer
            .as_ref()
            .and_then(Answer::movement)
            .map(|moved| &moved.reason);
        let can_go_on = matches!(reason, Some(StopReason::Arrived | StopReason::Input));
        if can_go_on && self.session().marks_here().is_empty() {
            self.playback.schedule_after(now);
        } else {
            self.playback.pause();
        }
        true
    }

    fn session(&self) -> &Session {
        self.debugger.session()
    }

    /// Carries out a command, and shows its answer or its error.
    fn execute(&mut self, command: Command, monitor: &mut Monitor) -> Option<Answer> {
        match self.try_execute(command, monitor) {
            Ok(answer) => Some(answer),
            Err(Error::NothingExpected) => {
                self.ask(Purpose::Expected, "");
                None
            }
            Err(error) => {
                self.complain(error);
                None
            }
        }
    }

    /// Carries out a command, and shows its answer.
    fn try_execute(&mut self, command: Command, monitor: &mut Monitor) -> Result<Answer, Error> {
        let watched = self.watched_at_cursor();
        let query = ListQuery::of(&command, &self.debugger);
        let from = self.session().step();
        let is_dragged = matches!(command, Command::Seek(_));
        self.report_view();
        let is_hunt = matches!(command, Command::Hunt);
        let answer = if running::is_run(&command) {
            self.run(command, monitor)?
        } else {
            self.debugger.execute(command, monitor)?
        };
        if let Answer::Listed(_) = answer {
            self.list_query = query;
        }
        if is_hunt && self.session().is_waiting() && matches!(answer, Answer::Moved(_)) {
            self.hunt_step = HuntStep::AwaitingInput;
        }
        self.show(&answer, watched, monitor);
        // Someone who goes back is looking at something, and a prompt would take their keys.
        let has_gone_on = self.session().step() > from && !is_dragged;
        if has_gone_on || matches!(answer, Answer::Asked | Answer::Predicting) {
            self.ask_for_a_guess();
        }
        Ok(answer)
    }

    fn tell(&mut self, text: impl Into<String>) {
        self.notice = Some(Notice::new(text));
    }

    fn complain(&mut self, error: impl ToString) {
        self.notice = Some(Notice::error(&error.to_string()));
    }
}
