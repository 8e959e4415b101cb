//! A running machine: how it is driven, copied and looked at.

use std::any::Any;
use std::hash::{DefaultHasher, Hash, Hasher};

use super::{
    Alerts, Cell, CellId, Effect, Fault, Frame, Panel, PanelInfo, Register, Slice, Tape, Value,
    Variable,
};

/// A run must depend on nothing but the program and the tape, since history is replayed from copies.
pub trait Vm: State + View {
    /// Runs up to `budget` instructions. A breakpoint on the first of them is passed.
    fn run(&mut self, tape: &mut Tape, budget: u64, alerts: &mut Alerts) -> Slice;

    /// What a copy costs in memory, roughly.
    fn size_in_bytes(&self) -> usize;

    /// What the course's tool prints once the run is over.
    fn closing_output(&self, fault: Option<&Fault>) -> Vec<u8>;

    /// The course's own trace format, if it has one.
    fn course_trace(&self) -> Option<&dyn CourseTrace> {
        None
    }
}

/// Copying and comparing whole machines; every `Vm` that derives the usual traits has it.
pub trait State: Any {
    fn duplicate(&self) -> Box<dyn Vm>;
    fn fingerprint(&self) -> u64;
    fn same_as(&self, other: &dyn Vm) -> bool;
}

impl<T: Vm + Clone + PartialEq + Hash> State for T {
    fn duplicate(&self) -> Box<dyn Vm> {
        Box::new(self.clone())
    }

    fn fingerprint(&self) -> u64 {
        let mut hasher = DefaultHasher::new();
        self.hash(&mut hasher);
        hasher.finish()
    }

    fn same_as(&self, other: &dyn Vm) -> bool {
        (other as &dyn Any).downcast_ref() == Some(self)
    }
}

/// A machine's state, a piece at a time, so that a screen pays only for what it shows.
///
/// Instructions are named by their index in the listing's sites. Frames count from 0, the outermost.
pub trait View {
    /// The instruction that runs next, or `None` after the end.
    fn next_instruction(&self) -> Option<usize>;

    /// The number of frames. It is at least 1, also after the end.
    fn depth(&self) -> usize;

    /// The call that a frame other than the innermost is waiting in.
    fn call_site(&self, frame: usize) -> usize;

    fn frame(&self, frame: usize) -> Frame;

    /// Tells a frame from those that stand at the same depth at other times.
    fn frame_serial(&self, frame: usize) -> u64;

    /// A cell of one of that frame's sections.
    fn cell(&self, frame: usize, cell: CellId) -> Cell;

    /// What a cell of the stack or a heap holds, if it exists now.
    fn read(&self, cell: CellId) -> Option<Value>;

    /// The innermost frame's topmost working value.
    fn top(&self) -> Option<CellId>;

    /// A variable that can be named from a frame. It may not exist yet.
    fn variable(&self, frame: usize, name: &str) -> Option<Variable>;

    /// Some or all of the names that [`View::variable`] knows, to complete and suggest from.
    fn variable_names(&self, frame: usize) -> Vec<String>;

    /// The names that will be known at an instruction, where the code alone settles that.
    fn variable_names_at(&self, _instruction: usize) -> Option<Vec<String>> {
        None
    }

    fn registers(&self) -> Vec<Register>;

    /// What the next instruction will do. Only to be asked when it will run without a fault.
    fn effect(&self) -> Effect;

    /// The value that the program ended with, on machines that have one.
    fn result(&self) -> Option<Value> {
        None
    }

    /// The machine's further panes. The list is the same at every step.
    fn panels(&self) -> Vec<PanelInfo>;

    fn panel(&self, index: usize, width: usize) -> Panel<'_>;

    /// The instruction that a frame is at.
    fn frame_site(&self, frame: usize) -> Option<usize> {
        if frame + 1 == self.depth() {
            self.next_instruction()
        } else {
            Some(self.call_site(frame))
        }
    }
}

/// A trace line is written in two halves, because a step's output lands between them.
pub trait CourseTrace {
    fn heading(&self, file_name: &str, out: &mut Vec<u8>);
    fn instruction(&self, instruction: usize, out: &mut Vec<u8>);
    fn state(&self, out: &mut Vec<u8>);
}
