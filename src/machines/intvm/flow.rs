//! The ops as a flow graph.

use super::op::Op;
use super::{Code, Dialect, EmptyReturn, Kind, Layout};
use crate::model::{Exit, FlowGraph, FlowMethod, FlowNode, Gives};

pub fn graph<D: Dialect>(code: &Code<D>) -> FlowGraph {
    let methods = code.module.methods.iter().zip(&code.callees);
    let methods = methods.map(|(method, callee)| FlowMethod {
        name: method.name.clone(),
        entry: callee.entry as usize,
    });
    FlowGraph {
        nodes: code.ops.iter().map(|&op| node(code, op)).collect(),
        methods: methods.collect(),
        calls_take_reference: D::LAYOUT == Layout::Linked,
        ..FlowGraph::default()
    }
}

fn node<D: Dialect>(code: &Code<D>, op: Op) -> FlowNode {
    let (takes, gives) = op.kind.stack_use();
    let (plain, target) = (FlowNode::new(takes, gives), op.a as usize);
    let call = || FlowNode::new(code.callees[target].arguments as usize, 0);
    match op.kind {
        Kind::Goto => plain.leaving(Exit::Jump(target)),
        kind if kind.jumps() => plain.leaving(Exit::Branch(target)),
        Kind::Call => call().giving(Gives::ResultOf(target)),
        Kind::TailCall => call().leaving(Exit::Return(Some(1))),
        Kind::ReturnValue if D::EMPTY_RETURN == EmptyReturn::Faults => {
            plain.leaving(Exit::Return(Some(1)))
        }
        Kind::ReturnValue => FlowNode::new(0, 0).leaving(Exit::Return(Some(1))),
        Kind::Return => plain.leaving(Exit::Return(Some(0))),
        Kind::Halt | Kind::End => plain.leaving(Exit::Stop),
        Kind::Abort | Kind::Invalid => plain.leaving(Exit::Abort),
        Kind::PastEnd => plain.leaving(Exit::PastEnd),
        Kind::Faulty => plain.giving(Gives::Unknown),
        _ => plain,
    }
}
