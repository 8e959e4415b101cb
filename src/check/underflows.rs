//! Instructions and calls that will find too few values.

use super::Analysis;
use super::outcomes::Outcome;
use super::walk::Doubt;
use crate::model::{Exit, Gives, InstructionId, SiteRole};
use crate::source::words::{clip, count};
use crate::source::{Diagnostic, Report, codes};

/// How a method uses the cells under its working values.
#[derive(Clone, Copy, Default)]
struct Base {
    /// The furthest that it reads into its caller's values.
    reach: usize,
    /// How many values it pushes before its working values start afresh.
    covered: usize,
}

/// Warns of each.
pub fn find(analysis: &Analysis, report: &mut Report) {
    for (instruction, visit) in analysis.walk.visits() {
        if !analysis.walk.underflows(instruction) {
            continue;
        }
        let warning = match analysis.graph.node(instruction).gives {
            Gives::ResultOf(callee) => short_call(analysis, instruction, callee, visit.depth()),
            _ => underflow(analysis, instruction, visit.depth()),
        };
        report.add(warning);
    }
    find_reads_under_the_stack(analysis, report);
}

fn short_call(analysis: &Analysis, call: InstructionId, callee: usize, depth: usize) -> Diagnostic {
    let graph = analysis.graph;
    let name = &graph.methods[callee].name;
    let needs = count(graph.node(call).takes, "value");
    let there = stack_holding(depth);
    let message = format!("too few arguments: the call of `{name}` takes {needs}, but {there}");
    let hint = if graph.calls_take_reference {
        "push an object reference (any value), and then the arguments"
    } else {
        "push the arguments before the call"
    };
    let warning = analysis.warning(codes::TOO_FEW_ARGUMENTS, call, message);
    warning.with_hint(hint)
}

fn underflow(analysis: &Analysis, instruction: InstructionId, depth: usize) -> Diagnostic {
    let site = analysis.listing.site(instruction);
    let takes = analysis.graph.node(instruction).takes;
    let message = if site.role == SiteRole::Generated {
        // The instruction's own count would include values that the statement pushes itself.
        let statement = clip(analysis.listing.source.slice(site.span));
        let missing = count(takes - depth, "value");
        format!("stack underflow: `{statement}` needs {missing} more than the stack will hold")
    } else {
        let needs = count(takes, "value");
        let there = stack_holding(depth);
        format!(
            "stack underflow: `{}` needs {needs}, but {there}",
            site.text
        )
    };
    let hint = match void_call_before(analysis, instruction) {
        Some(method) => format!("`{method}` returns no value: is it meant to?"),
        None => "is a push missing? Most instructions remove the values they use".into(),
    };
    let warning = analysis.warning(codes::STACK_UNDERFLOW, instruction, message);
    warning.with_hint(hint)
}

fn stack_holding(depth: usize) -> String {
    match depth {
        0 => "the stack will be empty".into(),
        _ => format!("the stack will hold only {depth}"),
    }
}

/// The method of a call that leaves nothing, with at most one instruction between it and this one.
fn void_call_before<'a>(
    analysis: &Analysis<'a>,
    mut instruction: InstructionId,
) -> Option<&'a str> {
    for _ in 0..2 {
        instruction = instruction.previous()?;
        let node = analysis.graph.node(instruction);
        if node.exit != Exit::Next {
            return None;
        }
        if let Gives::ResultOf(callee) = node.gives
            && analysis.walk.outcomes[callee] == Outcome::Values(0)
        {
            return Some(&analysis.graph.methods[callee].name);
        }
    }
    None
}

/// Where arguments are not declared, a callee may use any cell under its frame. So only a call from
/// the main program, which leaves it short of the whole stack, is known to be wrong.
fn find_reads_under_the_stack(analysis: &Analysis, report: &mut Report) {
    let Analysis { graph, walk, .. } = analysis;
    let bases = bases(analysis);
    for (call, visit) in walk.visits() {
        let node = graph.node(call);
        let Gives::ResultOf(callee) = node.gives else {
            continue;
        };
        if visit.method() != 0 || walk.doubt(call) != Doubt::None {
            continue;
        }
        let whole_stack = visit.depth().saturating_add(bases[0].covered);
        let there = whole_stack.saturating_sub(node.takes);
        if bases[callee].reach <= there.saturating_add(bases[callee].covered) {
            continue;
        }
        let name = &graph.methods[callee].name;
        let cells = count(bases[callee].reach, "cell");
        let message = format!(
            "too few arguments: `{name}` reads {cells} under its frame, \
             but the stack will hold {there}"
        );
        report
            .add(analysis.warning(codes::TOO_FEW_ARGUMENTS, call, message))
            .hint("push a cell for the result if there is one, and then the arguments");
    }
}

/// One for each method.
fn bases(analysis: &Analysis) -> Vec<Base> {
    let mut bases = vec![Base::default(); analysis.graph.methods.len()];
    for (instruction, visit) in analysis.walk.visits() {
        let node = analysis.graph.node(instruction);
        let base = &mut bases[visit.method()];
        base.reach = base.reach.max(node.reaches_below);
        if node.gives == Gives::NewBase {
            base.covered = base.covered.saturating_add(visit.depth());
        }
    }
    bases
}
