//! The bytecode as a flow graph. A jump's target is known where a `pushi` stands just before it.

use super::code::{Code, Form};
use super::op::{Kind, Op};
use crate::model::{
    Address, CallEdge, Exit, FlowGraph, FlowMethod, FlowNode, Gives, InstructionId,
};

/// The graph that `check` walks.
pub fn graph(code: &Code) -> FlowGraph {
    // Bytecode may take its arguments as operands and return anywhere, so only its start is followed.
    let is_compiled = code.form == Form::Statements;
    let mut methods = Vec::new();
    if is_compiled {
        for subroutine in &code.subroutines {
            methods.push(FlowMethod {
                name: subroutine.name.clone(),
                entry: code.instruction_at(subroutine.entry).index(),
            });
        }
    }
    methods.push(FlowMethod {
        name: "the start-up code".into(),
        entry: 0,
    });
    FlowGraph {
        nodes: code.listing.sites.ids().map(|id| node(code, id)).collect(),
        methods,
        has_computed_jumps: !is_compiled,
        ..FlowGraph::default()
    }
}

/// The calls whose target and count are pushed just before them.
pub fn calls(code: &Code) -> Vec<CallEdge> {
    let mut edges = Vec::new();
    for call in code.listing.sites.ids() {
        if code.kind_near(call, 0) == Some(Kind::Call)
            && constant(code, call, -1).is_some()
            && let Some(target) = constant(code, call, -2)
        {
            let entry = code.index.get(target);
            edges.push(CallEdge { call, entry });
        }
    }
    edges
}

fn node(code: &Code, instruction: InstructionId) -> FlowNode {
    let address = code.listing.sites.address(instruction);
    let Some(op) = code.op_at(address) else {
        return FlowNode::new(0, 0).leaving(Exit::PastEnd);
    };
    if code.form != Form::Statements {
        return bytecode_node(code, instruction, op);
    }
    let node = compiled_node(code, instruction, op);
    // Running on into the next subroutine is the same mistake as running off the end.
    if node.exit == Exit::Next && ends_subroutine(code, address, op) {
        return node.leaving(Exit::Jump(code.index.past_end.index()));
    }
    node
}

/// Knows the sequences that the compiler writes for `decl`, calls and returns.
fn compiled_node(code: &Code, instruction: InstructionId, op: Op) -> FlowNode {
    let address = code.listing.sites.address(instruction);
    let previous = code.kind_near(instruction, -1);
    match op.kind {
        // A variable is no working value.
        Kind::Push if code.declared_at(address).is_some() => FlowNode::new(0, 0),
        Kind::Call => {
            let pushed = |distance| constant(code, instruction, distance);
            let entry = Address::new(pushed(-2).expect("the compiler pushes a call's target"));
            let count = pushed(-1).expect("the compiler pushes a call's count");
            let callee = code.subroutines.partition_point(|each| each.entry < entry);
            FlowNode::new(count + 2, 0).giving(Gives::ResultOf(callee))
        }
        Kind::PopA => FlowNode::new(1, 0),
        Kind::Swp if previous == Some(Kind::PopA) => FlowNode::new(0, 0),
        Kind::Ret if previous == Some(Kind::Swp) => {
            FlowNode::new(0, 0).leaving(Exit::Return(Some(1)))
        }
        _ => bytecode_node(code, instruction, op),
    }
}

fn bytecode_node(code: &Code, instruction: InstructionId, op: Op) -> FlowNode {
    let node = FlowNode::new(op.kind.takes(), op.kind.gives());
    let node_at = |target: usize| code.index.get(target).index();
    match (op.kind, constant(code, instruction, -1)) {
        (Kind::Jmp, Some(target)) => node.leaving(Exit::Jump(node_at(target))),
        (Kind::Jmpc, Some(target)) => node.leaving(Exit::Branch(node_at(target))),
        (Kind::PopM, Some(count)) => FlowNode::new(count + 1, 0),
        (Kind::PopM | Kind::PopA, _) => node.giving(Gives::Unknown),
        (Kind::Ret, _) => node.leaving(Exit::Return(Some(0))),
        (Kind::Halt | Kind::Jmp | Kind::Jmpc | Kind::Call, _) => node.leaving(Exit::Stop),
        (Kind::Invalid, _) => node.leaving(Exit::Abort),
        _ => node,
    }
}

/// The literal of a neighbouring `pushi`, unless it is negative.
fn constant(code: &Code, instruction: InstructionId, distance: isize) -> Option<usize> {
    let op = code.op_near(instruction, distance)?;
    if !op.is_pushi() {
        return None;
    }
    usize::try_from(op.literal).ok()
}

fn ends_subroutine(code: &Code, address: Address, op: Op) -> bool {
    let entry_of = |address| code.subroutine_at(address).map(|each| each.entry);
    let next = Address::new(address.offset() + op.size());
    entry_of(address) != entry_of(next)
}
