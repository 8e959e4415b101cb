//! The debugger's screen: a debugger, and where the user is looking in it.
//!
//! Every key comes to a [`Command`], and what the screen does next depends only on the [`Answer`].

mod actions;
mod base;
mod draw;
mod hints;
mod layout;
mod mouse;
mod panes;
mod playback;
mod prompts;
mod running;
mod targets;

use std::path::Path;
use std::time::Instant;

use self::base::Base;
use self::layout::Pane;
use self::panes::Panes;
use self::playback::Playback;
use self::targets::Targets;
use super::monitor::Monitor;
use super::widgets::notice::Notice;
use super::widgets::prompt::{Prompt, Purpose};
use crate::commands::{Answer, Command, Debugger, Handover, Request, json, wording};
use crate::files;
use crate::inquiry::why::Subject;
use crate::session::{Session, StopReason};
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
    /// The commands that have been typed, latest last.
    command_history: Vec<String>,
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
            command_history: habits.command_history,
            targets: Targets::default(),
            is_dragging_the_strip: false,
        }
    }

    /// Finishes opening, at this step if one is given.
    pub fn begin(&mut self, step: Option<u64>, monitor: &mut Monitor) {
        let answer = self.debugger.begin(step, monitor);
        self.show(&answer, monitor);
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

    /// The line that the source's cursor is on.
    pub fn cursor_line(&self) -> Line {
        self.panes.source.cursor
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
        if can_go_on && self.session().mark_here().is_none() {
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
        let outcome = if running::is_run(&command) {
            self.run(command, monitor)
        } else {
            self.debugger.execute(command, monitor)
        };
        match outcome {
            Ok(answer) => {
                self.show(&answer, monitor);
                Some(answer)
            }
            Err(error) => {
                self.complain(error);
                None
            }
        }
    }

    /// Brings the screen up to date with an answer.
    fn show(&mut self, answer: &Answer, monitor: &mut Monitor) {
        if answer.movement().is_some() {
            self.debugger.recall_last_step(monitor);
            self.panes.follow(self.debugger.session());
            self.point_at_story();
            if self.session().is_waiting() {
                self.prompt = Some(Prompt::new(Purpose::Input, ""));
            }
        }
        self.notice = Notice::of_sentences(wording::sentences(answer, &self.debugger));
        match answer {
            Answer::FrameSelected(_) => self
                .panes
                .source
                .show_selected_frame(self.debugger.session()),
            Answer::State => self.tell(json::answer(answer, &self.debugger, true).to_string()),
            Answer::Listed(_) => {
                self.notice = Notice::of_sentences(wording::lines(answer, &self.debugger))
            }
            Answer::Request(Request::Save(path)) => self.save(Path::new(path)),
            _ => {}
        }
        self.update_counts(monitor);
    }

    /// After "why" in the stack pane, the cursor stays on the cell that was asked about.
    fn point_at_story(&mut self) {
        if self.focus == Pane::Stack
            && let Some(story) = self.debugger.story()
            && let Subject::Value(trail) = &story.subject
        {
            self.panes
                .stack
                .point_at(self.debugger.session().vm(), trail.asked.cell);
        }
    }

    fn save(&mut self, path: &Path) {
        match files::save_recording(&mut self.debugger, path) {
            Ok(path) => self.tell(format!("saved {}", path.display())),
            Err(error) => self.notice = Some(error.into()),
        }
    }

    fn update_counts(&mut self, monitor: &mut Monitor) {
        if self.panes.source.shows_counts && self.debugger.update_counts(monitor).is_err() {
            self.panes.source.shows_counts = false;
            self.tell("stopped counting");
        }
    }

    fn tell(&mut self, text: impl Into<String>) {
        self.notice = Some(Notice::new(text));
    }

    fn complain(&mut self, error: impl ToString) {
        self.notice = Some(Notice::error(&error.to_string()));
    }
}
