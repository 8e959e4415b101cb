//! Turns the stack pane's entries into rows whose columns line up.

use ratatui::style::Style;

use super::rows::Entry;
use crate::commands::wording;
use crate::inquiry::call::Call;
use crate::model::{CellId, FrameId, Section, SectionKind, Vm};
use crate::source::words::{count, grouped};
use crate::tui::settings::{Role, Theme};
use crate::tui::widgets::row::{PLAIN, Row};
use crate::tui::workspace::panes::{Canvas, Scene};

const LABEL_WIDTH: usize = 10;

/// Below this width, a preamble's cells give only their meaning.
const NARROW: usize = 36;

/// Cells have their addresses if that leaves this much for a name, a note and a pointer.
const REMARK_WIDTH: usize = 20;

/// In a wider pane, the pointers would stand too far from their cells.
const MAX_WIDTH: usize = 72;

/// The most that one working value takes of a folded frame's line.
const FOLDED_VALUE_WIDTH: usize = 16;

/// The columns of " [… ]".
const FOLDED_PUNCTUATION: usize = 5;

/// The widths of one picture's columns.
pub struct Painter<'a> {
    scene: &'a Scene<'a>,
    theme: &'a Theme,
    width: usize,
    value_width: usize,
    /// With the blank after it. It is 0 where addresses have no room.
    address_width: usize,
}

impl<'a> Painter<'a> {
    /// Measures the entries that are to be drawn.
    pub fn new<'c: 'a>(scene: &'a Scene, entries: &[Entry], canvas: &Canvas<'c>) -> Self {
        let mut widest_value = 0;
        let mut address_width = 0;
        for entry in entries {
            if let Entry::Cell {
                frame, cell: id, ..
            } = *entry
            {
                let cell = scene.vm.cell(frame, id);
                if scene.format.referent(scene.vm, id, &cell.value).is_none() {
                    widest_value = widest_value.max(cell.value.to_string().len());
                }
                address_width = address_width.max(cell.address.len() + 1);
            }
        }
        let value_width = if canvas.width() < NARROW {
            4
        } else {
            widest_value.clamp(6, 14)
        };
        // The lower bounds keep the addresses from coming and going as the values change.
        let full_width = LABEL_WIDTH + address_width.max(6) + value_width.max(10) + REMARK_WIDTH;
        if full_width > canvas.width() || canvas.is_projecting {
            address_width = 0;
        }
        Self {
            scene,
            theme: canvas.theme,
            width: canvas.width().min(MAX_WIDTH),
            value_width,
            address_width,
        }
    }

    /// The row of one entry.
    pub fn row(&self, entry: &Entry) -> Row {
        match entry {
            Entry::Heading { frame, is_folded } => self.heading(*frame, *is_folded),
            Entry::Cell {
                frame,
                section,
                cell,
                has_label,
            } => self.cell(self.label(section, *has_label), *frame, section.kind, *cell),
            Entry::Empty { section, .. } => self.aside(self.label(section, true), "empty"),
            Entry::MoreCells { section, count } => {
                let text = format!("… {} more", grouped(*count as u64));
                self.aside(self.label(section, false), &text)
            }
            Entry::MoreFrames(frames) => Row::new(
                format!("… {}", count(*frames, "more frame")),
                self.theme[Role::Faint],
            ),
        }
    }

    fn heading(&self, frame: FrameId, is_folded: bool) -> Row {
        let vm = self.scene.vm;
        let is_waiting = frame != vm.innermost_frame();
        let is_marked = is_waiting && frame == self.scene.selected_frame;
        let mut row = Row::new(if is_marked { "▷" } else { "" }, self.theme[Role::Title]);
        row.push(heading(vm, frame), self.theme[Role::Title]);
        if is_folded {
            let room = self.width.saturating_sub(row.width());
            let values = self.working_values(frame, room);
            row = row.fitted_to(self.width.saturating_sub(values.width()));
            row.append(values);
        }
        if !is_waiting {
            return row;
        }
        let call = wording::place_of_call(vm, self.scene.listing, frame);
        let place = Row::new(format!(" at {call}"), self.theme[Role::Faint]);
        // The arguments and the values matter more.
        if row.width() + place.width() > self.width {
            return row;
        }
        row.spread(place, self.width)
    }

    /// " [… 3 4 5]", or nothing if there are none. The newest shows even if there is no room.
    fn working_values(&self, frame: FrameId, room: usize) -> Row {
        let style = self.theme[Role::Wstack];
        let frame = self.scene.vm.frame(frame);
        let mut values = Row::default();
        let mut opening = " [";
        for cell in frame.cells_of(SectionKind::Wstack).rev() {
            let Some(mut longer) = self.working_value(cell) else {
                continue;
            };
            if values.width() > 0 {
                longer = longer.with(" ", PLAIN).followed_by(values.clone());
                if longer.width() + FOLDED_PUNCTUATION > room {
                    opening = " [… ";
                    break;
                }
            }
            values = longer;
        }
        if values.width() == 0 {
            return values;
        }
        Row::new(opening, style)
            .followed_by(values)
            .with("]", style)
    }

    fn working_value(&self, cell: CellId) -> Option<Row> {
        let value = self.scene.vm.read(cell)?;
        let referent = self.scene.format.referent(self.scene.vm, cell, &value);
        let text = referent.unwrap_or_else(|| self.scene.format.show(&value));
        let (marks, style) = self.marks(cell);
        let value = Row::new(text, self.theme[Role::Wstack].patch(style));
        Some(marks.followed_by(value.fitted_to(FOLDED_VALUE_WIDTH)))
    }

    fn label(&self, section: &Section, has_label: bool) -> Row {
        let style = self.theme[role_of(section.kind)];
        let label = if has_label { section.label } else { "" };
        Row::new("▌", style)
            .with(label, style)
            .padded_to(LABEL_WIDTH)
    }

    /// Words that stand where a value would.
    fn aside(&self, label: Row, text: &str) -> Row {
        let width = self.address_width + self.value_width + 1;
        label.with(format!("{text:>width$}"), self.theme[Role::Faint])
    }

    fn cell(&self, label: Row, frame: FrameId, kind: SectionKind, id: CellId) -> Row {
        let theme = self.theme;
        let cell = self.scene.vm.cell(frame, id);
        let mut row = label;
        if let Some(width) = self.address_width.checked_sub(1) {
            row.push(format!("{:>width$} ", cell.address), theme[Role::Faint]);
        }
        let referent = self.scene.format.referent(self.scene.vm, id, &cell.value);
        let (marks, style) = self.marks(id);
        let value_width = (self.value_width + 1).saturating_sub(marks.width());
        row.append(marks);
        // In a narrow pane, a preamble's cells give only their meaning.
        if referent.is_none() && (kind != SectionKind::Preamble || self.width >= NARROW) {
            let value = self.scene.format.show_in(kind, &cell.value);
            row.push(format!("{value:>value_width$}"), style);
        }
        let name_style = theme[Role::Title].patch(theme[role_of(kind)]);
        match self.scene.alias_of(frame, id) {
            Some(alias) => {
                push_remark(&mut row, Row::new(alias, name_style));
                push_remark(&mut row, Row::new(&cell.name, theme[Role::Faint]));
            }
            None => push_remark(&mut row, Row::new(&cell.name, name_style)),
        }
        match referent {
            Some(referent) => push_remark(&mut row, Row::new(referent, style)),
            None => push_remark(&mut row, Row::new(&cell.note, theme[Role::Faint])),
        }
        let mut pointers = Row::default();
        if !cell.pointers.is_empty() {
            pointers.push(
                format!(" ←{}", cell.pointers.join(" ")),
                theme[Role::Pointer],
            );
        }
        row.spread(pointers, self.width)
    }

    /// The signs of being used next and of having just been written, and the style that goes with them.
    fn marks(&self, cell: CellId) -> (Row, Style) {
        let mut row = Row::default();
        let mut style = PLAIN;
        if self.scene.next_effect.takes.contains(&cell) {
            style = self.theme[Role::Taken];
            row.push("↑", style);
        }
        if self.scene.was_just_written(cell) {
            style = self.theme[Role::Changed];
            row.push("*", style);
        }
        (row, style)
    }
}

/// "fib(n=3)"
pub fn heading(vm: &dyn Vm, frame: FrameId) -> String {
    wording::call(&Call::of(vm, frame))
}

fn push_remark(row: &mut Row, remark: Row) {
    if remark.width() == 0 {
        return;
    }
    if row.width() > LABEL_WIDTH {
        row.push(" ", PLAIN);
    }
    row.append(remark);
}

fn role_of(kind: SectionKind) -> Role {
    match kind {
        SectionKind::Preamble => Role::Preamble,
        SectionKind::Vstack => Role::Vstack,
        SectionKind::Wstack => Role::Wstack,
    }
}
