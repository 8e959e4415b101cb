//! The panes for microcode: it, the program that it interprets, and the machine's drawing of itself.
//!
//! No size here depends on how much the panes hold, so nothing moves from one cycle to the next.

use ratatui::layout::Rect;

use super::{Needs, Pane, Slot};
use crate::tui::widgets::area::{take_bottom, take_right, take_top};
use crate::tui::widgets::border::Border;
use crate::tui::workspace::size_hints::Content;

/// From this size on, the drawing stands in a column of its own.
const THREE_COLUMNS: u16 = 130;
const TALL: u16 = 24;

/// The drawing when it stands: its width and its height, with its box.
const STANDING_WIDTH: u16 = 36;
const STANDING_ROWS: u16 = 17;

/// The drawing when it lies across the screen: the least width, and its height without a border.
const LYING_WIDTH: u16 = 56;
const LYING_ROWS: u16 = 6;

/// A title and the next line with one on each side.
const FEWEST_SOURCE_ROWS: u16 = 4;

/// From this height on, the program and the stack each have a pane.
const ROWS_FOR_TWO: u16 = 9;

/// Whether a body has room for the drawing and some source.
pub fn fits(body: Rect) -> bool {
    body.width >= LYING_WIDTH && body.height > LYING_ROWS + FEWEST_SOURCE_ROWS
}

/// The slots of a body that [`fits`].
pub fn slots(body: Rect, needs: &Needs, border: Border) -> Vec<Slot> {
    let panels = &needs.size_hints.panels;
    let is_drawing = |index: &usize| panels[*index].content == Content::Prominent;
    let drawing = (0..panels.len()).find(is_drawing).map(Pane::Panel);
    let mut with_output = vec![Pane::Output];
    with_output.extend(
        (0..panels.len())
            .filter(|index| !is_drawing(index))
            .map(Pane::Panel),
    );
    if border == Border::Box && body.width >= THREE_COLUMNS && body.height >= TALL {
        return three_columns(body, needs, drawing, with_output);
    }
    // Boxes would cost a screen of 24 rows a third of its source.
    let border = if body.height >= TALL {
        border
    } else {
        Border::Rule
    };
    two_columns(body, needs, drawing, with_output, border)
}

/// The microcode, the program over the stack, and the drawing over the output.
fn three_columns(
    body: Rect,
    needs: &Needs,
    drawing: Option<Pane>,
    with_output: Vec<Pane>,
) -> Vec<Slot> {
    let mut left = body;
    let mut right = take_right(&mut left, STANDING_WIDTH);
    let middle_width = left.width * 2 / 5;
    let middle = take_right(&mut left, middle_width);
    let mut slots = vec![Slot::boxed(Pane::Source, left)];
    slots.extend(program_and_stack(middle, needs, Vec::new(), Border::Box));
    if let Some(drawing) = drawing {
        slots.push(Slot::boxed(drawing, take_top(&mut right, STANDING_ROWS)));
    }
    slots.push(taking_turns(with_output, right, needs, Border::Box));
    slots
}

/// The microcode beside the program and the stack, with the drawing and the output under them.
fn two_columns(
    mut body: Rect,
    needs: &Needs,
    drawing: Option<Pane>,
    with_output: Vec<Pane>,
    border: Border,
) -> Vec<Slot> {
    let border_rows = if border == Border::Box { 2 } else { 1 };
    let mut slots = Vec::new();
    let mut others = with_output;
    let has_output_row = needs.has_output && needs.focus != Pane::Output;
    if border == Border::Box {
        let area = take_bottom(&mut body, 2 + border_rows);
        slots.push(Slot::new(others.remove(0), area, border));
    } else if has_output_row && body.height > LYING_ROWS + 1 + FEWEST_SOURCE_ROWS {
        let area = take_bottom(&mut body, 1);
        slots.push(Slot::new(others.remove(0), area, Border::Inline));
    }
    if let Some(drawing) = drawing {
        let area = take_bottom(&mut body, LYING_ROWS + border_rows);
        slots.push(Slot::new(drawing, area, border));
    }
    let right_width = body.width * 2 / 5;
    let right = take_right(&mut body, right_width);
    if border == Border::Rule {
        // With no boxes, a blank column keeps the two apart.
        take_right(&mut body, 1);
    }
    slots.push(Slot::new(Pane::Source, body, border));
    slots.extend(program_and_stack(right, needs, others, border));
    slots
}

/// `others` have no place of their own, and take turns with the stack.
fn program_and_stack(
    mut column: Rect,
    needs: &Needs,
    others: Vec<Pane>,
    border: Border,
) -> Vec<Slot> {
    let mut tabs = Vec::new();
    if needs.list.is_some_and(|list| !list.is_wide) {
        tabs.push(Pane::List);
    }
    let mut slots = Vec::new();
    if needs.has_program && column.height >= ROWS_FOR_TWO && tabs.is_empty() {
        let rows = column.height * 4 / 9;
        slots.push(Slot::new(
            Pane::Program,
            take_top(&mut column, rows),
            border,
        ));
    } else if needs.has_program {
        tabs.push(Pane::Program);
    }
    tabs.push(Pane::Stack);
    tabs.extend(others);
    slots.push(taking_turns(tabs, column, needs, border));
    slots
}

/// Shows the one that has the focus, or else the first.
fn taking_turns(tabs: Vec<Pane>, area: Rect, needs: &Needs, border: Border) -> Slot {
    let pane = if tabs.contains(&needs.focus) {
        needs.focus
    } else {
        tabs[0]
    };
    Slot {
        pane,
        area,
        border,
        tabs,
    }
}
