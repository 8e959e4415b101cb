//! The last row of a screen: the keys that matter most just now.

use super::row::{PLAIN, Row};
use crate::tui::settings::{Action, Preferences, Role};

/// How many hints at the end of the row never give way.
const ALWAYS_SHOWN: usize = 2;

/// Actions with their labels, the most useful first.
#[derive(Default)]
pub struct Hints(Vec<Hint>);

struct Hint {
    action: Action,
    label: &'static str,
}

impl Hints {
    /// Adds actions under their usual labels.
    pub fn add(&mut self, actions: &[Action]) {
        for &action in actions {
            self.add_as(action, action.binding().label);
        }
    }

    /// Adds an action, unless it is there already.
    pub fn add_as(&mut self, action: Action, label: &'static str) {
        if self.0.iter().all(|hint| hint.action != action) {
            self.0.push(Hint { action, label });
        }
    }

    /// Takes an action out again.
    pub fn remove(&mut self, action: Action) {
        self.0.retain(|hint| hint.action != action);
    }

    /// As many of them as fit, with the keys that the user has.
    pub fn row(&self, preferences: &Preferences, width: usize) -> Row {
        let key_style = preferences.theme()[Role::Key];
        let mut items = Vec::new();
        for hint in &self.0 {
            if let Some(key) = preferences.keymap.keys(hint.action).next() {
                let item = Row::new(format!(" {key}"), key_style);
                items.push(item.with(format!(" {} ", hint.label), PLAIN));
            }
        }
        while items.len() > ALWAYS_SHOWN && items.iter().map(Row::width).sum::<usize>() > width {
            items.remove(items.len() - ALWAYS_SHOWN - 1);
        }
        items.into_iter().fold(Row::default(), Row::followed_by)
    }
}
