//! Which instructions lead to which, and which branches decide whether one runs.

use std::collections::HashSet;

use crate::model::{CallEdge, Exit, FlowGraph, InstructionId, Program};

/// A program's flow graph, with its edges in both directions.
pub struct ControlFlow {
    graph: FlowGraph,
    calls: Vec<CallEdge>,
    entries: HashSet<InstructionId>,
    /// Within methods, sorted by `to`.
    edges: Vec<Edge>,
}

#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
struct Edge {
    to: InstructionId,
    from: InstructionId,
}

impl ControlFlow {
    pub fn of(program: &Program) -> Self {
        let graph = program.image.flow();
        let entries = graph
            .methods
            .iter()
            .map(|method| InstructionId::new(method.entry));
        let mut flow = Self {
            entries: entries.collect(),
            graph,
            calls: program.image.calls(),
            edges: Vec::new(),
        };
        let mut edges = Vec::new();
        for from in program.listing.sites.ids() {
            edges.extend(
                flow.successors(from)
                    .into_iter()
                    .map(|to| Edge { to, from }),
            );
        }
        edges.sort();
        flow.edges = edges;
        flow
    }

    fn len(&self) -> usize {
        self.graph.nodes.len()
    }

    fn ids(&self) -> impl Iterator<Item = InstructionId> + use<> {
        (0..self.len()).map(InstructionId::new)
    }

    pub fn exit(&self, instruction: InstructionId) -> Exit {
        self.graph.node(instruction).exit
    }

    pub fn is_branch(&self, instruction: InstructionId) -> bool {
        matches!(self.exit(instruction), Exit::Branch(_))
    }

    /// Whether some jump's target is known only at run time.
    pub fn has_computed_jumps(&self) -> bool {
        self.graph.has_computed_jumps
    }

    /// Whether a method starts with this instruction.
    pub fn is_entry(&self, instruction: InstructionId) -> bool {
        self.entries.contains(&instruction)
    }

    /// Within its method, each once.
    fn successors(&self, instruction: InstructionId) -> Vec<InstructionId> {
        let mut successors: Vec<InstructionId> = self.graph.successors(instruction).collect();
        successors.dedup();
        successors.retain(|successor| successor.index() < self.len());
        successors
    }

    /// Within its method.
    pub fn predecessors(&self, instruction: InstructionId) -> impl Iterator<Item = InstructionId> {
        let first = self.edges.partition_point(|edge| edge.to < instruction);
        let edges = self.edges[first..].iter();
        edges
            .take_while(move |edge| edge.to == instruction)
            .map(|edge| edge.from)
    }

    /// The calls of the method that starts with this instruction.
    pub fn callers(&self, entry: InstructionId) -> impl Iterator<Item = InstructionId> {
        let calls = self.calls.iter().filter(move |edge| edge.entry == entry);
        calls.map(|edge| edge.call)
    }

    /// The branches that have one way on which `target` is sure to run, and one by which the method
    /// can be left without it: its control dependences.
    pub fn branches_deciding(&self, target: InstructionId) -> Vec<InstructionId> {
        let exits = self.ids().filter(|&id| self.successors(id).is_empty());
        let can_escape = self.reaching(exits.collect(), Some(target));
        let can_arrive = self.reaching(vec![target], None);
        let is_bound = |id: InstructionId| can_arrive[id.index()] && !can_escape[id.index()];
        self.branches_between(is_bound)
    }

    /// As [`ControlFlow::branches_deciding`], but a loop counts as a way not to get there. This adds
    /// the exit of a loop that `target` follows, and serves in a loop that has no exit.
    pub fn branches_releasing(&self, target: InstructionId) -> Vec<InstructionId> {
        let mut is_bound = vec![false; self.len()];
        is_bound[target.index()] = true;
        let mut pending = vec![target];
        while let Some(bound) = pending.pop() {
            for earlier in self.predecessors(bound) {
                let has_no_choice = self
                    .successors(earlier)
                    .iter()
                    .all(|next| is_bound[next.index()]);
                if has_no_choice && !is_bound[earlier.index()] {
                    is_bound[earlier.index()] = true;
                    pending.push(earlier);
                }
            }
        }
        self.branches_between(|id| is_bound[id.index()])
    }

    /// The branches of which one way is bound for the target, and the other isn't.
    fn branches_between(&self, is_bound: impl Fn(InstructionId) -> bool) -> Vec<InstructionId> {
        let divides = |&id: &InstructionId| match self.successors(id)[..] {
            [one, other] => is_bound(one) != is_bound(other),
            _ => false,
        };
        self.ids().filter(divides).collect()
    }

    /// For each instruction, whether it can get to one of `goals` without passing `avoided`.
    fn reaching(&self, mut goals: Vec<InstructionId>, avoided: Option<InstructionId>) -> Vec<bool> {
        let mut reaches = vec![false; self.len()];
        while let Some(id) = goals.pop() {
            if Some(id) != avoided && !reaches[id.index()] {
                reaches[id.index()] = true;
                goals.extend(self.predecessors(id));
            }
        }
        reaches
    }
}
