//! What the mouse does on the debugger's screen.

use crossterm::event::{MouseButton, MouseEvent, MouseEventKind};
use ratatui::layout::Position;

use super::Workspace;
use super::layout::Pane;
use super::panes::strip::Columns;
use super::targets::Target;
use crate::commands::Command;
use crate::tui::monitor::Monitor;
use crate::tui::widgets::scroll::{WHEEL_ROWS, notches};

impl Workspace {
    /// Takes a click, a drag or a turn of the wheel.
    pub fn mouse(&mut self, event: MouseEvent, monitor: &mut Monitor) {
        let position = Position::new(event.column, event.row);
        match event.kind {
            MouseEventKind::ScrollUp | MouseEventKind::ScrollDown => {
                self.scroll(position, notches(event) * WHEEL_ROWS, monitor);
            }
            MouseEventKind::Down(MouseButton::Left) => self.click(position, monitor),
            MouseEventKind::Drag(MouseButton::Left) if self.is_dragging_the_strip => {
                self.execute(Command::Seek(self.step_on_strip(position)), monitor);
            }
            MouseEventKind::Up(_) => self.is_dragging_the_strip = false,
            _ => {}
        }
    }

    fn scroll(&mut self, position: Position, rows: isize, monitor: &mut Monitor) {
        let pane = self.targets.at(position).find_map(|target| match target {
            Target::Pane(pane) => Some(pane),
            _ => None,
        });
        match pane {
            Some(Pane::Source) => {
                let source = &self.debugger.session().listing().source;
                self.panes.source.scroll(source, rows);
            }
            Some(pane) => self.move_cursor(pane, rows, monitor),
            None => {}
        }
    }

    fn click(&mut self, position: Position, monitor: &mut Monitor) {
        let Some(target) = self.targets.at(position).next() else {
            return;
        };
        self.prompt = None;
        self.playback.pause();
        self.is_dragging_the_strip = target == Target::Strip;
        match target {
            Target::Pane(pane) | Target::Tab(pane) => self.focus = pane,
            Target::Line(line) => {
                self.focus = Pane::Source;
                self.panes.source.cursor = line;
            }
            Target::ProgramLine(line) => {
                self.focus = Pane::Program;
                self.panes.program.cursor = line;
            }
            Target::ProgramGutter(line) => {
                self.execute(Command::ToggleInterpretedBreakpoint(line), monitor);
            }
            Target::Frame(frame) => self.select_frame(frame, monitor),
            Target::Row(index) => {
                self.focus = Pane::List;
                self.go_to_row(index, monitor);
            }
            Target::Strip => self.go_to(self.step_on_strip(position), monitor),
            Target::Gutter(line) => {
                self.execute(Command::ToggleBreakpoint(line), monitor);
            }
            Target::Cell(cell) => {
                self.execute(Command::WhyCell(cell), monitor);
            }
            Target::Output(offset) => {
                self.execute(Command::WhyPrinted(Some(offset)), monitor);
            }
        }
    }

    /// Only the column counts, so a drag may wander off the strip.
    fn step_on_strip(&self, position: Position) -> u64 {
        let area = self.targets.area_of(Target::Strip);
        let column = position.x.saturating_sub(area.x);
        Columns::new(&self.debugger, area.width).step_at(column)
    }
}
