//! The real terminal: taking it, reading its keys, drawing on it, and giving it back.

mod capabilities;
mod display;
mod editor;
mod event_loop;
mod few_colours;
#[cfg(unix)]
mod job_control;
mod keyboard;
mod modes;
mod reader;
mod rescue;
#[cfg(unix)]
mod signals;

pub use event_loop::run;
