//! The manual's page of keys and commands is made from their tables.

use std::collections::HashMap;
use std::fmt::Display;
use std::{env, fs};

use crate::commands::COMMANDS;
use crate::tui::settings::{GROUPS, Keymap};

const MARKER: &str = "<!-- The rest is generated: UPDATE_DOCS=1 cargo test -->\n";

#[test]
fn the_page_of_keys_and_commands_is_current() {
    let path = concat!(env!("CARGO_MANIFEST_DIR"), "/docs/keys-and-commands.md");
    let page = fs::read_to_string(path).unwrap();
    let (prose, _) = page.split_once(MARKER).unwrap();
    let current = format!("{prose}{MARKER}{}{}", keys(), commands());
    if env::var_os("UPDATE_DOCS").is_some() {
        fs::write(path, current).unwrap();
    } else {
        assert!(
            page == current,
            "the page is stale: run `UPDATE_DOCS=1 cargo test`"
        );
    }
}

fn keys() -> String {
    let keymap = Keymap::new(&HashMap::new()).unwrap();
    let mut text = String::from("\n## Keys\n");
    for group in GROUPS {
        text += &format!("\n### {}\n\n", group.title);
        text += "| keys | what they do | name in settings |\n| --- | --- | --- |\n";
        for binding in group.bindings {
            let keys = as_code(keymap.keys(binding.action));
            text += &format!("| {keys} | {} | `{:?}` |\n", binding.help, binding.action);
        }
    }
    text
}

fn commands() -> String {
    let mut text = String::from("\n## Commands\n\n");
    text += "| command | what it does | also |\n| --- | --- | --- |\n";
    for command in COMMANDS {
        let usage = as_code([command.usage]);
        let short_forms = as_code(command.short_forms);
        text += &format!("| {usage} | {} | {short_forms} |\n", command.help);
    }
    text
}

/// Each word in backquotes, fit for a table's cell.
fn as_code(words: impl IntoIterator<Item = impl Display>) -> String {
    let quoted: Vec<String> = words.into_iter().map(|word| format!("`{word}`")).collect();
    quoted.join(" ").replace('|', "\\|")
}
