//! The words for a call, and for the chain of calls that are under way.

use super::run::place_in_file;
use crate::inquiry::call::Call;
use crate::inquiry::call_chain::{ChainFrame, Entry};
use crate::model::{FrameId, Listing, Value, Vm};
use crate::source::words::{count, list};

const ARGUMENTS_SHOWN: usize = 6;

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

/// "line 28": where a frame waits. On microcode, that is in the program which it interprets.
pub fn place_of_call(vm: &dyn Vm, listing: &Listing, frame: FrameId) -> String {
    match (vm.interpreted_listing(), vm.interpreted_site(frame)) {
        (Some(program), Some(site)) => program.place_name(site),
        _ => listing.place_name(vm.call_site(frame)),
    }
}

/// A line for each entry of a call chain.
pub(super) fn chain_outline(outline: &[Entry], listing: &Listing, vm: &dyn Vm) -> Vec<String> {
    let line = |entry: &Entry| match entry {
        Entry::Frame(frame) => chain_frame(frame, listing, vm),

        Entry::Folded {
            count: frames,
            methods,
        } => {
            let mut line = format!("   … {}", count(*frames, "more frame"));
            if !methods.is_empty() {
                line += &format!(" of {}", list(methods, "and"));
            }
            line
        }
    };
    outline.iter().map(line).collect()
}

pub(super) fn chain_frame(frame: &ChainFrame, listing: &Listing, vm: &dyn Vm) -> String {
    let id = vm.frame_numbered(frame.number);
    let place = match frame.site {
        None => "its end".into(),
        Some(site) => match (vm.interpreted_listing(), vm.interpreted_site(id)) {
            (Some(program), Some(interpreted_site)) => place_in_file(program, interpreted_site),
            _ => listing.place_name(site),
        },
    };
    format!("#{} {} at {place}", frame.number, call(&frame.call))
}
