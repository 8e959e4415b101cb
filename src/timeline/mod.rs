//! Any step of a run, on demand.
//!
//! A run is deterministic given its input, so history is a few snapshots of the machine and a
//! replay from the nearest one. Nothing is ever forgotten: a small budget only makes replays longer.

mod advance;
mod backward;
mod endless;
mod frames;
mod heights;
mod history;
mod host;
mod input;
mod observer;
mod past;
mod plain_run;
mod point;
mod present;
mod replay;
mod rerun;
mod snapshot;
mod snapshots;

pub use advance::Arrival;
pub use endless::Cycle;
pub use heights::Height;
pub use history::History;
pub use host::{Host, Interrupted, Progress, Unattended};
pub use observer::{Found, NoObserver, Observer, UsageObserver};
pub use plain_run::{Event, Finish, PlainRun};
pub use point::Point;
pub use present::{LastStep, Status, Timeline};
pub use snapshots::{Budget, DEFAULT_BUDGET_MIB};

/// The most steps between two looks at the keyboard: well under a millisecond.
const SLICE: u64 = 1 << 16;
