//! Which panes show at a size, and where.

use ratatui::layout::Rect;

use crate::model::PanelInfo;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Pane {
    Source,
    Stack,
    Output,
    /// One of the machine's own.
    Panel(usize),
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Frame {
    Box,
    /// Only a rule on top, with the title in it.
    Rule,
    /// One row, with the title in front.
    Inline,
}

pub struct Slot {
    pub pane: Pane,
    pub area: Rect,
    pub frame: Frame,
    /// The panes that take turns here, if there are several.
    pub tabs: Vec<Pane>,
}

pub struct Layout {
    pub header: Rect,
    pub slots: Vec<Slot>,
    pub registers: Rect,
    pub story: Rect,
    pub strip: Rect,
    pub footer: Rect,
}

pub struct Needs<'a> {
    pub focus: Pane,
    pub is_zoomed: bool,
    pub is_projecting: bool,
    pub panels: &'a [PanelInfo],
    pub story_rows: usize,
    pub has_output: bool,
}

fn take_top(area: &mut Rect, rows: u16) -> Rect {
    let taken = Rect {
        height: rows.min(area.height),
        ..*area
    };
    (area.y, area.height) = (area.y + taken.height, area.height - taken.height);
    taken
}

fn take_bottom(area: &mut Rect, rows: u16) -> Rect {
    let mut bottom = *area;
    *area = take_top(&mut bottom, area.height.saturating_sub(rows));
    bottom
}

fn take_right(area: &mut Rect, columns: u16) -> Rect {
    let columns = columns.min(area.width);
    area.width -= columns;
    Rect {
        x: area.right(),
        width: columns,
        ..*area
    }
}

/// The first row, the last row, and what lies between.
pub fn header_body_footer(mut area: Rect) -> (Rect, Rect, Rect) {
    let (header, footer) = (take_top(&mut area, 1), take_bottom(&mut area, 1));
    (header, area, footer)
}

/// Two panes side by side where there is room, and else one above the other.
pub fn halves(mut area: Rect) -> (Rect, Rect) {
    let (width, height) = (area.width, area.height);
    let second = if width >= 56 {
        take_right(&mut area, width / 2)
    } else {
        take_bottom(&mut area, height.div_ceil(2))
    };
    (area, second)
}

impl Layout {
    pub fn new(screen: Rect, needs: &Needs) -> Self {
        let is_roomy = screen.width >= 72 && screen.height >= 20 && !needs.is_projecting;
        let (header, mut body, footer) = header_body_footer(screen);
        let strip_rows = match screen.height {
            _ if needs.is_projecting => 0,
            0..16 => 0,
            16..36 => 1,
            _ => 2,
        };
        let strip = take_bottom(&mut body, strip_rows);
        // The story may push the panes up, but the current line and the top of the stack stay.
        let story_rows = needs
            .story_rows
            .clamp(2, usize::from(body.height.saturating_sub(5)).max(2));
        let story = take_bottom(&mut body, story_rows as u16);
        let has_registers = !needs.is_projecting && (screen.height >= 16 || needs.is_zoomed);
        let registers = take_bottom(&mut body, has_registers.into());
        let frame = if is_roomy { Frame::Box } else { Frame::Rule };
        let slots = match (needs.is_zoomed, is_roomy) {
            (true, _) => vec![Slot {
                pane: needs.focus,
                area: body,
                frame,
                tabs: Vec::new(),
            }],
            (false, true) => roomy(body, needs),
            (false, false) => compact(body, needs),
        };
        Self {
            header,
            slots,
            registers,
            story,
            strip,
            footer,
        }
    }
}

fn roomy(mut body: Rect, needs: &Needs) -> Vec<Slot> {
    let slot = |pane, area| Slot {
        pane,
        area,
        frame: Frame::Box,
        tabs: Vec::new(),
    };
    let (width, height, mut slots) = (body.width, body.height, Vec::new());
    let mut tabs = vec![Pane::Output];
    let has_third_column = width >= 134;
    if has_third_column {
        let mut column = take_right(&mut body, (width * 3 / 10).clamp(38, 56));
        for index in 0..needs.panels.len() {
            // The last is the longest on most machines.
            let rows = if index + 1 == needs.panels.len() {
                height
            } else {
                height / 3
            };
            slots.push(slot(Pane::Panel(index), take_top(&mut column, rows)));
        }
    }
    // Beside a third column, the stack keeps the width that its addresses need.
    let stack_width = if has_third_column {
        (body.width / 2).clamp(53, 58)
    } else {
        (body.width / 2).min(54)
    };
    let mut stack = take_right(&mut body, stack_width);
    for (index, panel) in needs
        .panels
        .iter()
        .enumerate()
        .filter(|_| !has_third_column)
    {
        match panel.prominent {
            true => slots.push(slot(
                Pane::Panel(index),
                take_bottom(&mut stack, height * 2 / 5),
            )),
            false => tabs.push(Pane::Panel(index)),
        }
    }
    let lower = if tabs.contains(&needs.focus) {
        needs.focus
    } else {
        Pane::Output
    };
    let rows = if lower == Pane::Output {
        (height / 5).clamp(4, 12)
    } else {
        height / 2
    };
    let rows = if height < 9 { 0 } else { rows };
    slots.push(Slot {
        tabs,
        ..slot(lower, take_bottom(&mut body, rows))
    });
    slots.extend([slot(Pane::Source, body), slot(Pane::Stack, stack)]);
    slots
}

fn compact(mut body: Rect, needs: &Needs) -> Vec<Slot> {
    let slot = |pane, area, frame| Slot {
        pane,
        area,
        frame,
        tabs: Vec::new(),
    };
    let (rows, frame) = match body.height {
        0..7 => (0, Frame::Inline),
        7..9 if !needs.has_output => (0, Frame::Inline),
        7..14 => (1, Frame::Inline),
        tall => (tall / 5, Frame::Rule),
    };
    let second = match needs.focus {
        Pane::Panel(_) => needs.focus,
        Pane::Output if frame == Frame::Inline => needs.focus,
        _ => Pane::Stack,
    };
    let output = slot(
        Pane::Output,
        take_bottom(&mut body, if second == Pane::Output { 0 } else { rows }),
        frame,
    );
    let (mut source, mut other) = halves(body);
    let mut slots = vec![output];
    if other.x > source.x {
        source.width -= 1;
        let prominent = needs
            .panels
            .iter()
            .position(|panel| panel.prominent)
            .filter(|_| second == Pane::Stack && other.height >= 10);
        let rows = other.height / 2;
        slots.extend(prominent.map(|index| {
            slot(
                Pane::Panel(index),
                take_bottom(&mut other, rows),
                Frame::Rule,
            )
        }));
    }
    slots.extend([
        slot(Pane::Source, source, Frame::Rule),
        slot(second, other, Frame::Rule),
    ]);
    slots
}
