//! Pieces that several machines use.

mod blocks;
mod bookkeeping;
mod bytes;
mod heap;
pub mod history;
mod names;
pub mod numbers;
pub mod spelling;
mod stepper;
mod syntax;
mod tree;
mod utf16;

pub use blocks::{Block, Line, MethodText, OpenBlocks};
pub use bookkeeping::Bookkeeping;
pub use bytes::{Reader, not_an_executable};
pub use heap::Heap;
pub use names::{Case, Names};
pub use stepper::{Stepper, run_steps};
pub use syntax::{Word, parse};
pub use tree::{Items, Node};
pub use utf16::{Utf16Input, Utf16Output};

use crate::model::Fault;
use crate::source::words::list;

pub fn out_of_memory() -> Fault {
    Fault::new(
        crate::source::codes::UNSORTED,
        "this computer has no memory left for the program",
    )
}

pub fn input_has_ended() -> Fault {
    Fault::new(
        crate::source::codes::UNSORTED,
        "the input has ended, but the program asks for more",
    )
    .with_hint("give it more input, or have it stop at a character or line that marks the end")
}

/// The fault for a full stack, given the names of the frames from the innermost outward.
pub fn stack_overflow(limit: &str, frames: impl Iterator<Item = String>) -> Fault {
    const FRAMES_LOOKED_AT: usize = 200;
    let names: Vec<String> = frames.take(FRAMES_LOOKED_AT).collect();
    let mut recursing: Vec<_> = names
        .iter()
        .filter(|a| names.iter().filter(|b| a == b).count() > 1)
        .collect();
    recursing.sort();
    recursing.dedup();
    let quoted = list(recursing.iter().map(|name| format!("`{name}`")), "and");
    let base_case =
        "check that the recursion has a base case, and that each call gets nearer to it";
    let (cause, hint) = match recursing.len() {
        0 => (
            String::new(),
            "look for a loop that pushes more values than it takes off",
        ),
        1 => (format!(", as {quoted} keeps calling itself"), base_case),
        _ => (format!(", as {quoted} keep calling each other"), base_case),
    };
    Fault::new(
        crate::source::codes::UNSORTED,
        format!("stack overflow: all {limit} of the stack are used{cause}"),
    )
    .with_hint(hint)
}
