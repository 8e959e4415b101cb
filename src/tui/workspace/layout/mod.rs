//! Which panes show at a size, and where.

mod compact;
mod microcode;
mod roomy;
mod share;

use ratatui::layout::Rect;

use super::size_hints::SizeHints;
use crate::tui::widgets::area::{Page, cells, take_bottom};
use crate::tui::widgets::border::Border;

/// From this size on, panes have boxes.
const ROOMY_WIDTH: u16 = 72;
const ROOMY_HEIGHT: u16 = 20;

/// The narration may push the panes up, but they keep this much: the next line and the stack's top.
const FEWEST_PANE_ROWS: u16 = 5;
/// A caption may push them further, since it is never cut.
const FEWEST_PANE_ROWS_OVER_A_CAPTION: u16 = 3;
const FEWEST_NARRATION_ROWS: u16 = 2;

/// A part of the screen that can have the focus.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Pane {
    Source,
    /// The program that the source interprets, where that is microcode.
    Program,
    Stack,
    Output,
    /// One of the machine's own.
    Panel(usize),
    /// The answer to a question that has rows.
    List,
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
    /// For a pane that has its place to itself.
    pub fn new(pane: Pane, area: Rect, border: Border) -> Self {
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
#[derive(Clone)]
pub struct Needs {
    pub focus: Pane,
    pub is_zoomed: bool,
    pub is_projecting: bool,
    pub size_hints: SizeHints,
    pub list: Option<ListNeeds>,
    pub narration_rows: usize,
    pub has_caption: bool,
    pub has_output: bool,
    pub is_microcode: bool,
    /// Whether microcode has been given a program to interpret.
    pub has_program: bool,
}

/// The shape of a list that is open.
#[derive(Clone, Copy)]
pub struct ListNeeds {
    pub rows: usize,
    /// Whether its rows are sentences, which need the screen's whole width.
    pub is_wide: bool,
}

/// The inside width of the output's pane on a screen that has boxes.
pub fn output_width(screen: Rect) -> usize {
    roomy::last_column_width(screen.width)
        .saturating_sub(2)
        .into()
}

/// The most rows that the words under the panes can have.
#[derive(Clone, Copy)]
pub struct NarrationRoom {
    pub usual: usize,
    pub for_a_caption: usize,
}

impl NarrationRoom {
    /// On a screen of this size.
    pub fn new(screen: Rect, is_projecting: bool) -> Self {
        let body = Page::new(screen).body;
        let rows = body
            .height
            .saturating_sub(strip_rows(screen, is_projecting));
        let beside = |pane_rows| {
            rows.saturating_sub(pane_rows)
                .max(FEWEST_NARRATION_ROWS)
                .into()
        };
        Self {
            usual: beside(FEWEST_PANE_ROWS),
            for_a_caption: beside(FEWEST_PANE_ROWS_OVER_A_CAPTION),
        }
    }
}

fn strip_rows(screen: Rect, is_projecting: bool) -> u16 {
    match screen.height {
        _ if is_projecting => 0,
        0..16 => 0,
        16..36 => 1,
        _ => 2,
    }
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
        let strip = take_bottom(&mut body, strip_rows(screen, needs.is_projecting));

        let room = NarrationRoom::new(screen, needs.is_projecting);
        let most_rows = if needs.has_caption {
            room.for_a_caption
        } else {
            room.usual
        };
        let narration_rows = cells(needs.narration_rows.min(most_rows)).max(FEWEST_NARRATION_ROWS);
        let narration = take_bottom(&mut body, narration_rows);

        // Microcode's registers are in its drawing.
        let is_drawn = needs.is_microcode && !needs.is_zoomed && microcode::fits(body);
        let has_room = screen.height >= 16 || needs.is_zoomed;
        let has_registers = has_room && !needs.is_projecting && !is_drawn;
        let registers = take_bottom(&mut body, has_registers.into());

        let is_large = screen.width >= ROOMY_WIDTH && screen.height >= ROOMY_HEIGHT;
        let is_roomy = is_large && !needs.is_projecting;
        let border = if is_roomy { Border::Box } else { Border::Rule };
        let mut slots = Vec::new();
        if needs.is_zoomed {
            slots.push(Slot::new(needs.focus, body, border));
        } else {
            if let Some(list) = needs.list
                && list.is_wide
            {
                let rows = cells(list.rows + 2).min(body.height * 2 / 5);
                slots.push(Slot::new(Pane::List, take_bottom(&mut body, rows), border));
            }
            slots.extend(if needs.is_microcode && microcode::fits(body) {
                microcode::slots(body, needs, border)
            } else if is_roomy && !needs.is_microcode {
                roomy::slots(body, needs)
            } else {
                compact::slots(body, needs)
            });
        }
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
