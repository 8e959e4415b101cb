//! Which panes show at a size, and where.

use ratatui::layout::Rect;

use crate::model::PanelInfo;
use crate::tui::widgets::area::{Halves, Page, cells, take_bottom, take_right, take_top};
use crate::tui::widgets::border::Border;

/// From this size on, panes have boxes.
const ROOMY_WIDTH: u16 = 72;
const ROOMY_HEIGHT: u16 = 20;

/// From this width on, a machine's own panes have a column to themselves.
const THREE_COLUMNS: u16 = 134;

/// The narration may push the panes up, but they keep this much: the next line and the stack's top.
const FEWEST_PANE_ROWS: u16 = 5;
const FEWEST_NARRATION_ROWS: u16 = 2;

/// A part of the screen that can have the focus.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Pane {
    Source,
    Stack,
    Output,
    /// One of the machine's own.
    Panel(usize),
}

/// Where a pane is drawn.
pub struct Slot {
    pub pane: Pane,
    pub area: Rect,
    pub border: Border,
    /// The panes that take turns here, itself among them.
    pub tabs: Vec<Pane>,
}

impl Slot {
    fn new(pane: Pane, area: Rect, border: Border) -> Self {
        Self {
            pane,
            area,
            border,
            tabs: vec![pane],
        }
    }

    fn boxed(pane: Pane, area: Rect) -> Self {
        Self::new(pane, area, Border::Box)
    }
}

/// What there is to show.
pub struct Needs {
    pub focus: Pane,
    pub is_zoomed: bool,
    pub is_projecting: bool,
    pub panels: Vec<PanelInfo>,
    pub narration_rows: usize,
    pub has_output: bool,
}

/// The place of everything on the debugger's screen. What has no room has an empty area.
pub struct Layout {
    pub header: Rect,
    pub slots: Vec<Slot>,
    pub registers: Rect,
    pub narration: Rect,
    pub strip: Rect,
    pub footer: Rect,
}

impl Layout {
    /// Divides a screen.
    pub fn new(screen: Rect, needs: &Needs) -> Self {
        let Page {
            header,
            mut body,
            footer,
        } = Page::new(screen);
        let strip_rows = match screen.height {
            _ if needs.is_projecting => 0,
            0..16 => 0,
            16..36 => 1,
            _ => 2,
        };
        let strip = take_bottom(&mut body, strip_rows);

        let spare_rows = body.height.saturating_sub(FEWEST_PANE_ROWS);
        let narration_rows = cells(needs.narration_rows)
            .min(spare_rows)
            .max(FEWEST_NARRATION_ROWS);
        let narration = take_bottom(&mut body, narration_rows);

        let has_registers = !needs.is_projecting && (screen.height >= 16 || needs.is_zoomed);
        let registers = take_bottom(&mut body, has_registers.into());

        let is_large = screen.width >= ROOMY_WIDTH && screen.height >= ROOMY_HEIGHT;
        let is_roomy = is_large && !needs.is_projecting;
        let slots = if needs.is_zoomed {
            let border = if is_roomy { Border::Box } else { Border::Rule };
            vec![Slot::new(needs.focus, body, border)]
        } else if is_roomy {
            roomy(body, needs)
        } else {
            compact(body, needs)
        };
        Self {
            header,
            slots,
            registers,
            narration,
            strip,
            footer,
        }
    }
}

/// The source over the output, with the stack beside them.
fn roomy(mut body: Rect, needs: &Needs) -> Vec<Slot> {
    let Rect { width, height, .. } = body;
    let mut slots = Vec::new();
    let mut tabs = vec![Pane::Output];
    let mut stack;
    if width >= THREE_COLUMNS {
        let column = take_right(&mut body, (width.saturating_mul(3) / 10).clamp(38, 56));
        slots = column_of_panels(column, needs.panels.len());
        // Beside a third column, the stack keeps the width that its addresses need.
        let stack_width = (body.width / 2).clamp(53, 58);
        stack = take_right(&mut body, stack_width);
    } else {
        stack = take_right(&mut body, (width / 2).min(54));
        for (index, panel) in needs.panels.iter().enumerate() {
            if panel.prominent {
                let area = take_bottom(&mut stack, height * 2 / 5);
                slots.push(Slot::boxed(Pane::Panel(index), area));
            } else {
                tabs.push(Pane::Panel(index));
            }
        }
    }
    let lower = if tabs.contains(&needs.focus) {
        needs.focus
    } else {
        Pane::Output
    };
    let lower_rows = match lower {
        _ if height < 9 => 0,
        Pane::Output => (height / 5).clamp(4, 12),
        _ => height / 2,
    };
    let area = take_bottom(&mut body, lower_rows);
    slots.push(Slot {
        tabs,
        ..Slot::boxed(lower, area)
    });
    slots.push(Slot::boxed(Pane::Source, body));
    slots.push(Slot::boxed(Pane::Stack, stack));
    slots
}

fn column_of_panels(mut column: Rect, count: usize) -> Vec<Slot> {
    let height = column.height;
    let mut slots = Vec::new();
    for index in 0..count {
        // The last is the longest on most machines.
        let rows = if index + 1 == count {
            height
        } else {
            height / 3
        };
        slots.push(Slot::boxed(Pane::Panel(index), take_top(&mut column, rows)));
    }
    slots
}

/// The source and one other pane, with a little of the output under them.
fn compact(mut body: Rect, needs: &Needs) -> Vec<Slot> {
    let (output_rows, output_border) = match body.height {
        0..7 => (0, Border::Inline),
        7..9 if !needs.has_output => (0, Border::Inline),
        7..14 => (1, Border::Inline),
        tall => (tall / 5, Border::Rule),
    };
    let second_pane = match needs.focus {
        Pane::Panel(_) => needs.focus,
        Pane::Output if output_border == Border::Inline => Pane::Output,
        _ => Pane::Stack,
    };
    let mut slots = Vec::new();
    if second_pane != Pane::Output {
        let area = take_bottom(&mut body, output_rows);
        slots.push(Slot::new(Pane::Output, area, output_border));
    }
    let Halves {
        mut first,
        mut second,
        are_side_by_side,
    } = Halves::new(body);
    if are_side_by_side {
        // With no boxes, a blank column keeps the two apart.
        take_right(&mut first, 1);
        let prominent = needs.panels.iter().position(|panel| panel.prominent);
        if let Some(index) = prominent
            && second_pane == Pane::Stack
            && second.height >= 10
        {
            let rows = second.height / 2;
            let area = take_bottom(&mut second, rows);
            slots.push(Slot::new(Pane::Panel(index), area, Border::Rule));
        }
    }
    slots.push(Slot::new(Pane::Source, first, Border::Rule));
    slots.push(Slot::new(second_pane, second, Border::Rule));
    slots
}
