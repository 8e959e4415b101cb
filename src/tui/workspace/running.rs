//! What can be done while a long run goes on.

use super::Workspace;
use super::layout::Pane;
use super::live::LiveView;
use crate::commands::{Answer, Command, Error};
use crate::tui::monitor::Monitor;
use crate::tui::settings::Action;

/// Enough to stop a run that is going astray at a line of one's choice.
const LIVE_ACTIONS: &[Action] = &[Action::Breakpoint, Action::Up, Action::Down];

/// The same in a lesson, where a clicker's button for a blank screen is the key for a breakpoint.
const LIVE_ACTIONS_IN_A_LESSON: &[Action] = &[Action::Up, Action::Down];

/// Whether a command runs forward for as long as it takes.
pub fn is_run(command: &Command) -> bool {
    matches!(
        command,
        Command::Continue
            | Command::Next
            | Command::Finish
            | Command::Until(_)
            | Command::When(_)
            | Command::Resume
    )
}

impl Workspace {
    /// Carries out such a command, and the keys that are pressed meanwhile.
    pub(super) fn run(
        &mut self,
        mut command: Command,
        monitor: &mut Monitor,
    ) -> Result<Answer, Error> {
        loop {
            let view = LiveView::new(self, monitor.preferences());
            let live = if self.is_lesson(monitor.preferences()) {
                LIVE_ACTIONS_IN_A_LESSON
            } else {
                LIVE_ACTIONS
            };
            monitor.begin_run(Box::new(view), live);
            let outcome = self.debugger.execute(command, monitor);
            monitor.end_run();
            let Some(action) = monitor.take_pressed() else {
                return outcome;
            };
            self.perform_live(action, monitor);
            monitor.repaint(|preferences, buffer| {
                self.draw(preferences, buffer);
            });
            command = Command::Resume;
        }
    }

    fn perform_live(&mut self, action: Action, monitor: &mut Monitor) {
        if !self.is_in_program() {
            self.focus = Pane::Source;
        }
        // The cursors of the other panes were on cells that may be gone by now.
        let source_line = self.panes.source.cursor;
        let program_line = self.panes.program.cursor;
        self.panes.follow(self.debugger.session());
        self.panes.source.cursor = source_line;
        self.panes.program.cursor = program_line;
        self.perform(action, monitor);
    }
}
