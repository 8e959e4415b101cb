//! Styles by meaning, from RON files.

use std::collections::HashMap;
use std::ops::Index;
use std::path::Path;

use anyhow::{Context, Result, bail};
use ratatui::style::{Color, Modifier, Style};
use serde::Deserialize;

use crate::debugger::ron_file;
use crate::source::File;
use crate::source::words::{clip, list};

pub const BUILT_IN: [(&str, &str); 5] = [
    ("default", include_str!("../../themes/default.ron")),
    ("dark", include_str!("../../themes/dark.ron")),
    ("light", include_str!("../../themes/light.ron")),
    ("projector", include_str!("../../themes/projector.ron")),
    ("mono", include_str!("../../themes/mono.ron")),
];

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, Deserialize)]
#[rustfmt::skip]
pub enum Role {
    Screen, Faint, Border, FocusedBorder, Title, Key, Cursor,
    NextLine, CallLine, FaultLine, Breakpoint, Match,
    Mnemonic, Directive, Label, Number, Text, Comment,
    Preamble, Vstack, Wstack, Pointer, Changed, Taken,
    Past, Future,
    Good, Notice, Warning, Error,
}

#[derive(Clone, Default)]
pub struct Theme {
    pub name: String,
    styles: HashMap<Role, Style>,
}

#[derive(Deserialize)]
#[serde(deny_unknown_fields)]
struct ThemeFile {
    #[serde(rename = "version")]
    _version: Option<u32>,
    base: Option<String>,
    #[serde(default)]
    styles: Overrides,
}

pub type Overrides = HashMap<Role, Override>;

#[derive(Clone, Deserialize)]
#[serde(deny_unknown_fields)]
pub struct Override {
    fg: Option<Colour>,
    bg: Option<Colour>,
    bold: Option<bool>,
    dim: Option<bool>,
    italic: Option<bool>,
    underline: Option<bool>,
    reverse: Option<bool>,
}

#[derive(Clone, Copy, Deserialize)]
#[serde(try_from = "String")]
struct Colour(Color);

impl TryFrom<String> for Colour {
    type Error = String;

    fn try_from(text: String) -> Result<Self, String> {
        let advice = || {
            format!(
                "`{}` is no colour: write a name such as \"red\", \"0\" to \"255\", or \"#ff8800\"",
                clip(&text)
            )
        };
        text.parse().map(Self).map_err(|_| advice())
    }
}

impl Theme {
    pub fn built_in(name: &str) -> Result<Self> {
        let Some((_, text)) = BUILT_IN.iter().find(|theme| theme.0 == name) else {
            bail!(
                "there is no theme `{}`: the built-in ones are {}",
                clip(name),
                list(BUILT_IN.map(|theme| theme.0), "and")
            )
        };
        let file: ThemeFile = ron_file::parse(&File::new(name, *text), "theme")?;
        Ok(Self {
            name: name.into(),
            ..Self::default()
        }
        .with(&file.styles))
    }

    /// A built-in theme, or else a file, looked for from `folder`.
    pub fn named(name: &str, folder: &Path) -> Result<Self> {
        let spellings = [folder.join(name), folder.join(format!("{name}.ron"))];
        let path = spellings
            .iter()
            .find(|path| path.is_file())
            .unwrap_or(&spellings[0]);
        let is_meant_as_file = path.is_file() || name.contains(['.', '/', '\\']);
        if BUILT_IN.iter().any(|theme| theme.0 == name) || !is_meant_as_file {
            return Self::built_in(name);
        }
        let file: ThemeFile = ron_file::parse(&File::read(path)?, "theme")?;
        let base = Self::built_in(file.base.as_deref().unwrap_or("default"))
            .with_context(|| format!("the base of {name}"))?;
        Ok(Self {
            name: name.into(),
            ..base
        }
        .with(&file.styles))
    }

    pub fn with(mut self, overrides: &Overrides) -> Self {
        for (&role, change) in overrides {
            let style = self.styles.entry(role).or_default();
            style.fg = change.fg.map(|colour| colour.0).or(style.fg);
            style.bg = change.bg.map(|colour| colour.0).or(style.bg);
            let switches = [
                (change.bold, Modifier::BOLD),
                (change.dim, Modifier::DIM),
                (change.italic, Modifier::ITALIC),
                (change.underline, Modifier::UNDERLINED),
                (change.reverse, Modifier::REVERSED),
            ];
            for (is_on, modifier) in switches {
                *style = match is_on {
                    Some(true) => style.add_modifier(modifier),
                    Some(false) => style.remove_modifier(modifier),
                    None => *style,
                };
            }
        }
        self
    }
}

impl Index<Role> for Theme {
    type Output = Style;

    fn index(&self, role: Role) -> &Style {
        self.styles.get(&role).unwrap_or(const { &Style::new() })
    }
}
