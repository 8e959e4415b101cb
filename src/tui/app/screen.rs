//! The three screens, and which of them a program gets.

use crate::debugger::{Carried, Launch, Limits, Session};
use crate::source::words::list;
use crate::tui::broken::Broken;
use crate::tui::picker::Picker;
use crate::tui::workspace::Workspace;

pub enum Screen {
    Picker(Picker),
    Broken(Box<Broken>),
    Debugger(Box<Workspace>),
}

pub fn load(
    launch: Launch,
    limits: Limits,
    carried: Carried,
    earlier: Option<Box<Workspace>>,
) -> Screen {
    match Session::new(launch.clone(), limits) {
        Ok(mut session) => {
            let lost = carried.apply(&mut session);
            let mut workspace = Workspace::new(session);
            if let Some(earlier) = earlier {
                let has_shifted_marks = !earlier.session.marks.is_empty()
                    && !earlier
                        .session
                        .listing()
                        .has_code_of(workspace.session.listing());
                workspace.inherit(*earlier);
                let lost = if lost.is_empty() {
                    String::new()
                } else {
                    format!("; dropped {}", list(lost, "and"))
                };
                let marks = if has_shifted_marks {
                    ". The marks keep their step numbers, so check them"
                } else {
                    ""
                };
                workspace.tell(format!(
                    "reloaded, with the same breakpoints and input{lost}{marks}"
                ));
            }
            Screen::Debugger(Box::new(workspace))
        }
        Err(refusal) => Screen::Broken(Box::new(Broken {
            lacks_arguments: launch.machine.takes_arguments && launch.load().is_ok(),
            launch,
            refusal,
            carried,
            earlier,
            first_row: 0,
            notice: None,
            prompt: None,
        })),
    }
}
