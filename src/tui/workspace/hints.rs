//! Which keys the debugger's screen offers just now.

use super::Workspace;
use super::layout::Pane;
use crate::tui::settings::Action;
use crate::tui::widgets::hints::Hints;

impl Workspace {
    pub(super) fn hints(&self) -> Hints {
        let mut hints = Hints::default();
        if self.playback.is_playing() {
            hints.add_as(Action::Play, "pause");
            hints.add(&[Action::Faster, Action::Slower]);
        } else {
            self.add_hints_for_the_run(&mut hints);
            self.add_hints_for_the_focus(&mut hints);
        }
        hints.add(&[Action::Help, Action::Quit]);
        hints
    }

    fn add_hints_for_the_run(&self, hints: &mut Hints) {
        let session = self.session();
        if !session.status().is_over() {
            hints.add(&[Action::Step]);
        }
        hints.add(&[Action::Back]);
        if self.debugger.story().is_some() && self.debugger.can_retrace() {
            hints.add(&[Action::Retrace]);
        }
        if session
            .marks()
            .last()
            .is_some_and(|mark| mark.step > session.step())
        {
            hints.add(&[Action::NextMark]);
        }
        if self.is_zoomed {
            hints.add_as(Action::Zoom, "unzoom");
        }
    }

    fn add_hints_for_the_focus(&self, hints: &mut Hints) {
        match self.focus {
            Pane::Source if self.session().status().is_over() => {
                hints.add(&[Action::Start]);
                hints.add_as(Action::NextPane, "pick a value to ask why");
                hints.add(&[Action::Edit, Action::Command]);
            }
            Pane::Source => {
                hints.add(&[Action::Continue, Action::Breakpoint, Action::NextPane]);
                hints.add(&[Action::Command, Action::Next, Action::Play, Action::Edit]);
            }
            Pane::Stack => {
                hints.add(&[Action::Choose, Action::Up, Action::Down, Action::NextPane]);
                hints.add(&[Action::Watch, Action::Base]);
            }
            Pane::Output => {
                hints.add_as(Action::Choose, "who printed this");
                hints.add(&[Action::Left, Action::Right, Action::NextPane, Action::Up]);
            }
            Pane::Panel(_) => {
                hints.add(&[Action::Up, Action::Down, Action::NextPane]);
                hints.add(&[Action::Zoom, Action::Choose]);
            }
        }
    }
}
