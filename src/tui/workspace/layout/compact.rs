//! Rules in place of boxes, and only what matters: for a small screen or a projector.

use ratatui::layout::Rect;

use super::{Needs, Pane, Slot};
use crate::tui::widgets::area::{Halves, cells, take_bottom, take_right};
use crate::tui::widgets::border::Border;
use crate::tui::workspace::size_hints::Content;

/// A recursion shows as such from this many frames on.
const FEWEST_FRAMES: u16 = 3;

/// The rows that the running frame needs besides its heading, for an instruction's operands.
const OPERAND_ROWS: usize = 3;

/// A title, the next line and one more. With fewer, the title goes.
const TITLED_SOURCE_ROWS: u16 = 3;

/// The source and one other pane, with a little of the output under them.
pub fn slots(mut body: Rect, needs: &Needs) -> Vec<Slot> {
    let (output_rows, output_border) = match body.height {
        0..7 => (0, Border::Inline),
        _ if !needs.has_output && needs.focus != Pane::Output => (0, Border::Inline),
        7..14 => (1, Border::Inline),
        tall => (tall / 5, Border::Rule),
    };
    let has_narrow_list = needs.list.is_some_and(|list| !list.is_wide);
    let second_pane = match needs.focus {
        Pane::Panel(_) | Pane::Stack | Pane::Program => needs.focus,
        Pane::Output if output_border == Border::Inline => Pane::Output,
        _ if has_narrow_list => Pane::List,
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
    if !are_side_by_side && needs.focus == Pane::List && has_narrow_list {
        // Half of so few rows would show no tree.
        slots.push(Slot::new(Pane::List, body, Border::Rule));
        return slots;
    }
    if !are_side_by_side && second_pane == Pane::Stack && needs.size_hints.frames > 1 {
        slots.extend(source_over_frames(body, needs.size_hints.frames));
        return slots;
    }
    if are_side_by_side {
        // With no boxes, a blank column keeps the two apart.
        take_right(&mut first, 1);
        let mut panels = needs.size_hints.panels.iter();
        if let Some(index) = panels.position(|panel| panel.content == Content::Prominent)
            && second_pane == Pane::Stack
            && second.height >= 10
        {
            let rows = second.height / 2;
            let area = take_bottom(&mut second, rows);
            slots.push(Slot::new(Pane::Panel(index), area, Border::Rule));
        }
    }
    let border = if second_pane == Pane::Stack && body.height <= FEWEST_FRAMES {
        Border::Bare
    } else {
        Border::Rule
    };
    slots.push(Slot::new(Pane::Source, first, border));
    slots.push(Slot::new(second_pane, second, border));
    slots
}

/// The stack takes rows from the source to give each frame a line. As rows run out, the source's
/// title goes first, then the stack's, and the next line last.
fn source_over_frames(mut body: Rect, frames: usize) -> [Slot; 2] {
    let wanted = cells(1 + frames + OPERAND_ROWS).max(body.height.div_ceil(2));
    let spared_by_source = body.height - (body.height / 3).max(TITLED_SOURCE_ROWS).min(body.height);
    let has_title = body.height > FEWEST_FRAMES + 1;
    let fewest = FEWEST_FRAMES + u16::from(has_title);
    let stack = take_bottom(&mut body, wanted.min(spared_by_source).max(fewest));
    let border = |has_title| {
        if has_title {
            Border::Rule
        } else {
            Border::Bare
        }
    };
    [
        Slot::new(
            Pane::Source,
            body,
            border(body.height >= TITLED_SOURCE_ROWS),
        ),
        Slot::new(Pane::Stack, stack, border(has_title)),
    ]
}
