//! The program's name, the status and the step.

use crate::commands::Debugger;
use crate::source::words::grouped;
use crate::timeline::Status;
use crate::tui::settings::{Role, Theme};
use crate::tui::widgets::row::{PLAIN, Row};
use crate::tui::workspace::playback::Playback;

/// The first row of the screen.
pub fn row(debugger: &Debugger, playback: &Playback, theme: &Theme, width: usize) -> Row {
    let session = debugger.session();
    let mut right = status(debugger, playback, theme).indented();
    right.push(" at ", PLAIN);
    right.push(
        format!("step {}", grouped(session.step())),
        theme[Role::Title],
    );
    let last_step = session.last_step_seen();
    let whole = format!(" of {}", grouped(last_step));
    let may_tell = !debugger.hides_next() && !debugger.is_predicting();
    if may_tell && last_step > session.step() && right.width() + whole.len() < width {
        right.push(whole, PLAIN);
    }

    let launch = session.launch();
    let title = session.program().title.as_deref();
    let mut left = Row::new(
        title.unwrap_or(launch.program_file().base_name()),
        theme[Role::Title],
    )
    .indented();
    let machine = Row::new(format!(" · {}", launch.machine.title), theme[Role::Faint]);
    if left.width() + machine.width() + right.width() < width {
        left.append(machine);
    }
    left.spread(right.with(" ", PLAIN), width)
}

fn status(debugger: &Debugger, playback: &Playback, theme: &Theme) -> Row {
    let score = debugger.score();
    match debugger.status() {
        Status::Fault(_) => Row::new("fault", theme[Role::Error]),
        Status::Ended => Row::new("ended", theme[Role::Good]),
        Status::NeedsInput => Row::new("needs input", theme[Role::Warning]),
        Status::Paused if playback.is_playing() => {
            Row::new(format!("playing {}/s", playback.speed()), theme[Role::Good])
        }
        Status::Paused if debugger.is_predicting() => Row::new(
            format!("{}/{} right", score.right, score.asked),
            theme[Role::Notice],
        ),
        Status::Paused => Row::new("paused", theme[Role::Notice]),
    }
}
