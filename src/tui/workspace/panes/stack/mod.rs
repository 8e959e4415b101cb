//! The stack, frame by frame, with the newest cell on top.

mod overview;
mod painter;
mod rows;

use self::painter::{Painter, heading};
use self::rows::{Entry, StackRow, row_count};
use super::{Canvas, Scene};
use crate::model::{CellId, FrameId, SectionKind, Vm};
use crate::source::words::{count, grouped};
use crate::tui::settings::{Role, Theme};
use crate::tui::widgets::border::Captions;
use crate::tui::widgets::row::{PLAIN, Row};
use crate::tui::workspace::targets::Target;

/// How far down to look for a cell on which the cursor can rest.
const ROWS_SEARCHED: usize = 8;

/// Where the user is looking in the stack.
#[derive(Default)]
pub struct StackPane {
    /// `None` while it rests on the top cell.
    cursor: Option<StackRow>,
    /// Once the cursor leaves what the overview shows, the frames are unfolded and scroll from here.
    first_row: Option<StackRow>,
    /// As it was last drawn.
    folds_preambles: bool,
}

impl StackPane {
    /// Goes back to the top.
    pub fn follow(&mut self) {
        self.cursor = None;
        self.first_row = None;
    }

    /// Those of some rows that are not folded away.
    fn shown(
        &self,
        vm: &dyn Vm,
        rows: impl Iterator<Item = StackRow>,
    ) -> impl Iterator<Item = StackRow> {
        rows.filter(move |&row| self.is_shown(vm, row))
    }

    fn is_shown(&self, vm: &dyn Vm, row: StackRow) -> bool {
        !self.folds_preambles || !row.entry(vm).is_of_preamble()
    }

    fn cursor(&self, vm: &dyn Vm) -> StackRow {
        if let Some(cursor) = self.cursor
            && self.is_shown(vm, cursor)
        {
            return cursor;
        }
        let top = StackRow::top(vm);
        let mut rows = self.shown(vm, top.downward(vm)).take(ROWS_SEARCHED);
        rows.find(|row| row.entry(vm).cell().is_some())
            .unwrap_or(top)
    }

    /// Moves the cursor down by some rows, or up if the number is negative. Returns its frame.
    pub fn move_cursor(&mut self, vm: &dyn Vm, distance: isize) -> FrameId {
        let from = self.cursor(vm);
        let rows = distance.unsigned_abs() + 1;
        let reached = if distance < 0 {
            self.shown(vm, from.upward(vm)).take(rows).last()
        } else {
            self.shown(vm, from.downward(vm)).take(rows).last()
        };
        let reached = reached.expect("the way starts with the cursor's own row");
        self.cursor = Some(reached);
        reached.frame
    }

    /// Puts the cursor on a cell of a frame, or on the top if that has no such cell.
    pub fn point_at(&mut self, vm: &dyn Vm, frame: FrameId, cell: CellId) {
        self.cursor = StackRow::of_cell(vm, frame, cell);
    }

    /// The frame that the cursor is in.
    pub fn frame_at_cursor(&self, vm: &dyn Vm) -> FrameId {
        self.cursor(vm).frame
    }

    /// The cell on the cursor's row, if that shows one.
    pub fn cell_at_cursor(&self, vm: &dyn Vm) -> Option<CellId> {
        self.cursor(vm).entry(vm).cell()
    }

    /// The name of the variable on the cursor's row, if that shows one.
    pub fn variable_at_cursor(&self, vm: &dyn Vm) -> Option<String> {
        match self.cursor(vm).entry(vm) {
            Entry::Cell {
                frame,
                section,
                cell,
                ..
            } if section.kind == SectionKind::Vstack => Some(vm.cell(frame, cell).name),
            _ => None,
        }
    }

    /// Draws the overview, or the rows around the cursor.
    pub fn draw(&mut self, scene: &Scene, canvas: &mut Canvas) -> Captions {
        let vm = scene.vm;
        self.folds_preambles = scene.folds_preambles;
        let cursor = self.cursor(vm);
        let at_cursor = cursor.entry(vm);
        let mut entries = overview::entries(scene, canvas.height(), canvas.is_projecting);
        let mut pinned_rows = 0;
        let is_in_overview = entries.iter().any(|entry| entry.is_same_as(&at_cursor));
        if self.cursor.is_some() && (self.first_row.is_some() || !is_in_overview) {
            let first = self.scroll_to(cursor, vm, canvas.height());
            if first != StackRow::top(vm) && canvas.height() > 2 {
                canvas.put(0, top_reminder(vm, canvas.theme));
                pinned_rows = 1;
            }
            let rows = self
                .shown(vm, first.downward(vm))
                .take(canvas.height() - pinned_rows);
            entries = rows.map(|row| row.entry(vm)).collect();
        }

        let painter = Painter::new(scene, &entries, canvas);
        let shows_cursor = canvas.is_focused || self.cursor.is_some();
        for (index, entry) in (pinned_rows..).zip(&entries) {
            let mut row = painter.row(entry);
            if shows_cursor && entry.is_same_as(&at_cursor) {
                row = row
                    .padded_to(canvas.width())
                    .painted_after_first(canvas.theme[Role::Cursor]);
            }
            canvas.put(index, row);
            match *entry {
                Entry::Heading { frame, .. } => canvas.target_row(index, Target::Frame(frame)),
                Entry::Cell { cell, .. } => canvas.target_row(index, Target::Cell(cell)),
                Entry::Empty { .. } | Entry::MoreCells { .. } | Entry::MoreFrames(_) => {}
            }
        }

        let depth = match entries.first() {
            Some(Entry::Heading { .. }) if self.first_row.is_none() => frame_count(vm, &entries),
            Some(Entry::Heading { .. }) => count(vm.depth(), "frame"),
            _ => format!(
                "{}, depth {}",
                heading(vm, cursor.frame),
                grouped(vm.depth() as u64)
            ),
        };
        Captions {
            top: Row::new(depth, canvas.theme[Role::Faint]),
            bottom: legend(scene, &entries, canvas.theme),
        }
    }

    /// Scrolls as little as brings the cursor into view, and returns the first row.
    fn scroll_to(&mut self, cursor: StackRow, vm: &dyn Vm, height: usize) -> StackRow {
        let old = self.first_row.unwrap_or(StackRow::top(vm));
        // One row is kept for the reminder of the top, and one to see what comes below the cursor.
        let reach = height.saturating_sub(2).max(1);
        let highest = self.shown(vm, cursor.upward(vm)).take(reach).last();
        let highest = highest.expect("the way starts with the cursor's own row");
        let first = if cursor.is_above(old) {
            cursor
        } else if old.is_above(highest) {
            highest
        } else {
            old
        };
        self.first_row = Some(first);
        first
    }
}

/// How many rows the stack takes unfolded, up to a limit.
pub fn stack_rows(vm: &dyn Vm, limit: usize) -> usize {
    let mut rows = 0;
    for index in (0..vm.depth()).rev() {
        rows += row_count(&vm.frame(FrameId::new(index)));
        if rows >= limit {
            return limit;
        }
    }
    rows
}

/// "5 frames", or "3 of 5 frames" where no row tells of the rest.
fn frame_count(vm: &dyn Vm, entries: &[Entry]) -> String {
    let mut told = 0;
    for entry in entries {
        match entry {
            Entry::Heading { .. } => told += 1,
            Entry::MoreFrames(frames) => told += frames,
            Entry::Cell { .. } | Entry::Empty { .. } | Entry::MoreCells { .. } => {}
        }
    }
    let all = count(vm.depth(), "frame");
    if told < vm.depth() {
        format!("{told} of {all}")
    } else {
        all
    }
}

/// Stands in for the top of the stack while that is scrolled out of view.
fn top_reminder(vm: &dyn Vm, theme: &Theme) -> Row {
    let value = match vm.top().and_then(|cell| vm.read(cell)) {
        Some(value) => value.to_string(),
        None => "none".into(),
    };
    let frame = heading(vm, vm.innermost_frame());
    Row::new(format!("↑ top: {value}, in {frame}"), theme[Role::Faint])
}

/// Explains those signs that are in view.
fn legend(scene: &Scene, entries: &[Entry], theme: &Theme) -> Row {
    let cells: Vec<CellId> = entries.iter().filter_map(Entry::cell).collect();
    let mut row = Row::default();
    if cells.iter().any(|&cell| scene.was_just_written(cell)) {
        row.push("*", theme[Role::Changed]);
        row.push(" just written", theme[Role::Faint]);
    }
    if cells
        .iter()
        .any(|cell| scene.next_effect.takes.contains(cell))
    {
        if row.width() > 0 {
            row.push(" ", PLAIN);
        }
        row.push("↑", theme[Role::Taken]);
        row.push(" used next", theme[Role::Faint]);
    }
    row
}
