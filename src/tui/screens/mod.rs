//! The screens around the debugger's own.

pub mod blank;
mod errors;
mod help;
mod picker;

pub use errors::Errors;
pub use help::Help;
pub use picker::{Choice, Picker};
