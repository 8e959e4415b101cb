//! The screen.
//!
//! - [`app`] turns events into a picture, and knows nothing of the real terminal
//! - [`workspace`] is the debugger's own screen, and [`screens`] has the others
//! - [`widgets`] are what they are drawn with, and [`settings`] what a user can change of them
//! - [`monitor`] keeps the screen alive during long work
//! - [`terminal`] joins all of this to the real terminal

mod app;
mod monitor;
mod screens;
mod settings;
mod terminal;
#[cfg(test)]
mod tests;
mod widgets;
mod workspace;

pub use app::{App, Start};
pub use settings::{Choices, Preferences};
pub use terminal::run;
pub use workspace::FigureStyle;
