//! The ops as a flow graph. A function is whatever PUSHA names, or could name.

use std::collections::BTreeSet;

use super::op::Kind;
use super::state::Code;
use crate::model::{Exit, FlowGraph, FlowMethod, FlowNode, Gives};

pub fn graph(code: &Code) -> FlowGraph {
    let targets = |kinds: &[Kind]| -> BTreeSet<usize> {
        code.ops
            .iter()
            .filter(|op| kinds.contains(&op.kind))
            .map(|op| op.index as usize)
            .collect()
    };
    let (mut entries, jumped_to) = (targets(&[Kind::PushA]), targets(&[Kind::Jump, Kind::Jz]));
    // A function that is never called is no dead code, and shows as a label that nothing leads to.
    let is_cut_off = |at: usize| {
        at > 0
            && matches!(
                code.ops[at - 1].kind,
                Kind::Jump | Kind::Return | Kind::Halt
            )
    };
    entries.extend(
        code.listing
            .symbols
            .iter()
            .map(|label| label.instruction.index())
            .filter(|&at| is_cut_off(at) && !jumped_to.contains(&at)),
    );
    let entries: Vec<usize> = entries.into_iter().collect();
    let globals = reserved_globals(code);
    let function_of = |index: usize| entries.partition_point(|&entry| entry <= index);
    let stores = code
        .ops
        .iter()
        .enumerate()
        .filter(|(_, op)| op.kind == Kind::StoreL);
    let stored: BTreeSet<_> = stores
        .map(|(index, op)| (function_of(index), op.index))
        .collect();
    let node = |index: usize| {
        let op = code.ops[index];
        let (takes, gives) = op.kind.stack_use();
        let (plain, operand) = (
            FlowNode::new(takes, gives),
            op.index.clamp(0, i32::MAX.into()) as usize,
        );
        let previous = index.checked_sub(1).map(|previous| code.ops[previous]);
        match op.kind {
            Kind::PushN => FlowNode::new(0, operand),
            Kind::Dup | Kind::Copy => FlowNode::new(operand, 2 * operand),
            Kind::Pop => FlowNode::new(operand, 0),
            // A cell that the function stores to may be its scratch space, and no argument.
            Kind::PushL if op.index < 0 && !stored.contains(&(function_of(index), op.index)) => {
                FlowNode {
                    reaches_below: op.index.unsigned_abs() as usize,
                    ..plain
                }
            }
            Kind::StoreL if op.index >= 0 => plain.giving(Gives::NothingAbove(operand + 1)),
            Kind::StoreG if operand >= globals => plain.giving(Gives::Unknown),
            Kind::Call if let Some(push) = previous.filter(|op| op.kind == Kind::PushA) => plain
                .giving(Gives::ResultOf(
                    1 + entries.partition_point(|&entry| entry < push.index as usize),
                )),
            Kind::Call | Kind::DupN | Kind::CopyN | Kind::PopN => plain.giving(Gives::Unknown),
            Kind::Start => plain.giving(Gives::NewBase),
            Kind::Jump => plain.leaving(Exit::Jump(operand)),
            Kind::Jz => plain.leaving(Exit::Branch(operand)),
            Kind::Return => plain.leaving(Exit::Return(None)),
            Kind::Halt | Kind::End => plain.leaving(Exit::Stop),
            Kind::Abort => plain.leaving(Exit::Abort),
            _ => plain,
        }
    };
    let functions = entries.iter().map(|&entry| FlowMethod {
        name: code.name_of(entry),
        entry,
    });
    let methods = std::iter::once(FlowMethod {
        name: "main".into(),
        entry: 0,
    })
    .chain(functions)
    .collect();
    FlowGraph {
        nodes: (0..code.ops.len()).map(node).collect(),
        methods,
        starts_uncalled: true,
        ..FlowGraph::default()
    }
}

/// How many cells the program pushes before it does anything else.
fn reserved_globals(code: &Code) -> usize {
    let mut cells: usize = 0;
    for op in &code.ops {
        cells = cells.saturating_add(match op.kind {
            Kind::PushN => op.index.max(0) as usize,
            Kind::PushI | Kind::PushF | Kind::PushS | Kind::Alloc => 1,
            Kind::Start | Kind::Nop | Kind::AllocN => 0,
            // The value about to be stored is no variable.
            Kind::StoreG | Kind::StoreL | Kind::WriteS | Kind::WriteI | Kind::WriteF => {
                return cells.saturating_sub(1);
            }
            _ => break,
        });
    }
    cells
}

pub fn uses_unreserved_globals(code: &Code) -> bool {
    let globals = reserved_globals(code) as i64;
    code.ops
        .iter()
        .any(|op| op.kind == Kind::StoreG && op.index >= globals)
}
