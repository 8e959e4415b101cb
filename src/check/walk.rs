//! One depth-first pass over every method, giving each instruction the depth of the first path to it.

use super::bit_set::BitSet;
use super::outcomes::Outcome;
use super::path::Path;
use crate::model::{Exit, FlowGraph, FlowNode, Gives, InstructionId};
use crate::source::{Packable, PackedVec};

/// The stack's depth throughout a program.
pub struct Walk<'a> {
    graph: &'a FlowGraph,
    /// For each instruction, the first path that reached it.
    visits: PackedVec<Option<Visit>, 4>,
    /// Where there is any [`Doubt`].
    doubted: BitSet,
    /// Where that is [`Doubt::Unknowable`].
    unknowable: BitSet,
    /// Where some working path brings more values than the first did.
    may_be_deeper: BitSet,
    pub clashes: Vec<Clash>,
    /// For each method.
    pub outcomes: Vec<Outcome>,
}

/// How a path arrives at an instruction. It is narrow, since every branch can have some waiting.
#[derive(Clone, Copy)]
pub struct Visit {
    method: u32,
    depth: u32,
    /// How many of the top values it has pushed since its last branch.
    fresh: u16,
    /// Whether the path came here without a mistake or an unknown effect.
    is_exact: bool,
}

/// A second path reached an instruction with another depth.
pub struct Clash {
    /// The instruction before, on the second path.
    pub from: InstructionId,
    pub at: InstructionId,
    pub first: Visit,
    pub second: Visit,
    /// Whether the second path had been there itself.
    pub closes_loop: bool,
}

/// Whether an instruction's depth could be other than its visit says, and why.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub enum Doubt {
    None,
    /// It follows a clash or an underflow.
    AfterMistake,
    /// It follows something whose effect isn't known.
    Unknowable,
}

/// A move that is still to be followed.
struct Edge {
    from: InstructionId,
    to: InstructionId,
    visit: Visit,
    /// How many instructions lead up to it.
    path_length: u32,
}

/// The stack just after an instruction.
struct After {
    visit: Visit,
    doubt: Doubt,
}

impl Visit {
    /// The index of the method that the path started in.
    pub fn method(self) -> usize {
        self.method as usize
    }

    /// How many working values it brings.
    pub fn depth(self) -> usize {
        self.depth as usize
    }

    /// How many of those it has pushed since its last branch.
    pub fn fresh(self) -> usize {
        self.fresh.into()
    }
}

impl Packable<4> for Option<Visit> {
    fn pack(self) -> [u32; 4] {
        let Some(visit) = self else {
            return [0; 4];
        };
        // What isn't fresh changes far less often than what is.
        let older = visit.depth.wrapping_sub(visit.fresh.into());
        [visit.method + 1, visit.depth, older, visit.is_exact.into()]
    }

    fn unpack([method, depth, older, is_exact]: [u32; 4]) -> Self {
        Some(Visit {
            method: method.checked_sub(1)?,
            depth,
            fresh: depth.wrapping_sub(older) as u16,
            is_exact: is_exact == 1,
        })
    }
}

impl<'a> Walk<'a> {
    /// Walks every method, taking each call to leave what `callees` says of its method.
    pub fn new(graph: &'a FlowGraph, callees: &[Outcome]) -> Self {
        let mut walk = Self {
            graph,
            visits: PackedVec::zeroed(graph.nodes.len()),
            doubted: BitSet::new(graph),
            unknowable: BitSet::new(graph),
            may_be_deeper: BitSet::new(graph),
            clashes: Vec::new(),
            outcomes: vec![Outcome::Never; graph.methods.len()],
        };
        let mut path = Path::new(graph);
        for method in 0..graph.methods.len() {
            walk.follow(method, callees, &mut path);
        }
        walk.spread_doubts();
        for clash in &walk.clashes {
            if clash.second.is_exact && clash.second.depth > clash.first.depth {
                walk.may_be_deeper.spread_from(clash.at, graph);
            }
        }
        walk.gather_outcomes();
        walk
    }

    /// The first path to an instruction, if any leads there.
    pub fn visit(&self, instruction: InstructionId) -> Option<Visit> {
        self.visits.get(instruction.index())
    }

    /// Every instruction that a path leads to, in the order of the listing.
    pub fn visits(&self) -> impl Iterator<Item = (InstructionId, Visit)> {
        let instructions = self.graph.instructions();
        instructions.filter_map(|instruction| Some((instruction, self.visit(instruction)?)))
    }

    /// How far an instruction's depth can be trusted.
    pub fn doubt(&self, instruction: InstructionId) -> Doubt {
        if self.unknowable.contains(instruction) {
            Doubt::Unknowable
        } else if self.doubted.contains(instruction) {
            Doubt::AfterMistake
        } else {
            Doubt::None
        }
    }

    /// Whether no path brings enough values to an instruction, and one has made no mistake before it.
    pub fn underflows(&self, instruction: InstructionId) -> bool {
        let Some(visit) = self.visit(instruction) else {
            return false;
        };
        visit.is_exact
            && visit.depth() < self.graph.node(instruction).takes
            && !self.may_be_deeper.contains(instruction)
            && self.doubt(instruction) != Doubt::Unknowable
    }

    fn follow(&mut self, method: usize, callees: &[Outcome], path: &mut Path) {
        let graph = self.graph;
        let entry = InstructionId::new(graph.methods[method].entry);
        let mut pending = vec![Edge {
            from: entry,
            to: entry,
            visit: Visit {
                method: u32::try_from(method).expect("there are fewer methods than bytes"),
                depth: 0,
                fresh: 0,
                is_exact: true,
            },
            path_length: 0,
        }];
        while let Some(edge) = pending.pop() {
            path.truncate(edge.path_length);
            let instruction = edge.to;
            if let Some(first) = self.visit(instruction) {
                self.meet(first, &edge, path);
                continue;
            }
            self.visits.set(instruction.index(), Some(edge.visit));
            let Some(after) = step(graph.node(instruction), edge.visit, callees) else {
                continue;
            };
            path.push(instruction);
            for next in graph.successors(instruction) {
                self.raise_doubt(next, after.doubt);
                pending.push(Edge {
                    from: instruction,
                    to: next,
                    visit: after.visit,
                    path_length: path.len(),
                });
            }
        }
    }

    /// Compares a path with the first one that reached the same instruction.
    fn meet(&mut self, first: Visit, edge: &Edge, path: &Path) {
        let second = edge.visit;
        if first.method != second.method {
            // Shared code is followed only once, which keeps the whole pass linear.
            if !self.graph.node(edge.to).exit.ends_the_run() {
                self.outcomes[second.method()] = Outcome::Unknown;
                self.raise_doubt(edge.to, Doubt::Unknowable);
            }
        } else if first.depth != second.depth {
            self.raise_doubt(edge.to, Doubt::AfterMistake);
            self.clashes.push(Clash {
                from: edge.from,
                at: edge.to,
                first,
                second,
                closes_loop: path.contains(edge.to),
            });
        }
    }

    fn raise_doubt(&mut self, instruction: InstructionId, doubt: Doubt) {
        if doubt != Doubt::None {
            self.doubted.set(instruction, true);
        }
        if doubt == Doubt::Unknowable {
            self.unknowable.set(instruction, true);
        }
    }

    /// A doubt about an instruction holds for all that it leads to.
    fn spread_doubts(&mut self) {
        let graph = self.graph;
        let mut pending = Vec::new();
        for start in graph.instructions() {
            let doubt = self.doubt(start);
            if doubt != Doubt::None {
                pending.extend(graph.successors(start));
            }
            while let Some(instruction) = pending.pop() {
                if self.doubt(instruction) < doubt {
                    self.raise_doubt(instruction, doubt);
                    pending.extend(graph.successors(instruction));
                }
            }
        }
    }

    fn gather_outcomes(&mut self) {
        for instruction in self.graph.instructions() {
            let Some(visit) = self.visit(instruction) else {
                continue;
            };
            let is_sure = self.doubt(instruction) == Doubt::None;
            let outcome = match self.graph.node(instruction).exit {
                Exit::Return(Some(values)) => Outcome::Values(values),
                Exit::Return(None) if is_sure => Outcome::Values(visit.depth()),
                Exit::Return(None) => Outcome::Unknown,
                _ => continue,
            };
            let known = &mut self.outcomes[visit.method()];
            *known = known.merge(outcome);
        }
    }
}

/// Takes a path through one instruction. `None` after a call that is not known to return.
fn step(node: FlowNode, before: Visit, callees: &[Outcome]) -> Option<After> {
    let mut doubt = Doubt::None;
    if before.depth() < node.takes {
        doubt = Doubt::AfterMistake;
    }
    let mut depth = before.depth().saturating_sub(node.takes);
    let given = match node.gives {
        Gives::Values(values) => Outcome::Values(values),
        Gives::ResultOf(method) => callees[method],
        Gives::NothingAbove(needed) if depth >= needed => Outcome::Values(0),
        Gives::NothingAbove(_) | Gives::Unknown => Outcome::Unknown,
        Gives::NewBase => {
            depth = 0;
            Outcome::Values(0)
        }
    };
    match given {
        Outcome::Never => return None,
        Outcome::Values(values) => depth = depth.saturating_add(values),
        Outcome::Unknown => doubt = Doubt::Unknowable,
    }
    let fresh = match node.exit {
        Exit::Branch(_) => 0,
        _ => {
            let fresh_or_taken = before.fresh().max(node.takes);
            let older = before.depth().saturating_sub(fresh_or_taken);
            depth.saturating_sub(older)
        }
    };
    let visit = Visit {
        method: before.method,
        // No machine's stack is this large, so a run would have overflowed by now.
        depth: u32::try_from(depth).unwrap_or(u32::MAX),
        fresh: u16::try_from(fresh).unwrap_or(u16::MAX),
        is_exact: before.is_exact && doubt == Doubt::None,
    };
    Some(After { visit, doubt })
}
