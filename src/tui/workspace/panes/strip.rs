//! The run so far as a strip as high as the stack, with the present, the marks and a fault.

use std::ops::Range;

use ratatui::buffer::Buffer;
use ratatui::layout::Rect;

use crate::commands::Debugger;
use crate::timeline::{Height, Status};
use crate::tui::settings::{Role, Theme};
use crate::tui::widgets::area::row_of;
use crate::tui::widgets::row::Row;

/// By how many eighths of a cell are filled.
const BLOCKS: [&str; 9] = [" ", "▁", "▂", "▃", "▄", "▅", "▆", "▇", "█"];

/// A shallow run doesn't fill the strip's height.
const LOWEST_SCALE: usize = 4;

/// Which steps each column stands for. A short run takes a column a step, and a longer one is squeezed.
pub struct Columns {
    width: u16,
    last_step: u64,
}

impl Columns {
    /// The columns of a strip of this width. While the next step is asked about, it ends at the present.
    pub fn new(debugger: &Debugger, width: u16) -> Self {
        let timeline = debugger.session().timeline();
        let last_step = if debugger.hides_next() || debugger.is_predicting() {
            timeline.step()
        } else {
            timeline.recorded()
        };
        Self { width, last_step }
    }

    /// The step that a click on a column goes to.
    pub fn step_at(&self, column: u16) -> u64 {
        if column.saturating_add(1) >= self.width {
            self.last_step
        } else {
            self.first_step_of(column).min(self.last_step)
        }
    }

    fn first_step_of(&self, column: u16) -> u64 {
        let steps = (u128::from(self.last_step) + 1).max(self.width.into());
        (u128::from(column) * steps / u128::from(self.width)) as u64
    }

    /// The steps of each column that has any.
    fn steps(&self) -> impl Iterator<Item = Range<u64>> {
        let columns = 0..self.width;
        columns
            .map(|column| self.first_step_of(column)..self.first_step_of(column + 1))
            .take_while(|steps| steps.start <= self.last_step)
    }
}

/// What the strip's height stands for.
#[derive(Clone, Copy)]
enum Measure {
    Frames,
    /// For a run with no calls, which would otherwise be flat.
    Values,
}

impl Measure {
    fn of(self, height: Height) -> usize {
        match self {
            Self::Frames => height.frames,
            Self::Values => height.values,
        }
    }

    fn legend(self) -> &'static str {
        match self {
            Self::Frames => "    the run so far, by call depth",
            Self::Values => "    the run so far, by stack height",
        }
    }
}

/// Draws the strip, on as many rows as the area has.
pub fn draw(debugger: &Debugger, theme: &Theme, buffer: &mut Buffer, area: Rect) {
    let session = debugger.session();
    let timeline = session.timeline();
    let columns = Columns::new(debugger, area.width);
    let rows = usize::from(area.height);
    let highest = timeline.height_in(0..columns.last_step + 1);
    let measure = if highest.frames > 1 {
        Measure::Frames
    } else {
        Measure::Values
    };
    let scale = measure.of(highest).max(LOWEST_SCALE);
    let legend = Row::new(measure.legend(), theme[Role::Faint]);
    for index in 0..rows {
        let rows_below = rows - 1 - index;
        let mut row = Row::default();
        for steps in columns.steps() {
            if let Some(sign) = sign(debugger, &steps, rows_below == 0, theme) {
                row.append(sign);
                continue;
            }
            let role = if steps.start < session.step() {
                Role::Past
            } else {
                Role::Future
            };
            let eighths = (measure.of(timeline.height_in(steps)) * 8 * rows / scale).max(1);
            let filled = eighths.saturating_sub(8 * rows_below).min(8);
            row.push(BLOCKS[filled], theme[role]);
        }
        let width = usize::from(area.width);
        if rows_below == 0 && row.width() + legend.width() <= width {
            row = row.spread(legend.clone(), width);
        }
        row.draw(buffer, row_of(area, index));
    }
}

/// What stands in a column in place of its block.
fn sign(
    debugger: &Debugger,
    steps: &Range<u64>,
    is_bottom_row: bool,
    theme: &Theme,
) -> Option<Row> {
    let session = debugger.session();
    let timeline = session.timeline();
    let last_step = timeline.recorded();
    let has_fault =
        steps.contains(&last_step) && matches!(timeline.status_at(last_step), Status::Fault(_));
    let has_mark = session
        .marks()
        .iter()
        .any(|mark| steps.contains(&mark.step));
    if is_bottom_row && has_fault && !debugger.hides_next() {
        Some(Row::new("✗", theme[Role::Error]))
    } else if steps.contains(&session.step()) {
        Some(Row::new("┃", theme[Role::Pointer]))
    } else if is_bottom_row && has_mark {
        Some(Row::new("◆", theme[Role::Label]))
    } else {
        None
    }
}
