//! Which part of a long list is in view.

use crossterm::event::{MouseEvent, MouseEventKind};

use crate::tui::settings::Action;

/// How many rows a notch of the mouse wheel scrolls.
pub const WHEEL_ROWS: isize = 3;

const PAGE_ROWS: isize = 10;

/// The first of `height` rows to show, so that `wanted` is in view. It moves only when it has to.
pub fn keep_in_view(first: usize, wanted: usize, height: usize, total: usize) -> usize {
    let is_far_away = wanted + 1 < first || wanted > first + height;
    let first = if is_far_away {
        wanted.saturating_sub(height.saturating_sub(1) / 2)
    } else {
        let margin = (height / 4).min(3);
        let latest = wanted.saturating_sub(margin);
        let earliest = (wanted + margin + 1).saturating_sub(height.max(1));
        first.min(latest).max(earliest)
    };
    first.min(total.saturating_sub(height))
}

/// How far an action moves in a list or a text that fills the screen, if it does.
pub fn distance(action: Action) -> Option<isize> {
    match action {
        Action::Up => Some(-1),
        Action::Down => Some(1),
        Action::HalfPageUp | Action::Back | Action::ClickBack => Some(-PAGE_ROWS),
        Action::HalfPageDown | Action::Step | Action::Click | Action::Play => Some(PAGE_ROWS),
        Action::Start => Some(isize::MIN),
        Action::End => Some(isize::MAX),
        _ => None,
    }
}

/// How many notches down an event turns the wheel. Upward is negative.
pub fn notches(event: MouseEvent) -> isize {
    match event.kind {
        MouseEventKind::ScrollUp => -1,
        MouseEventKind::ScrollDown => 1,
        _ => 0,
    }
}
