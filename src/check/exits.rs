//! Paths that leave a method in the wrong way.

use super::Analysis;
use super::bit_set::BitSet;
use crate::model::{Exit, Gives, InstructionId};
use crate::source::{Diagnostic, Report, codes};

/// What the calls of a program show of its methods.
struct Calls {
    /// The first instructions of the methods that are called.
    entries: BitSet,
    /// For each method, whether some caller has more to do after it.
    is_awaited: Vec<bool>,
}

/// Warns of each.
pub fn find(analysis: &Analysis, report: &mut Report) {
    let graph = analysis.graph;
    let calls = calls(analysis);
    for (instruction, visit) in analysis.walk.visits() {
        let method = visit.method();
        let mut successors = graph.successors(instruction);
        if successors.any(|next| graph.node(next).exit == Exit::PastEnd)
            || lacks_return(analysis, &calls, instruction, method)
        {
            report.add(past_end(analysis, instruction, method));
        }
        let is_return = matches!(graph.node(instruction).exit, Exit::Return(_));
        if is_return && method == 0 && graph.starts_uncalled {
            let message = "the main program runs on into this return, though nothing called it";
            report
                .add(analysis.warning(codes::BAD_RETURN, instruction, message))
                .hint("stop the main program before the first function");
        }
    }
}

fn calls(analysis: &Analysis) -> Calls {
    let graph = analysis.graph;
    let mut calls = Calls {
        entries: BitSet::new(graph),
        is_awaited: vec![false; graph.methods.len()],
    };
    for (call, next) in graph.instructions().zip(graph.instructions().skip(1)) {
        if let Gives::ResultOf(callee) = graph.node(call).gives {
            let entry = InstructionId::new(graph.methods[callee].entry);
            calls.entries.set(entry, true);
            calls.is_awaited[callee] |= graph.node(next).exit != Exit::Stop;
        }
    }
    calls
}

/// Where methods have no ends, one can run on into the next, or off the text while its caller waits.
fn lacks_return(
    analysis: &Analysis,
    calls: &Calls,
    instruction: InstructionId,
    method: usize,
) -> bool {
    let graph = analysis.graph;
    if method == 0 || graph.node(instruction).exit != Exit::Next {
        return false;
    }
    let next = instruction.next();
    let is_end_of_text = graph.node(next).exit == Exit::Stop && analysis.is_past_end(next);
    calls.entries.contains(next) || (is_end_of_text && calls.is_awaited[method])
}

fn past_end(analysis: &Analysis, last: InstructionId, method: usize) -> Diagnostic {
    let name = &analysis.graph.methods[method].name;
    let message = format!("a path runs past the end of `{name}` after this");
    let warning = analysis.warning(codes::PAST_END, last, message);
    warning.with_hint("every path has to end in a return, or stop the program")
}
