//! What every machine is to the rooms above it.

mod alerts;
mod band;
mod editor;
mod effect;
pub mod filter;
mod flow;
mod gauges;
mod ids;
mod journal;
mod line_order;
mod listing;
mod machine;
mod memory;
mod microcode;
mod past;
mod probe;
mod reading;
mod sentry;
mod sites;
mod stacks;
mod stop;
mod tape;
mod usage;
mod value;
mod view;
mod vm;
mod watcher;

pub use alerts::{Alerts, ConditionalBreakpoint, WatchedCell};
pub use band::Band;
pub use editor::{
    Edit, Editor, Family, Form, NamedNumber, Operand, OperandKind, Phrase, Replacement, Statement,
};
pub use effect::{Effect, InputKind, Move, Origin};
pub use filter::Filter;
pub use flow::{Exit, FlowGraph, FlowMethod, FlowNode, FlowNodes, Gives};
pub use gauges::{Gauge, Gauges, Located};
pub use ids::{Address, CellId, FrameId, HeapAddress, InstructionId};
pub use journal::Journal;
pub use listing::{Listing, Symbol, numbered_label};
pub use machine::{
    CallEdge, Executable, ExecutableOptions, Image, Machine, Program, Setup, SpecBeside,
};
pub use memory::has_memory_for;
pub use microcode::{Auditor, Cost, CycleTrace, Remark, interpreted_slot, with_interpreted};
pub use past::{Past, PastStep};
pub use probe::{Breakpoints, Interpreter, Probe};
pub use reading::{Reading, decimal_value, whole};
pub use sites::{Site, SiteRole, Sites};
pub use stacks::{Earlier, Pages, Stack, StackItem, bytes_beyond};
pub use stop::{Fault, Fired, Slice, Stop};
pub use tape::{Cursor, Incoming, Tape, Warning};
pub use usage::Usage;
pub use value::Value;
pub use view::{
    Cell, Frame, Panel, PanelInfo, PanelPart, PanelRow, Register, Section, SectionKind, Tone,
    Variable,
};
pub use vm::{CourseTrace, View, Vm};
