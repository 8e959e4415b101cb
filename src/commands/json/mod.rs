//! Answers as JSON. The keys are a contract: they may be added to, but never changed.

mod lesson;
mod lists;
mod state;
mod story;

use serde_json::{Value as Json, json};

pub use self::lists::hunt;
use super::{Answer, COMMANDS, Debugger, Ending, Exported, HuntStage, Move, Saved, wording};
use crate::inquiry::branches::Absence;
use crate::inquiry::call::Call;
use crate::inquiry::call_chain::ChainFrame;
use crate::model::{FrameId, Listing, Value, Vm};
use crate::session::{Breakpoint, Session, Standing, StopReason, Watchpoint};

/// One object, which always has `step`.
///
/// `is_input_exhausted` says whether a program that is about to read has to wait for the user.
pub fn answer(answer: &Answer, debugger: &Debugger, is_input_exhausted: bool) -> Json {
    let session = debugger.session();
    if let Answer::State = answer {
        return state::state(debugger, is_input_exhausted);
    }
    let mut object = json!({"step": session.step()});
    if let Some(moved) = answer.movement() {
        merge(&mut object, movement(moved, debugger));
    }
    merge(&mut object, details(answer, debugger));
    let sentences = wording::sentences(answer, debugger);
    if !sentences.is_empty() {
        object["message"] = sentences.join("\n").into();
    }
    object
}

/// A command that failed, with the code and the words of its error.
pub fn failure(code: &str, message: &str, debugger: &Debugger) -> Json {
    json!({"step": debugger.session().step(), "error": message, "code": code})
}

/// A recording that `save` has written.
pub fn saved(saved: &Saved, debugger: &Debugger) -> Json {
    json!({"step": debugger.session().step(), "saved": saved.path, "earlier_copy": saved.earlier_copy})
}

/// A file that `export` has written. `steps` is null for a figure.
pub fn exported(exported: &Exported) -> Json {
    let steps = exported.coverage.as_ref().map(|coverage| {
        let goes_on = coverage.ending != Ending::Over;
        json!({"first": coverage.first, "last": coverage.last, "goes_on": goes_on})
    });
    json!({
        "step": exported.step,
        "exported": exported.path,
        "steps": steps,
        "message": wording::exported(exported).join("\n"),
    })
}

/// A number as a number, and anything else as a string.
fn value(value: &Value) -> Json {
    match value {
        Value::Integer(number) | Value::Address(number) => (*number).into(),
        Value::Real(number, _) if number.is_finite() => (*number).into(),
        Value::Real(_, text) | Value::Other(text) => text.as_str().into(),
    }
}

fn optional_value(optional: &Option<Value>) -> Json {
    optional.as_ref().map_or(Json::Null, value)
}

/// Adds the keys of one object to another.
fn merge(object: &mut Json, more: Json) {
    if let (Json::Object(object), Json::Object(more)) = (object, more) {
        object.extend(more);
    }
}

fn movement(moved: &Move, debugger: &Debugger) -> Json {
    let session = debugger.session();
    let listing = session.listing();

    let mut object = json!({
        "stop": stop_name(&moved.reason),
        "line": session.vm().next_instruction().map(|next| listing.line_of(next)),
        "output": String::from_utf8_lossy(debugger.output_of(moved)),
    });
    let cause = match &moved.reason {
        StopReason::Breakpoint(number) => json!({"number": number}),
        StopReason::Watchpoint { number, old, new } => {
            json!({"number": number, "old": optional_value(old), "new": optional_value(new)})
        }
        StopReason::Endless(cycle) => {
            let fault = wording::endless_loop(listing, cycle);
            json!({"code": fault.code, "lines": listing.lines_of(&cycle.instructions)})
        }
        _ => Json::Null,
    };
    merge(&mut object, cause);
    add_program_line(&mut object, session.vm(), session.vm().innermost_frame());
    if let Some(fault) = debugger.fault() {
        merge(
            &mut object,
            json!({"fault": fault.message, "code": fault.code, "hint": fault.hint}),
        );
    }
    let mut warnings = Vec::new();
    for warning in session
        .timeline()
        .warnings()
        .iter()
        .skip(moved.old_warnings)
    {
        let line = listing.line_of(warning.instruction);
        let cause = &warning.cause;
        warnings.push(json!({"line": line, "code": cause.code, "message": cause.message}));
    }
    if !warnings.is_empty() {
        object["warnings"] = warnings.into();
    }
    if !debugger.hides_fault() {
        merge(&mut object, standing(session));
    }
    merge(&mut object, lesson::present(debugger));
    object
}

fn stop_name(reason: &StopReason) -> &'static str {
    match reason {
        StopReason::Arrived => "arrived",
        StopReason::Breakpoint(_) => "breakpoint",
        StopReason::Watchpoint { .. } => "watchpoint",
        StopReason::WrongOutput => "wrong-output",
        StopReason::Input => "input",
        StopReason::Ended => "ended",
        StopReason::Fault => "fault",
        StopReason::Endless(_) => "endless",
        StopReason::Start => "start",
        StopReason::Limit => "limit",
        StopReason::Interrupted(_) => "interrupted",
    }
}

/// `right` is null while that can't be told yet.
fn standing(session: &Session) -> Json {
    match session.standing() {
        None => Json::Null,
        Some(Standing::RightSoFar) => json!({"right": null}),
        Some(Standing::Right) => json!({"right": true}),
        Some(Standing::WrongOutcome) => json!({"right": false}),
        Some(Standing::WrongOutput(difference)) => {
            json!({"right": false, "wrong_from": difference.offset})
        }
    }
}

fn details(answer: &Answer, debugger: &Debugger) -> Json {
    let session = debugger.session();
    let listing = session.listing();
    match answer {
        Answer::NeverHeld(_) => json!({"found": false}),
        Answer::BreakpointSet {
            breakpoint: set, ..
        } => json!({"breakpoint": breakpoint(set, listing)}),
        Answer::WatchpointSet(set) => json!({"watchpoint": watchpoint(set)}),
        Answer::BreakpointsRemoved(removed) => json!({"deleted": removed.len()}),
        Answer::StopDeleted(_) => json!({"deleted": 1}),
        Answer::AllStopsDeleted(count) => json!({"deleted": count}),
        Answer::Stops => {
            let breakpoints = session
                .breakpoints()
                .iter()
                .map(|each| breakpoint(each, listing));
            let watchpoints = session.watchpoints().iter().map(watchpoint);
            json!({
                "breakpoints": Json::from_iter(breakpoints),
                "watchpoints": Json::from_iter(watchpoints),
            })
        }
        Answer::Value {
            value: found,
            referent,
            ..
        } => json!({"value": value(found), "refers_to": referent}),
        Answer::CallChain(chain) => {
            let frames = chain.frames.iter().map(|each| frame(each, session));
            json!({"frames": Json::from_iter(frames), "depth": chain.depth})
        }
        Answer::FrameSelected(selected) => json!({"frame": frame(selected, session)}),
        Answer::Named(alias) => json!({"name": alias.name, "cell": alias.cell}),
        Answer::Folded(is_folded) => json!({"folded": is_folded}),
        Answer::Story { story, .. }
        | Answer::Printed {
            story: Some(story), ..
        } => story::story(story, listing),
        Answer::Lost { loss, .. } => json!({"chain": [], "lost": story::loss(loss, listing)}),
        Answer::Unconditional => json!({"branch": null}),
        Answer::Absence { absence, .. } => match absence {
            Absence::Ran { runs, step } => {
                json!({"branch": null, "reason": "ran", "runs": runs, "ran_at": step})
            }
            Absence::NotReached | Absence::TurnedAway { .. } => {
                json!({"branch": null, "reason": "not-reached"})
            }
            Absence::Unreachable => json!({"branch": null, "reason": "unreachable"}),
        },
        Answer::Listed(list) => lists::list(list, listing),
        Answer::Row { index, .. } => json!({"row": index + 1}),
        Answer::Expecting => standing(session),
        Answer::Hunted {
            hunt: found,
            suspect,
            stage,
        } => {
            let shows_change = matches!(stage, HuntStage::Change);
            let mut object = hunt(found, |index| shows_change && index == *suspect);
            if let HuntStage::Departure { departure, .. } = stage {
                object["departure"] = lists::departure(departure);
            }
            object
        }
        Answer::Marked { mark, .. } | Answer::Unmarked(mark) | Answer::StepwiseSet(mark) => {
            json!({"mark": lesson::mark(mark)})
        }
        Answer::Viewed(view) => json!({"view": lesson::view(view)}),
        Answer::Marks => lesson::marks(session),
        Answer::NoFurtherMark(_) => json!({"found": false}),
        Answer::Predicting | Answer::Asked => {
            let mut object = lesson::present(debugger);
            object["predicting"] = debugger.is_predicting().into();
            object["score"] = lesson::score(debugger.score());
            object
        }
        Answer::Guessed(guessed) => lesson::guessed(guessed, debugger),
        Answer::Help => {
            let commands = COMMANDS
                .iter()
                .map(|info| json!({"usage": info.usage, "help": info.help}));
            json!({"commands": Json::from_iter(commands)})
        }
        Answer::Moved(_)
        | Answer::AtMark(_)
        | Answer::AtTheFrontier(_)
        | Answer::Opened(_)
        | Answer::State
        | Answer::Printed { story: None, .. }
        | Answer::InputQueued { .. }
        | Answer::InputEnded
        | Answer::InputCleared
        | Answer::Restarted { .. }
        | Answer::Request(_) => Json::Null,
    }
}

fn breakpoint(breakpoint: &Breakpoint, listing: &Listing) -> Json {
    let mut object = json!({
        "number": breakpoint.number,
        "place": breakpoint.place,
        "lines": breakpoint.lines(listing),
        "condition": breakpoint.condition.as_ref().map(|condition| condition.text()),
    });
    if !breakpoint.interpreted_lines.is_empty() {
        object["program_lines"] = json!(breakpoint.interpreted_lines);
    }
    object
}

fn watchpoint(watchpoint: &Watchpoint) -> Json {
    json!({
        "number": watchpoint.number,
        "name": watchpoint.target.name,
        "method": watchpoint.method,
        "condition": watchpoint.condition.as_ref().map(|condition| condition.text()),
    })
}

/// On microcode, adds the line of the interpreted program that a frame is at.
fn add_program_line(object: &mut Json, vm: &dyn Vm, frame: FrameId) {
    if let Some(program) = vm.interpreted_listing() {
        let line = vm.interpreted_site(frame).map(|site| program.line_of(site));
        object["program_line"] = json!(line);
    }
}

fn frame(frame: &ChainFrame, session: &Session) -> Json {
    let mut object = call(&frame.call);
    let line = frame.site.map(|site| session.listing().line_of(site));
    merge(&mut object, json!({"number": frame.number, "line": line}));
    add_program_line(
        &mut object,
        session.vm(),
        session.vm().frame_numbered(frame.number),
    );
    object
}

fn call(call: &Call) -> Json {
    let values = call.arguments.iter().map(|argument| value(&argument.value));
    let names = call.arguments.iter().map(|argument| argument.name.as_str());
    json!({
        "name": call.method,
        "arguments": Json::from_iter(values),
        "parameters": Json::from_iter(names),
    })
}
