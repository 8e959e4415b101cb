//! The help, made from the tables of keys and commands.

use ratatui::buffer::Buffer;

use crate::commands::Group;
use crate::tui::settings::{Action, GROUPS, Preferences, Role, Theme};
use crate::tui::widgets::area::Page;
use crate::tui::widgets::hints::Hints;
use crate::tui::widgets::row::{PLAIN, Row, draw_rows};

const NARROWEST_COLUMN: usize = 40;
const MAX_COLUMNS: usize = 3;
const KEY_COLUMN: usize = 13;

/// A wider section has room for all of its meanings to line up.
const WIDE: usize = 60;

/// Each sign with its look and its meaning.
const SIGNS: &[(&str, Role, &str)] = &[
    ("▶", Role::Title, "the next instruction"),
    ("·", Role::Title, "the one just run"),
    ("▷", Role::Title, "the selected frame's call"),
    ("●", Role::Breakpoint, "a breakpoint"),
    ("»", Role::AnswerLine, "the line that an answer names"),
    ("!", Role::Warning, "a warning: move the cursor to it"),
    ("*", Role::Changed, "a cell just written"),
    ("↑", Role::Taken, "a cell that is used next"),
    ("◆", Role::Label, "a mark on the timeline"),
];

/// All that a first session needs.
const FIRST_STEPS: &[(&[Action], &str)] = &[
    (
        &[Action::Step, Action::Back],
        "go one instruction forward or back, and watch the stack",
    ),
    (&[Action::Continue], "run to the end, or to a breakpoint"),
    (
        &[Action::Hunt],
        "wrong output? Say what it should be, and get a line to look at",
    ),
    (
        &[Action::NextPane, Action::Choose],
        "pick a value in another pane, and ask why it is there",
    ),
    (
        &[Action::Edit],
        "edit the program: it loads again when you save",
    ),
];

/// The help screen.
#[derive(Default)]
pub struct Help {
    first_row: usize,
}

impl Help {
    /// Scrolls down by some rows, or up if the number is negative.
    pub fn scroll(&mut self, rows: isize) {
        self.first_row = self.first_row.saturating_add_signed(rows);
    }

    /// Draws the whole screen.
    pub fn draw(&mut self, preferences: &Preferences, buffer: &mut Buffer) {
        let theme = preferences.theme();
        let page = Page::new(buffer.area);
        let width = usize::from(page.body.width);
        let rows = rows(preferences, width);
        let last_first_row = rows.len().saturating_sub(page.body.height.into());
        self.first_row = self.first_row.min(last_first_row);

        let more = if self.first_row < last_first_row {
            "more below ↓ "
        } else {
            ""
        };
        let title = Row::new(" stackstep · help", theme[Role::Title]);
        title
            .spread(Row::new(more, theme[Role::Faint]), width)
            .draw(buffer, page.header);
        draw_rows(rows.into_iter().skip(self.first_row), buffer, page.body);

        let mut hints = Hints::default();
        hints.add_as(Action::Step, "page down");
        hints.add(&[Action::Up, Action::Down]);
        hints.add_as(Action::Cancel, "close");
        hints.row(preferences, width).draw(buffer, page.footer);
    }
}

/// A title over terms and their meanings.
struct Section {
    rows: Vec<Row>,
    width: usize,
    /// Where the meanings start.
    meaning_column: usize,
}

impl Section {
    fn new(title: &str, width: usize, meaning_column: usize, theme: &Theme) -> Self {
        let title = Row::new(title, theme[Role::Title]).indented();
        Self {
            rows: vec![Row::default(), title],
            width,
            meaning_column,
        }
    }

    fn add(&mut self, term: Row, meaning: &str) {
        let column = self.meaning_column.max(term.width() + 1);
        let mut indent = self.meaning_column;
        if self.width <= WIDE {
            indent = indent.min(self.width / 3);
        }
        let item = term.padded_to(column).with(meaning, PLAIN);
        for row in item.wrapped(self.width.saturating_sub(2), indent) {
            self.rows.push(row.indented());
        }
    }
}

fn rows(preferences: &Preferences, width: usize) -> Vec<Row> {
    let column_count = (width / NARROWEST_COLUMN).clamp(1, MAX_COLUMNS);
    let column_width = width / column_count;
    let mut sections = keys(preferences, column_width);
    sections.push(signs(preferences.theme(), column_width));
    let mut rows = first_steps(preferences, width).rows;
    rows.extend(in_columns(sections, column_count, column_width));
    for group in Group::ALL {
        rows.extend(commands(group, preferences, width).rows);
    }
    rows
}

fn first_steps(preferences: &Preferences, width: usize) -> Section {
    let theme = preferences.theme();
    let mut section = Section::new("To start with", width, KEY_COLUMN, theme);
    for (actions, meaning) in FIRST_STEPS {
        let keys: Vec<String> = actions
            .iter()
            .map(|&action| preferences.keymap.first_key(action))
            .collect();
        section.add(Row::new(keys.join(" "), theme[Role::Key]), meaning);
    }
    section
}

fn keys(preferences: &Preferences, width: usize) -> Vec<Section> {
    let theme = preferences.theme();
    let mut sections = Vec::new();
    for group in GROUPS {
        let mut section = Section::new(group.title, width, KEY_COLUMN, theme);
        for binding in group.bindings {
            let keys = preferences.keymap.keys(binding.action);
            let names: Vec<String> = keys.map(|key| key.to_string()).collect();
            section.add(Row::new(names.join(" "), theme[Role::Key]), binding.help);
        }
        sections.push(section);
    }
    sections
}

fn signs(theme: &Theme, width: usize) -> Section {
    let mut section = Section::new("Signs", width, 3, theme);
    for &(sign, role, meaning) in SIGNS {
        section.add(Row::new(sign, theme[role]), meaning);
    }
    section
}

fn commands(group: Group, preferences: &Preferences, width: usize) -> Section {
    let theme = preferences.theme();
    let key = preferences.keymap.first_key(Action::Command);
    let title = format!("Commands, typed after {key} · {}", group.title());
    let meaning_column = if width > WIDE { 28 } else { 4 };
    let mut section = Section::new(&title, width, meaning_column, theme);
    for command in group.commands() {
        section.add(Row::new(command.usage, theme[Role::Key]), command.help);
    }
    section
}

/// Each section goes under the column that is shortest so far.
fn in_columns(sections: Vec<Section>, count: usize, width: usize) -> Vec<Row> {
    let mut columns: Vec<Vec<Row>> = vec![Vec::new(); count];
    for section in sections {
        let shortest = columns.iter_mut().min_by_key(|column| column.len());
        shortest.expect("there is a column").extend(section.rows);
    }
    let mut rows: Vec<Row> = Vec::new();
    for (position, column) in columns.into_iter().enumerate() {
        rows.resize(rows.len().max(column.len()), Row::default());
        for (row, part) in rows.iter_mut().zip(column) {
            *row = std::mem::take(row)
                .padded_to(position * width)
                .followed_by(part);
        }
    }
    rows
}
