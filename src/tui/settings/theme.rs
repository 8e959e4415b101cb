//! Styles by meaning, from RON files.

use std::collections::HashMap;
use std::ops::Index;
use std::path::{Path, PathBuf};

use anyhow::{Context, Result, bail};
use ratatui::style::{Color, Modifier, Style};
use serde::Deserialize;

use crate::files;
use crate::source::words::{clip, list};
use crate::source::{File, ron_file};

/// The name and the file of each theme in the binary, in the order that the theme key follows.
const BUILT_IN: [(&str, &str); 5] = [
    ("default", include_str!("../../../themes/default.ron")),
    ("dark", include_str!("../../../themes/dark.ron")),
    ("light", include_str!("../../../themes/light.ron")),
    ("projector", include_str!("../../../themes/projector.ron")),
    ("mono", include_str!("../../../themes/mono.ron")),
];

/// What a piece of the screen is. A theme's file uses these names.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, Deserialize)]
pub enum Role {
    // Every screen.
    Screen,
    Faint,
    Border,
    FocusedBorder,
    Title,
    Key,
    Cursor,
    // Lines of the source.
    NextLine,
    CallLine,
    FaultLine,
    AnswerLine,
    Breakpoint,
    Match,
    // Syntax.
    Mnemonic,
    Directive,
    Label,
    Number,
    Text,
    Comment,
    // The stack.
    Preamble,
    Vstack,
    Wstack,
    Pointer,
    Changed,
    Taken,
    // The strip.
    Past,
    Future,
    // Messages.
    Good,
    Notice,
    Warning,
    Error,
}

/// A style for each role.
#[derive(Clone)]
pub struct Theme {
    pub name: String,
    styles: HashMap<Role, Style>,
}

#[derive(Default, Deserialize)]
#[serde(default, deny_unknown_fields)]
struct ThemeFile {
    /// The reader of RON files checks it.
    #[serde(rename = "version")]
    _version: Option<u32>,
    base: Option<String>,
    styles: Overrides,
}

/// Changes to the styles of some roles.
pub(super) type Overrides = HashMap<Role, Override>;

/// Changes to one style. What it leaves out stays.
#[derive(Clone, Deserialize)]
#[serde(deny_unknown_fields)]
pub(super) struct Override {
    fg: Option<Colour>,
    bg: Option<Colour>,
    bold: Option<bool>,
    dim: Option<bool>,
    italic: Option<bool>,
    underline: Option<bool>,
    reverse: Option<bool>,
}

impl Override {
    fn applied_to(&self, mut style: Style) -> Style {
        if let Some(Colour(colour)) = self.fg {
            style = style.fg(colour);
        }
        if let Some(Colour(colour)) = self.bg {
            style = style.bg(colour);
        }
        let switches = [
            (self.bold, Modifier::BOLD),
            (self.dim, Modifier::DIM),
            (self.italic, Modifier::ITALIC),
            (self.underline, Modifier::UNDERLINED),
            (self.reverse, Modifier::REVERSED),
        ];
        for (switch, modifier) in switches {
            match switch {
                Some(true) => style = style.add_modifier(modifier),
                Some(false) => style = style.remove_modifier(modifier),
                None => {}
            }
        }
        style
    }
}

#[derive(Clone, Copy, Deserialize)]
#[serde(try_from = "String")]
struct Colour(Color);

impl TryFrom<String> for Colour {
    type Error = String;

    fn try_from(text: String) -> Result<Self, String> {
        match text.parse() {
            Ok(colour) => Ok(Self(colour)),
            Err(_) => Err(format!(
                "`{}` is no colour: write a name such as \"red\", \"0\" to \"255\", or \"#ff8800\"",
                clip(&text)
            )),
        }
    }
}

impl Theme {
    /// Every theme in the binary.
    pub(super) fn all_built_in() -> Vec<Self> {
        let themes = BUILT_IN.iter().map(|(name, _)| Self::built_in(name));
        themes
            .collect::<Result<_>>()
            .expect("the built-in themes are valid")
    }

    /// One of the themes in the binary.
    pub(super) fn built_in(name: &str) -> Result<Self> {
        let Some(text) = built_in_text(name) else {
            let known = list(BUILT_IN.map(|(name, _)| name), "and");
            bail!(
                "there is no theme `{}`: the built-in ones are {known}",
                clip(name)
            );
        };
        let file: ThemeFile = ron_file::parse(&File::new(name, text), "theme")?;
        let bare = Self {
            name: name.into(),
            styles: HashMap::new(),
        };
        Ok(bare.with(&file.styles))
    }

    /// A built-in theme, or else a file, looked for from `folder`.
    pub(super) fn named(name: &str, folder: &Path) -> Result<Self> {
        let Some(path) = path_of(name, folder) else {
            return Self::built_in(name);
        };
        let file: ThemeFile = ron_file::parse_or_default(&files::read(&path)?, "theme")?;
        let base = file.base.as_deref().unwrap_or("default");
        let mut theme = Self::built_in(base).with_context(|| format!("the base of {name}"))?;
        theme.name = name.into();
        Ok(theme.with(&file.styles))
    }

    /// The same, with some styles changed.
    pub(super) fn with(mut self, overrides: &Overrides) -> Self {
        for (&role, change) in overrides {
            let style = change.applied_to(self[role]);
            self.styles.insert(role, style);
        }
        self
    }
}

impl Index<Role> for Theme {
    type Output = Style;

    fn index(&self, role: Role) -> &Style {
        const UNSTYLED: &Style = &Style::new();
        self.styles.get(&role).unwrap_or(UNSTYLED)
    }
}

fn built_in_text(name: &str) -> Option<&'static str> {
    let (_, text) = BUILT_IN.iter().find(|(known, _)| *known == name)?;
    Some(text)
}

/// The file that a theme's name means, if it means one. It may not exist.
fn path_of(name: &str, folder: &Path) -> Option<PathBuf> {
    if built_in_text(name).is_some() {
        return None;
    }
    let as_written = folder.join(name);
    let with_extension = folder.join(format!("{name}.ron"));
    if as_written.is_file() {
        Some(as_written)
    } else if with_extension.is_file() {
        Some(with_extension)
    } else if name.contains(['.', '/', '\\']) {
        Some(as_written)
    } else {
        None
    }
}
