//! The nodes of a flow graph, packed, since an instruction can be three bytes of source.

use super::{Exit, FlowNode, Gives};
use crate::model::InstructionId;

/// A node for each instruction, collected in the order of the listing.
#[derive(Default)]
pub struct FlowNodes {
    packed: Vec<Packed>,
    /// For the few nodes that read into their caller's values, in order.
    reaches: Vec<Reach>,
}

/// A [`FlowNode`] in a third of the room.
struct Packed {
    takes: u32,
    gives: GivesKind,
    gives_number: u32,
    exit: ExitKind,
    exit_number: u32,
}

#[derive(Clone, Copy)]
enum GivesKind {
    Values,
    ResultOf,
    NothingAbove,
    NewBase,
    Unknown,
}

#[derive(Clone, Copy)]
enum ExitKind {
    Next,
    Jump,
    Branch,
    ReturnSome,
    ReturnAll,
    Stop,
    Abort,
    PastEnd,
}

struct Reach {
    instruction: InstructionId,
    cells: u32,
}

impl FlowNodes {
    /// How many there are.
    pub fn len(&self) -> usize {
        self.packed.len()
    }

    /// Adds the node of the next instruction.
    pub fn push(&mut self, node: FlowNode) {
        if node.reaches_below > 0 {
            self.reaches.push(Reach {
                instruction: InstructionId::new(self.len()),
                cells: narrow(node.reaches_below),
            });
        }
        let (gives, gives_number) = match node.gives {
            Gives::Values(values) => (GivesKind::Values, values),
            Gives::ResultOf(method) => (GivesKind::ResultOf, method),
            Gives::NothingAbove(values) => (GivesKind::NothingAbove, values),
            Gives::NewBase => (GivesKind::NewBase, 0),
            Gives::Unknown => (GivesKind::Unknown, 0),
        };
        let (exit, exit_number) = match node.exit {
            Exit::Next => (ExitKind::Next, 0),
            Exit::Jump(target) => (ExitKind::Jump, target),
            Exit::Branch(target) => (ExitKind::Branch, target),
            Exit::Return(Some(values)) => (ExitKind::ReturnSome, values),
            Exit::Return(None) => (ExitKind::ReturnAll, 0),
            Exit::Stop => (ExitKind::Stop, 0),
            Exit::Abort => (ExitKind::Abort, 0),
            Exit::PastEnd => (ExitKind::PastEnd, 0),
        };
        self.packed.push(Packed {
            takes: narrow(node.takes),
            gives,
            gives_number: narrow(gives_number),
            exit,
            exit_number: narrow(exit_number),
        });
    }

    /// The node of one of the program's instructions.
    #[inline]
    pub fn get(&self, instruction: InstructionId) -> FlowNode {
        let packed = &self.packed[instruction.index()];
        FlowNode {
            takes: packed.takes as usize,
            gives: packed.gives(),
            exit: packed.exit(),
            reaches_below: self.reach_of(instruction),
        }
    }

    #[inline]
    fn reach_of(&self, instruction: InstructionId) -> usize {
        let reaches = &self.reaches;
        match reaches.binary_search_by_key(&instruction, |reach| reach.instruction) {
            Ok(index) => reaches[index].cells as usize,
            Err(_) => 0,
        }
    }
}

impl FromIterator<FlowNode> for FlowNodes {
    fn from_iter<I: IntoIterator<Item = FlowNode>>(nodes: I) -> Self {
        let nodes = nodes.into_iter();
        let (at_least, _) = nodes.size_hint();
        let mut all = Self::default();
        all.packed.reserve_exact(at_least);
        for node in nodes {
            all.push(node);
        }
        all
    }
}

impl Packed {
    fn gives(&self) -> Gives {
        let number = self.gives_number as usize;
        match self.gives {
            GivesKind::Values => Gives::Values(number),
            GivesKind::ResultOf => Gives::ResultOf(number),
            GivesKind::NothingAbove => Gives::NothingAbove(number),
            GivesKind::NewBase => Gives::NewBase,
            GivesKind::Unknown => Gives::Unknown,
        }
    }

    fn exit(&self) -> Exit {
        let number = self.exit_number as usize;
        match self.exit {
            ExitKind::Next => Exit::Next,
            ExitKind::Jump => Exit::Jump(number),
            ExitKind::Branch => Exit::Branch(number),
            ExitKind::ReturnSome => Exit::Return(Some(number)),
            ExitKind::ReturnAll => Exit::Return(None),
            ExitKind::Stop => Exit::Stop,
            ExitKind::Abort => Exit::Abort,
            ExitKind::PastEnd => Exit::PastEnd,
        }
    }
}

/// An index always fits. A count that doesn't is more than any stack holds, and so is the largest.
fn narrow(number: usize) -> u32 {
    u32::try_from(number).unwrap_or(u32::MAX)
}
