//! What the mouse does on the debugger's screen.

use crossterm::event::{MouseButton, MouseEvent, MouseEventKind};
use ratatui::layout::Position;

use super::layout::Pane;
use super::panes::strip;
use super::workspace::{Target, Workspace};
use crate::debugger::Reply;
use crate::timeline::Host;

const WHEEL_ROWS: isize = 3;

impl Workspace {
    pub fn mouse(&mut self, event: MouseEvent, host: &mut dyn Host) {
        let position = Position::new(event.column, event.row);
        let mut under = self
            .targets
            .iter()
            .rev()
            .filter(|target| target.0.contains(position))
            .copied();
        let pane = under.clone().find_map(|(_, target)| {
            if let Target::Pane(pane) = target {
                Some(pane)
            } else {
                None
            }
        });
        match (event.kind, under.next()) {
            (MouseEventKind::ScrollUp, _) => pane
                .into_iter()
                .for_each(|pane| self.scroll(pane, -WHEEL_ROWS)),
            (MouseEventKind::ScrollDown, _) => pane
                .into_iter()
                .for_each(|pane| self.scroll(pane, WHEEL_ROWS)),
            (MouseEventKind::Down(MouseButton::Left), Some((area, target))) => {
                (self.notice, self.prompt, self.is_playing) = (None, None, false);
                self.dragged = (target == Target::Strip).then_some(area);
                self.click(target, event.column, host);
            }
            (MouseEventKind::Drag(MouseButton::Left), _) if self.dragged.is_some() => {
                let reply = self.session.go_to(self.dragged_step(event.column), host);
                self.show(Ok(reply), host);
            }
            (MouseEventKind::Up(_), _) => self.dragged = None,
            _ => {}
        }
    }

    fn scroll(&mut self, pane: Pane, rows: isize) {
        self.move_cursor(pane, rows);
        if pane == Pane::Source {
            self.cursors.first_line = self.cursors.first_line.saturating_add_signed(rows);
        }
    }

    fn dragged_step(&self, column: u16) -> u64 {
        let area = self.dragged.unwrap_or_default();
        strip::step_at(
            column.saturating_sub(area.x),
            area.width,
            self.session.timeline.recorded(),
        )
    }

    fn click(&mut self, target: Target, column: u16, host: &mut dyn Host) {
        let reply: anyhow::Result<Reply> = match target {
            Target::Pane(pane) | Target::Tab(pane) => return self.focus_on(pane),
            Target::Gutter(line) => return self.toggle_breakpoint(line, host),
            Target::Line(line) => return (self.cursors.line, self.focus) = (line, Pane::Source),
            Target::Frame(frame) => {
                self.session.select_frame(frame);
                return self.show_selected_frame();
            }
            Target::Cell(cell) => self.session.why(cell, host),
            Target::Output(offset) => self.session.jump_to_output(offset, host),
            Target::Strip => Ok(self.session.jump(self.dragged_step(column), host)),
        };
        self.show(reply, host);
    }
}
