//! Any step of a run, on demand.
//!
//! A run is deterministic given its input, so history is a few full copies of the machine and a replay from
//! the nearest one. Nothing is ever forgotten; a small budget only makes replays longer.

mod depths;
mod endless;
mod history;
mod host;
mod past;
mod point;
mod search;
mod snapshots;
mod straight;

pub use endless::Cycle;
pub use history::{Arrival, Status, Timeline};
pub use host::{Activity, Host, Interrupted, Unattended};
pub use past::Recall;
pub use point::Point;
pub use snapshots::{Budget, DEFAULT_BUDGET_MIB};
pub use straight::{Event, Finish, Straight};

/// The most steps between two looks at the keyboard: well under a millisecond.
const SLICE: u64 = 1 << 16;
