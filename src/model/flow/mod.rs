//! A program's control flow and stack use, for checking it without a run.

mod nodes;

pub use self::nodes::FlowNodes;
use super::InstructionId;

/// A whole program, as `check` sees it.
#[derive(Default)]
pub struct FlowGraph {
    /// One for each of the listing's sites.
    pub nodes: FlowNodes,
    pub methods: Vec<FlowMethod>,
    /// Whether some jump's target is known only at run time, so that any code may be reachable.
    pub has_computed_jumps: bool,
    /// Whether each call starts with a dummy object reference.
    pub calls_take_reference: bool,
    /// Whether the first method is entered without a call, and so must not return.
    pub starts_uncalled: bool,
}

/// A place that calls lead to, or that a run starts at.
pub struct FlowMethod {
    pub name: String,
    /// The index of its first node.
    pub entry: usize,
}

/// What one instruction does to the stack, and where the run goes after it.
#[derive(Clone, Copy)]
pub struct FlowNode {
    /// How many working values it needs and removes.
    pub takes: usize,
    pub gives: Gives,
    pub exit: Exit,
    /// How far into its caller's values it reads, where that is how arguments are passed.
    pub reaches_below: usize,
}

/// What an instruction leaves on the stack.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Gives {
    Values(usize),
    /// Whatever the method with this index returns.
    ResultOf(usize),
    /// Nothing, if this many working values are left; otherwise it grows the stack.
    NothingAbove(usize),
    /// The working values start afresh at none.
    NewBase,
    Unknown,
}

/// Where a run goes after an instruction. A target is the index of a node.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Exit {
    Next,
    Jump(usize),
    /// To the target or the next instruction.
    Branch(usize),
    /// Hands the caller this many values, or with `None` all the working values that are left.
    Return(Option<usize>),
    Stop,
    /// Ends the run on purpose with an error, whatever is on the stack.
    Abort,
    /// Reaching it is the mistake of running past a method's end.
    PastEnd,
}

impl FlowGraph {
    /// The node of one of the program's instructions.
    #[inline]
    pub fn node(&self, instruction: InstructionId) -> FlowNode {
        self.nodes.get(instruction.index())
    }

    /// Every instruction, in the order of the listing.
    pub fn instructions(&self) -> impl Iterator<Item = InstructionId> + use<> {
        (0..self.nodes.len()).map(InstructionId::new)
    }

    /// The instructions of the same call that can run just after this one.
    pub fn successors(
        &self,
        instruction: InstructionId,
    ) -> impl Iterator<Item = InstructionId> + use<> {
        let next = instruction.next();
        let successors = match self.node(instruction).exit {
            Exit::Next => [Some(next), None],
            Exit::Jump(target) => [Some(InstructionId::new(target)), None],
            Exit::Branch(target) => [Some(next), Some(InstructionId::new(target))],
            Exit::Return(_) | Exit::Stop | Exit::Abort | Exit::PastEnd => [None, None],
        };
        successors.into_iter().flatten()
    }
}

impl Exit {
    /// Whether nothing runs after it.
    pub fn ends_the_run(self) -> bool {
        matches!(self, Self::Stop | Self::Abort | Self::PastEnd)
    }
}

impl FlowNode {
    /// An instruction that takes and gives so many values, and goes on to the next.
    pub fn new(takes: usize, gives: usize) -> Self {
        Self {
            takes,
            gives: Gives::Values(gives),
            exit: Exit::Next,
            reaches_below: 0,
        }
    }

    /// The same, but leaving this on the stack.
    pub fn giving(self, gives: Gives) -> Self {
        Self { gives, ..self }
    }

    /// The same, but going on in this way.
    pub fn leaving(self, exit: Exit) -> Self {
        Self { exit, ..self }
    }
}
