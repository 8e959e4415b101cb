//! The words for breakpoints and watchpoints, and for why a move stopped.

use super::faults::endless_loop;
use super::run::lines;
use crate::model::{Listing, Value};
use crate::session::{Breakpoint, Session, StopReason, Watchpoint};
use crate::source::words::count;
use crate::timeline::Interrupted;

/// Why a move stopped, unless the state that it stopped in says that.
pub(super) fn stop(reason: &StopReason, session: &Session) -> Option<String> {
    Some(match reason {
        StopReason::Arrived | StopReason::Input | StopReason::Ended | StopReason::Fault => {
            return None;
        }
        StopReason::Breakpoint(number) => {
            let hit = session
                .breakpoints()
                .iter()
                .find(|each| each.number == *number)?;
            breakpoint(hit, session.listing())
        }
        StopReason::Watchpoint { number, old, new } => {
            let hit = session
                .watchpoints()
                .iter()
                .find(|each| each.number == *number)?;
            format!(
                "watchpoint {number}: {} {}",
                hit.target.name,
                change_of_value(old, new)
            )
        }
        StopReason::WrongOutput => return super::standing(session),
        StopReason::Endless(cycle) => endless_loop(session.listing(), cycle).message,
        StopReason::Start => "this is the start".into(),
        StopReason::Limit => {
            let limit = count(session.step(), "step");
            format!("stopped at the limit of {limit} that --max-steps sets")
        }
        StopReason::Interrupted(Interrupted::ByHost) => "stopped".into(),
        StopReason::Interrupted(cause) => interruption(*cause).into(),
    })
}

fn change_of_value(old: &Option<Value>, new: &Option<Value>) -> String {
    let old = old.as_ref().map_or("unset".into(), Value::to_string);
    match new {
        Some(new) => format!("was {old}, and is now {new}"),
        None => format!("was {old}, and the last step took it off the stack"),
    }
}

pub(super) fn interruption(cause: Interrupted) -> &'static str {
    match cause {
        Interrupted::ByHost => "stopped, and still at the same step",
        Interrupted::NoMemory => {
            "this computer has too little memory left to replay that part of the run"
        }
    }
}

/// "breakpoint 1 at loop (line 4) if i > 2"
pub(super) fn breakpoint(breakpoint: &Breakpoint, listing: &Listing) -> String {
    let mut place = lines(&breakpoint.lines(listing));
    if !breakpoint.interpreted_lines.is_empty() {
        place = format!("{} of the program", lines(&breakpoint.interpreted_lines));
    }
    if !breakpoint.is_by_line() {
        place = format!("{} ({place})", breakpoint.place);
    }
    if let Some(condition) = &breakpoint.condition {
        place += &format!(" if {}", condition.text());
    }
    format!("breakpoint {} at {place}", breakpoint.number)
}

pub(super) fn watchpoint(watchpoint: &Watchpoint) -> String {
    let Watchpoint {
        number,
        target,
        method,
        ..
    } = watchpoint;
    let mut text = format!("watchpoint {number} on {} in {method}", target.name);
    if let Some(condition) = &watchpoint.condition {
        text += &format!(" if {}", condition.text());
    }
    text
}
