//! The ops as a flow graph, for `check`.

use super::layout::Layout;
use super::op::Op;
use super::{Code, Dialect, EmptyReturn, Kind};
use crate::model::{CallEdge, Exit, FlowGraph, FlowMethod, FlowNode, Gives};

/// A node for each op.
pub(super) fn graph<D: Dialect>(code: &Code<D>) -> FlowGraph {
    let mut methods = Vec::new();
    for (method, callee) in code.module.methods.iter().zip(&code.callees) {
        methods.push(FlowMethod {
            name: method.name.clone(),
            entry: callee.entry.index(),
        });
    }
    let instructions = code.listing.sites.ids();
    FlowGraph {
        nodes: instructions.map(|id| node(code, code.op(id))).collect(),
        methods,
        calls_take_reference: D::Layout::REFERENCE_CELLS > 0,
        ..FlowGraph::default()
    }
}

/// Every call of one of the program's methods.
pub(super) fn calls<D: Dialect>(code: &Code<D>) -> Vec<CallEdge> {
    let mut edges = Vec::new();
    for call in code.listing.sites.ids() {
        let op = code.op(call);
        if op.kind.calls() {
            let entry = code.callees[op.method()].entry;
            edges.push(CallEdge { call, entry });
        }
    }
    edges
}

fn node<D: Dialect>(code: &Code<D>, op: Op) -> FlowNode {
    let node = FlowNode::new(code.values_taken_by(op), op.kind.stack_use().gives);
    match op.kind {
        Kind::Goto => node.leaving(Exit::Jump(op.target().index())),
        kind if kind.jumps() => node.leaving(Exit::Branch(op.target().index())),
        Kind::Call => node.giving(Gives::ResultOf(op.method())),
        // Where an empty stack is allowed, the return needs nothing and still gives a value.
        Kind::ReturnValue if D::EMPTY_RETURN != EmptyReturn::Faults => {
            FlowNode::new(0, 0).leaving(Exit::Return(Some(1)))
        }
        Kind::ReturnValue | Kind::TailCall => node.leaving(Exit::Return(Some(1))),
        Kind::Return => node.leaving(Exit::Return(Some(0))),
        Kind::Halt | Kind::End => node.leaving(Exit::Stop),
        Kind::Abort | Kind::Invalid => node.leaving(Exit::Abort),
        Kind::PastEnd => node.leaving(Exit::PastEnd),
        Kind::Faulty => {
            let node = node.giving(Gives::Unknown);
            match code.unknown_target(op) {
                Some(target) => node.leaving(Exit::Branch(target.index())),
                None => node,
            }
        }
        _ => node,
    }
}
