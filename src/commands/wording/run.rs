//! The words for where a run stands, and why it stopped there.

use crate::inquiry::call::Call;
use crate::inquiry::call_chain::{self, ChainFrame, Entry};
use crate::model::{Fault, FrameId, InstructionId, Listing, Value, Vm};
use crate::session::{Breakpoint, Session, StopReason, Watchpoint, place};
use crate::source::words::{count, list, visible};
use crate::source::{Line, Look, Place, codes, render};
use crate::timeline::{Cycle, Interrupted, Status};

const ARGUMENTS_SHOWN: usize = 6;
const STRETCHES_NAMED: usize = 6;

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

/// "step 4, fib(n=6), line 21: ISUB"
pub fn position(session: &Session) -> String {
    let step = session.step();
    let vm = session.vm();
    let Some(next) = vm.next_instruction() else {
        return format!("step {step}, the program has ended");
    };
    let heading = call(&Call::of(vm, vm.innermost_frame()));
    let listing = session.listing();
    let line = listing.line_of(next);
    let mut text = format!(
        "step {step}, {heading}, line {line}: {}",
        listing.site(next).text
    );
    if let Some(program) = vm.interpreted_listing()
        && let Some(site) = vm.interpreted_site(vm.innermost_frame())
    {
        let stage = if vm.starting_instruction().is_some() {
            "starting"
        } else {
            "in"
        };
        text += &format!(
            "  ({stage} {} on {})",
            program.site(site).text,
            place_in_file(program, site)
        );
    }
    text
}

/// "line 4 of fib.jas"
fn place_in_file(listing: &Listing, instruction: InstructionId) -> String {
    format!(
        "{} of {}",
        listing.place_name(instruction),
        place::file_name(listing)
    )
}

/// "line 28": where a frame waits. On microcode, that is in the program which it interprets.
pub fn place_of_call(vm: &dyn Vm, listing: &Listing, frame: FrameId) -> String {
    match (vm.interpreted_listing(), vm.interpreted_site(frame)) {
        (Some(program), Some(site)) => program.place_name(site),
        _ => listing.place_name(vm.call_site(frame)),
    }
}

/// What to call the text that the steps run.
pub fn source_title(session: &Session) -> &'static str {
    if session.listing().is_disassembly {
        "Disassembly"
    } else if session.launch().is_microcode() {
        "Microcode"
    } else {
        "Source"
    }
}

/// A status in a word or two.
pub fn status(status: Status) -> &'static str {
    match status {
        Status::Paused => "paused",
        Status::NeedsInput => "needs input",
        Status::Ended => "ended",
        Status::Fault(_) => "fault",
    }
}

/// "The program has ended with the result 8."
pub fn ending(vm: &dyn Vm) -> String {
    match vm.result() {
        Some(result) => format!("The program has ended with the result {result}."),
        None => "The program has ended.".into(),
    }
}

/// "fib(n=3)"
pub fn call(call: &Call) -> String {
    let mut arguments = Vec::new();
    for argument in call.arguments.iter().take(ARGUMENTS_SHOWN) {
        let value = shown_value(&argument.value, &argument.referent);
        arguments.push(format!("{}={value}", argument.name));
    }
    if call.arguments.len() > ARGUMENTS_SHOWN {
        arguments.push("…".into());
    }
    format!("{}({})", call.method, arguments.join(", "))
}

/// A reference means nothing to the user, so what it refers to is shown in its place.
pub(super) fn shown_value(value: &Value, referent: &Option<String>) -> String {
    referent.clone().unwrap_or_else(|| value.to_string())
}

/// A line for each entry of a call chain.
pub(super) fn chain_outline(outline: &[Entry], listing: &Listing, vm: &dyn Vm) -> Vec<String> {
    let line = |entry: &Entry| match entry {
        Entry::Frame(frame) => chain_frame(frame, listing, vm),

        Entry::Folded {
            count: frames,
            methods,
        } if methods.is_empty() => {
            format!("   … {}", count(*frames, "more frame"))
        }
        Entry::Folded {
            count: frames,
            methods,
        } => {
            format!(
                "   … {} of {}",
                count(*frames, "more frame"),
                list(methods, "and")
            )
        }
    };
    outline.iter().map(line).collect()
}

pub(super) fn chain_frame(frame: &ChainFrame, listing: &Listing, vm: &dyn Vm) -> String {
    let id = vm.frame_numbered(frame.number);
    let place = match (
        vm.interpreted_listing(),
        vm.interpreted_site(id),
        frame.site,
    ) {
        (_, _, None) => "its end".into(),
        (Some(program), Some(site), _) => place_in_file(program, site),
        (_, _, Some(site)) => listing.place_name(site),
    };
    format!("#{} {} at {place}", frame.number, call(&frame.call))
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

/// "line 4", "lines 4, 7 and 9"
pub(super) fn lines(lines: &[Line]) -> String {
    let noun = if lines.len() == 1 { "line" } else { "lines" };
    format!("{noun} {}", list(lines, "and"))
}

/// "ISUB on line 25"
pub(super) fn instruction(instruction: InstructionId, listing: &Listing) -> String {
    let mnemonic = listing.site(instruction).mnemonic();
    format!("{mnemonic} on line {}", listing.line_of(instruction))
}

/// A loop that is proved endless, as a fault.
pub fn endless_loop(listing: &Listing, cycle: &Cycle) -> Fault {
    let lines = listing.lines_of(&cycle.instructions);
    let is_next = |line: &Line, next: &Line| listing.code_line_from(line.next()) == Some(*next);
    let name = |stretch: &[Line]| match stretch {
        [first, .., last] => format!("{first}-{last}"),
        _ => stretch[0].to_string(),
    };
    let mut stretches: Vec<String> = lines.chunk_by(is_next).map(name).collect();
    if stretches.len() > STRETCHES_NAMED {
        stretches.truncate(STRETCHES_NAMED);
        stretches.push("others".into());
    }
    let noun = if lines.len() == 1 { "line" } else { "lines" };
    let period = match cycle.length {
        1 => "step".into(),
        steps => count(steps, "step"),
    };
    let message = format!(
        "endless loop in {noun} {}: the machine is in exactly the same state every {period}, so it can never end",
        list(stretches, "and")
    );
    let hint =
        "look for the branch that is meant to leave the loop, and at the value that it tests";
    Fault::new(codes::ENDLESS_LOOP, message).with_hint(hint)
}

/// The end of a run that `--max-steps` cut short, as a fault.
pub fn step_limit(steps: u64) -> Fault {
    let steps = count(steps, "step");
    let message = format!("stopped here after {steps}, the limit that --max-steps sets");
    Fault::new(codes::STEP_LIMIT, message)
}

/// A fault with its line and the calls that led there. It is safe to print as it is.
pub fn fault_report(listing: &Listing, vm: &dyn Vm, fault: &Fault, look: Look) -> String {
    let place = vm
        .next_instruction()
        .map_or(Place::WholeFile, |next| listing.place_of(next));
    let mut text = render(&listing.source, &fault.at(place), look);
    text += "\ncall chain, innermost first:";
    for line in chain_outline(&call_chain::outline(vm), listing, vm) {
        text += &format!("\n  {}", visible(&line));
    }
    text
}
