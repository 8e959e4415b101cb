//! What a terminal can show, going by its name and the locale.

/// The terminals that have no more than the eight colours of the standard.
const EIGHT_COLOURS: [&str; 6] = ["linux", "ansi", "cons25", "pcansi", "sun", "xterm-color"];

/// What the screen has to keep to.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Capabilities {
    pub colours: Colours,
    pub characters: Characters,
}

/// How many colours a terminal has.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Colours {
    None,
    Eight,
    All,
}

/// Which characters a terminal has.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Characters {
    Ascii,
    /// It reads UTF-8, but its font has few signs besides letters.
    Letters,
    All,
}

impl Capabilities {
    /// Those of any terminal emulator of today.
    pub const FULL: Self = Self {
        colours: Colours::All,
        characters: Characters::All,
    };

    /// Those of the terminal that this process runs in.
    pub fn of_environment() -> Self {
        Self::from_variables(|name| std::env::var(name).unwrap_or_default())
    }

    /// What says nothing is taken to be modern: containers and Windows often set none of these.
    fn from_variables(variable: impl Fn(&str) -> String) -> Self {
        let mut capabilities = Self::of_terminal(&variable("TERM"));
        let mut locales = ["LC_ALL", "LC_CTYPE", "LANG"].into_iter().map(variable);
        if let Some(locale) = locales.find(|locale| !locale.is_empty())
            && !locale.to_lowercase().replace('-', "").contains("utf8")
        {
            capabilities.characters = Characters::Ascii;
        }
        capabilities
    }

    fn of_terminal(name: &str) -> Self {
        let model = name.strip_prefix("vt");
        if model.is_some_and(|model| model.starts_with(|first: char| first.is_ascii_digit())) {
            return Self {
                colours: Colours::None,
                characters: Characters::Ascii,
            };
        }
        if name.ends_with("-m") || name.ends_with("-mono") {
            return Self {
                colours: Colours::None,
                ..Self::FULL
            };
        }
        if EIGHT_COLOURS.contains(&name) || name.starts_with("linux-") {
            return Self {
                colours: Colours::Eight,
                characters: Characters::Letters,
            };
        }
        if name.ends_with("-8color") || name.ends_with("-16color") {
            return Self {
                colours: Colours::Eight,
                ..Self::FULL
            };
        }
        Self::FULL
    }

    /// Whether to ask it for the mouse and for marked pastes. An old one may print the request.
    pub fn has_extensions(self) -> bool {
        self.colours == Colours::All || self.characters == Characters::All
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    fn characters_with(variables: &[(&str, &str)]) -> Characters {
        let variable = |name: &str| match variables.iter().find(|(own, _)| *own == name) {
            Some((_, value)) => value.to_string(),
            None => String::new(),
        };
        Capabilities::from_variables(variable).characters
    }

    #[test]
    fn the_most_specific_locale_decides() {
        assert_eq!(characters_with(&[]), Characters::All);
        assert_eq!(characters_with(&[("LANG", "C")]), Characters::Ascii);
        assert_eq!(
            characters_with(&[("LANG", "pt_PT.ISO-8859-1")]),
            Characters::Ascii
        );
        assert_eq!(
            characters_with(&[("LANG", "C"), ("LC_CTYPE", "UTF-8")]),
            Characters::All
        );
        assert_eq!(
            characters_with(&[("LANG", "da_DK.utf8"), ("LC_ALL", "POSIX")]),
            Characters::Ascii
        );
    }

    #[test]
    fn a_name_that_only_starts_like_an_old_one_is_modern() {
        assert_eq!(Capabilities::of_terminal("vt220").colours, Colours::None);
        assert_eq!(
            Capabilities::of_terminal("vte-256color"),
            Capabilities::FULL
        );
    }
}
