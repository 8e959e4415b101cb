//! Commands, breakpoints, searches through time and recordings. Nothing here knows of a terminal.

pub mod call_chain;
mod command;
mod complete;
mod counts;
mod execute;
mod expression;
mod launch;
pub mod marking;
mod moves;
mod place;
mod recording;
mod reload;
pub mod report;
pub mod ron_file;
pub mod samples;
mod session;
mod state;
mod stops;
mod story;
#[cfg(test)]
mod tests;
mod unknown;
mod why;

pub use command::{COMMANDS, Command, Destination};
pub use complete::completions;
pub use launch::{Launch, Refusal};
pub use recording::Recording;
pub use reload::Carried;
pub use session::{Limits, Mark, Reply, Session};
pub use story::Story;
