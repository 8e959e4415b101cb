//! What an answer does to the screen.

use std::path::Path;

use super::layout::Pane;
use super::panes::{Mistake, Quote};
use super::questions::HuntStep;
use super::tracking::WatchedAtCursor;
use super::{FigureStyle, Workspace};
use crate::commands::{Answer, Judgement, Opened, Request, json, wording};
use crate::session::{Standing, StopReason};
use crate::tui::monitor::Monitor;
use crate::tui::settings::Role;
use crate::tui::widgets::notice::Notice;
use crate::tui::widgets::prompt::Purpose;
use crate::{export, files};

/// A longer run is looked through for findings only when the user asks.
const MAX_STEPS_FOR_FINDINGS: u64 = 50_000_000;

impl Workspace {
    /// Brings the screen up to date with an answer.
    pub(super) fn show(
        &mut self,
        answer: &Answer,
        watched: Option<WatchedAtCursor>,
        monitor: &mut Monitor,
    ) {
        self.update_standing();
        if let Some(moved) = answer.movement() {
            self.follow_move(&moved.reason, watched, monitor);
        }
        let sentences = wording::sentences_for_a_screen(answer, &self.debugger);
        self.notice = Notice::of_sentences(self.role_of(answer), sentences);
        let session = self.debugger.session();
        match answer {
            Answer::Moved(_) | Answer::AtMark(_) | Answer::Guessed(_) => self.renew_list(monitor),
            Answer::FrameSelected(_) => self.panes.source.show_selected_frame(session),
            Answer::Printed { .. } => {
                self.panes.output.quote = Some(Quote::of_last(session.timeline().output()))
            }
            Answer::Listed(list) => self.open_list(list),
            Answer::Row { index, .. } => self.show_row(*index),
            Answer::Hunted { hunt, stage, .. } => {
                self.hunt_step = HuntStep::after(hunt, stage);
                // A hunt may have gone on to the session of another case.
                self.panes.follow(session);
                self.show_source();
            }
            Answer::State => self.tell(json::answer(answer, &self.debugger, true).to_string()),
            Answer::Request(Request::Save(path)) => self.save(Path::new(path)),
            Answer::Request(Request::Export { path, part }) => {
                self.export(path, part.as_deref(), monitor)
            }
            Answer::Request(request) => self.request = Some(request.clone()),
            _ => {}
        }
        self.follow_lesson(answer, monitor);
        self.keep_list_from_telling(monitor);
        if let Some(line) = self.debugger.line_of_interest() {
            self.panes.source.cursor = line;
        }
        // A quote is of output that may be still to come.
        if self.debugger.story().is_none() || self.debugger.hides_next() {
            self.panes.output.quote = None;
        }
        self.close_list_if_outdated();
        self.update_counts(monitor);
    }

    /// How loud the first sentence of an answer is.
    fn role_of(&self, answer: &Answer) -> Option<Role> {
        let role = match answer {
            Answer::Stops | Answer::Marks | Answer::CallChain(_) => return None,
            Answer::Opened(Opened {
                judgement: Some(Judgement::Right { .. }),
                ..
            }) => Role::Good,
            Answer::Opened(Opened {
                judgement: Some(Judgement::Wrong { .. }),
                ..
            }) => Role::Warning,
            Answer::Hunted { hunt, .. } if hunt.failure.is_none() => Role::Good,
            Answer::Hunted { .. } => Role::Title,
            Answer::Guessed(guessed) if guessed.is_right => Role::Good,
            Answer::Guessed(_) => Role::Warning,
            Answer::Moved(moved) => match (&moved.reason, self.standing) {
                (StopReason::WrongOutput, _) => Role::Warning,
                (StopReason::Ended | StopReason::Fault, Some(Standing::Right)) => Role::Good,
                (StopReason::Ended | StopReason::Fault, Some(_)) => Role::Warning,
                _ => Role::Notice,
            },
            _ => Role::Notice,
        };
        Some(role)
    }

    fn update_standing(&mut self) {
        let session = self.debugger.session();
        self.standing = session.standing();
        if self.debugger.status() != session.status() {
            // The verdict on a run would give away that it is about to fault.
            self.standing = None;
        }
        self.panes.output.mistake = None;
        if let Some(Standing::WrongOutput(difference)) = self.standing
            && let Some(expectation) = session.expectation()
            && let Some(expected) = &expectation.expected.output
        {
            self.panes.output.mistake = Some(Mistake::new(difference, expected));
            self.panes.size_hints.allow_for_a_note();
        }
    }

    fn follow_move(
        &mut self,
        reason: &StopReason,
        watched: Option<WatchedAtCursor>,
        monitor: &mut Monitor,
    ) {
        self.is_searching = false;
        self.debugger.recall_last_step(monitor);
        self.panes.follow(self.debugger.session());
        self.point_at_watched(reason, watched);
        self.point_at_story();
        if self.session().is_waiting() {
            self.ask(Purpose::Input, "");
        }
        if calls_for_findings(reason)
            && self.session().timeline().recorded() <= MAX_STEPS_FOR_FINDINGS
        {
            // If the user stops it, there are simply no findings to tell of.
            _ = self.debugger.update_findings(monitor);
        }
    }

    pub(super) fn show_source(&mut self) {
        if self.focus != Pane::Source {
            self.focus = Pane::Source;
            self.is_zoomed = false;
        }
    }

    fn save(&mut self, path: &Path) {
        match files::save_recording(&mut self.debugger, path) {
            Ok(saved) => self.tell(wording::saved(&saved)),
            Err(error) => self.notice = Some(error.into()),
        }
    }

    fn export(&mut self, path: &str, part: Option<&str>, monitor: &mut Monitor) {
        let style = FigureStyle::light(monitor.preferences().is_projecting);
        self.notice =
            match export::carry_out_command(path, part, &mut self.debugger, &style, monitor) {
                Ok(exported) => {
                    Notice::of_sentences(Some(Role::Notice), wording::exported(&exported))
                }
                Err(error) => Some(error.into()),
            };
    }

    pub(super) fn update_counts(&mut self, monitor: &mut Monitor) {
        if self.panes.source.shows_counts && self.debugger.update_counts(monitor).is_err() {
            self.panes.source.shows_counts = false;
            self.tell("stopped counting");
        }
    }
}

/// Whether a run has come as far as it is going to for now.
fn calls_for_findings(reason: &StopReason) -> bool {
    matches!(
        reason,
        StopReason::Ended
            | StopReason::Fault
            | StopReason::WrongOutput
            | StopReason::Endless(_)
            | StopReason::Limit
            | StopReason::Interrupted(_)
    )
}
