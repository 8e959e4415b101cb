//! The focus and the panes' cursors: moving them, and what they are on.

use super::Workspace;
use super::layout::Pane;
use super::panes::Printed;
use super::targets::Target;
use crate::commands::Command;
use crate::model::{CellId, FrameId};
use crate::session::Expression;
use crate::tui::monitor::Monitor;

impl Workspace {
    pub(super) fn cell_at_cursor(&self) -> Option<CellId> {
        let vm = self.session().vm();
        match self.focus {
            Pane::Stack => self.panes.stack.cell_at_cursor(vm),
            Pane::Panel(index) => self.panes.panels[index].cell_at_cursor(vm),
            Pane::Source | Pane::Program | Pane::Output | Pane::List => None,
        }
    }

    /// The name of the cell at the cursor, whose frame is selected so that the name means that cell.
    pub(super) fn name_at_cursor(&mut self, monitor: &mut Monitor) -> Option<Expression> {
        let vm = self.session().vm();
        let name = match self.focus {
            Pane::Stack => {
                let name = self.panes.stack.variable_at_cursor(vm)?;
                self.select_frame(self.panes.stack.frame_at_cursor(vm), monitor);
                name
            }
            Pane::Panel(_) => vm.heap_cell_name(self.cell_at_cursor()?)?,
            Pane::Source | Pane::Program | Pane::Output | Pane::List => return None,
        };
        let name = self.session().names().alias_of(&name).unwrap_or(&name);
        Expression::parse_name(name).ok()
    }

    pub(super) fn half_page(&self) -> isize {
        let height = self.targets.area_of(Target::Pane(self.focus)).height;
        (height as isize / 2).max(1)
    }

    pub(super) fn move_cursor(&mut self, pane: Pane, rows: isize, monitor: &mut Monitor) {
        let session = self.debugger.session();
        match pane {
            Pane::Source => self
                .panes
                .source
                .move_cursor(&session.listing().source, rows),
            Pane::Output => self
                .panes
                .output
                .move_cursor(Printed::of(&self.debugger), rows),
            Pane::Program => self.panes.program.move_cursor(session, rows),
            Pane::Panel(index) => self.panes.panels[index].move_cursor(session.vm(), rows),
            Pane::List => {
                if let Some(list) = &mut self.panes.list {
                    list.move_cursor(session.step(), rows);
                }
            }
            Pane::Stack => {
                let frame = self.panes.stack.move_cursor(session.vm(), rows);
                if frame != session.selected_frame() {
                    self.select_frame(frame, monitor);
                }
            }
        }
    }

    /// The panes show which it is, so nothing is said.
    pub(super) fn select_frame(&mut self, frame: FrameId, monitor: &mut Monitor) {
        let number = self.session().vm().innermost_frame().index() - frame.index();
        let notice = self.notice.take();
        self.execute(Command::Frame(number as u64), monitor);
        self.notice = notice;
    }

    pub(super) fn move_sideways(&mut self, distance: isize) {
        if self.focus == Pane::Output {
            let printed = Printed::of(&self.debugger);
            self.panes.output.move_sideways(printed, distance);
        }
    }

    pub(super) fn move_focus(&mut self, distance: isize) {
        let order = self.panes.tab_order(self.session());
        let position = order.iter().position(|&pane| pane == self.focus);
        let position = position.expect("the focus is on one of the panes") as isize;
        let next = (position + distance).rem_euclid(order.len() as isize);
        self.focus = order[next as usize];
    }
}
