//! Pieces that several machines use.

mod blocks;
mod bookkeeping;
mod breakpoint_cache;
mod bytes;
mod cells;
mod faults;
mod heap;
pub mod history;
mod names;
pub mod numbers;
pub mod spelling;
mod stepper;
mod tree;
mod utf16;
mod word;

pub use bookkeeping::Bookkeeping;
pub use breakpoint_cache::BreakpointCache;
pub use bytes::{Reader, not_an_executable};
pub use cells::Cells;
pub use faults::{FRAMES_LOOKED_AT, input_has_ended, out_of_memory, stack_overflow};
pub use heap::Heap;
pub use names::{Case, Names, defined_twice};
pub use stepper::{BreakpointTable, Over, Pace, Stepper, run_steps};
pub use tree::{Items, Node};
pub use utf16::{Utf16Input, Utf16Output};
pub use word::Word;
