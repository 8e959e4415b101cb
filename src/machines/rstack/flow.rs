//! The bytecode as a flow graph. A jump's target is known where a `pushi` stands just before it.

use super::code::{Code, Text};
use super::op::Kind;
use crate::model::{Exit, FlowGraph, FlowMethod, FlowNode, Gives};

pub fn graph(code: &Code) -> FlowGraph {
    // Bytecode may use its arguments as operands and return anywhere, so only its start is followed.
    let has_source = code.text == Text::Statements;
    let subroutines = code.subroutines.iter().filter(|_| has_source);
    let methods = subroutines.map(|subroutine| FlowMethod {
        name: subroutine.name.clone(),
        entry: code.site_at(subroutine.entry),
    });
    FlowGraph {
        nodes: (0..code.listing.sites.len())
            .map(|index| node(code, index, has_source))
            .collect(),
        methods: methods
            .chain([FlowMethod {
                name: "the start-up code".into(),
                entry: 0,
            }])
            .collect(),
        has_computed_jumps: !has_source,
        ..FlowGraph::default()
    }
}

fn node(code: &Code, index: usize, has_source: bool) -> FlowNode {
    let Some(op) = code.op(index) else {
        return FlowNode::new(0, 0).leaving(Exit::PastEnd);
    };
    let before = |distance: usize| code.op(index.checked_sub(distance)?);
    let constant =
        |distance: usize| usize::try_from(before(distance).filter(|op| op.is_pushi)?.literal).ok();
    let follows = |kind: Kind| has_source && before(1).is_some_and(|op| op.kind == kind);
    let (takes, gives) = op.kind.stack_use();
    let (plain, address) = (
        FlowNode::new(takes, gives),
        code.listing
            .site(crate::model::InstructionId::new(index))
            .address
            .offset(),
    );
    let subroutine = code.subroutine_at(address);
    let is_declaration = subroutine
        .and_then(|subroutine| subroutine.variables.last())
        .is_some_and(|last| address < (crate::model::Address::new(last.1)).offset());
    let node = match (op.kind, constant(1)) {
        _ if is_declaration => FlowNode::new(0, 0),
        (Kind::Jmp, Some(target)) => plain.leaving(Exit::Jump(code.site_at(target))),
        (Kind::Jmpc, Some(target)) => plain.leaving(Exit::Branch(code.site_at(target))),
        (Kind::Call, Some(count)) if has_source && let Some(entry) = constant(2) => {
            FlowNode::new(count + 2, 0).giving(Gives::ResultOf(
                code.subroutines
                    .partition_point(|subroutine| subroutine.entry < entry),
            ))
        }
        (Kind::PopM, Some(count)) => FlowNode::new(count + 1, 0),
        (Kind::PopA, _) if has_source => plain,
        (Kind::Swp, _) if follows(Kind::PopA) => FlowNode::new(0, 0),
        (Kind::PopM | Kind::PopA, _) => plain.giving(Gives::Unknown),
        (Kind::Ret, _) => plain.leaving(Exit::Return(Some(follows(Kind::Swp).into()))),
        (Kind::Halt | Kind::Jmp | Kind::Jmpc | Kind::Call, _) => plain.leaving(Exit::Stop),
        (Kind::Invalid, _) => plain.leaving(Exit::Abort),
        _ => plain,
    };
    let is_last = has_source
        && code
            .subroutine_at(address + op.size())
            .map(|next| next.entry)
            != subroutine.map(|own| own.entry);
    if is_last && node.exit == Exit::Next {
        node.leaving(Exit::Jump(code.listing.sites.len() - 1))
    } else {
        node
    }
}
