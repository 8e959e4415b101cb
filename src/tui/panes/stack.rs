//! The stack, frame by frame, with the newest cell on top.

use std::iter::successors;

use super::stack_rows::{Entry, above, below, entry, overview, row_of};
use super::{Canvas, Captions};
use crate::debugger::call_chain::heading;
use crate::model::{Cell, CellId, Effect, Section, SectionKind, Value};
use crate::source::words::{count, grouped};
use crate::timeline::Status;
use crate::tui::base::Base;
use crate::tui::layout::Pane;
use crate::tui::row::{PLAIN, Row};
use crate::tui::theme::{Role, Theme};
use crate::tui::workspace::{StackRow, Target, Workspace};

const LABEL_WIDTH: usize = 10;
/// Below this width, a preamble's cells give only their meaning.
const NARROW: usize = 36;
/// Cells have their addresses if that leaves this much for a name, a note and a pointer.
const REMARK_WIDTH: usize = 20;
/// In a wider pane, the pointers would stand too far from their cells.
const MAX_WIDTH: usize = 72;

/// The cursor rests on the top cell until it is moved.
fn cursor(workspace: &Workspace) -> StackRow {
    let vm = workspace.session.vm();
    let heading = StackRow {
        frame: vm.depth() - 1,
        row: 0,
    };
    let mut rows = successors(Some(heading), |&row| below(vm, row)).take(8);
    workspace
        .cursors
        .stack
        .or_else(|| rows.find(|&row| matches!(entry(vm, row), Entry::Cell { cell: Some(_), .. })))
        .unwrap_or(heading)
}

pub fn move_cursor(workspace: &mut Workspace, rows: isize) {
    let vm = workspace.session.vm();
    let path = successors(Some(cursor(workspace)), |&row| {
        if rows < 0 {
            above(vm, row)
        } else {
            below(vm, row)
        }
    });
    if let Some(row) = path
        .take(rows.unsigned_abs() + 1)
        .last()
        .filter(|_| rows != 0)
    {
        workspace.cursors.stack = Some(row);
        if workspace.session.selected_frame() != row.frame {
            workspace.session.select_frame(row.frame);
            workspace.show_selected_frame();
        }
    }
}

pub fn cell_at_cursor(workspace: &Workspace) -> Option<CellId> {
    if let Entry::Cell { cell, .. } = entry(workspace.session.vm(), cursor(workspace)) {
        cell
    } else {
        None
    }
}

pub fn variable_at_cursor(workspace: &Workspace) -> Option<String> {
    let vm = workspace.session.vm();
    match entry(vm, cursor(workspace)) {
        Entry::Cell {
            frame,
            section,
            cell,
            ..
        } if workspace.focus == Pane::Stack && section.kind == SectionKind::Vstack => {
            Some(vm.cell(crate::model::FrameId::new(frame), cell?).name)
        }
        _ => None,
    }
}

/// After "why", the cursor goes to the cell that was asked about.
pub fn point_at_story(workspace: &mut Workspace) {
    let vm = workspace.session.vm();
    let cell = workspace
        .session
        .story
        .as_ref()
        .filter(|_| workspace.focus == Pane::Stack)
        .map(|story| story.cell);
    workspace.cursors.stack = cell.and_then(|cell| row_of(vm, vm.depth() - 1, cell));
}

pub fn draw(workspace: &mut Workspace, canvas: &mut Canvas) -> Captions {
    let (timeline, vm, theme) = (
        &workspace.session.timeline,
        workspace.session.vm(),
        canvas.theme,
    );
    let next = if timeline.status() == Status::Paused {
        vm.effect()
    } else {
        Effect::default()
    };
    let is_changed = |cell: CellId| {
        timeline
            .last_step()
            .is_some_and(|last| last.effect.writes(cell))
    };
    let (mut height, mut first_row) = (canvas.height(), None);
    let mut entries = overview(vm, height, &|cell| is_changed(cell) || next.writes(cell));

    let at_cursor = entry(vm, cursor(workspace));
    let is_at_cursor = |other: &Entry| match (&at_cursor, other) {
        (Entry::Heading { frame: a, .. }, Entry::Heading { frame: b, .. }) => a == b,
        (
            Entry::Cell {
                frame,
                section,
                cell,
                ..
            },
            Entry::Cell {
                frame: f,
                section: s,
                cell: c,
                ..
            },
        ) => (frame, section, cell) == (f, s, c),
        _ => false,
    };
    let mut pinned = None;
    // Once the cursor leaves what the overview shows, the frames are unfolded and scroll.
    if let Some(cursor) = workspace.cursors.stack.filter(|_| {
        workspace.cursors.first_stack_row.is_some()
            || !entries.iter().take(height).any(is_at_cursor)
    }) {
        let top = StackRow {
            frame: vm.depth() - 1,
            row: 0,
        };
        let upward: Vec<StackRow> = successors(Some(cursor), |&row| above(vm, row))
            .take(height.saturating_sub(2).max(1))
            .collect();
        let old = workspace.cursors.first_stack_row.unwrap_or(top);
        let is_above_old = (cursor.frame, old.row) > (old.frame, cursor.row);
        let first = if upward.contains(&old) {
            old
        } else if is_above_old {
            cursor
        } else {
            upward[upward.len() - 1]
        };
        if first != top && height > 2 {
            let value = vm
                .top()
                .and_then(|cell| vm.read(cell))
                .map_or("none".into(), |value| value.to_string());
            pinned = Some(Row::of(
                format!("↑ top: {value}, in {}", heading(vm, top.frame)),
                theme[Role::Faint],
            ));
            height -= 1;
        }
        entries = successors(Some(first), |&row| below(vm, row))
            .take(height)
            .map(|row| entry(vm, row))
            .collect();
        first_row = Some(first);
    }

    let is_narrow = canvas.width() < NARROW;
    let cells: Vec<Option<Cell>> = entries
        .iter()
        .map(|entry| {
            if let Entry::Cell { frame, cell, .. } = entry {
                cell.map(|id| vm.cell(crate::model::FrameId::new(*frame), id))
            } else {
                None
            }
        })
        .collect();
    let widest = cells
        .iter()
        .flatten()
        .map(|cell| cell.value.to_string().len())
        .max()
        .unwrap_or(0);
    let value_width = if is_narrow { 4 } else { widest.clamp(6, 14) };
    let address_width = cells
        .iter()
        .flatten()
        .map(|cell| cell.address.len() + 1)
        .max()
        .unwrap_or(0);
    let has_room =
        LABEL_WIDTH + address_width.max(6) + value_width.max(10) + REMARK_WIDTH <= canvas.width();
    let address_width = if has_room && !canvas.is_projecting {
        address_width
    } else {
        0
    };
    let painter = Painter {
        workspace,
        theme,
        width: canvas.width().min(MAX_WIDTH),
        value_width,
        address_width,
    };
    let offset = usize::from(pinned.is_some());
    pinned.into_iter().for_each(|row| canvas.put(0, row, None));
    let (mut has_changed, mut has_taken) = (false, false);
    for (index, (entry, cell)) in entries.iter().zip(cells).enumerate().take(height) {
        let (row, target) = match (entry, cell) {
            (&Entry::Heading { frame, is_folded }, _) => (
                painter.heading(frame, is_folded),
                Some(Target::Frame(frame)),
            ),
            (
                Entry::Cell {
                    section,
                    cell: Some(id),
                    has_label,
                    ..
                },
                Some(cell),
            ) => {
                let (changed, taken) = (is_changed(*id), next.takes.contains(id));
                (has_changed, has_taken) = (has_changed || changed, has_taken || taken);
                (
                    painter.cell(section, *has_label, &cell, changed, taken),
                    Some(Target::Cell(*id)),
                )
            }
            (Entry::Cell { section, .. }, _) => (painter.aside(section, true, "empty"), None),
            (Entry::MoreCells { section, count }, _) => (
                painter.aside(
                    section,
                    false,
                    &format!("… {} more", grouped(*count as u64)),
                ),
                None,
            ),
            (Entry::MoreFrames(frames), _) => (
                Row::of(
                    format!("… {}", count(*frames, "more frame")),
                    theme[Role::Faint],
                ),
                None,
            ),
        };
        let has_cursor =
            (canvas.is_focused || workspace.cursors.stack.is_some()) && is_at_cursor(entry);
        canvas.put(
            index + offset,
            if has_cursor {
                row.padded_to(canvas.width())
                    .painted_after_first(theme[Role::Cursor])
            } else {
                row
            },
            target,
        );
    }

    let legend = [
        (has_changed, "*", Role::Changed, " just written"),
        (has_taken, "↑", Role::Taken, " used next"),
    ];
    let bottom = legend.into_iter().filter(|item| item.0).fold(
        Row::default(),
        |row, (_, mark, role, text)| {
            row.clone()
                .and(if row.width() > 0 { " " } else { "" }, PLAIN)
                .and(mark, theme[role])
                .and(text, theme[Role::Faint])
        },
    );
    let has_heading = matches!(entries.first(), Some(Entry::Heading { .. }));
    let top = if has_heading {
        count(vm.depth(), "frame")
    } else {
        format!(
            "{}, depth {}",
            heading(vm, cursor(workspace).frame),
            grouped(vm.depth() as u64)
        )
    };
    workspace.cursors.first_stack_row = first_row;
    Captions { top, bottom }
}

struct Painter<'a> {
    workspace: &'a Workspace,
    theme: &'a Theme,
    width: usize,
    value_width: usize,
    address_width: usize,
}

impl Painter<'_> {
    fn heading(&self, frame: usize, is_folded: bool) -> Row {
        let (session, vm) = (&self.workspace.session, self.workspace.session.vm());
        let is_outer = frame + 1 < vm.depth();
        let marker = if is_outer && session.selected_frame() == frame {
            "▷"
        } else {
            ""
        };
        let mut name = Row::of(marker, self.theme[Role::Title])
            .and(heading(vm, frame), self.theme[Role::Title]);
        let view = vm.frame(crate::model::FrameId::new(frame));
        let working = view
            .sections
            .iter()
            .rfind(|section| section.kind == SectionKind::Wstack)
            .filter(|section| is_folded && section.len() > 0);
        if let Some(section) = working {
            let values = section
                .cells
                .clone()
                .skip(section.len().saturating_sub(3))
                .filter_map(|cell| vm.read(cell))
                .map(|value| self.value(&value, section.kind));
            let more = if section.len() > 3 { "… " } else { "" };
            name.add(
                format!(" [{more}{}]", values.collect::<Vec<_>>().join(" ")),
                self.theme[Role::Wstack],
            );
        }
        let place = if is_outer {
            format!(
                " at {}",
                session
                    .listing()
                    .place_name(vm.call_site(crate::model::FrameId::new(frame)))
            )
        } else {
            String::new()
        };
        name.spread(Row::of(place, self.theme[Role::Faint]), self.width)
    }

    fn label(&self, section: &Section, has_label: bool) -> (Row, Role) {
        let role = match section.kind {
            SectionKind::Preamble => Role::Preamble,
            SectionKind::Vstack => Role::Vstack,
            SectionKind::Wstack => Role::Wstack,
        };
        (
            Row::of("▌", self.theme[role])
                .and(if has_label { section.label } else { "" }, self.theme[role])
                .padded_to(LABEL_WIDTH),
            role,
        )
    }

    fn aside(&self, section: &Section, has_label: bool, text: &str) -> Row {
        let width = self.address_width + self.value_width + 1;
        self.label(section, has_label)
            .0
            .and(format!("{text:>width$}"), self.theme[Role::Faint])
    }

    fn cell(
        &self,
        section: &Section,
        has_label: bool,
        cell: &Cell,
        is_changed: bool,
        is_taken: bool,
    ) -> Row {
        let (mut row, role) = self.label(section, has_label);
        if self.address_width > 0 {
            row.add(
                format!("{:>width$} ", cell.address, width = self.address_width - 1),
                self.theme[Role::Faint],
            );
        }
        let style = if is_changed {
            self.theme[Role::Changed]
        } else if is_taken {
            self.theme[Role::Taken]
        } else {
            PLAIN
        };
        let marks = Row::of(if is_taken { "↑" } else { "" }, self.theme[Role::Taken])
            .and(if is_changed { "*" } else { "" }, style);
        let width = (self.value_width + 1).saturating_sub(marks.width());
        row = row.then(marks);
        if section.kind != SectionKind::Preamble || self.width >= NARROW {
            row.add(
                format!("{:>width$}", self.value(&cell.value, section.kind)),
                style,
            );
        }
        for (text, style) in [
            (&cell.name, self.theme[Role::Title].patch(self.theme[role])),
            (&cell.note, self.theme[Role::Faint]),
        ] {
            if !text.is_empty() {
                let gap = if row.width() > LABEL_WIDTH { " " } else { "" };
                row = row.and(gap, PLAIN).and(text, style);
            }
        }
        let pointers = if cell.pointers.is_empty() {
            String::new()
        } else {
            format!(" ←{}", cell.pointers.join(" "))
        };
        row.spread(Row::of(pointers, self.theme[Role::Pointer]), self.width)
    }

    fn value(&self, value: &Value, kind: SectionKind) -> String {
        let base = match self.workspace.base {
            Base::Character if kind == SectionKind::Preamble => Base::Decimal,
            base => base,
        };
        base.show(value, self.workspace.session.launch.machine.word_bits)
    }
}
