//! The words for a run that did not end normally.

use super::calls::chain_outline;
use crate::inquiry::call_chain;
use crate::model::{Fault, Listing, Vm};
use crate::source::words::{count, list, visible};
use crate::source::{Line, Look, Place, codes, render};
use crate::timeline::Cycle;

const STRETCHES_NAMED: usize = 6;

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
