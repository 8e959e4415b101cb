//! A program's control flow and stack use, for checking it without a run.

/// One node for each of the listing's sites.
#[derive(Default)]
pub struct FlowGraph {
    pub nodes: Vec<FlowNode>,
    pub methods: Vec<FlowMethod>,
    /// Whether some jump's target is known only at run time, so that any code may be reachable.
    pub has_computed_jumps: bool,
    /// Whether each call starts with a dummy object reference.
    pub calls_take_reference: bool,
    /// Whether the first method is entered without a call, and so must not return.
    pub starts_uncalled: bool,
}

pub struct FlowMethod {
    pub name: String,
    pub entry: usize,
}

#[derive(Clone, Copy)]
pub struct FlowNode {
    /// How many working values it needs and removes.
    pub takes: usize,
    pub gives: Gives,
    pub exit: Exit,
    /// How far into its caller's values it reads, where that is how arguments are passed.
    pub reaches_below: usize,
}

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

impl FlowNode {
    pub fn new(takes: usize, gives: usize) -> Self {
        Self {
            takes,
            gives: Gives::Values(gives),
            exit: Exit::Next,
            reaches_below: 0,
        }
    }

    pub fn giving(self, gives: Gives) -> Self {
        Self { gives, ..self }
    }

    pub fn leaving(self, exit: Exit) -> Self {
        Self { exit, ..self }
    }
}
