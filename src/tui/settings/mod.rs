//! What a user can choose: keys, themes, and the settings file that holds them.

mod bindings;
mod key;
mod keymap;
mod preferences;
mod theme;

pub use bindings::{Action, GROUPS};
pub use key::Key;
pub use keymap::Keymap;
pub use preferences::{Choices, Preferences};
pub use theme::{Role, Theme};
