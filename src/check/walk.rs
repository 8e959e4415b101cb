//! One depth-first pass over every method, giving each instruction the depth of the first path to it.

use std::mem::replace;

use crate::model::{Exit, FlowGraph, Gives};

/// What a call of a method leaves on the caller's stack.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Outcome {
    /// No return has been found.
    Never,
    Values(usize),
    Unknown,
}

impl Outcome {
    pub fn merge(self, other: Self) -> Self {
        match (self, other) {
            (Self::Never, known) | (known, Self::Never) => known,
            _ if self == other => self,
            _ => Self::Unknown,
        }
    }
}

pub struct Walk {
    /// For each instruction that a path reaches.
    pub visits: Vec<Option<Visit>>,
    pub clashes: Vec<Clash>,
    /// Whether an instruction's depth could be other than its visit says, and why.
    pub doubts: Vec<Doubt>,
    /// Whether some working path brings more values to an instruction than its visit says.
    may_be_deeper: Vec<bool>,
    /// For each method.
    pub outcomes: Vec<Outcome>,
}

#[derive(Clone, Copy)]
pub struct Visit {
    pub method: usize,
    pub depth: usize,
    /// Whether the path came here without a mistake or an unknown effect.
    is_exact: bool,
}

/// A second path reached an instruction with another depth.
#[derive(Clone, Copy)]
pub struct Clash {
    pub from: usize,
    pub at: usize,
    pub depth: usize,
    pub closes_loop: bool,
    is_exact: bool,
}

#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub enum Doubt {
    None,
    /// It follows a clash or an underflow.
    AfterMistake,
    /// It follows something whose effect isn't known.
    Unknowable,
}

pub fn successors(graph: &FlowGraph, node: usize) -> impl Iterator<Item = usize> + use<> {
    let (next, target) = match graph.nodes[node].exit {
        Exit::Next => (Some(node + 1), None),
        Exit::Jump(target) => (None, Some(target)),
        Exit::Branch(target) => (Some(node + 1), Some(target)),
        Exit::Return(_) | Exit::Stop | Exit::Abort | Exit::PastEnd => (None, None),
    };
    next.into_iter().chain(target)
}

pub fn ends_the_run(graph: &FlowGraph, node: usize) -> bool {
    matches!(
        graph.nodes[node].exit,
        Exit::Stop | Exit::Abort | Exit::PastEnd
    )
}

/// Visits all that `starts` lead to, for as long as `enter` says that an instruction is new.
fn flood(
    graph: &FlowGraph,
    starts: impl IntoIterator<Item = usize>,
    mut enter: impl FnMut(usize) -> bool,
) {
    let mut pending: Vec<usize> = starts.into_iter().collect();
    while let Some(node) = pending.pop() {
        if enter(node) {
            pending.extend(successors(graph, node));
        }
    }
}

/// Marks all that `starts` lead to, and goes no further where there is a mark already.
pub fn mark_reachable(
    graph: &FlowGraph,
    starts: impl IntoIterator<Item = usize>,
    marks: &mut [bool],
) {
    flood(graph, starts, |node| !replace(&mut marks[node], true));
}

impl Walk {
    pub fn new(graph: &FlowGraph, callees: &[Outcome]) -> Self {
        let size = graph.nodes.len();
        let outcomes = vec![Outcome::Never; graph.methods.len()];
        let mut walk = Self {
            visits: vec![None; size],
            clashes: Vec::new(),
            doubts: vec![Doubt::None; size],
            may_be_deeper: vec![false; size],
            outcomes,
        };
        let (mut doubted, mut is_on_path) = (Vec::new(), vec![false; size]);
        for method in 0..graph.methods.len() {
            walk.follow(graph, method, callees, &mut doubted, &mut is_on_path);
        }
        for (start, doubt) in doubted.into_iter().chain(
            walk.clashes
                .iter()
                .map(|clash| (clash.at, Doubt::AfterMistake)),
        ) {
            let doubts = &mut walk.doubts;
            flood(graph, [start], |node| {
                let is_new = doubts[node] < doubt;
                doubts[node] = doubts[node].max(doubt);
                is_new
            });
        }
        let is_deeper = |clash: &&Clash| clash.is_exact && clash.depth > walk.depth_at(clash.at);
        let deeper: Vec<usize> = walk
            .clashes
            .iter()
            .filter(is_deeper)
            .map(|clash| clash.at)
            .collect();
        mark_reachable(graph, deeper, &mut walk.may_be_deeper);
        for (node, visit) in walk
            .visits
            .iter()
            .enumerate()
            .filter_map(|(node, visit)| Some((node, (*visit)?)))
        {
            let outcome = match graph.nodes[node].exit {
                Exit::Return(Some(values)) => Outcome::Values(values),
                Exit::Return(None) if walk.doubts[node] == Doubt::None => {
                    Outcome::Values(visit.depth)
                }
                Exit::Return(None) => Outcome::Unknown,
                _ => continue,
            };
            walk.outcomes[visit.method] = walk.outcomes[visit.method].merge(outcome);
        }
        walk
    }

    pub fn depth_at(&self, node: usize) -> usize {
        self.visits[node].map_or(0, |visit| visit.depth)
    }

    /// Whether no path brings enough values to an instruction, and one has made no mistake before it.
    pub fn underflows(&self, graph: &FlowGraph, node: usize) -> bool {
        self.visits[node]
            .is_some_and(|visit| visit.is_exact && visit.depth < graph.nodes[node].takes)
            && !self.may_be_deeper[node]
            && self.doubts[node] != Doubt::Unknowable
    }

    fn follow(
        &mut self,
        graph: &FlowGraph,
        method: usize,
        callees: &[Outcome],
        doubted: &mut Vec<(usize, Doubt)>,
        is_on_path: &mut [bool],
    ) {
        enum Task {
            Enter {
                from: usize,
                node: usize,
                depth: usize,
                is_exact: bool,
            },
            Leave(usize),
        }
        let entry = graph.methods[method].entry;
        let mut tasks = vec![Task::Enter {
            from: entry,
            node: entry,
            depth: 0,
            is_exact: true,
        }];
        while let Some(task) = tasks.pop() {
            let (from, node, depth, is_exact) = match task {
                Task::Enter {
                    from,
                    node,
                    depth,
                    is_exact,
                } => (from, node, depth, is_exact),
                Task::Leave(node) => {
                    is_on_path[node] = false;
                    continue;
                }
            };
            match self.visits[node] {
                // Shared code is followed only once, which keeps the whole pass linear.
                Some(first) if first.method != method && !ends_the_run(graph, node) => {
                    self.outcomes[method] = Outcome::Unknown;
                    doubted.push((node, Doubt::Unknowable));
                }
                Some(first) if first.method == method && first.depth != depth => {
                    self.clashes.push(Clash {
                        from,
                        at: node,
                        depth,
                        closes_loop: is_on_path[node],
                        is_exact,
                    });
                }
                Some(_) => {}
                None => {
                    self.visits[node] = Some(Visit {
                        method,
                        depth,
                        is_exact,
                    });
                    let Some((depth, doubt)) = depth_after(graph, node, depth, callees) else {
                        continue;
                    };
                    is_on_path[node] = true;
                    tasks.push(Task::Leave(node));
                    for next in successors(graph, node) {
                        doubted.extend((doubt != Doubt::None).then_some((next, doubt)));
                        tasks.push(Task::Enter {
                            from: node,
                            node: next,
                            depth,
                            is_exact: is_exact && doubt == Doubt::None,
                        });
                    }
                }
            }
        }
    }
}

/// `None` after a call that is not known to return.
fn depth_after(
    graph: &FlowGraph,
    node: usize,
    depth: usize,
    callees: &[Outcome],
) -> Option<(usize, Doubt)> {
    let node = graph.nodes[node];
    let (left, doubt) = depth
        .checked_sub(node.takes)
        .map_or((0, Doubt::AfterMistake), |left| (left, Doubt::None));
    let given = match node.gives {
        Gives::Values(values) => Outcome::Values(values),
        Gives::ResultOf(method) => callees[method],
        Gives::NothingAbove(needed) if left >= needed => Outcome::Values(0),
        Gives::NewBase => return Some((0, doubt)),
        Gives::NothingAbove(_) | Gives::Unknown => Outcome::Unknown,
    };
    match given {
        Outcome::Never => None,
        Outcome::Values(values) => Some((left.saturating_add(values), doubt)),
        Outcome::Unknown => Some((left, Doubt::Unknowable)),
    }
}
