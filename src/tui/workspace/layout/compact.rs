//! Rules in place of boxes, and only what matters: for a small screen or a projector.

use ratatui::layout::Rect;

use super::{Needs, Pane, Slot};
use crate::tui::widgets::area::{Halves, take_bottom, take_right};
use crate::tui::widgets::border::Border;
use crate::tui::workspace::appetite::Content;

/// The source and one other pane, with a little of the output under them.
pub fn slots(mut body: Rect, needs: &Needs) -> Vec<Slot> {
    let (output_rows, output_border) = match body.height {
        0..7 => (0, Border::Inline),
        7..9 if !needs.has_output => (0, Border::Inline),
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
    if are_side_by_side {
        // With no boxes, a blank column keeps the two apart.
        take_right(&mut first, 1);
        let mut panels = needs.appetite.panels.iter();
        if let Some(index) = panels.position(|panel| panel.content == Content::Prominent)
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
