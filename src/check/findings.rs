//! What a walk shows, in words.

use std::collections::HashSet;

use super::walk::{Clash, Doubt, Outcome, Walk, ends_the_run, mark_reachable, successors};
use crate::model::{Exit, FlowGraph, Gives, Listing, SiteRole};
use crate::source::Diagnostic;
use crate::source::words::{clip, count};

struct Findings<'a> {
    listing: &'a Listing,
    graph: &'a FlowGraph,
    walk: &'a Walk,
    warnings: Vec<Diagnostic>,
}

pub fn all(listing: &Listing, graph: &FlowGraph, walk: &Walk) -> Vec<Diagnostic> {
    let mut findings = Findings {
        listing,
        graph,
        walk,
        warnings: Vec::new(),
    };
    for node in 0..graph.nodes.len() {
        if walk.underflows(graph, node) {
            findings.underflow(node);
        }
        findings.wrong_exit(node);
    }
    findings.missing_returns();
    findings.missing_undeclared_arguments();
    findings.clashes();
    findings.unreachable();
    findings.warnings
}

impl Findings<'_> {
    fn warn(&mut self, node: usize, message: String, hint: &str) {
        self.warnings.push(
            Diagnostic::warning(
                crate::source::codes::UNSORTED,
                self.listing
                    .place_of(crate::model::InstructionId::new(node)),
                message,
            )
            .with_hint(hint),
        );
    }

    fn underflow(&mut self, node: usize) {
        let (graph, site) = (
            self.graph,
            self.listing.site(crate::model::InstructionId::new(node)),
        );
        let (needs, depth) = (graph.nodes[node].takes, self.walk.depth_at(node));
        let there = match depth {
            0 => "the stack will be empty".into(),
            _ => format!("the stack will hold only {depth}"),
        };
        let message = match graph.nodes[node].gives {
            Gives::ResultOf(method) => {
                let (name, needs) = (&graph.methods[method].name, count(needs, "value"));
                let hint = match graph.calls_take_reference {
                    true => "push an object reference (any value), and then the arguments",
                    false => "push the arguments just before the call",
                };
                let message =
                    format!("too few arguments: the call of `{name}` takes {needs}, but {there}");
                return self.warn(node, message, hint);
            }
            // The instruction's own count would include values that the statement pushes itself.
            _ if site.role == SiteRole::Generated => format!(
                "stack underflow: `{}` needs {} more than the stack will hold",
                clip(self.listing.source.slice(site.span)),
                count(needs - depth, "value")
            ),
            _ => format!(
                "stack underflow: `{}` needs {}, but {there}",
                site.text,
                count(needs, "value")
            ),
        };
        let hint = match self.fruitless_call_before(node) {
            Some(method) => format!("`{method}` returns no value: is it meant to?"),
            None => "is a push missing? Most instructions remove the values they use".into(),
        };
        self.warn(node, message, &hint);
    }

    /// The method of a call that leaves nothing, at most one instruction before this one.
    fn fruitless_call_before(&self, node: usize) -> Option<&str> {
        let before = self.graph.nodes[..node]
            .iter()
            .rev()
            .take(2)
            .take_while(|node| node.exit == Exit::Next);
        before.into_iter().find_map(|node| match node.gives {
            Gives::ResultOf(method) if self.walk.outcomes[method] == Outcome::Values(0) => {
                Some(&*self.graph.methods[method].name)
            }
            _ => None,
        })
    }

    fn wrong_exit(&mut self, node: usize) {
        let graph = self.graph;
        let Some(visit) = self.walk.visits[node] else {
            return;
        };
        if successors(graph, node).any(|next| graph.nodes[next].exit == Exit::PastEnd) {
            self.runs_past_the_end(node, visit.method);
        } else if graph.starts_uncalled
            && visit.method == 0
            && matches!(graph.nodes[node].exit, Exit::Return(_))
        {
            self.warn(
                node,
                "the main program runs on into this return, though nothing called it".into(),
                "stop the main program before the first function",
            );
        }
    }

    /// Where methods have no ends, one can run on into the next, or off the text, while its caller waits.
    fn missing_returns(&mut self) {
        let (graph, walk) = (self.graph, self.walk);
        let (mut called_entries, mut is_awaited) =
            (HashSet::new(), vec![false; graph.methods.len()]);
        for pair in graph.nodes.windows(2) {
            if let Gives::ResultOf(method) = pair[0].gives {
                called_entries.insert(graph.methods[method].entry);
                is_awaited[method] |= pair[1].exit != Exit::Stop;
            }
        }
        for next in 1..graph.nodes.len() {
            let Some(visit) = walk.visits[next - 1]
                .filter(|visit| visit.method > 0 && graph.nodes[next - 1].exit == Exit::Next)
            else {
                continue;
            };
            let is_end = self
                .listing
                .site(crate::model::InstructionId::new(next))
                .role
                == SiteRole::PastEnd
                && graph.nodes[next].exit == Exit::Stop;
            if called_entries.contains(&next) || (is_end && is_awaited[visit.method]) {
                self.runs_past_the_end(next - 1, visit.method);
            }
        }
    }

    /// A callee may use any cell under its frame, so only a call that leaves it short of the whole stack is wrong.
    fn missing_undeclared_arguments(&mut self) {
        let (graph, walk) = (self.graph, self.walk);
        let visited = || (0..graph.nodes.len()).filter_map(|node| Some((node, walk.visits[node]?)));
        let (mut reach, mut under_base) = (
            vec![0; graph.methods.len()],
            vec![0_usize; graph.methods.len()],
        );
        for (node, visit) in visited() {
            reach[visit.method] = reach[visit.method].max(graph.nodes[node].reaches_below);
            if graph.nodes[node].gives == Gives::NewBase {
                under_base[visit.method] = under_base[visit.method].saturating_add(visit.depth);
            }
        }
        for (node, visit) in
            visited().filter(|&(node, visit)| visit.method == 0 && walk.doubts[node] == Doubt::None)
        {
            let Gives::ResultOf(callee) = graph.nodes[node].gives else {
                continue;
            };
            let there = visit
                .depth
                .saturating_add(under_base[0])
                .saturating_sub(graph.nodes[node].takes);
            if reach[callee] > there.saturating_add(under_base[callee]) {
                let message = format!(
                    "too few arguments: `{}` reads {} under its frame, but the stack will hold {there}",
                    graph.methods[callee].name,
                    count(reach[callee], "cell")
                );
                self.warn(
                    node,
                    message,
                    "push a cell for the result if there is one, and then the arguments",
                );
            }
        }
    }

    fn runs_past_the_end(&mut self, node: usize, method: usize) {
        let message = format!(
            "a path runs past the end of `{}` after this",
            self.graph.methods[method].name
        );
        self.warn(
            node,
            message,
            "every path has to end in a return, or stop the program",
        );
    }

    fn clashes(&mut self) {
        let (graph, walk) = (self.graph, self.walk);
        let method_of = |clash: &Clash| walk.visits[clash.at].map(|visit| visit.method);
        // A loop that takes more than it pushes means that the stack is used as a list, on purpose.
        let drains = |clash: &&Clash| clash.closes_loop && clash.depth < walk.depth_at(clash.at);
        let mut with_lists: HashSet<_> =
            walk.clashes.iter().filter(drains).map(method_of).collect();
        let unknowable = (0..graph.nodes.len()).filter(|&node| {
            graph.nodes[node].gives == Gives::Unknown && graph.nodes[node].takes > 0
        });
        with_lists.extend(
            unknowable
                .filter(|&node| walk.doubts[node] == Doubt::AfterMistake)
                .map(|node| walk.visits[node].map(|visit| visit.method)),
        );

        // So does code after a loop that needs what several laps have left.
        let mut is_after_growth = vec![false; graph.nodes.len()];
        let growing = walk
            .clashes
            .iter()
            .filter(|clash| clash.closes_loop && !drains(clash));
        mark_reachable(graph, growing.map(|clash| clash.at), &mut is_after_growth);
        let collecting = (0..graph.nodes.len())
            .filter(|&node| is_after_growth[node] && walk.depth_at(node) < graph.nodes[node].takes);
        with_lists.extend(collecting.map(|node| walk.visits[node].map(|visit| visit.method)));

        let mut clashes: Vec<&Clash> = walk
            .clashes
            .iter()
            .filter(|clash| !with_lists.contains(&method_of(clash)))
            .collect();
        clashes.sort_by_key(|clash| (!clash.closes_loop, clash.at));
        let mut is_explained = vec![false; graph.nodes.len()];
        let underflows = (0..graph.nodes.len()).filter(|&node| walk.underflows(graph, node));
        mark_reachable(graph, underflows, &mut is_explained);
        for clash in clashes {
            if is_explained[clash.at]
                || walk.doubts[clash.at] == Doubt::Unknowable
                || self.is_way_out(clash)
            {
                continue;
            }
            mark_reachable(graph, [clash.at], &mut is_explained);
            let first = walk.depth_at(clash.at);
            if clash.closes_loop {
                let message = format!(
                    "this loop leaks {} each time round",
                    count(clash.depth - first, "value")
                );
                self.warn(
                    clash.from,
                    message,
                    "the stack grows with every lap: pop what the loop doesn't use, a call's result too",
                );
            } else {
                let message = format!(
                    "paths meet here with different stack depths: {} and {}",
                    first.min(clash.depth),
                    first.max(clash.depth)
                );
                self.warn(
                    clash.at,
                    message,
                    "one of them pushes a value that the other doesn't, or forgets to take one",
                );
            }
        }
    }

    /// Paths may bring what they like to code that only reports an error, or to the end of the text.
    fn is_way_out(&self, clash: &Clash) -> bool {
        const LONGEST: usize = 64;
        let straight = (clash.at..)
            .take(LONGEST)
            .find(|&node| self.graph.nodes[node].exit != Exit::Next);
        straight.is_some_and(|last| self.graph.nodes[last].exit == Exit::Abort)
            || self
                .listing
                .site(crate::model::InstructionId::new(clash.at))
                .role
                == SiteRole::PastEnd
    }

    fn unreachable(&mut self) {
        let (graph, listing) = (self.graph, self.listing);
        if graph.has_computed_jumps {
            return;
        }
        let nodes: Vec<usize> = (0..graph.nodes.len()).collect();
        let is_dead = |node: usize| {
            self.walk.visits[node].is_none()
                && listing.site(crate::model::InstructionId::new(node)).role != SiteRole::PastEnd
        };
        // A spare return or jump is often required, or is what a compiler writes.
        let is_formality = |node: usize| {
            let on_line = listing
                .instructions_on(listing.line_of(crate::model::InstructionId::new(node)))
                .last()
                .copied()
                .unwrap_or(crate::model::InstructionId::new(node));
            let last = if listing.site(crate::model::InstructionId::new(node)).role
                == SiteRole::Generated
            {
                on_line
            } else {
                crate::model::InstructionId::new(node)
            };
            matches!(
                graph.nodes[last.index()].exit,
                Exit::Return(_) | Exit::Jump(_)
            ) || ends_the_run(graph, last.index())
        };
        let stretches = nodes
            .chunk_by(|&a, &b| is_dead(a) && is_dead(b))
            .filter(|stretch| is_dead(stretch[0]));
        let firsts: Vec<usize> = stretches
            .filter(|stretch| !stretch.iter().all(|&node| is_formality(node)))
            .map(|stretch| stretch[0])
            .collect();
        for first in firsts {
            self.warn(
                first,
                "this code is unreachable".into(),
                "no path leads here: is a label or a jump missing, or one too many?",
            );
        }
    }
}
