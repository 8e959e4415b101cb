//! The screen. [`app::App`] turns events into a picture and knows nothing of the real terminal.

mod actions;
mod app;
mod ascii;
mod base;
mod broken;
mod editor;
mod event_loop;
mod help;
mod keymap;
mod layout;
mod mouse;
mod panes;
mod picker;
mod preferences;
mod progress;
mod prompt;
mod row;
mod syntax;
mod terminal;
#[cfg(test)]
mod tests;
mod theme;
mod watched;
mod workspace;

pub use app::{App, Start};
pub use event_loop::run;
pub use preferences::{Choices, Preferences};
