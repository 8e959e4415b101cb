//! Faults that read the same on every machine.

use crate::model::Fault;
use crate::source::codes;
use crate::source::words::list;

/// Of a call stack, which can have millions.
const FRAMES_LOOKED_AT: usize = 200;

/// The fault for an allocation that the computer refused.
pub fn out_of_memory() -> Fault {
    let message = "this computer has no memory left for the program";
    Fault::new(codes::OUT_OF_MEMORY, message)
}

/// The fault for reading past the end of the input.
pub fn input_has_ended() -> Fault {
    let message = "the input has ended, but the program asks for more";
    Fault::new(codes::INPUT_ENDED, message)
        .with_hint("give it more input, or have it stop at a character or line that marks the end")
}

/// The fault for a full stack, given the names of the frames from the innermost outward.
pub fn stack_overflow(limit: &str, frames: impl Iterator<Item = String>) -> Fault {
    let frames: Vec<String> = frames.take(FRAMES_LOOKED_AT).collect();
    let recursing = recursing_methods(&frames);
    let names = list(recursing.iter().map(|name| format!("`{name}`")), "and");
    let mut message = format!("stack overflow: all {limit} of the stack are used");
    let mut hint = "check that the recursion has a base case, and that each call gets nearer to it";
    match recursing.len() {
        0 => hint = "look for a loop that pushes more values than it takes off",
        1 => message += &format!(", as {names} keeps calling itself"),
        _ => message += &format!(", as {names} keep calling each other"),
    }
    Fault::new(codes::STACK_OVERFLOW, message).with_hint(hint)
}

/// The methods that have several frames, by name.
fn recursing_methods(frames: &[String]) -> Vec<&String> {
    let mut methods = Vec::new();
    for (index, name) in frames.iter().enumerate() {
        if frames[..index].contains(name) {
            methods.push(name);
        }
    }
    methods.sort();
    methods.dedup();
    methods
}
