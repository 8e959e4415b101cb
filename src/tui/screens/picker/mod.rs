//! The first screen when no file is named: the programs in this folder and the samples.

mod choice;
mod preview;

use std::path::Path;

use anyhow::{Result, ensure};
use ratatui::buffer::Buffer;
use ratatui::layout::{Position, Rect};

pub use self::choice::Choice;
use crate::classroom::samples;
use crate::files;
use crate::tui::settings::{Action, Preferences, Role, Theme};
use crate::tui::widgets::area::{Halves, Page, take_left};
use crate::tui::widgets::border::Border;
use crate::tui::widgets::hints::Hints;
use crate::tui::widgets::notice::Notice;
use crate::tui::widgets::row::{PLAIN, Row, draw_rows};
use crate::tui::widgets::scroll::keep_in_view;

/// Beside the preview, the list takes no more.
const LIST_WIDTH: u16 = 38;

/// From this height on, the panes have boxes.
const ROOMY_HEIGHT: u16 = 14;

/// The sample that is selected at first, in a folder with no program.
const FIRST_SAMPLE: &str = "fib.ejvm";

/// A list of programs with a preview.
pub struct Picker {
    /// The folder's come before the samples, so it is never empty.
    choices: Vec<Choice>,
    selected: usize,
    first_row: usize,
    /// The inside of the list, as it was last drawn.
    list_area: Rect,
    /// It stays until the next key.
    pub notice: Option<Notice>,
}

/// A row of the list.
#[derive(Clone, Copy, PartialEq)]
enum Entry {
    Heading(&'static str),
    /// An index of the choices.
    Choice(usize),
}

impl Picker {
    /// Looks through the current folder.
    pub fn new() -> Self {
        let mut choices = choice::in_folder(Path::new(""));
        choices.extend(samples::all().into_iter().filter_map(Choice::of));
        let is_first =
            |choice: &Choice| !choice.is_sample() || choice.file.base_name() == FIRST_SAMPLE;
        Self {
            selected: choices.iter().position(is_first).unwrap_or(0),
            choices,
            first_row: 0,
            list_area: Rect::ZERO,
            notice: None,
        }
    }

    /// The one that is selected.
    pub fn choice(&self) -> &Choice {
        &self.choices[self.selected]
    }

    /// Moves the selection down by some rows, or up if the number is negative.
    pub fn move_by(&mut self, distance: isize) {
        let last = self.choices.len() - 1;
        self.selected = self.selected.saturating_add_signed(distance).min(last);
    }

    /// Selects what is clicked on. Returns whether it was selected already.
    pub fn click(&mut self, position: Position) -> bool {
        if !self.list_area.contains(position) {
            return false;
        }
        let row = self.first_row + usize::from(position.y - self.list_area.y);
        let Some(&Entry::Choice(index)) = self.entries().get(row) else {
            return false;
        };
        let was_selected = self.selected == index;
        self.selected = index;
        was_selected
    }

    /// Copies the selected sample into the folder, and selects the copy.
    pub fn copy_out(&mut self) -> Result<()> {
        ensure!(
            self.choice().is_sample(),
            "this file is in the folder already"
        );
        let path = files::copy_out(&self.choice().file)?;
        let copy = files::read(&path)?;
        self.notice = Some(Notice::new(format!(
            "copied to {}, which you can edit",
            copy.name
        )));
        if let Some(choice) = Choice::of(copy) {
            self.choices
                .retain(|other| other.file.path != choice.file.path);
            self.choices.insert(0, choice);
            self.selected = 0;
        }
        Ok(())
    }

    fn entries(&self) -> Vec<Entry> {
        let mut entries = Vec::new();
        for (index, choice) in self.choices.iter().enumerate() {
            let heading = Entry::Heading(if choice.is_sample() {
                "Samples"
            } else {
                "In this folder"
            });
            if !entries.contains(&heading) {
                entries.push(heading);
            }
            entries.push(Entry::Choice(index));
        }
        entries
    }

    /// Draws the whole screen.
    pub fn draw(&mut self, preferences: &Preferences, buffer: &mut Buffer) {
        let theme = preferences.theme();
        let page = Page::new(buffer.area);
        self.header(theme).draw(buffer, page.header);

        let Halves {
            first: mut list,
            second: mut preview,
            are_side_by_side,
        } = Halves::new(page.body);
        if are_side_by_side {
            preview = page.body;
            list = take_left(&mut preview, list.width.min(LIST_WIDTH));
        }
        let border = if page.body.height >= ROOMY_HEIGHT {
            Border::Box
        } else {
            Border::Rule
        };
        let title = |text| Row::new(text, theme[Role::Title]);
        self.list_area = border.draw(buffer, list, theme[Role::FocusedBorder], title(" Open "));
        self.draw_list(theme, buffer);
        let inside = border.draw(buffer, preview, theme[Role::Border], title(" Preview "));
        draw_rows(preview::rows(self.choice(), theme, inside), buffer, inside);

        self.hints()
            .row(preferences, page.footer.width.into())
            .draw(buffer, page.footer);
    }

    fn header(&self, theme: &Theme) -> Row {
        let words = match &self.notice {
            Some(notice) => notice.row(theme),
            None => Row::new(
                "step forward and backward through a program",
                theme[Role::Faint],
            ),
        };
        Row::new(" stackstep ", theme[Role::Title])
            .with(" ", PLAIN)
            .followed_by(words)
    }

    fn draw_list(&mut self, theme: &Theme, buffer: &mut Buffer) {
        let entries = self.entries();
        let selected = entries
            .iter()
            .position(|&entry| entry == Entry::Choice(self.selected));
        let selected = selected.expect("every choice has a row");
        let height = self.list_area.height.into();
        self.first_row = keep_in_view(self.first_row, selected, height, entries.len());
        let in_view = entries.into_iter().skip(self.first_row);
        draw_rows(
            in_view.map(|entry| self.row(entry, theme)),
            buffer,
            self.list_area,
        );
    }

    fn row(&self, entry: Entry, theme: &Theme) -> Row {
        let index = match entry {
            Entry::Heading(heading) => return Row::new(heading, theme[Role::Label]),
            Entry::Choice(index) => index,
        };
        let choice = &self.choices[index];
        let is_selected = index == self.selected;
        let name =
            Row::plain(if is_selected { "▶ " } else { "  " }).with(choice.file.base_name(), PLAIN);
        let machine = Row::new(
            format!(" {} ", choice.launch.machine.title),
            theme[Role::Faint],
        );
        let row = name.spread(machine, self.list_area.width.into());
        if is_selected {
            row.painted(theme[Role::NextLine])
        } else {
            row
        }
    }

    fn hints(&self) -> Hints {
        let mut hints = Hints::default();
        hints.add_as(Action::Choose, "open");
        if self.choice().is_sample() {
            hints.add_as(Action::Edit, "copy here to edit");
        }
        hints.add(&[Action::Up, Action::Down, Action::Help, Action::Quit]);
        hints
    }
}
