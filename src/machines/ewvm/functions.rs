//! What the code shows of each function, since nothing is declared: its arguments, result and comments.

use std::collections::{BTreeMap, BTreeSet};

use super::body::{Bodies, Body};
use super::code::Code;
use super::comments::Comments;
use super::op::Kind;
use super::state::Ewvm;
use crate::model::{FrameId, InstructionId, View};

/// All that has been worked out about a program's functions.
pub struct Functions {
    by_entry: BTreeMap<InstructionId, Function>,
    /// By index in the stack.
    pub globals: Comments,
    /// By offset from FP, for what the main program stores with STOREL.
    pub main_locals: Comments,
}

/// How a function uses the cells around its FP.
pub struct Function {
    /// How many cells just under FP are its arguments.
    pub arguments: usize,
    /// How far under FP it stores its result, if that is its way.
    result_depth: Option<usize>,
    /// By offset from FP.
    pub locals: Comments,
}

/// An instruction that reads or writes a cell under FP.
struct Access {
    instruction: InstructionId,
    /// 1 for the cell just under FP.
    depth: usize,
    is_store: bool,
}

impl Functions {
    /// Surveys a program.
    pub fn of(code: &Code) -> Self {
        let pushes = code.ops.iter().filter(|op| op.kind == Kind::PushA);
        let entries: BTreeSet<InstructionId> = pushes.map(|op| op.target()).collect();
        let mut bodies = Bodies::new(code);
        let mut by_entry = BTreeMap::new();
        for entry in entries {
            if let Some(body) = bodies.starting_at(entry) {
                by_entry.insert(entry, Function::of(entry, &body));
            }
        }

        let start = InstructionId::new(0);
        let mut globals = Comments::of_reservations(code, start, Kind::StoreG);
        globals.add_stores(code, code.listing.sites.ids(), Kind::StoreG);
        let mut main_locals = Comments::default();
        if let Some(main) = bodies.starting_at(start) {
            main_locals.add_stores(code, main.instructions, Kind::StoreL);
        }
        Self {
            by_entry,
            globals,
            main_locals,
        }
    }
}

impl Function {
    fn of(entry: InstructionId, body: &Body) -> Self {
        let code = body.code;
        let mut locals = Comments::of_reservations(code, entry, Kind::StoreL);
        locals.add_stores(code, body.instructions.iter().copied(), Kind::StoreL);
        let mut function = Self {
            arguments: 0,
            result_depth: None,
            locals,
        };

        let instructions = body.instructions.iter();
        let mut accesses: Vec<Access> = instructions.filter_map(|&at| access(code, at)).collect();
        let Some(deepest) = accesses.iter().map(|access| access.depth).max() else {
            return function;
        };
        accesses.retain(|access| access.depth == deepest);
        // The deepest cell is the result's own if it is written first. Otherwise it is an argument,
        // which the result may still take the place of.
        let is_result_only = accesses[0].is_store;
        let stores_last =
            |access: &Access| access.is_store && returns_after(code, access.instruction);
        if is_result_only || accesses.iter().any(stores_last) {
            function.result_depth = Some(deepest);
        }
        function.arguments = deepest - usize::from(is_result_only);
        function
    }
}

fn access(code: &Code, instruction: InstructionId) -> Option<Access> {
    let op = code.op(instruction);
    let previous = instruction
        .previous()
        .map(|previous| code.op(previous).kind);
    let is_store = match op.kind {
        Kind::PushL => false,
        Kind::Load if previous == Some(Kind::PushFp) => false,
        // STORE's address is pushed too early to be seen here, but a negative offset gives it away.
        Kind::StoreL | Kind::Store => true,
        _ => return None,
    };
    if op.integer() >= 0 {
        return None;
    }
    let depth = op.integer().unsigned_abs() as usize;
    Some(Access {
        instruction,
        depth,
        is_store,
    })
}

/// Whether an instruction is the last before a RETURN, apart from a POP of the locals.
fn returns_after(code: &Code, instruction: InstructionId) -> bool {
    let next = instruction.next();
    match code.op(next).kind {
        Kind::Pop => code.op(next.next()).kind == Kind::Return,
        kind => kind == Kind::Return,
    }
}

impl Ewvm {
    /// What is known of the function that a frame runs. The main program is none.
    pub fn function(&self, frame: FrameId) -> Option<&Function> {
        frame.caller()?;
        self.code
            .functions()?
            .by_entry
            .get(&self.activation(frame).entry)
    }

    /// The cell that the running function has its result in, if it is about to return one.
    pub fn result_cell(&self) -> Option<usize> {
        let frame = self.innermost_frame();
        if let Some(depth) = self
            .function(frame)
            .and_then(|function| function.result_depth)
        {
            return (self.activation(frame).base as usize).checked_sub(depth);
        }
        self.layout(frame).operands.next_back()
    }
}
