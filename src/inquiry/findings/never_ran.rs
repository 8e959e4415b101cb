//! The code that the run passed by.

use super::{Finding, Oddity};
use crate::inquiry::control_flow::ControlFlow;
use crate::model::{Exit, InstructionId, Program, SiteRole, Usage};
use crate::timeline::{History, Interrupted};

/// A finding for each stretch of instructions that the run passed by.
pub(super) fn never_ran(
    program: &Program,
    history: &mut History,
    usage: &Usage,
    has_ended: bool,
) -> Result<Vec<Finding>, Interrupted> {
    let listing = &program.listing;
    let flow = ControlFlow::of(program);
    let last_next = history.look_at(history.recorded(), |last| last.vm.next_instruction())?;
    let has_run = |id: InstructionId| usage.of(id).runs > 0 || Some(id) == last_next;
    let real: Vec<InstructionId> = listing
        .sites
        .ids()
        .filter(|&id| listing.site(id).role != SiteRole::PastEnd)
        .collect();

    let mut findings = Vec::new();
    for stretch in
        real.chunk_by(|&one, &next| has_run(one) == has_run(next) && !flow.is_entry(next))
    {
        let first = stretch[0];
        let last = stretch[stretch.len() - 1];
        // That a way to an error was never taken is as it should be.
        if has_run(first) || flow.exit(last) == Exit::Abort {
            continue;
        }
        // Code that nothing leads to is `check`'s to report.
        let is_turned_from = |&id: &InstructionId| {
            let mut predecessors = flow.predecessors(id);
            predecessors.any(|earlier| usage.of(earlier).runs > 0 && flow.is_branch(earlier))
        };
        if stretch.iter().any(is_turned_from) || (has_ended && flow.is_entry(first)) {
            let line = listing.line_of(first);
            findings.push(Finding {
                oddity: Oddity::NeverRan {
                    last_line: listing.line_of(last).max(line),
                },
                line,
                step: None,
                instruction: Some(first),
            });
        }
    }
    Ok(findings)
}
