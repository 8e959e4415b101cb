//! The words for where a run stands.

use super::calls::call;
use crate::inquiry::call::Call;
use crate::model::{InstructionId, Listing, Vm};
use crate::session::{Session, place};
use crate::source::Line;
use crate::source::words::{grouped, list};
use crate::timeline::{Progress, Status};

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
pub(super) fn place_in_file(listing: &Listing, instruction: InstructionId) -> String {
    format!(
        "{} of {}",
        listing.place_name(instruction),
        place::file_name(listing)
    )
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

/// "the run stops at step 40, before step 100"
pub fn stopped_short(reached: u64, wanted: u64) -> String {
    format!(
        "the run stops at step {}, before step {}",
        grouped(reached),
        grouped(wanted)
    )
}

/// "running, at step 1,000"
pub fn progress(progress: Progress) -> String {
    match progress {
        Progress::Running { step, .. } => format!("running, at step {}", grouped(step)),
        Progress::Replaying { step } => format!("replaying, at step {}", grouped(step)),
        Progress::Searching { step } => format!("searching, at step {}", grouped(step)),
        Progress::Hunting { total: 0, .. } => "hunting".into(),
        Progress::Hunting { tried, total } => format!("hunting: {}", changes_tried(tried, total)),
    }
}

/// "tried 500 of 2,000 changes"
pub fn changes_tried(tried: usize, total: usize) -> String {
    let tried = grouped(tried as u64);
    let total = grouped(total as u64);
    format!("tried {tried} of {total} changes")
}
