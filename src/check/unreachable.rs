//! Code that no path leads to.

use super::{Analysis, UNREACHABLE_CODE};
use crate::model::{Exit, InstructionId, SiteRole};
use crate::source::Report;

/// Warns at the start of each stretch of it.
pub fn find(analysis: &Analysis, report: &mut Report) {
    if analysis.graph.has_computed_jumps {
        return;
    }
    let mut stretch_start = None;
    let mut is_reported = false;
    for instruction in analysis.graph.instructions() {
        if analysis.walk.visit(instruction).is_some() || analysis.is_past_end(instruction) {
            stretch_start = None;
            is_reported = false;
            continue;
        }
        let start = *stretch_start.get_or_insert(instruction);
        if !is_reported && !is_formality(analysis, instruction) {
            report
                .add(analysis.warning(UNREACHABLE_CODE, start, "this code is unreachable"))
                .hint("no path leads here: is a label or a jump missing, or one too many?");
            is_reported = true;
        }
    }
}

/// A spare return or jump is often required, or is what a compiler writes.
fn is_formality(analysis: &Analysis, instruction: InstructionId) -> bool {
    let listing = analysis.listing;
    let mut last = instruction;
    // A statement that became several instructions is judged by the last of them.
    if listing.site(instruction).role == SiteRole::Generated {
        let mut on_line = listing.instructions_on(listing.line_of(instruction));
        last = on_line
            .next_back()
            .expect("the instruction is on its own line");
    }
    !matches!(analysis.graph.node(last).exit, Exit::Next | Exit::Branch(_))
}
