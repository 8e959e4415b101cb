//! The program's name, the status and the step.

use std::path::Path;

use crate::source::words::grouped;
use crate::timeline::Status;
use crate::tui::row::{PLAIN, Row};
use crate::tui::theme::{Role, Theme};
use crate::tui::workspace::Workspace;

pub fn row(workspace: &Workspace, theme: &Theme, width: usize) -> Row {
    let (session, timeline) = (&workspace.session, &workspace.session.timeline);
    let (status, role) = match timeline.status() {
        Status::Fault(_) => ("fault".into(), Role::Error),
        Status::Ended => ("ended".into(), Role::Good),
        Status::NeedsInput => ("needs input".into(), Role::Warning),
        Status::Paused if workspace.is_playing => {
            (format!("playing {}/s", workspace.speed()), Role::Good)
        }
        Status::Paused => ("paused".into(), Role::Notice),
    };
    let mut right = Row::of(format!(" {status}"), theme[role])
        .and(" at ", PLAIN)
        .and(
            format!("step {}", grouped(timeline.step())),
            theme[Role::Title],
        );
    let whole = format!(" of {}", grouped(timeline.recorded()));
    if timeline.recorded() > timeline.step() && right.width() + whole.len() < width {
        right.add(whole, PLAIN);
    }
    let file = Path::new(&session.launch.file.name)
        .file_name()
        .unwrap_or_default()
        .to_string_lossy();
    let name = Row::of(
        format!(" {}", session.program.title.as_deref().unwrap_or(&file)),
        theme[Role::Title],
    );
    let with_machine = name.clone().and(
        format!(" · {}", session.launch.machine.title),
        theme[Role::Faint],
    );
    if with_machine.width() + right.width() < width {
        with_machine
    } else {
        name
    }
    .spread(right.and(" ", PLAIN), width)
}
