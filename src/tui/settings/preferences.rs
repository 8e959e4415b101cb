//! How the user wants things to look: from flags, the environment and the settings file, in that order.

use std::collections::HashMap;
use std::mem;
use std::path::{Path, PathBuf};

use anyhow::{Context, Result};
use serde::Deserialize;

use super::theme::Overrides;
use super::{Action, Key, Keymap, Theme};
use crate::files;
use crate::source::ron_file;

/// What the flags and the environment say.
#[derive(Default)]
pub struct Choices {
    /// A built-in theme's name, or a file.
    pub theme: Option<String>,
    pub projector: bool,
    pub ascii: bool,
    pub no_color: bool,
    /// The settings file, which need not exist.
    pub settings: Option<PathBuf>,
}

impl Choices {
    /// The settings file that `STACKSTEP_SETTINGS` names, or else the one in this system's place.
    pub fn usual_settings_file() -> Option<PathBuf> {
        if let Some(path) = std::env::var_os("STACKSTEP_SETTINGS")
            && !path.is_empty()
        {
            return Some(path.into());
        }
        let folders = directories::BaseDirs::new()?;
        Some(folders.config_dir().join("stackstep").join("settings.ron"))
    }
}

#[derive(Default, Deserialize)]
#[serde(default, deny_unknown_fields)]
struct Settings {
    /// The reader of RON files checks it.
    #[serde(rename = "version")]
    _version: Option<u32>,
    theme: Option<String>,
    styles: Overrides,
    keys: HashMap<Action, Vec<Key>>,
    ascii: bool,
    mouse: Option<bool>,
    /// Where they were read from.
    #[serde(skip)]
    path: PathBuf,
}

impl Settings {
    fn read(path: &Path) -> Result<Self> {
        let mut settings: Self = ron_file::parse_or_default(&files::read(path)?, "settings file")?;
        settings.path = path.into();
        Ok(settings)
    }

    fn theme(&self) -> Result<Theme> {
        let name = self.theme.as_deref().unwrap_or("default");
        let folder = self.path.parent().unwrap_or(Path::new(""));
        let theme = Theme::named(name, folder).with_context(|| self.place())?;
        Ok(theme.with(&self.styles))
    }

    fn keymap(&self) -> Result<Keymap> {
        Keymap::new(&self.keys).with_context(|| self.place())
    }

    fn place(&self) -> String {
        format!("in {}", self.path.display())
    }
}

/// The look and the keys that are in force.
pub struct Preferences {
    /// The first is the one chosen at the start.
    themes: Vec<Theme>,
    current_theme: usize,
    /// What switching the projector view on or off changes the theme to.
    other_theme: usize,
    pub is_projecting: bool,
    pub keymap: Keymap,
    pub is_ascii: bool,
    pub uses_mouse: bool,
}

impl Preferences {
    /// Reads the settings file and any theme's file.
    pub fn new(choices: &Choices) -> Result<Self> {
        let settings = match &choices.settings {
            Some(path) if path.exists() => Settings::read(path)?,
            _ => Settings::default(),
        };
        let first_theme = match &choices.theme {
            Some(name) => Theme::named(name, Path::new(""))?,
            None if choices.no_color => Theme::built_in("mono")?,
            None => settings.theme()?,
        };
        let themes = themes_from(first_theme);
        let is_theme_fixed = choices.no_color || (choices.projector && choices.theme.is_some());
        let projector_theme = if is_theme_fixed {
            0
        } else {
            let position = themes.iter().position(|theme| theme.name == "projector");
            position.expect("the projector's theme is built in")
        };
        let mut preferences = Self {
            themes,
            current_theme: 0,
            other_theme: projector_theme,
            is_projecting: false,
            keymap: settings.keymap()?,
            is_ascii: choices.ascii || settings.ascii,
            uses_mouse: settings.mouse.unwrap_or(true),
        };
        if choices.projector {
            preferences.toggle_projector();
        }
        Ok(preferences)
    }

    /// The theme in force.
    pub fn theme(&self) -> &Theme {
        &self.themes[self.current_theme]
    }

    /// Goes on to the next theme, and from the last to the first.
    pub fn next_theme(&mut self) {
        self.current_theme = (self.current_theme + 1) % self.themes.len();
    }

    /// Keeps to the one theme whose highlights show on a terminal that has no colours.
    pub fn do_without_colours(&mut self) {
        self.themes = vec![Theme::built_in("mono").expect("the built-in themes are valid")];
        self.current_theme = 0;
        self.other_theme = 0;
    }

    /// Switches the projector view on or off, and its theme with it.
    pub fn toggle_projector(&mut self) {
        self.is_projecting = !self.is_projecting;
        mem::swap(&mut self.current_theme, &mut self.other_theme);
    }
}

/// The themes to go round, starting with this one in place of any built-in one of its name.
fn themes_from(first: Theme) -> Vec<Theme> {
    let mut themes = Theme::all_built_in();
    if let Some(position) = themes.iter().position(|theme| theme.name == first.name) {
        themes.rotate_left(position);
        themes.remove(0);
    }
    themes.insert(0, first);
    themes
}
