//! A running machine: how it is driven, copied and looked at.

use std::any::Any;
use std::hash::{DefaultHasher, Hash, Hasher};
use std::rc::Rc;

use super::{
    Alerts, Cell, CellId, Effect, Fault, Frame, FrameId, HeapAddress, InstructionId, Listing,
    Panel, PanelInfo, Past, Reading, Register, Slice, Stack, Tape, Value, Variable,
};

/// A machine in the middle of a run.
///
/// A run must depend on nothing but the program and the tape, since history is replayed from copies.
pub trait Vm: State + View {
    /// Runs up to `budget` instructions. A breakpoint on the first of them is passed.
    fn run(&mut self, tape: &mut Tape, budget: u64, alerts: &mut Alerts) -> Slice;

    /// Its memory, roughly, which is what a copy comes to cost as the two part ways.
    fn size_in_bytes(&self) -> usize;

    /// As much of that as it doesn't share with another state of the same run.
    fn bytes_beyond(&self, _other: &dyn Vm) -> usize {
        self.size_in_bytes()
    }

    /// The stacks that can grow deep, always in the same order.
    fn stacks(&mut self) -> Vec<&mut dyn Stack> {
        Vec::new()
    }

    /// The memory that all its copies share.
    fn shared_bytes(&self) -> usize {
        0
    }

    /// All the memory that it holds.
    fn total_bytes(&self) -> usize {
        self.size_in_bytes() + self.shared_bytes()
    }

    /// What the course's tool prints once the run is over.
    fn closing_output(&self, fault: Option<&Fault>) -> Vec<u8>;

    /// A hint for the fault that the next instruction has, from the history of the values at fault.
    /// With `None`, the fault's own hint stands.
    fn hint(&self, _fault: &Fault, _past: &mut dyn Past) -> Option<String> {
        None
    }

    /// The course's own trace format, if it has one.
    fn course_trace(&self) -> Option<&dyn CourseTrace> {
        None
    }
}

/// Copying and comparing whole machines. Every `Vm` that derives the usual traits has it.
pub trait State: Any {
    /// A copy that runs on by itself.
    fn duplicate(&self) -> Box<dyn Vm>;

    /// A hash of everything that the program can see.
    fn fingerprint(&self) -> u64;

    /// Whether the program could not tell the two apart.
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
        let other: &dyn Any = other;
        other.downcast_ref() == Some(self)
    }
}

/// A machine's state, a piece at a time, so that a screen pays only for what it shows.
pub trait View {
    /// The instruction that runs next, or `None` after the end.
    fn next_instruction(&self) -> Option<InstructionId>;

    /// On microcode, the listing of the program that it interprets.
    fn interpreted_listing(&self) -> Option<&Rc<Listing>> {
        None
    }

    /// The instruction of that program which a frame is carrying out, once the first has begun.
    fn interpreted_site(&self, _frame: FrameId) -> Option<InstructionId> {
        None
    }

    /// The instruction of that program whose first step is the next one, if it is.
    fn starting_instruction(&self) -> Option<InstructionId> {
        None
    }

    /// The number of frames. It is at least 1, also after the end.
    fn depth(&self) -> usize;

    /// The call that a frame other than the innermost is waiting in.
    fn call_site(&self, frame: FrameId) -> InstructionId;

    /// A frame's name and sections.
    fn frame(&self, frame: FrameId) -> Frame;

    /// Tells a frame from those that stand at the same depth at other times.
    fn frame_serial(&self, frame: FrameId) -> u64;

    /// A cell of one of that frame's sections.
    fn cell(&self, frame: FrameId, cell: CellId) -> Cell;

    /// What a cell of the stack or a heap holds, if it exists now.
    fn read(&self, cell: CellId) -> Option<Value>;

    /// What a cell holds, as a probe would read it.
    fn reading(&self, cell: CellId) -> Option<Reading> {
        self.read(cell)?.as_integer().map(Reading::Whole)
    }

    /// The value that a probe has read in this form.
    fn value_from(&self, reading: Reading) -> Value {
        let Reading::Whole(number) = reading else {
            unreachable!("a machine with other values says how they look");
        };
        Value::Integer(number)
    }

    /// The innermost frame's topmost working value.
    fn top(&self) -> Option<CellId>;

    /// A variable that can be named from a frame. It may not exist yet, or any more.
    fn variable(&self, frame: FrameId, name: &str) -> Option<Variable>;

    /// The slot of a variable of the running frame, unless the name means the same cell in every frame.
    fn slot_named(&self, _name: &str) -> Option<i64> {
        None
    }

    /// Some or all of the names that [`View::variable`] knows, to complete and suggest from.
    fn variable_names(&self, frame: FrameId) -> Vec<String>;

    /// The names that will be known at an instruction, where the code alone settles that.
    ///
    /// On microcode, the instruction is one of the interpreted program.
    fn variable_names_at(&self, _instruction: InstructionId) -> Option<Vec<String>> {
        None
    }

    /// The element at an index of the array or block that a cell refers to, if there is one now.
    fn element(&self, _reference: CellId, _index: i64) -> Option<CellId> {
        None
    }

    /// A name by which [`View::variable`] finds a cell of a heap, such as `struct#0#2`.
    fn heap_cell_name(&self, _cell: CellId) -> Option<String> {
        None
    }

    /// What such a name stands for, whether or not there is such a cell now.
    fn heap_address(&self, _name: &str) -> Option<HeapAddress> {
        None
    }

    /// What a cell refers to, if it holds a reference: `array 0 [5 2 9]`. A long one is cut short.
    fn referent(&self, _cell: CellId) -> Option<String> {
        None
    }

    /// The registers, in the order that the course lists them.
    fn registers(&self) -> Vec<Register>;

    /// What the next instruction will do. Only to be asked when it will run without a fault.
    fn effect(&self) -> Effect;

    /// The value that the program ended with, on machines that have one.
    fn result(&self) -> Option<Value> {
        None
    }

    /// The machine's further panes. The list is the same at every step.
    fn panels(&self) -> Vec<PanelInfo>;

    /// The rows of one of [`View::panels`], for a pane of this many columns.
    fn panel(&self, index: usize, width: usize) -> Panel<'_>;

    /// As [`View::panel`], but without the results of the next step, if that shows any.
    fn panel_without_results(&self, index: usize, width: usize) -> Panel<'_> {
        self.panel(index, width)
    }

    /// The frame that is running.
    fn innermost_frame(&self) -> FrameId {
        FrameId::new(self.depth() - 1)
    }

    /// The frame with a number in the call chain, where the innermost is 0.
    fn frame_numbered(&self, number: usize) -> FrameId {
        FrameId::new(self.depth() - 1 - number)
    }

    /// Whether the call stack is deep enough to have this frame.
    fn has_frame(&self, frame: FrameId) -> bool {
        frame.index() < self.depth()
    }

    /// The instruction that a frame is at.
    fn frame_site(&self, frame: FrameId) -> Option<InstructionId> {
        if frame == self.innermost_frame() {
            self.next_instruction()
        } else {
            Some(self.call_site(frame))
        }
    }
}

impl dyn Vm {
    /// The machine as its own type, for code that knows which machine the run is on.
    pub fn as_own<T: Vm>(&self) -> &T {
        let any: &dyn Any = self;
        any.downcast_ref().expect("a run stays on one machine")
    }

    /// Every frame, from the outermost.
    pub fn frames(&self) -> impl DoubleEndedIterator<Item = FrameId> + Clone + use<> {
        (0..self.depth()).map(FrameId::new)
    }
}

/// A trace line is written in two halves, because a step's output lands between them.
pub trait CourseTrace {
    /// Writes what comes before the first step.
    fn heading(&self, file_name: &str, out: &mut Vec<u8>);

    /// Writes the first half: the instruction that has just run.
    fn instruction(&self, instruction: InstructionId, out: &mut Vec<u8>);

    /// Writes the second half: the state that it left.
    fn state(&self, out: &mut Vec<u8>);
}
