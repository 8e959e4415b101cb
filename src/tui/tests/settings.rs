//! The settings file, themes and flags.

use std::fs;

use ratatui::style::{Color, Modifier};
use tempfile::TempDir;

use super::driver::Driver;
use crate::tui::settings::{Role, Theme};
use crate::tui::{Choices, Preferences, Start};

/// A folder with a settings file.
struct Settings {
    folder: TempDir,
}

impl Settings {
    fn new(text: &str) -> Self {
        let folder = tempfile::tempdir().unwrap();
        Self { folder }.with("settings.ron", text)
    }

    fn with(self, name: &str, text: &str) -> Self {
        fs::write(self.folder.path().join(name), text).unwrap();
        self
    }

    fn choices(&self) -> Choices {
        Choices {
            settings: Some(self.folder.path().join("settings.ron")),
            ..Choices::default()
        }
    }

    fn theme(&self) -> Theme {
        Preferences::new(&self.choices()).unwrap().theme().clone()
    }
}

#[test]
fn a_theme_holds_only_what_it_changes() {
    let theme = r##"(base: "dark", styles: {Label: (fg: "#102030")})"##;
    let theme = Settings::new(r#"(theme: "mine.ron")"#)
        .with("mine.ron", theme)
        .theme();
    assert_eq!(theme[Role::Label].fg, Some(Color::Rgb(16, 32, 48)));
    assert_eq!(theme[Role::Label].add_modifier, Modifier::BOLD);
    assert_eq!(theme[Role::Screen].bg, Some(Color::Indexed(234)));
}

#[test]
fn a_theme_is_found_without_its_extension_unless_a_file_has_that_very_name() {
    let settings = Settings::new(r#"(theme: "mine")"#);
    let settings = settings.with("mine.ron", r#"(styles: {Label: (fg: "blue")})"#);
    assert_eq!(settings.theme()[Role::Label].fg, Some(Color::Blue));
    let settings = settings.with("mine", r#"(styles: {Label: (fg: "red")})"#);
    assert_eq!(settings.theme()[Role::Label].fg, Some(Color::Red));
}

#[test]
fn a_chosen_key_replaces_the_usual_ones() {
    let settings = Settings::new(r#"(keys: {Step: ["F5", "Shift-Tab", "↓"]})"#);
    let mut driver = Driver::start(Start::Picker, &settings.choices());
    driver
        .keys("Enter|F5|BackTab|Down|s")
        .shows("step 3")
        .shows("F5 step");
}

#[test]
fn a_file_with_no_settings_in_it_means_the_defaults() {
    for text in ["", "\n", "// theme: \"dark\"\n", "/* later */"] {
        assert_eq!(Settings::new(text).theme().name, "default");
    }
}

#[test]
fn a_mistake_in_the_settings_is_told_with_its_place() {
    for (text, complaint) in [
        ("(\n\n  keys: {Step: [\"Rihgt\"]})", "settings.ron:3:"),
        ("(\nstyles: {Lable: ()})", "settings.ron:2:"),
        ("(version: 2, new: 1)", "version 2"),
    ] {
        let error = Preferences::new(&Settings::new(text).choices())
            .err()
            .unwrap();
        assert!(format!("{error:#}").contains(complaint), "{error:#}");
    }
}

#[test]
fn no_color_means_no_colours_but_still_a_highlight() {
    let choices = Choices {
        no_color: true,
        ascii: true,
        ..Choices::default()
    };
    let mut driver = Driver::start(Start::Picker, &choices);
    for keys in ["Enter|:goto 24|b", "p", "p|?"] {
        let cells = driver.keys(keys).buffer().content;
        for cell in &cells {
            assert_eq!([cell.fg, cell.bg], [Color::Reset; 2]);
            assert!(cell.symbol().is_ascii(), "{cell:?}");
        }
        let highlights = Modifier::REVERSED | Modifier::BOLD;
        assert!(
            cells
                .iter()
                .any(|cell| cell.modifier.intersects(highlights))
        );
    }
}
