//! The manual's page of keys and commands is made from their tables.

use std::collections::HashMap;
use std::fs;

use crate::debugger::COMMANDS;
use crate::tui::keymap::{GROUPS, Keymap};

const MARKER: &str = "<!-- The rest is generated: UPDATE_DOCS=1 cargo test -->\n";

fn tables() -> String {
    let keymap = Keymap::new(&HashMap::new()).unwrap();
    let code = |words: &mut dyn Iterator<Item = String>| {
        words
            .map(|word| format!("`{}`", word.replace('|', "\\|")))
            .collect::<Vec<_>>()
            .join(" ")
    };
    let mut text = String::from("\n## Keys\n");
    for (title, bindings) in GROUPS {
        text += &format!(
            "\n### {title}\n\n| keys | what they do | name in settings |\n| --- | --- | --- |\n"
        );
        for binding in *bindings {
            text += &format!(
                "| {} | {} | `{:?}` |\n",
                code(&mut keymap.keys(binding.action)),
                binding.help,
                binding.action
            );
        }
    }
    text += "\n## Commands\n\n| command | what it does | also |\n| --- | --- | --- |\n";
    for info in COMMANDS {
        let short_forms = code(&mut info.short_forms.iter().map(|&form| form.into()));
        text += &format!(
            "| {} | {} | {short_forms} |\n",
            code(&mut [info.usage.into()].into_iter()),
            info.help
        );
    }
    text
}

#[test]
fn the_page_of_keys_and_commands_is_current() {
    let path = concat!(env!("CARGO_MANIFEST_DIR"), "/docs/keys-and-commands.md");
    let page = fs::read_to_string(path).unwrap();
    let current = format!("{}{MARKER}{}", page.split_once(MARKER).unwrap().0, tables());
    if std::env::var_os("UPDATE_DOCS").is_some() {
        return fs::write(path, current).unwrap();
    }
    assert!(
        page == current,
        "the page is stale: run `UPDATE_DOCS=1 cargo test`"
    );
}
