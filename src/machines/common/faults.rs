//! Faults that read the same on every machine.

use std::collections::BTreeSet;

use crate::model::Fault;
use crate::source::codes;
use crate::source::words::{count, list};

/// A recursion is looked for among this many of the innermost frames, since there can be millions.
pub const FRAMES_LOOKED_AT: usize = 200;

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
    let full = format!("stack overflow: all {limit} of the stack are used");
    let Some(recursion) = innermost_recursion(&frames) else {
        return Fault::new(codes::STACK_OVERFLOW, full)
            .with_hint("perhaps a loop pushes more values than it takes off");
    };
    let methods: BTreeSet<&String> = recursion.iter().collect();
    let names = list(methods.iter().map(|name| format!("`{name}`")), "and");
    if frames.len() < FRAMES_LOOKED_AT {
        // So few calls may be a sound recursion, with something else filling the stack.
        let calls = count(recursion.len(), "call");
        let hint = "perhaps a loop pushes more values than it takes off, \
                    or the recursion has no base case";
        let message = format!("{full}, with {calls} of {names} under way");
        return Fault::new(codes::STACK_OVERFLOW, message).with_hint(hint);
    }
    let message = match methods.len() {
        1 => format!("{full}, as {names} keeps calling itself"),
        _ => format!("{full}, as {names} keep calling each other"),
    };
    let hint = "check that the recursion has a base case, and that each call gets nearer to it";
    Fault::new(codes::STACK_OVERFLOW, message).with_hint(hint)
}

/// The frames between the first and last call of the innermost method that has several.
///
/// The methods in them do call each other, which two that each recurse by themselves don't.
fn innermost_recursion(frames: &[String]) -> Option<&[String]> {
    for (first, name) in frames.iter().enumerate() {
        let last = frames.iter().rposition(|other| other == name)?;
        if last > first {
            return Some(&frames[first..=last]);
        }
    }
    None
}

#[cfg(test)]
mod tests {
    use super::*;

    /// The end of the message, for frames that are each named by one letter.
    fn cause(frames: &str) -> String {
        let fault = stack_overflow("8 cells", frames.chars().map(String::from));
        fault.message.split_once("are used").unwrap().1.into()
    }

    #[test]
    fn an_overflow_is_blamed_on_recursion_only_if_that_is_deep() {
        assert_eq!(cause("fm"), "");
        assert_eq!(cause("gfffm"), ", with 3 calls of `f` under way");
        let one_after_another = "g".repeat(150) + &"f".repeat(150);
        assert_eq!(cause(&one_after_another), ", as `g` keeps calling itself");
        assert_eq!(
            cause(&"gf".repeat(150)),
            ", as `f` and `g` keep calling each other"
        );
    }
}
