//! A message that a screen shows for a while.

use super::row::Row;
use crate::tui::settings::{Role, Theme};

/// Some lines, and whether they are news or a complaint.
#[derive(Clone)]
pub struct Notice {
    pub role: Role,
    pub lines: Vec<String>,
}

impl Notice {
    /// News.
    pub fn new(text: impl Into<String>) -> Self {
        Self {
            role: Role::Notice,
            lines: vec![text.into()],
        }
    }

    /// Something to think twice about.
    pub fn warning(text: impl Into<String>) -> Self {
        Self {
            role: Role::Warning,
            ..Self::new(text)
        }
    }

    /// News of several sentences, unless there are none.
    pub fn of_sentences(lines: Vec<String>) -> Option<Self> {
        if lines.is_empty() {
            None
        } else {
            Some(Self {
                role: Role::Notice,
                lines,
            })
        }
    }

    /// A complaint, which may have several lines.
    pub fn error(text: &str) -> Self {
        Self {
            role: Role::Error,
            lines: text.lines().map(String::from).collect(),
        }
    }

    /// All of it on one row.
    pub fn row(&self, theme: &Theme) -> Row {
        Row::new(self.lines.join(" "), theme[self.role])
    }
}

impl From<anyhow::Error> for Notice {
    fn from(error: anyhow::Error) -> Self {
        Self::error(&format!("{error:#}"))
    }
}
