//! A message that a screen shows for a while.

use ratatui::style::Style;

use super::row::{PLAIN, Row};
use crate::tui::settings::{Role, Theme};

/// Some lines, and whether they are news or a complaint.
#[derive(Clone)]
pub struct Notice {
    /// Of the first line. Any others are plain, and all are if there is none.
    pub role: Option<Role>,
    pub lines: Vec<String>,
}

impl Notice {
    /// News.
    pub fn new(text: impl Into<String>) -> Self {
        Self {
            role: Some(Role::Notice),
            lines: vec![text.into()],
        }
    }

    /// Something to think twice about.
    pub fn warning(text: impl Into<String>) -> Self {
        Self {
            role: Some(Role::Warning),
            ..Self::new(text)
        }
    }

    /// Some sentences, unless there are none.
    pub fn of_sentences(role: Option<Role>, lines: Vec<String>) -> Option<Self> {
        if lines.is_empty() {
            None
        } else {
            Some(Self { role, lines })
        }
    }

    /// A complaint, which may have several lines.
    pub fn error(text: &str) -> Self {
        Self {
            role: Some(Role::Error),
            lines: text.lines().map(String::from).collect(),
        }
    }

    /// The style of its first line.
    pub fn style(&self, theme: &Theme) -> Style {
        self.role.map_or(PLAIN, |role| theme[role])
    }

    /// All of it on one row.
    pub fn row(&self, theme: &Theme) -> Row {
        Row::new(self.lines.join(" "), self.style(theme))
    }
}

impl From<anyhow::Error> for Notice {
    fn from(error: anyhow::Error) -> Self {
        Self::error(&format!("{error:#}"))
    }
}
