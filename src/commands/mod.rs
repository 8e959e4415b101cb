//! The command language: parse a line, carry it out, and word the answer.
//!
//! A front end holds a [`Debugger`], gives it a [`Command`] for every key and every line, and gets an
//! [`Answer`] as data. [`wording`] and [`json`] are the two renderings of that, and all sentences
//! about a session are made there.

mod answer;
mod command;
mod complete;
mod debugger;
mod error;
mod execute;
mod exported;
mod hunting;
pub mod json;
mod lesson;
mod list;
mod moves;
mod opening;
mod parse;
mod questions;
pub mod shell;
mod stops;
mod table;
#[cfg(test)]
mod tests;
pub mod wording;

pub use answer::{Answer, HuntStage, Judgement, Move, Opened, Request, Saved};
pub use command::{Command, Destination};
pub use complete::{arguments_wanted, completions};
pub use debugger::Debugger;
pub use error::Error;
pub use exported::{Coverage, Ending, Exported};
pub use lesson::{Direction, Guessed, Score, Slide};
pub use list::List;
pub use opening::Handover;
pub use table::{COMMANDS, CommandInfo, Group};
