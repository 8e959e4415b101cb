//! Boxes in two or three columns. Which column a pane is in depends on the screen, not on the step.

use ratatui::layout::Rect;

use super::share::{Claim, share};
use super::{Needs, Pane, Slot};
use crate::tui::widgets::area::{take_bottom, take_right};
use crate::tui::widgets::border::Border;
use crate::tui::workspace::size_hints::Content;

/// From this width on, there is a third column.
const THREE_COLUMNS: u16 = 134;

/// From this height on, a column has room for one more pane.
const TALL: u16 = 26;

/// The source shares its column with no more than this many of a machine's panes.
const MAX_UNDER_SOURCE: usize = 2;

/// The width of the column that has the output.
pub fn last_column_width(screen_width: u16) -> u16 {
    if screen_width >= THREE_COLUMNS {
        (screen_width.saturating_mul(3) / 10).clamp(38, 56)
    } else {
        (screen_width / 2).min(54)
    }
}

/// The slots of a body.
pub fn slots(body: Rect, needs: &Needs) -> Vec<Slot> {
    if body.width >= THREE_COLUMNS {
        three_columns(body, needs)
    } else {
        two_columns(body, needs)
    }
}

/// The source, and the stack over the output. A heap is under the stack if that column is tall.
fn two_columns(body: Rect, needs: &Needs) -> Vec<Slot> {
    let mut left = body;
    let mut right = take_right(&mut left, last_column_width(body.width));
    let is_tall = body.height >= TALL;

    let mut on_left = vec![Claim::new(Pane::Source, 5, usize::from(body.height))];
    let mut on_right = stack_and_list(needs, is_tall);
    let mut tabs = Vec::new();
    for (index, panel) in needs.size_hints.panels.iter().enumerate() {
        let has_room = on_left.len() <= MAX_UNDER_SOURCE;
        match panel.content {
            Content::Prominent => on_right.push(panel_claim(index, needs).weighty()),
            Content::Cells if is_tall => on_right.push(panel_claim(index, needs)),
            Content::Cells if has_room => on_left.push(panel_claim(index, needs)),
            Content::Changing if has_room && is_tall => on_left.push(panel_claim(index, needs)),
            _ => tabs.push(Pane::Panel(index)),
        }
    }
    let filler = on_right[0].pane;
    let mut slots = share(left, on_left, Pane::Source, needs.focus);
    let output = output_claim(tabs, needs);
    let wanted: usize = on_right
        .iter()
        .chain([&output])
        .map(Claim::full_height)
        .sum();
    let is_idle = !needs.has_output && !output.tabs.contains(&needs.focus);
    if is_idle && wanted > right.height.into() {
        // Only its title stays, with any input beside it.
        let area = take_bottom(&mut right, 1);
        slots.push(Slot::new(Pane::Output, area, Border::Rule));
    } else {
        on_right.push(output);
    }
    slots.extend(share(right, on_right, filler, needs.focus));
    slots
}

/// The source, the stack, and all else over the output.
fn three_columns(body: Rect, needs: &Needs) -> Vec<Slot> {
    let mut left = body;
    let right = take_right(&mut left, last_column_width(body.width));
    // The stack keeps the width that its addresses need.
    let stack_width = (left.width / 2).clamp(53, 58);
    let middle = take_right(&mut left, stack_width);

    let mut on_right = Vec::from_iter(list_claim(needs));
    let has_list = !on_right.is_empty();
    let mut tabs = Vec::new();
    for (index, panel) in needs.size_hints.panels.iter().enumerate() {
        let is_reference = panel.content == Content::Reference;
        if panel.rows == 0 || (has_list && is_reference) {
            tabs.push(Pane::Panel(index));
        } else if is_reference {
            on_right.push(panel_claim(index, needs));
        } else {
            on_right.push(panel_claim(index, needs).weighty());
        }
    }
    let output = output_claim(tabs, needs).weighty();
    let filler = if has_list { Pane::List } else { output.pane };
    on_right.push(output);
    let mut slots = share(right, on_right, filler, needs.focus);
    slots.push(Slot::boxed(Pane::Source, left));
    slots.push(Slot::boxed(Pane::Stack, middle));
    slots
}

/// In a short column they take turns.
fn stack_and_list(needs: &Needs, is_tall: bool) -> Vec<Claim> {
    let stack = Claim::new(Pane::Stack, 3, needs.size_hints.stack_rows).weighty();
    let Some(list) = list_claim(needs) else {
        return vec![stack];
    };
    if is_tall {
        return vec![list, stack];
    }
    let shown = if needs.focus == Pane::Stack {
        stack
    } else {
        list
    };
    vec![Claim {
        tabs: vec![Pane::List, Pane::Stack],
        ..shown
    }]
}

fn list_claim(needs: &Needs) -> Option<Claim> {
    let list = needs.list.filter(|list| !list.is_wide)?;
    Some(Claim::new(Pane::List, 3, list.rows).weighty())
}

fn panel_claim(index: usize, needs: &Needs) -> Claim {
    let rows = needs.size_hints.panels[index].rows;
    Claim::new(Pane::Panel(index), rows.clamp(1, 3), rows)
}

/// The panes that have no place of their own take turns with the output.
fn output_claim(others: Vec<Pane>, needs: &Needs) -> Claim {
    let claim = match needs.focus {
        Pane::Panel(index) if others.contains(&needs.focus) => panel_claim(index, needs).weighty(),
        _ => Claim::new(Pane::Output, 1, needs.size_hints.output_rows),
    };
    let mut tabs = vec![Pane::Output];
    tabs.extend(others);
    Claim { tabs, ..claim }
}
