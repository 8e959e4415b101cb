//! What a mark remembers of the screen. A recording holds these as they are, so the names are a contract.

use serde::{Deserialize, Serialize};

use crate::session::Base;

/// Where the user is looking, and how numbers are written.
#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
#[serde(default, deny_unknown_fields)]
pub struct Viewpoint {
    /// The one that has the focus.
    #[serde(skip_serializing_if = "is_default")]
    pub pane: PaneName,
    #[serde(rename = "zoom", skip_serializing_if = "is_default")]
    pub is_zoomed: bool,
    #[serde(rename = "calls", skip_serializing_if = "is_default")]
    pub shows_calls: bool,
    #[serde(skip_serializing_if = "is_default")]
    pub base: Base,
    #[serde(rename = "folded", skip_serializing_if = "is_default")]
    pub folds_preambles: bool,
}

/// A pane, by a name that means the same on any screen.
#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
pub enum PaneName {
    #[default]
    Source,
    /// The program that microcode interprets.
    Program,
    Stack,
    Output,
    Calls,
    /// One of the machine's own, by its title.
    Panel(String),
}

fn is_default<T: Default + PartialEq>(value: &T) -> bool {
    *value == T::default()
}
