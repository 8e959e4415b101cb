//! The ops as a flow graph. A function is whatever PUSHA names, or could name.

use std::collections::BTreeSet;

use super::code::Code;
use super::op::Kind;
use crate::model::{Exit, FlowGraph, FlowMethod, FlowNode, Gives, InstructionId};

/// A count or an offset beyond this is left to the run, whose fault names it in full.
const MAX_FOLLOWED: u64 = 1 << 30;

/// A cell under FP that a function stores to.
#[derive(PartialEq, Eq, PartialOrd, Ord)]
struct ScratchCell {
    method: usize,
    offset: i64,
}

/// What has to be known of the whole program to describe one instruction.
struct Survey<'a> {
    code: &'a Code,
    /// Where the functions start, in order. The main program is method 0, and they follow.
    entries: Vec<InstructionId>,
    reserved_globals: usize,
    scratch_cells: BTreeSet<ScratchCell>,
}

/// The program's flow graph, for `check`.
pub fn graph(code: &Code) -> FlowGraph {
    let survey = Survey::new(code);
    let mut methods = vec![FlowMethod {
        name: "main".into(),
        entry: 0,
    }];
    for &entry in &survey.entries {
        methods.push(FlowMethod {
            name: code.name_of(entry),
            entry: entry.index(),
        });
    }
    let instructions = code.listing.sites.ids();
    FlowGraph {
        nodes: instructions
            .map(|instruction| survey.node(instruction))
            .collect(),
        methods,
        starts_uncalled: true,
        ..FlowGraph::default()
    }
}

impl<'a> Survey<'a> {
    fn new(code: &'a Code) -> Self {
        let mut survey = Self {
            code,
            entries: function_entries(code),
            reserved_globals: reserved_globals(code),
            scratch_cells: BTreeSet::new(),
        };
        for instruction in code.listing.sites.ids() {
            let op = code.op(instruction);
            if op.kind == Kind::StoreL && op.integer() < 0 {
                survey.scratch_cells.insert(survey.cell_of(instruction));
            }
        }
        survey
    }

    /// The method whose text an instruction lies in.
    fn method_of(&self, instruction: InstructionId) -> usize {
        self.entries.partition_point(|&entry| entry <= instruction)
    }

    /// The cell that a PUSHL or a STOREL names.
    fn cell_of(&self, instruction: InstructionId) -> ScratchCell {
        ScratchCell {
            method: self.method_of(instruction),
            offset: self.code.op(instruction).integer(),
        }
    }

    fn node(&self, instruction: InstructionId) -> FlowNode {
        let op = self.code.op(instruction);
        let plain = FlowNode::new(op.kind.takes(), op.kind.gives());
        let count = op.count();
        let is_huge = op.integer().unsigned_abs() > MAX_FOLLOWED;
        match op.kind {
            Kind::PushN | Kind::Dup | Kind::Copy | Kind::Pop | Kind::StoreL if is_huge => {
                plain.giving(Gives::Unknown)
            }
            Kind::PushN => FlowNode::new(0, count),
            Kind::Dup | Kind::Copy => FlowNode::new(count, 2 * count),
            Kind::Pop => FlowNode::new(count, 0),
            Kind::PushL if !is_huge && self.reads_argument(instruction) => FlowNode {
                reaches_below: op.integer().unsigned_abs() as usize,
                ..plain
            },
            Kind::StoreL if op.integer() >= 0 => plain.giving(Gives::NothingAbove(count + 1)),
            Kind::StoreG if count >= self.reserved_globals => plain.giving(Gives::Unknown),
            Kind::Call => match callee(self.code, instruction) {
                Some(entry) => plain.giving(Gives::ResultOf(self.method_of(entry))),
                None => plain.giving(Gives::Unknown),
            },
            Kind::DupN | Kind::CopyN | Kind::PopN => plain.giving(Gives::Unknown),
            Kind::Start => plain.giving(Gives::NewBase),
            Kind::Jump => plain.leaving(Exit::Jump(op.index())),
            Kind::Jz => plain.leaving(Exit::Branch(op.index())),
            Kind::Return => plain.leaving(Exit::Return(None)),
            Kind::Halt | Kind::End => plain.leaving(Exit::Stop),
            Kind::Abort => plain.leaving(Exit::Abort),
            _ => plain,
        }
    }

    /// A cell that the function also stores to may be its scratch space, and no argument.
    fn reads_argument(&self, push: InstructionId) -> bool {
        let cell = self.cell_of(push);
        cell.offset < 0 && !self.scratch_cells.contains(&cell)
    }
}

/// Where a CALL leads, if the instruction before it pushes a label.
pub fn callee(code: &Code, call: InstructionId) -> Option<InstructionId> {
    let push = code.op(call.previous()?);
    if push.kind != Kind::PushA {
        return None;
    }
    Some(push.target())
}

/// Where the functions start, in order.
pub fn function_entries(code: &Code) -> Vec<InstructionId> {
    let mut entries = BTreeSet::new();
    let mut jump_targets = BTreeSet::new();
    for op in &code.ops {
        if op.kind == Kind::PushA {
            entries.insert(op.target());
        } else if matches!(op.kind, Kind::Jump | Kind::Jz) {
            jump_targets.insert(op.target());
        }
    }
    // A function that is never called is no dead code, and shows as a label that nothing leads to.
    for label in &code.listing.symbols {
        let Some(previous) = label.instruction.previous() else {
            continue;
        };
        let is_cut_off = matches!(
            code.op(previous).kind,
            Kind::Jump | Kind::Return | Kind::Halt
        );
        if is_cut_off && !jump_targets.contains(&label.instruction) {
            entries.insert(label.instruction);
        }
    }
    entries.into_iter().collect()
}

/// How many cells the program pushes before it does anything else.
pub fn reserved_globals(code: &Code) -> usize {
    let mut cells: usize = 0;
    for op in &code.ops {
        let pushed = match op.kind {
            Kind::PushN => op.count(),
            Kind::PushI | Kind::PushF | Kind::PushS | Kind::Alloc => 1,
            Kind::Start | Kind::Nop | Kind::AllocN => 0,
            // The value about to be stored or printed is no variable.
            Kind::StoreG | Kind::StoreL | Kind::WriteS | Kind::WriteI | Kind::WriteF => {
                return cells.saturating_sub(1);
            }
            _ => break,
        };
        cells = cells.saturating_add(pushed);
    }
    cells
}
