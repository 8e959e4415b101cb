//! How the user wants things to look: from flags, the environment and the settings file, in that order.

use std::collections::HashMap;
use std::path::{Path, PathBuf};

use anyhow::{Context, Result};
use serde::Deserialize;

use super::keymap::{Action, Key, Keymap};
use super::theme::{BUILT_IN, Overrides, Theme};
use crate::debugger::ron_file;
use crate::source::File;

#[derive(Default)]
pub struct Choices {
    pub theme: Option<String>,
    pub projector: bool,
    pub ascii: bool,
    pub no_color: bool,
    /// It need not exist.
    pub settings: Option<PathBuf>,
}

#[derive(Default, Deserialize)]
#[serde(default, deny_unknown_fields)]
struct Settings {
    #[serde(rename = "version")]
    _version: Option<u32>,
    theme: Option<String>,
    styles: Overrides,
    keys: HashMap<Action, Vec<Key>>,
    ascii: bool,
    mouse: Option<bool>,
}

pub struct Preferences {
    /// The first is the one chosen at the start.
    themes: Vec<Theme>,
    theme: usize,
    /// What switching the projector view on or off changes `theme` to.
    other_theme: usize,
    pub is_projecting: bool,
    pub keymap: Keymap,
    pub is_ascii: bool,
    pub uses_mouse: bool,
}

impl Choices {
    pub fn usual_settings_file() -> Option<PathBuf> {
        Some(
            directories::BaseDirs::new()?
                .config_dir()
                .join("stackstep")
                .join("settings.ron"),
        )
    }
}

impl Preferences {
    pub fn new(choices: &Choices) -> Result<Self> {
        let path = choices.settings.as_deref().filter(|path| path.exists());
        let settings: Settings = path
            .map(|path| ron_file::parse(&File::read(path)?, "settings file"))
            .transpose()?
            .unwrap_or_default();
        let in_settings = || format!("in {}", path.unwrap_or(Path::new("")).display());
        let first = match (&choices.theme, choices.no_color) {
            (Some(name), _) => Theme::named(name, Path::new(""))?,
            (None, true) => Theme::built_in("mono")?,
            (None, false) => {
                let (name, folder) = (
                    settings.theme.as_deref().unwrap_or("default"),
                    path.and_then(Path::parent).unwrap_or(Path::new("")),
                );
                Theme::named(name, folder)
                    .with_context(in_settings)?
                    .with(&settings.styles)
            }
        };
        let position = BUILT_IN.iter().position(|theme| theme.0 == first.name);
        let others = BUILT_IN
            .iter()
            .cycle()
            .skip(position.map_or(0, |at| at + 1))
            .take(BUILT_IN.len() - usize::from(position.is_some()));
        let themes = [Ok(first)]
            .into_iter()
            .chain(others.map(|theme| Theme::built_in(theme.0)))
            .collect::<Result<Vec<_>>>()?;
        let is_theme_fixed = choices.no_color || (choices.projector && choices.theme.is_some());
        let mut preferences = Self {
            other_theme: themes
                .iter()
                .position(|theme| theme.name == "projector" && !is_theme_fixed)
                .unwrap_or(0),
            themes,
            theme: 0,
            is_projecting: false,
            keymap: Keymap::new(&settings.keys).with_context(in_settings)?,
            is_ascii: choices.ascii || settings.ascii,
            uses_mouse: settings.mouse.unwrap_or(true),
        };
        if choices.projector {
            preferences.toggle_projector();
        }
        Ok(preferences)
    }

    pub(super) fn theme(&self) -> &Theme {
        &self.themes[self.theme]
    }

    pub(super) fn next_theme(&mut self) {
        self.theme = (self.theme + 1) % self.themes.len();
    }

    pub(super) fn toggle_projector(&mut self) {
        self.is_projecting = !self.is_projecting;
        std::mem::swap(&mut self.theme, &mut self.other_theme);
    }
}
