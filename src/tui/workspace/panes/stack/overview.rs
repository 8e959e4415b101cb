//! The selection of the stack's rows that fits a pane: the top, and as much below it as there is room for.

use super::rows::{Entry, drawn_sections, rows_of};
use crate::model::{CellId, Frame, FrameId, Section, SectionKind};
use crate::tui::workspace::panes::Scene;

/// With fewer rows, a frame has its working values on its heading's line.
const FEWEST_UNFOLDED_ROWS: usize = 4;

/// With fewer rows, only the pane's title tells of the frames that are left out.
const FEWEST_ROWS_WITH_GAP: usize = 6;

/// How far into a frame's variables to look for one that is being written.
const CELLS_SEARCHED: usize = 1000;

/// The rows for a pane of this height. Every frame has a line before any has two.
pub fn entries(scene: &Scene, height: usize, is_projecting: bool) -> Vec<Entry> {
    let innermost = scene.vm.innermost_frame();
    if innermost == FrameId::OUTERMOST || height == 0 {
        return squeezed(scene, innermost, height);
    }
    let mut own_rows = height.saturating_sub(innermost.index()).max(1);
    // Where most frames are hidden whatever is done, the running one's cells are worth more at a desk.
    if !is_projecting && innermost.index() > 2 * height {
        own_rows = height.saturating_sub(4).max(1);
    }
    let mut entries = if own_rows < FEWEST_UNFOLDED_ROWS {
        folded_with_variables(scene, innermost, own_rows)
    } else {
        squeezed(scene, innermost, own_rows)
    };
    // No frame shows more of itself than the one above it.
    let mut is_folding = own_rows < full_rows(scene, &scene.vm.frame(innermost));
    for frame in (0..innermost.index()).rev().map(FrameId::new) {
        let room = height - entries.len();
        let callers = frame.index();
        if room == 0 {
            break;
        }
        is_folding |= full_rows(scene, &scene.vm.frame(frame)) + callers > room;
        if !is_folding {
            entries.extend(squeezed(scene, frame, room));
        } else if room == 2 && callers >= room && height >= FEWEST_ROWS_WITH_GAP {
            entries.push(Entry::MoreFrames(callers));
            entries.push(folded(FrameId::OUTERMOST));
        } else {
            entries.push(folded(frame));
        }
    }
    entries
}

fn folded(frame: FrameId) -> Entry {
    Entry::Heading {
        frame,
        is_folded: true,
    }
}

/// A frame's one line, and under it as many of its variables as fit.
fn folded_with_variables(scene: &Scene, id: FrameId, height: usize) -> Vec<Entry> {
    let frame = scene.vm.frame(id);
    let mut entries = vec![folded(id)];
    for section in drawn_sections(&frame) {
        let rows = section.len().min(height - entries.len());
        if section.kind == SectionKind::Vstack && rows > 0 {
            entries.extend(section_entries(scene, id, &Share { section, rows }));
        }
    }
    entries
}

fn shown_sections<'a>(scene: &Scene, frame: &'a Frame) -> impl Iterator<Item = &'a Section> {
    let folds_preambles = scene.folds_preambles;
    drawn_sections(frame)
        .filter(move |section| !folds_preambles || section.kind != SectionKind::Preamble)
}

/// How many rows a frame takes where there is room, with its heading.
fn full_rows(scene: &Scene, frame: &Frame) -> usize {
    1 + shown_sections(scene, frame).map(rows_of).sum::<usize>()
}

/// How many rows a section gets.
struct Share<'a> {
    section: &'a Section,
    rows: usize,
}

impl Share<'_> {
    /// How readily it gives up a row in a frame of this height. The highest goes first.
    fn readiness(&self, height: usize) -> usize {
        let is_empty = self.section.cells.is_empty();
        match self.section.kind {
            // That there are no working values is worth a row, where there are rows at all.
            kind if is_empty && (kind != SectionKind::Wstack || height < 3) => usize::MAX,
            SectionKind::Preamble if height < 12 => usize::MAX - 1,
            SectionKind::Preamble => 0,
            SectionKind::Vstack => 2 * self.rows + 1,
            // An instruction mostly takes two.
            SectionKind::Wstack => 2 * self.rows.saturating_sub(1).max(1),
        }
    }

    fn give_way(&mut self) {
        match self.section.kind {
            // A part of a preamble would mislead.
            SectionKind::Preamble => self.rows = 0,
            SectionKind::Vstack | SectionKind::Wstack => self.rows -= 1,
        }
    }
}

/// A frame in at most `height` rows.
fn squeezed(scene: &Scene, id: FrameId, height: usize) -> Vec<Entry> {
    let frame = scene.vm.frame(id);
    let mut entries = Vec::new();
    if height >= FEWEST_UNFOLDED_ROWS || full_rows(scene, &frame) <= height {
        entries.push(Entry::Heading {
            frame: id,
            is_folded: false,
        });
    }
    let room = height - entries.len();
    let mut shares = Vec::new();
    for section in shown_sections(scene, &frame) {
        let rows = section.len().min(height).max(1);
        shares.push(Share { section, rows });
    }
    while shares.iter().map(|share| share.rows).sum::<usize>() > room {
        let holders = shares.iter_mut().filter(|share| share.rows > 0);
        let readiest = holders.max_by_key(|share| share.readiness(height));
        readiest
            .expect("some section has the rows that are too many")
            .give_way();
    }
    for share in shares {
        if share.rows > 0 {
            entries.extend(section_entries(scene, id, &share));
        }
    }
    entries
}

fn section_entries(scene: &Scene, frame: FrameId, share: &Share) -> Vec<Entry> {
    let section = share.section;
    if section.cells.is_empty() {
        return vec![Entry::Empty {
            frame,
            section: section.clone(),
        }];
    }
    let has_summary = section.len() > share.rows && share.rows > 2;
    let shown = share.rows - usize::from(has_summary);
    let end = end_of_shown(scene, section, shown);
    let mut entries = Vec::new();
    for cell in (section.cells.start..end).rev().take(shown) {
        let has_label = entries.is_empty();
        entries.push(Entry::Cell {
            frame,
            section: section.clone(),
            cell,
            has_label,
        });
    }
    if has_summary {
        entries.push(Entry::MoreCells {
            section: section.clone(),
            count: section.len() - shown,
        });
    }
    entries
}

/// Of working values the newest show. Of variables the first do, unless a later one is being written.
fn end_of_shown(scene: &Scene, section: &Section, shown: usize) -> CellId {
    if section.kind != SectionKind::Vstack {
        return section.cells.end;
    }
    let mut end = section.cells.start + shown as CellId;
    let mut searched = section.cells.clone().take(CELLS_SEARCHED);
    let is_active = |&cell: &CellId| scene.was_just_written(cell) || scene.next_effect.writes(cell);
    if let Some(active) = searched.find(is_active) {
        end = end.max(active + 1);
    }
    end.min(section.cells.end)
}
