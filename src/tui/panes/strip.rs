//! The run so far as a strip whose height is the call depth, with the present, the marks and a fault.

use std::ops::Range;

use ratatui::buffer::Buffer;
use ratatui::layout::{Margin, Rect};

use crate::timeline::Status;
use crate::tui::row::Row;
use crate::tui::theme::{Role, Theme};
use crate::tui::workspace::{Target, Workspace};

const LEGEND: &str = "    the run so far, by call depth";
const BLOCKS: [&str; 9] = [" ", "▁", "▂", "▃", "▄", "▅", "▆", "▇", "█"];

/// A short run takes a column a step, and a longer one is squeezed to fit.
fn steps_in(column: u16, width: u16, recorded: u64) -> Range<u64> {
    let span = u128::from(recorded.saturating_add(1).max(width.into()));
    let first = |column: u16| (u128::from(column) * span / u128::from(width.max(1))) as u64;
    first(column)..first(column.saturating_add(1))
}

pub fn step_at(column: u16, width: u16, recorded: u64) -> u64 {
    if column.saturating_add(1) >= width {
        recorded
    } else {
        steps_in(column, width, recorded).start.min(recorded)
    }
}

pub fn draw(workspace: &mut Workspace, theme: &Theme, buffer: &mut Buffer, area: Rect) {
    let area = area.inner(Margin::new(1, 0));
    workspace.targets.push((area, Target::Strip));
    let (timeline, marks) = (&workspace.session.timeline, &workspace.session.marks);
    let (present, recorded) = (timeline.step(), timeline.recorded());
    let columns: Vec<Range<u64>> = (0..area.width)
        .map(|column| steps_in(column, area.width, recorded))
        .filter(|steps| steps.start <= recorded)
        .collect();
    let eighths = 8 * usize::from(area.height);
    let deepest = timeline.deepest_in(0..recorded + 1).max(4);
    for level in 0..usize::from(area.height) {
        let is_bottom = level + 1 == usize::from(area.height);
        let row = columns.iter().fold(Row::default(), |row, steps| {
            let filled = (timeline.deepest_in(steps.clone()) * eighths / deepest).max(1);
            let block = BLOCKS[filled.saturating_sub(eighths - 8 * (level + 1)).min(8)];
            if is_bottom
                && steps.contains(&recorded)
                && matches!(timeline.status_at(recorded), Status::Fault(_))
            {
                row.and("✗", theme[Role::Error])
            } else if steps.contains(&present) {
                row.and("┃", theme[Role::Pointer])
            } else if is_bottom && marks.iter().any(|mark| steps.contains(&mark.step)) {
                row.and("◆", theme[Role::Label])
            } else {
                row.and(
                    block,
                    theme[if steps.start < present {
                        Role::Past
                    } else {
                        Role::Future
                    }],
                )
            }
        });
        let has_room = is_bottom && row.width() + LEGEND.len() <= usize::from(area.width);
        let legend = Row::of(if has_room { LEGEND } else { "" }, theme[Role::Faint]);
        row.spread(legend, area.width.into())
            .draw(buffer, area, level);
    }
}
