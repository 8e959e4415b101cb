//! What every machine is to the layers above it.

mod effect;
mod flow;
mod listing;
mod machine;
mod memory;
mod probe;
mod stop;
mod tape;
mod value;
mod view;
mod vm;

pub use effect::{Effect, Move, Origin};
pub use flow::{Exit, FlowGraph, FlowMethod, FlowNode, Gives};
pub use listing::{Landmark, Listing, Site, SiteRole};
pub use machine::{Executable, ExecutableOptions, Image, Machine, Program, Setup};
pub use memory::has_memory_for;
pub use probe::{Alerts, Breakpoints, Interpreter, Probe};
pub use stop::{Fault, Fired, Slice, Stop};
pub use tape::{Cursor, Incoming, Tape};
pub use value::Value;
pub use view::{
    Cell, CellId, Frame, Panel, PanelInfo, PanelRow, Register, Section, SectionKind, Tone, Variable,
};
pub use vm::{CourseTrace, View, Vm};
