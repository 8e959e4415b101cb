//! The selection of the stack's rows that fits a pane: the top, and as much below it as there is room for.

use super::rows::{Entry, drawn_sections, row_count};
use crate::model::{CellId, FrameId, Section, SectionKind};
use crate::tui::workspace::panes::Scene;

/// Below an unfolded frame, room is kept for this many folded ones.
const FOLDED_ROWS_KEPT: usize = 3;

/// How far into a frame's variables to look for one that is being written.
const CELLS_SEARCHED: usize = 1000;

/// The rows for a pane of this height.
pub fn entries(scene: &Scene, height: usize) -> Vec<Entry> {
    let innermost = scene.vm.innermost_frame();
    let kept_for_callers = if height > 10 {
        innermost.index().min(2)
    } else {
        0
    };
    let mut entries = squeezed(scene, innermost, height - kept_for_callers);
    let mut is_folding = false;
    for frame in (0..innermost.index()).rev().map(FrameId::new) {
        let room = height.saturating_sub(entries.len());
        if room == 0 {
            break;
        }
        let callers = frame.index();
        if row_count(&scene.vm.frame(frame)) + callers.min(FOLDED_ROWS_KEPT) > room {
            is_folding = true;
        }
        if !is_folding {
            entries.extend(squeezed(scene, frame, room));
        } else if callers < room || room > 2 {
            entries.push(Entry::Heading {
                frame,
                is_folded: true,
            });
        } else if room == 2 {
            entries.push(Entry::MoreFrames(callers));
            entries.push(Entry::Heading {
                frame: FrameId::OUTERMOST,
                is_folded: true,
            });
        } else {
            entries.push(Entry::MoreFrames(callers + 1));
        }
    }
    entries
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
    if height > 3 || row_count(&frame) <= height {
        entries.push(Entry::Heading {
            frame: id,
            is_folded: false,
        });
    }
    let room = height - entries.len();
    let mut shares = Vec::new();
    for section in drawn_sections(&frame) {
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
