//! The one table of keys, from which the help, the hint line and the manual all come.

use std::collections::HashMap;
use std::fmt;

use anyhow::{Result, ensure};
use crossterm::event::{KeyCode, KeyEvent, KeyModifiers};
use serde::Deserialize;

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, Deserialize)]
#[rustfmt::skip]
pub enum Action {
    Step, Back, Next, ReverseNext, Finish, ReverseFinish, Continue, ReverseContinue, Start, End,
    Play, Faster, Slower, NextMark, PreviousMark,
    Choose, FollowFirst, FollowSecond, Retrace, Breakpoint, Watch, Mark, Input, Command, Find,
    Up, Down, HalfPageUp, HalfPageDown, Left, Right, NextPane, PreviousPane, Zoom,
    Base, Counts, Theme, Projector,
    Edit, Reload, Open, Cancel, Help, Suspend, Quit,
}

pub struct Binding {
    pub action: Action,
    /// Separated by blanks.
    keys: &'static str,
    /// For the hint line.
    pub label: &'static str,
    pub help: &'static str,
}

const fn bind(
    action: Action,
    keys: &'static str,
    label: &'static str,
    help: &'static str,
) -> Binding {
    Binding {
        action,
        keys,
        label,
        help,
    }
}

#[rustfmt::skip]
pub const GROUPS: &[(&str, &[Binding])] = &[
    ("Move through the run", &[
        bind(Action::Step, "Right s PageDown", "step", "run one instruction"),
        bind(Action::Back, "Left S PageUp", "back", "go back one instruction"),
        bind(Action::Next, "n", "over", "step over a call"),
        bind(Action::ReverseNext, "N", "back over", "step back over a call"),
        bind(Action::Finish, "f", "finish", "run to the return"),
        bind(Action::ReverseFinish, "F", "to the call", "go back to the call"),
        bind(Action::Continue, "c", "continue", "run to a breakpoint"),
        bind(Action::ReverseContinue, "C", "rewind", "go back to a breakpoint"),
        bind(Action::Start, "Home g", "start", "go to the first step"),
        bind(Action::End, "End G", "end", "go to the last step seen"),
        bind(Action::Play, "Space", "play", "play or pause"),
        bind(Action::Faster, "+ =", "faster", "play faster"),
        bind(Action::Slower, "-", "slower", "play slower"),
        bind(Action::NextMark, "]", "next mark", "go to the next mark"),
        bind(Action::PreviousMark, "[", "previous mark", "go to the previous mark"),
    ]),
    ("Ask and tell", &[
        bind(Action::Choose, "Enter", "why", "on a cell: why? On output: go to its step. On a line: run to it"),
        bind(Action::FollowFirst, "1", "follow", "ask why of operand 1"),
        bind(Action::FollowSecond, "2", "follow", "ask why of operand 2"),
        bind(Action::Retrace, "Backspace", "return", "return from a jump"),
        bind(Action::Breakpoint, "b", "breakpoint", "set or clear a breakpoint"),
        bind(Action::Watch, "w", "watch", "watch a variable"),
        bind(Action::Mark, "m", "mark", "name this step"),
        bind(Action::Input, "i", "input", "type input ahead"),
        bind(Action::Command, ":", "command", "type a command"),
        bind(Action::Find, "/", "find", "find text in the source"),
    ]),
    ("Look around", &[
        bind(Action::Up, "Up k", "up", "cursor up"),
        bind(Action::Down, "Down j", "down", "cursor down"),
        bind(Action::HalfPageUp, "Ctrl-u", "page up", "cursor up half a page"),
        bind(Action::HalfPageDown, "Ctrl-d", "page down", "cursor down half a page"),
        bind(Action::Left, "h", "left", "left, in the output"),
        bind(Action::Right, "l", "right", "right, in the output"),
        bind(Action::NextPane, "Tab", "pane", "next pane"),
        bind(Action::PreviousPane, "BackTab", "pane", "previous pane"),
        bind(Action::Zoom, "z", "zoom", "zoom the pane"),
        bind(Action::Base, "x", "base", "decimal, hex or characters"),
        bind(Action::Counts, "#", "counts", "how often each line has run"),
        bind(Action::Theme, "t", "theme", "next theme"),
        bind(Action::Projector, "p", "projector", "projector view"),
    ]),
    ("The program", &[
        bind(Action::Edit, "e", "edit", "edit at the cursor's line"),
        bind(Action::Reload, "r", "reload", "load the file again"),
        bind(Action::Open, "o", "open", "open another program"),
        bind(Action::Cancel, "Esc Ctrl-c", "stop", "stop a run, leave a prompt"),
        bind(Action::Help, "?", "help", "this help"),
        bind(Action::Suspend, "Ctrl-z", "suspend", "suspend, on Unix"),
        bind(Action::Quit, "q", "quit", "quit"),
    ]),
];

const KEY_NAMES: [(&str, KeyCode); 16] = [
    ("Right", KeyCode::Right),
    ("Left", KeyCode::Left),
    ("Up", KeyCode::Up),
    ("Down", KeyCode::Down),
    ("PageDown", KeyCode::PageDown),
    ("PageUp", KeyCode::PageUp),
    ("Home", KeyCode::Home),
    ("End", KeyCode::End),
    ("Enter", KeyCode::Enter),
    ("Esc", KeyCode::Esc),
    ("Tab", KeyCode::Tab),
    ("BackTab", KeyCode::BackTab),
    ("Backspace", KeyCode::Backspace),
    ("Delete", KeyCode::Delete),
    ("Insert", KeyCode::Insert),
    ("Space", KeyCode::Char(' ')),
];

#[derive(Clone, Copy, Debug, PartialEq, Eq, Deserialize)]
#[serde(try_from = "String")]
pub struct Key {
    pub code: KeyCode,
    pub control: bool,
}

impl From<KeyEvent> for Key {
    fn from(event: KeyEvent) -> Self {
        // On Windows, a character typed with AltGr arrives with both Control and Alt.
        let control = event.modifiers.contains(KeyModifiers::CONTROL)
            && !event.modifiers.contains(KeyModifiers::ALT);
        Self {
            code: event.code,
            control,
        }
    }
}

impl TryFrom<String> for Key {
    type Error = String;

    fn try_from(text: String) -> Result<Self, String> {
        let (control, name) = text
            .strip_prefix("Ctrl-")
            .map_or((false, &*text), |rest| (true, rest));
        let named = KEY_NAMES
            .iter()
            .find(|known| known.0.eq_ignore_ascii_case(name))
            .map(|known| known.1);
        let character = name.parse::<char>().ok().map(|character| {
            KeyCode::Char(if control {
                character.to_ascii_lowercase()
            } else {
                character
            })
        });
        let function = || name.strip_prefix('F')?.parse().ok().map(KeyCode::F);
        let advice = || {
            format!(
                "`{text}` is no key: write a character, a name such as \"Right\" or \"F5\", or \"Ctrl-x\""
            )
        };
        named
            .or(character)
            .or_else(function)
            .map(|code| Self { code, control })
            .ok_or_else(advice)
    }
}

impl fmt::Display for Key {
    fn fmt(&self, formatter: &mut fmt::Formatter) -> fmt::Result {
        let name = match self.code {
            KeyCode::Right => "→".into(),
            KeyCode::Left => "←".into(),
            KeyCode::Up => "↑".into(),
            KeyCode::Down => "↓".into(),
            KeyCode::BackTab => "Shift-Tab".into(),
            code => KEY_NAMES
                .iter()
                .find(|known| known.1 == code)
                .map_or_else(|| code.to_string(), |known| known.0.into()),
        };
        write!(
            formatter,
            "{}{name}",
            if self.control { "Ctrl-" } else { "" }
        )
    }
}

#[derive(Clone)]
pub struct Keymap(Vec<(Key, Action)>);

pub fn bindings() -> impl Iterator<Item = &'static Binding> {
    GROUPS.iter().flat_map(|group| group.1)
}

impl Keymap {
    /// An action in `overrides` has only those keys, and they are taken from the actions that had them.
    pub fn new(overrides: &HashMap<Action, Vec<Key>>) -> Result<Self> {
        let mut keys: Vec<(Key, Action)> = Vec::new();
        for action in bindings().map(|binding| binding.action) {
            for &key in overrides.get(&action).into_iter().flatten() {
                let other = keys
                    .iter()
                    .find(|known| known.0 == key && known.1 != action);
                ensure!(
                    other.is_none(),
                    "the key {key} is given to both {action:?} and {:?}",
                    other.map_or(action, |other| other.1)
                );
                keys.push((key, action));
            }
        }
        for binding in bindings().filter(|binding| !overrides.contains_key(&binding.action)) {
            for name in binding.keys.split(' ') {
                let key = Key::try_from(name.to_owned()).map_err(anyhow::Error::msg)?;
                keys.extend(
                    keys.iter()
                        .all(|known| known.0 != key)
                        .then_some((key, binding.action)),
                );
            }
        }
        ensure!(
            keys.iter().any(|known| known.1 == Action::Quit),
            "no key is left for Quit"
        );
        Ok(Self(keys))
    }

    pub fn action(&self, key: Key) -> Option<Action> {
        self.0
            .iter()
            .find(|known| known.0 == key)
            .map(|known| known.1)
    }

    pub fn keys(&self, action: Action) -> impl Iterator<Item = String> {
        self.0
            .iter()
            .filter(move |known| known.1 == action)
            .map(|known| known.0.to_string())
    }

    pub fn first_key(&self, action: Action) -> String {
        self.keys(action).next().unwrap_or_default()
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn no_key_is_bound_twice() {
        let listed = bindings()
            .flat_map(|binding| binding.keys.split(' '))
            .count();
        assert_eq!(Keymap::new(&HashMap::new()).unwrap().0.len(), listed);
    }

    #[test]
    fn an_override_takes_its_key_from_the_action_that_had_it() {
        let key = |name: &str| Key::try_from(name.to_owned()).unwrap();
        let keymap = Keymap::new(&HashMap::from([(Action::Step, vec![key("n")])])).unwrap();
        assert_eq!(
            [key("n"), key("s")].map(|key| keymap.action(key)),
            [Some(Action::Step), None]
        );
    }
}
