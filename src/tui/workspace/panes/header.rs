//! The program's name, the status and the step.

use crate::commands::{Debugger, wording};
use crate::session::Session;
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

    with_title(right, session, theme, width)
}

/// The first row of a figure, where nothing is paused or playing.
pub fn figure_row(session: &Session, theme: &Theme, width: usize) -> Row {
    let step = format!(" step {}", grouped(session.step()));
    with_title(Row::new(step, theme[Role::Title]), session, theme, width)
}

fn with_title(right: Row, session: &Session, theme: &Theme, width: usize) -> Row {
    let launch = session.launch();
    let mut left = Row::new(session.title(), theme[Role::Title]).indented();
    let machine = Row::new(format!(" · {}", launch.machine.title), theme[Role::Faint]);
    if left.width() + machine.width() + right.width() < width {
        left.append(machine);
    }
    left.spread(right.with(" ", PLAIN), width)
}

fn status(debugger: &Debugger, playback: &Playback, theme: &Theme) -> Row {
    let score = debugger.score();
    let status = debugger.status();
    let word = wording::status(status);
    match status {
        Status::Fault(_) => Row::new(word, theme[Role::Error]),
        Status::Ended => Row::new(word, theme[Role::Good]),
        Status::NeedsInput => Row::new(word, theme[Role::Warning]),
        Status::Paused if playback.is_playing() => {
            Row::new(format!("playing {}/s", playback.speed()), theme[Role::Good])
        }
        Status::Paused if debugger.is_predicting() && score.asked == 0 => {
            Row::new("predicting", theme[Role::Notice])
        }
        Status::Paused if debugger.is_predicting() => Row::new(
            format!("{}/{} right", score.right, score.asked),
            theme[Role::Notice],
        ),
        Status::Paused => Row::new(word, theme[Role::Notice]),
    }
}
