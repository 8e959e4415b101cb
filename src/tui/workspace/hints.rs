//! Which keys the debugger's screen offers just now. A power shows itself when it is of use.

use super::Workspace;
use super::layout::Pane;
use super::questions::HuntStep;
use crate::commands::{Direction, List, Slide};
use crate::inquiry::why::Story;
use crate::session::Standing;
use crate::timeline::Status;
use crate::tui::settings::{Action, Preferences};
use crate::tui::widgets::hints::Hints;

impl Workspace {
    pub(super) fn hints(&self, preferences: &Preferences) -> Hints {
        let mut hints = Hints::default();
        if self.playback.is_playing() {
            hints.add_as(Action::Play, "pause");
            hints.add(&[Action::Faster, Action::Slower]);
        } else {
            if self.is_lesson(preferences) {
                self.add_hints_for_a_lesson(&mut hints);
            }
            self.add_hints_for_what_is_under_way(&mut hints);
            self.add_hints_for_the_run(&mut hints);
            self.add_hints_for_the_focus(&mut hints);
        }
        if self.is_lesson(preferences) {
            // Its first key blanks the screen here.
            hints.remove(Action::Breakpoint);
        }
        hints.add(&[Action::Help, Action::Quit]);
        hints
    }

    fn add_hints_for_a_lesson(&self, hints: &mut Hints) {
        match self.debugger.slide(Direction::Forward) {
            _ if self.caption_page.next_row.is_some() => hints.add_as(Action::Click, "more"),
            Some(Slide::Answer) => hints.add_as(Action::Click, "answer"),
            Some(_) => hints.add(&[Action::Click]),
            None => hints.add(&[Action::ClickBack]),
        }
    }

    /// The next step of a search, a hunt or a chain of questions.
    fn add_hints_for_what_is_under_way(&self, hints: &mut Hints) {
        if self.is_searching {
            hints.add_as(Action::Next, "next match");
            hints.add_as(Action::ReverseNext, "previous");
        }
        if self.debugger.suspect_lines().is_some() {
            match self.hunt_step {
                HuntStep::Departure => hints.add_as(Action::Hunt, "where it goes wrong"),
                HuntStep::Change if self.debugger.may_reveal() => {
                    hints.add_as(Action::Hunt, "show the change")
                }
                HuntStep::NextSuspect => hints.add_as(Action::Hunt, "next suspect"),
                _ => {}
            }
            hints.add(&[Action::Edit]);
        } else if matches!(
            self.standing,
            Some(Standing::WrongOutput(_) | Standing::WrongOutcome)
        ) {
            hints.add_as(Action::Hunt, "find the faulty line");
        }
        if let Some(List::Findings(findings)) = self.debugger.list()
            && findings.len() > 1
            && self.debugger.line_of_interest().is_some()
            && self.debugger.story().is_none()
        {
            hints.add_as(Action::Findings, "next finding");
        }
        if self.debugger.story().is_some_and(Story::has_laps) {
            hints.add(&[Action::Origin]);
        }
        if self.focus == Pane::List {
            hints.add_as(Action::Choose, "go there");
            hints.add(&[Action::Up, Action::Down]);
            hints.add_as(Action::Cancel, "close");
        }
    }

    fn add_hints_for_the_run(&self, hints: &mut Hints) {
        let session = self.session();
        if !self.debugger.status().is_over() {
            hints.add(&[Action::Step]);
        }
        hints.add(&[Action::Back]);
        if session.interpreted_listing().is_some() && !self.debugger.status().is_over() {
            hints.add_as(Action::Next, "next instruction");
        }
        if self.debugger.story().is_some() && self.debugger.can_retrace() {
            hints.add(&[Action::Retrace]);
        }
        if self.debugger.is_predicting() {
            hints.add_as(Action::Predict, "stop predicting");
        }
        if self
            .debugger
            .neighbouring_mark(Direction::Forward)
            .is_some()
        {
            hints.add(&[Action::NextMark]);
        }
        if self.is_zoomed {
            hints.add_as(Action::Zoom, "unzoom");
        }
    }

    fn add_hints_for_the_focus(&self, hints: &mut Hints) {
        match self.focus {
            Pane::Source => self.add_hints_for_the_source(hints),
            Pane::Program => {
                hints.add(&[Action::Breakpoint]);
                hints.add_as(Action::Choose, "run to here");
                hints.add(&[Action::NextPane, Action::Up, Action::Down, Action::Edit]);
            }
            Pane::Stack => {
                hints.add(&[Action::Choose, Action::History, Action::Watch]);
                hints.add(&[Action::NextPane, Action::Up, Action::Down, Action::Base]);
            }
            Pane::Output => {
                hints.add_as(Action::Choose, "why this");
                hints.add(&[Action::Left, Action::Right, Action::NextPane, Action::Up]);
            }
            Pane::Panel(_) => {
                if self.cell_at_cursor().is_some() {
                    hints.add(&[Action::Choose, Action::Watch]);
                }
                hints.add(&[Action::Up, Action::Down, Action::NextPane, Action::Zoom]);
            }
            Pane::List => hints.add(&[Action::Zoom, Action::NextPane]),
        }
    }

    fn add_hints_for_the_source(&self, hints: &mut Hints) {
        let session = self.session();
        let timeline = session.timeline();
        let has_suspect = self.debugger.suspect_lines().is_some();
        if self.is_browsing_source()
            && session.step() > 0
            && self.debugger.story().is_none()
            && !has_suspect
        {
            hints.add(&[Action::Breakpoint, Action::WhyHere, Action::WhyNot]);
        }
        let has_calls = timeline.height_in(0..timeline.recorded() + 1).frames > 1;
        if !self.debugger.status().is_over() {
            hints.add(&[Action::Continue]);
            if self.standing.is_some() && !has_suspect {
                hints.add(&[Action::Hunt]);
            }
            hints.add(&[Action::Breakpoint, Action::NextPane, Action::Command]);
            if has_calls {
                hints.add(&[Action::Calls]);
            }
            if session.interpreted_listing().is_none() {
                hints.add(&[Action::Next]);
            }
            hints.add(&[Action::Play, Action::Edit]);
            return;
        }
        if self.standing.is_none() && !session.listing().is_disassembly {
            let has_ended = self.debugger.status() == Status::Ended;
            hints.add_as(
                Action::Hunt,
                if has_ended {
                    "wrong? find the bug"
                } else {
                    "find the bug"
                },
            );
        }
        if !timeline.output().is_empty() {
            hints.add(&[Action::WhyPrinted]);
        }
        if has_calls {
            hints.add(&[Action::Calls]);
        }
        hints.add(&[Action::NextPane, Action::Start]);
        if !timeline.input().is_empty() {
            hints.add(&[Action::Restart]);
        }
        hints.add(&[Action::Edit, Action::Command]);
    }
}
