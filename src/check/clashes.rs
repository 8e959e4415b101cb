//! Loops that leak values, and paths that meet with different depths.

use super::bit_set::BitSet;
use super::spares::SpareSearch;
use super::walk::{Clash, Doubt};
use super::{Analysis, LEAKING_LOOP, UNEVEN_STACK};
use crate::model::{Exit, Gives, InstructionId};
use crate::source::words::count;
use crate::source::{Diagnostic, Report};

/// The most instructions that code which only reports an error is taken to have.
const LONGEST_ERROR_REPORT: usize = 64;

/// Warns of each clash that no earlier mistake explains.
pub fn find(analysis: &Analysis, report: &mut Report) {
    let Analysis { graph, walk, .. } = analysis;
    let keeps_list = methods_that_keep_lists(analysis);
    let mut explained = BitSet::new(graph);
    for instruction in graph.instructions() {
        if walk.underflows(instruction) {
            explained.spread_from(instruction, graph);
        }
    }
    // A leaking loop explains the clashes in it and after it, so loops come first.
    let mut clashes: Vec<&Clash> = walk.clashes.iter().collect();
    clashes.sort_by_key(|clash| (!clash.closes_loop, clash.at));
    let mut spares = SpareSearch::new(analysis);
    for clash in clashes {
        if keeps_list[clash.first.method()]
            || explained.contains(clash.at)
            || walk.doubt(clash.at) == Doubt::Unknowable
            || is_way_out(analysis, clash.at)
        {
            continue;
        }
        if !clash.closes_loop && !spares.matters(clash) {
            continue;
        }
        explained.spread_from(clash.at, graph);
        if clash.closes_loop {
            report.add(leak(analysis, clash));
        } else {
            report.add(uneven(analysis, clash));
        }
    }
}

fn leak(analysis: &Analysis, clash: &Clash) -> Diagnostic {
    let values = count(clash.second.depth() - clash.first.depth(), "value");
    let message = format!("this loop leaks {values} each time round");
    let hint = "each lap that comes this way leaves more: perhaps a value, or a call's result, is never popped";
    let warning = analysis.warning(LEAKING_LOOP, clash.from, message);
    warning.with_hint(hint)
}

fn uneven(analysis: &Analysis, clash: &Clash) -> Diagnostic {
    let fewer = clash.first.depth().min(clash.second.depth());
    let more = clash.first.depth().max(clash.second.depth());
    let message = format!("paths meet here with different stack depths: {fewer} and {more}");
    let hint = "one of them pushes a value that the other doesn't, or forgets to take one";
    let warning = analysis.warning(UNEVEN_STACK, clash.at, message);
    warning.with_hint(hint)
}

/// For each method, whether it uses the stack as a list on purpose, so that depths are bound to vary.
fn methods_that_keep_lists(analysis: &Analysis) -> Vec<bool> {
    let Analysis { graph, walk, .. } = analysis;
    let mut keeps_list = vec![false; graph.methods.len()];
    let mut after_growth = BitSet::new(graph);
    for clash in walk.clashes.iter().filter(|clash| clash.closes_loop) {
        if clash.second.depth() < clash.first.depth() {
            // The loop takes more than it pushes.
            keeps_list[clash.first.method()] = true;
        } else {
            after_growth.spread_from(clash.at, graph);
        }
    }
    for (instruction, visit) in walk.visits() {
        let node = graph.node(instruction);
        let needs_several_laps = after_growth.contains(instruction) && visit.depth() < node.takes;
        let takes_computed_count = node.gives == Gives::Unknown
            && node.takes > 0
            && walk.doubt(instruction) == Doubt::AfterMistake;
        if needs_several_laps || takes_computed_count {
            keeps_list[visit.method()] = true;
        }
    }
    keeps_list
}

/// Paths may bring what they like to code that only reports an error, or to the end of the text.
fn is_way_out(analysis: &Analysis, start: InstructionId) -> bool {
    if analysis.is_past_end(start) {
        return true;
    }
    let mut instruction = start;
    for _ in 0..LONGEST_ERROR_REPORT {
        match analysis.graph.node(instruction).exit {
            Exit::Next => instruction = instruction.next(),
            exit => return exit == Exit::Abort,
        }
    }
    false
}
