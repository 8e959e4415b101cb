//! The keys that matter most just now.

use crate::timeline::Status;
use crate::tui::keymap::{Action, bindings};
use crate::tui::layout::Pane;
use crate::tui::preferences::Preferences;
use crate::tui::row::{PLAIN, Row};
use crate::tui::theme::Role;
use crate::tui::workspace::Workspace;

/// With a label, where the table's doesn't say enough.
pub type Hint = (Action, Option<&'static str>);

/// The most useful first. The last two are always shown.
pub fn for_workspace(workspace: &Workspace) -> Vec<Hint> {
    let session = &workspace.session;
    let plain = |actions: &[Action]| {
        actions
            .iter()
            .map(|&action| (action, None))
            .collect::<Vec<Hint>>()
    };
    if workspace.is_playing {
        return [
            vec![(Action::Play, Some("pause"))],
            plain(&[Action::Faster, Action::Slower, Action::Help, Action::Quit]),
        ]
        .concat();
    }
    let is_over = matches!(session.timeline.status(), Status::Ended | Status::Fault(_));
    let mut hints = plain(if is_over {
        &[Action::Back]
    } else {
        &[Action::Step, Action::Back]
    });
    hints.extend(
        (session.story.is_some() && session.can_retrace()).then_some((Action::Retrace, None)),
    );
    hints.extend(
        session
            .marks
            .last()
            .filter(|mark| mark.step > session.timeline.step())
            .map(|_| (Action::NextMark, None)),
    );
    hints.extend(
        workspace
            .is_zoomed
            .then_some((Action::Zoom, Some("unzoom"))),
    );
    hints.extend(match workspace.focus {
        Pane::Source if is_over => [
            plain(&[Action::Start]),
            vec![(Action::NextPane, Some("pick a value to ask why"))],
            plain(&[Action::Edit, Action::Command]),
        ]
        .concat(),
        Pane::Source => plain(&[
            Action::Continue,
            Action::Breakpoint,
            Action::NextPane,
            Action::Command,
            Action::Next,
            Action::Play,
            Action::Edit,
        ]),
        Pane::Stack => plain(&[
            Action::Choose,
            Action::Up,
            Action::Down,
            Action::NextPane,
            Action::Watch,
            Action::Base,
        ]),
        Pane::Output => [
            vec![(Action::Choose, Some("who printed this"))],
            plain(&[Action::Left, Action::Right, Action::NextPane, Action::Up]),
        ]
        .concat(),
        Pane::Panel(_) => plain(&[
            Action::Up,
            Action::Down,
            Action::NextPane,
            Action::Zoom,
            Action::Choose,
        ]),
    });
    hints.retain(|&hint| !workspace.is_zoomed || hint != (Action::Zoom, None));
    hints.extend(plain(&[Action::Help, Action::Quit]));
    hints
}

pub fn row(hints: &[Hint], preferences: &Preferences, width: usize) -> Row {
    let mut rows: Vec<Row> = hints
        .iter()
        .filter_map(|&(action, label)| {
            let label = label.or(bindings()
                .find(|binding| binding.action == action)
                .map(|binding| binding.label))?;
            let key = preferences.keymap.keys(action).next()?;
            Some(
                Row::of(format!(" {key}"), preferences.theme()[Role::Key])
                    .and(format!(" {label} "), PLAIN),
            )
        })
        .collect();
    while rows.len() > 2 && rows.iter().map(Row::width).sum::<usize>() > width {
        rows.remove(rows.len() - 3);
    }
    rows.into_iter().fold(Row::default(), Row::then)
}
