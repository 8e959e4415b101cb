//! The help screen, made from the tables of keys and commands.

use ratatui::buffer::Buffer;

use super::keymap::{Action, GROUPS};
use super::layout::header_body_footer;
use super::panes::hints;
use super::preferences::Preferences;
use super::row::{PLAIN, Row, draw_all};
use super::theme::Role;
use crate::debugger::COMMANDS;

const SIGNS: [(&str, Role, &str); 8] = [
    ("▶", Role::Title, "the next instruction"),
    ("·", Role::Title, "the one just run"),
    ("▷", Role::Title, "the selected frame's call"),
    ("●", Role::Breakpoint, "a breakpoint"),
    ("!", Role::Warning, "a warning: move the cursor to it"),
    ("*", Role::Changed, "a cell just written"),
    ("↑", Role::Taken, "a cell that is used next"),
    ("◆", Role::Label, "a mark on the timeline"),
];
const KEY_COLUMN: usize = 13;

/// `first` is the first row to show, and is kept within the text.
pub fn draw(first: &mut usize, preferences: &Preferences, buffer: &mut Buffer) {
    let (header, body, footer) = header_body_footer(buffer.area);
    let (rows, width) = (
        rows(preferences, body.width.into()),
        usize::from(body.width),
    );
    *first = rows.len().saturating_sub(body.height.into()).min(*first);
    let more = if *first + usize::from(body.height) < rows.len() {
        "more below ↓ "
    } else {
        ""
    };
    Row::of(" stackstep · help", preferences.theme()[Role::Title])
        .spread(Row::of(more, preferences.theme()[Role::Faint]), width)
        .draw(buffer, header, 0);
    draw_all(rows.into_iter().skip(*first), buffer, body);
    let keys = [
        (Action::Step, Some("page down")),
        (Action::Up, None),
        (Action::Down, None),
        (Action::Cancel, Some("close")),
    ];
    hints::row(&keys, preferences, width).draw(buffer, footer, 0);
}

fn rows(preferences: &Preferences, width: usize) -> Vec<Row> {
    let theme = preferences.theme();
    let columns = (width / 40).clamp(1, 3);
    let column_width = width / columns;
    let section = |title: &str, items: Vec<(Row, &str)>, indent: usize, width: usize| {
        let items = items.into_iter().flat_map(|(key, text)| {
            let column = indent.max(key.width() + 1);
            key.padded_to(column).and(text, PLAIN).wrapped(
                width.saturating_sub(2),
                indent
                    .min(width / 3)
                    .max(if width > 60 { indent } else { 0 }),
            )
        });
        let rows = [Row::default(), Row::of(title, theme[Role::Title])]
            .into_iter()
            .chain(items);
        rows.map(|row| Row::of(" ", PLAIN).then(row))
            .collect::<Vec<Row>>()
    };
    let mut sections: Vec<Vec<Row>> = GROUPS
        .iter()
        .map(|(title, bindings)| {
            let keys = |action| {
                Row::of(
                    preferences
                        .keymap
                        .keys(action)
                        .collect::<Vec<_>>()
                        .join(" "),
                    theme[Role::Key],
                )
            };
            section(
                title,
                bindings
                    .iter()
                    .map(|binding| (keys(binding.action), binding.help))
                    .collect(),
                KEY_COLUMN,
                column_width,
            )
        })
        .collect();
    sections.push(section(
        "Signs",
        SIGNS
            .iter()
            .map(|&(sign, role, text)| (Row::of(sign, theme[role]), text))
            .collect(),
        3,
        column_width,
    ));

    let mut stacks: Vec<Vec<Row>> = vec![Vec::new(); columns];
    for section in sections {
        stacks
            .iter_mut()
            .min_by_key(|stack| stack.len())
            .into_iter()
            .for_each(|shortest| shortest.extend(section.clone()));
    }
    let height = stacks.iter().map(Vec::len).max().unwrap_or(0);
    let across = |index: usize| {
        stacks.iter().fold(Row::default(), |row, stack| {
            row.then(
                stack
                    .get(index)
                    .cloned()
                    .unwrap_or_default()
                    .padded_to(column_width),
            )
        })
    };
    let commands = COMMANDS
        .iter()
        .map(|info| (Row::of(info.usage, theme[Role::Key]), info.help))
        .collect();
    let title = format!(
        "Commands, typed after {} (Tab completes)",
        preferences.keymap.first_key(Action::Command)
    );
    (0..height)
        .map(across)
        .chain(section(
            &title,
            commands,
            if width > 60 { 28 } else { 4 },
            width,
        ))
        .collect()
}
