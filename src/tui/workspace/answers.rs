//! What an answer does to the screen.

use std::path::Path;

use super::layout::Pane;
use super::panes::{ListPane, Mistake, Quote};
use super::questions::HuntStep;
use super::{FigureStyle, Workspace};
use crate::commands::{Answer, Judgement, List, Opened, Request, json, wording};
use crate::inquiry::why::Subject;
use crate::session::{Standing, StopReason};
use crate::tui::monitor::Monitor;
use crate::tui::settings::Role;
use crate::tui::widgets::notice::Notice;
use crate::tui::widgets::prompt::Purpose;
use crate::{export, files};

/// A longer run is looked through for findings only when the user asks.
const MAX_STEPS_REVIEWED: u64 = 50_000_000;

/// A cursor that was on a watched cell before a move.
#[derive(Clone, Copy)]
pub struct WatchedAtCursor {
    /// The watchpoint's.
    number: u64,
    /// Where the cursor was, if in one of the machine's own panes.
    panel_row: Option<usize>,
}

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
        let mut sentences = wording::sentences(answer, &self.debugger);
        if let Answer::Opened(Opened {
            judgement: Some(_), ..
        }) = answer
        {
            // After a save, the verdict is what the user is waiting for.
            sentences.rotate_right(1);
        }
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
            self.panes.appetite.allow_for_a_note();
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
        if calls_for_a_review(reason) && self.session().timeline().recorded() <= MAX_STEPS_REVIEWED
        {
            // If the user stops it, there are simply no findings to tell of.
            _ = self.debugger.review(monitor);
        }
    }

    pub(super) fn watched_at_cursor(&self) -> Option<WatchedAtCursor> {
        let session = self.session();
        if session.watchpoints().is_empty() {
            return None;
        }
        let cell = self.cell_at_cursor()?;
        let mut watchpoints = session.watchpoints().iter();
        let watchpoint = watchpoints
            .find(|each| each.target.cell == cell && each.target.is_in_scope(session.vm()))?;
        let panel_row = match self.focus {
            Pane::Panel(index) => self.panes.panels[index].cursor(),
            _ => None,
        };
        Some(WatchedAtCursor {
            number: watchpoint.number,
            panel_row,
        })
    }

    /// The cursor goes to a watched cell that stops a move, and stays on one that it is on.
    fn point_at_watched(&mut self, reason: &StopReason, watched: Option<WatchedAtCursor>) {
        let number = match (reason, watched) {
            (StopReason::Watchpoint { number, .. }, _) => *number,
            (_, Some(watched)) => watched.number,
            (_, None) => return,
        };
        let session = self.debugger.session();
        let vm = session.vm();
        let Some(watchpoint) = session
            .watchpoints()
            .iter()
            .find(|each| each.number == number)
        else {
            return;
        };
        let target = &watchpoint.target;
        if !target.is_in_scope(vm) {
            return;
        }
        self.panes.stack.point_at(vm, target.frame, target.cell);
        if let Pane::Panel(index) = self.focus
            && let Some(row) = watched.and_then(|watched| watched.panel_row)
        {
            self.panes.panels[index].point_at(vm, row, target.cell);
        }
    }

    /// After "why" in the stack pane, the cursor stays on the cell that was asked about.
    fn point_at_story(&mut self) {
        let session = self.debugger.session();
        if self.focus == Pane::Stack
            && let Some(story) = self.debugger.story()
            && story.step() == session.step()
            && let Subject::Value(trail) = &story.subject
        {
            let vm = session.vm();
            self.panes
                .stack
                .point_at(vm, vm.innermost_frame(), trail.asked.cell);
        }
    }

    pub(super) fn open_list(&mut self, list: &List) {
        self.panes.list = Some(ListPane::new(list.clone(), self.debugger.session()));
        self.focus = Pane::List;
    }

    fn show_row(&mut self, index: usize) {
        if let Some(pane) = &mut self.panes.list {
            pane.point_at(index);
        }
        if let Some(List::Findings(findings)) = self.debugger.list() {
            self.last_finding = Some(index);
            if let Some(notice) = &mut self.notice
                && let Some(sentence) = notice.lines.last_mut()
            {
                *sentence += &format!(" ({} of {})", index + 1, findings.len());
            }
        }
    }

    /// Rows are gone to through the debugger's list, so no other may be on show.
    fn close_list_if_outdated(&mut self) {
        if let Some(pane) = &self.panes.list
            && !self.debugger.list().is_some_and(|list| pane.shows(list))
        {
            self.close_list();
        }
    }

    pub(super) fn close_list(&mut self) {
        self.panes.list = None;
        self.list_query = None;
        if self.focus == Pane::List {
            self.show_source();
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
            Ok(path) => self.tell(format!("saved {}", path.display())),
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
fn calls_for_a_review(reason: &StopReason) -> bool {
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
