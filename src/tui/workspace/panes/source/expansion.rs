//! The instructions that are listed under a statement while it runs.

use std::iter::successors;

use crate::model::{InstructionId, Listing, SiteRole};

/// Up to `rows` of the instructions around this one, if its statement became several.
pub fn expansion(listing: &Listing, instruction: InstructionId, rows: usize) -> Vec<InstructionId> {
    let statement = listing.site(instruction).span;
    let is_sibling = |&other: &InstructionId| {
        if other.index() >= listing.sites.len() {
            return false;
        }
        let site = listing.site(other);
        site.role == SiteRole::Generated && site.span == statement
    };
    if rows < 2 || !is_sibling(&instruction) {
        return Vec::new();
    }
    let onward = |first| successors(Some(first), |id: &InstructionId| Some(id.next()));
    let later = onward(instruction.next())
        .take_while(is_sibling)
        .take(rows / 2)
        .count();
    let backward = successors(Some(instruction), |id| id.previous());
    let first = backward.take_while(is_sibling).take(rows - later).last();
    let first = first.expect("the instruction itself has a row");
    let siblings: Vec<InstructionId> = onward(first).take_while(is_sibling).take(rows).collect();
    if siblings.len() > 1 {
        siblings
    } else {
        Vec::new()
    }
}
