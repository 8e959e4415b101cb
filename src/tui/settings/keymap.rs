//! Which key stands for which action, once the user's settings are laid over the table.

use std::collections::HashMap;

use anyhow::{Result, bail, ensure};
use crossterm::event::{Event, KeyEvent, KeyModifiers};

use super::bindings::bindings;
use super::{Action, Key};

/// The keys in force.
#[derive(Clone)]
pub struct Keymap {
    /// An action's keys are in the order in which they are shown.
    entries: Vec<Entry>,
}

#[derive(Clone)]
struct Entry {
    key: Key,
    action: Action,
}

impl Keymap {
    /// An action in `overrides` has only those keys, and takes them from the actions that had them.
    pub fn new(overrides: &HashMap<Action, Vec<Key>>) -> Result<Self> {
        let mut keymap = Self {
            entries: Vec::new(),
        };
        for binding in bindings() {
            if let Some(keys) = overrides.get(&binding.action) {
                keymap.add_chosen(binding.action, keys)?;
            }
        }
        for binding in bindings() {
            if !overrides.contains_key(&binding.action) {
                keymap.add_usual(binding.action, binding.keys);
            }
        }
        ensure!(
            keymap.keys(Action::Quit).next().is_some(),
            "no key is left for Quit"
        );
        Ok(keymap)
    }

    fn add_chosen(&mut self, action: Action, keys: &[Key]) -> Result<()> {
        for &key in keys {
            match self.action(key) {
                None => self.entries.push(Entry { key, action }),
                Some(other) if other == action => {}
                Some(other) => bail!("the key {key} is given to both {action:?} and {other:?}"),
            }
        }
        Ok(())
    }

    fn add_usual(&mut self, action: Action, names: &str) {
        for name in names.split(' ') {
            let key = name.parse().expect("the table names real keys");
            if self.action(key).is_none() {
                self.entries.push(Entry { key, action });
            }
        }
    }

    /// What a key stands for.
    pub fn action(&self, key: Key) -> Option<Action> {
        let entry = self.entries.iter().find(|entry| entry.key == key)?;
        Some(entry.action)
    }

    /// What an event stands for, if it is the press of a key.
    pub fn action_of(&self, event: &Event) -> Option<Action> {
        self.action(event.as_key_press_event()?.into())
    }

    /// Whether a key may be Esc with another key close behind, which a terminal sends as Alt and that key.
    pub fn may_be_escape(&self, event: KeyEvent) -> bool {
        let key = Key::from(event);
        key.alt && self.action(key).is_none()
    }

    /// The key behind such an Esc. It is `None` if it would quit, since it may well have been Alt.
    pub fn key_behind_escape(&self, mut event: KeyEvent) -> Option<KeyEvent> {
        event.modifiers.remove(KeyModifiers::ALT);
        match self.action(event.into()) {
            Some(Action::Quit) => None,
            _ => Some(event),
        }
    }

    /// The keys that stand for an action.
    pub fn keys(&self, action: Action) -> impl Iterator<Item = Key> {
        let entries = self
            .entries
            .iter()
            .filter(move |entry| entry.action == action);
        entries.map(|entry| entry.key)
    }

    /// The name of an action's first key, or nothing if the user has left it none.
    pub fn first_key(&self, action: Action) -> String {
        match self.keys(action).next() {
            Some(key) => key.to_string(),
            None => String::new(),
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    fn key(name: &str) -> Key {
        name.parse().unwrap()
    }

    #[test]
    fn no_key_is_bound_twice() {
        let listed = bindings().flat_map(|binding| binding.keys.split(' '));
        let keymap = Keymap::new(&HashMap::new()).unwrap();
        assert_eq!(keymap.entries.len(), listed.count());
    }

    #[test]
    fn an_override_takes_its_key_from_the_action_that_had_it() {
        let overrides = HashMap::from([(Action::Step, vec![key("n")])]);
        let keymap = Keymap::new(&overrides).unwrap();
        assert_eq!(keymap.action(key("n")), Some(Action::Step));
        assert_eq!(keymap.action(key("s")), None);
    }

    #[test]
    fn every_name_that_the_manual_prints_can_be_written_in_the_settings() {
        for entry in Keymap::new(&HashMap::new()).unwrap().entries {
            assert_eq!(key(&entry.key.to_string()), entry.key);
        }
        assert_eq!(key("Ctrl-D"), key("ctrl-d"));
    }
}
