//! Any of a machine's own panes: constants, heaps, a tree.

use super::{Canvas, Captions};
use crate::model::Tone;
use crate::tui::row::{PLAIN, Row, scrolled};
use crate::tui::theme::Role;
use crate::tui::workspace::{Target, Workspace};

pub fn draw(workspace: &mut Workspace, index: usize, canvas: &mut Canvas) -> Captions {
    let (timeline, theme) = (&workspace.session.timeline, canvas.theme);
    let panel = timeline.vm().panel(index, canvas.width());
    let (cursor, first) = &mut workspace.cursors.panels[index];
    *first = match cursor.or(panel.focus) {
        Some(wanted) => scrolled(*first, wanted, canvas.height(), panel.rows),
        None => panel.rows.saturating_sub(canvas.height()).min(*first),
    };
    if panel.rows == 0 {
        canvas.put(0, Row::of(" empty", theme[Role::Faint]), None);
    }
    for number in (*first..panel.rows).take(canvas.height()) {
        let mut content = (panel.row)(number);
        let value = content.cell.and_then(|cell| timeline.vm().read(cell));
        if let Some((value, crate::model::PanelPart { text, .. })) =
            value.zip(content.parts.last_mut())
            && *text == value.to_string()
        {
            *text = workspace
                .base
                .show(&value, workspace.session.launch.machine.word_bits);
        }
        let is_changed = content
            .cell
            .zip(timeline.last_step())
            .is_some_and(|(cell, last)| last.effect.writes(cell));
        let row = content.parts.iter().fold(
            Row::default(),
            |row, crate::model::PanelPart { tone, text }| {
                let style = match tone {
                    Tone::Plain | Tone::Current if is_changed => theme[Role::Changed],
                    Tone::Plain => PLAIN,
                    Tone::Faint => theme[Role::Faint],
                    Tone::Name => theme[Role::Vstack],
                    Tone::Current => theme[Role::Taken],
                };
                row.and(text, style)
            },
        );
        let row = row.and(if is_changed { " *" } else { "" }, theme[Role::Changed]);
        let row = if *cursor == Some(number) {
            row.padded_to(canvas.width()).painted(theme[Role::Cursor])
        } else {
            row
        };
        canvas.put(number - *first, row, content.cell.map(Target::Cell));
    }
    Captions::default()
}
