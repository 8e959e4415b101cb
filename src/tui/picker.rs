//! The first screen when no file is named: the programs in this folder and the samples, with a preview.

use std::path::{Path, PathBuf};

use anyhow::{Result, ensure};
use ratatui::buffer::Buffer;
use ratatui::layout::{Position, Rect};

use super::keymap::Action;
use super::layout::{Frame, halves, header_body_footer};
use super::panes::{frame, hints};
use super::preferences::Preferences;
use super::row::{PLAIN, Row, draw_all, scrolled};
use super::syntax::Highlighter;
use super::theme::Role;
use crate::debugger::{Launch, Recording, samples};
use crate::machines;
use crate::model::Setup;
use crate::source::File;

/// So that the picker opens at once in any folder.
const MAX_FILES_LOOKED_AT: usize = 500;
const MAX_FILE_BYTES: u64 = 1 << 20;

pub struct Choice {
    pub file: File,
    /// `None` for a sample.
    pub path: Option<PathBuf>,
    pub launch: Launch,
}

#[derive(Default)]
pub struct Picker {
    choices: Vec<Choice>,
    selected: usize,
    first_row: usize,
    pub notice: Option<(Role, String)>,
    list_area: Rect,
}

impl Choice {
    fn new(file: File, path: Option<PathBuf>) -> Option<Self> {
        let launch = if Recording::is_in(&file) {
            Recording::parse(&file)
                .and_then(|recording| recording.launch())
                .ok()?
        } else {
            let machine = machines::recognise(&file)?;
            let arguments = if machine.takes_arguments {
                samples::arguments(&file)
            } else {
                Vec::new()
            };
            let setup = Setup {
                arguments,
                stack_size: None,
            };
            Launch {
                machine,
                file: file.clone(),
                spec: None,
                setup,
            }
        };
        Some(Self { file, path, launch })
    }
}

impl Picker {
    pub fn new(folder: &Path) -> Self {
        let entries = std::fs::read_dir(folder.join("."))
            .into_iter()
            .flatten()
            .flatten();
        let mut paths: Vec<PathBuf> = entries
            .map(|entry| folder.join(entry.file_name()))
            .filter(|path| path.is_file())
            .collect();
        paths.sort();
        let local = paths
            .into_iter()
            .take(MAX_FILES_LOOKED_AT)
            .filter_map(|path| {
                Choice::new(File::read_up_to(&path, MAX_FILE_BYTES).ok()?, Some(path))
            });
        let choices: Vec<Choice> = local
            .chain(
                samples::all()
                    .into_iter()
                    .filter_map(|file| Choice::new(file, None)),
            )
            .collect();
        let selected = choices
            .iter()
            .position(|choice| choice.path.is_some() || choice.file.name.contains("fib"))
            .unwrap_or(0);
        Self {
            choices,
            selected,
            first_row: 0,
            notice: None,
            list_area: Rect::ZERO,
        }
    }

    pub fn choice(&self) -> &Choice {
        &self.choices[self.selected]
    }

    pub fn move_by(&mut self, distance: isize) {
        self.selected = self
            .selected
            .saturating_add_signed(distance)
            .min(self.choices.len() - 1);
    }

    /// Returns whether the click was on the choice that was selected already.
    pub fn click(&mut self, position: Position) -> bool {
        let row = self
            .list_area
            .contains(position)
            .then(|| self.first_row + usize::from(position.y - self.list_area.y));
        let clicked = row.and_then(|row| *self.rows().get(row)?);
        clicked.is_some_and(|index| std::mem::replace(&mut self.selected, index) == index)
    }

    /// Copies the selected sample into the folder, and selects the copy.
    pub fn copy_out(&mut self) -> Result<()> {
        ensure!(
            self.choice().path.is_none(),
            "this file is in the folder already"
        );
        let path = samples::copy_out(&self.choice().file)?;
        let file = File::new(path.display().to_string(), self.choice().file.bytes.clone());
        self.notice = Some((
            Role::Notice,
            format!("copied to {}, which you can edit", file.name),
        ));
        self.choices
            .retain(|choice| choice.path.as_ref() != Some(&path));
        self.choices.splice(..0, Choice::new(file, Some(path)));
        self.selected = 0;
        Ok(())
    }

    /// A choice's index, or `None` for the heading above each kind.
    fn rows(&self) -> Vec<Option<usize>> {
        let starts_a_kind = |index: usize| {
            index == 0
                || self.choices[index].path.is_some() != self.choices[index - 1].path.is_some()
        };
        (0..self.choices.len())
            .flat_map(|index| {
                starts_a_kind(index)
                    .then_some(None)
                    .into_iter()
                    .chain([Some(index)])
            })
            .collect()
    }

    pub fn draw(&mut self, preferences: &Preferences, buffer: &mut Buffer) {
        let (theme, (header, body, footer)) =
            (preferences.theme(), header_body_footer(buffer.area));
        let welcome = (
            Role::Faint,
            "step forward and backward through a program".into(),
        );
        let (role, text) = self.notice.as_ref().unwrap_or(&welcome);
        Row::of(" stackstep ", theme[Role::Title])
            .and(" ", PLAIN)
            .and(text, theme[*role])
            .draw(buffer, header, 0);
        let (mut list, mut preview) = halves(body);
        if preview.x > list.x {
            let spare = list.width.saturating_sub(38);
            (list.width, preview.x, preview.width) =
                (list.width - spare, preview.x - spare, preview.width + spare);
        }
        let kind = if body.height >= 14 {
            Frame::Box
        } else {
            Frame::Rule
        };
        self.list_area = frame(
            buffer,
            list,
            kind,
            theme[Role::FocusedBorder],
            Row::of(" Open ", theme[Role::Title]),
        );
        let (rows, width) = (self.rows(), usize::from(self.list_area.width));
        let selected_row = rows
            .iter()
            .position(|&row| row == Some(self.selected))
            .unwrap_or(0);
        self.first_row = scrolled(
            self.first_row,
            selected_row,
            self.list_area.height.into(),
            rows.len(),
        );
        let list_rows = (self.first_row..rows.len()).map(|row| {
            let Some(choice) = rows[row].map(|index| &self.choices[index]) else {
                let is_local =
                    rows[row + 1].is_some_and(|index| self.choices[index].path.is_some());
                return Row::of(
                    if is_local {
                        "In this folder"
                    } else {
                        "Samples"
                    },
                    theme[Role::Label],
                );
            };
            let name = Path::new(&choice.file.name)
                .file_name()
                .unwrap_or_default()
                .to_string_lossy();
            let machine = Row::of(
                format!(" {} ", choice.launch.machine.title),
                theme[Role::Faint],
            );
            let line = Row::of(
                format!("{} {name}", if row == selected_row { "▶" } else { " " }),
                PLAIN,
            )
            .spread(machine, width);
            if row == selected_row {
                line.painted(theme[Role::NextLine])
            } else {
                line
            }
        });
        draw_all(list_rows, buffer, self.list_area);

        let inside = frame(
            buffer,
            preview,
            kind,
            theme[Role::Border],
            Row::of(" Preview ", theme[Role::Title]),
        );
        draw_all(self.preview(preferences, inside), buffer, inside);
        let copy = self
            .choice()
            .path
            .is_none()
            .then_some((Action::Edit, Some("copy here to edit")));
        let others =
            [Action::Up, Action::Down, Action::Help, Action::Quit].map(|action| (action, None));
        let keys: Vec<_> = [(Action::Choose, Some("open"))]
            .into_iter()
            .chain(copy)
            .chain(others)
            .collect();
        hints::row(&keys, preferences, body.width.into()).draw(buffer, footer, 0);
    }

    fn preview(&self, preferences: &Preferences, area: Rect) -> Vec<Row> {
        let (launch, width) = (&self.choice().launch, usize::from(area.width));
        let listing = launch.load().ok().map(|program| program.listing);
        let source = listing
            .as_ref()
            .map_or_else(|| launch.file.to_source(), |listing| listing.source.clone());
        let highlighter = Highlighter {
            theme: preferences.theme(),
            comment: launch.machine.comment,
            sought: "",
        };
        let row = |line: usize| {
            let start = source.line_span(crate::source::Line::new(line)).start;
            let is_mnemonic = |at: usize| {
                listing.iter().any(|listing| {
                    listing
                        .instructions_on(crate::source::Line::new(line))
                        .iter()
                        .copied()
                        .take(100)
                        .any(|index| listing.site(index).span.start == start + at)
                })
            };
            let row = highlighter.row(
                source.line(crate::source::Line::new(line)),
                width,
                is_mnemonic,
            );
            let is_comment = launch.machine.comment.is_some_and(|marker| {
                source
                    .line(crate::source::Line::new(line))
                    .starts_with(marker)
            });
            if is_comment {
                row.wrapped(width, 2)
            } else {
                vec![row]
            }
        };
        (1..=source.line_count())
            .take(area.height.into())
            .flat_map(row)
            .collect()
    }
}
