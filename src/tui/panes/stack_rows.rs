//! Which rows the stack pane has: a frame's in full, and a selection that fits the pane.

use crate::model::{CellId, Frame, Section, SectionKind, Vm};
use crate::tui::workspace::StackRow;

/// Below an unfolded frame, room is kept for this many folded ones.
const FOLDED_ROWS_KEPT: usize = 3;

#[derive(Clone)]
pub enum Entry {
    Heading {
        frame: usize,
        is_folded: bool,
    },
    /// `cell` is `None` in an empty section. The label stands on a section's first row only.
    Cell {
        frame: usize,
        section: Section,
        cell: Option<CellId>,
        has_label: bool,
    },
    MoreCells {
        section: Section,
        count: usize,
    },
    MoreFrames(usize),
}

/// Newest first, as they are drawn.
fn sections(frame: &Frame) -> impl Iterator<Item = &Section> {
    frame.sections.iter().rev()
}

fn row_count(frame: &Frame) -> usize {
    1 + sections(frame)
        .map(|section| section.len().max(1))
        .sum::<usize>()
}

pub fn entry(vm: &dyn Vm, StackRow { frame, row }: StackRow) -> Entry {
    let mut first = 1;
    for section in sections(&vm.frame(crate::model::FrameId::new(frame))).filter(|_| row > 0) {
        if row < first + section.len().max(1) {
            let cell = section.cells.clone().nth_back(row - first);
            return Entry::Cell {
                frame,
                section: section.clone(),
                cell,
                has_label: row == first,
            };
        }
        first += section.len().max(1);
    }
    Entry::Heading {
        frame,
        is_folded: false,
    }
}

pub fn row_of(vm: &dyn Vm, frame: usize, cell: CellId) -> Option<StackRow> {
    let mut first = 1;
    sections(&vm.frame(crate::model::FrameId::new(frame))).find_map(|section| {
        let found = section.cells.contains(&cell).then(|| StackRow {
            frame,
            row: first + (section.cells.end - 1 - cell) as usize,
        });
        first += section.len().max(1);
        found
    })
}

pub fn below(vm: &dyn Vm, StackRow { frame, row }: StackRow) -> Option<StackRow> {
    if row + 1 < row_count(&vm.frame(crate::model::FrameId::new(frame))) {
        Some(StackRow {
            frame,
            row: row + 1,
        })
    } else {
        Some(StackRow {
            frame: frame.checked_sub(1)?,
            row: 0,
        })
    }
}

pub fn above(vm: &dyn Vm, StackRow { frame, row }: StackRow) -> Option<StackRow> {
    match row.checked_sub(1) {
        Some(row) => Some(StackRow { frame, row }),
        None => (frame + 1 < vm.depth()).then(|| StackRow {
            frame: frame + 1,
            row: row_count(&vm.frame(crate::model::FrameId::new(frame + 1))) - 1,
        }),
    }
}

/// The top of the stack, and as much below it as fits. `matters` picks the cells not to leave out.
pub fn overview(vm: &dyn Vm, height: usize, matters: &dyn Fn(CellId) -> bool) -> Vec<Entry> {
    let innermost = vm.depth() - 1;
    let spare = if height > 10 { innermost.min(2) } else { 0 };
    let mut entries = squeezed(vm, innermost, height - spare, matters);
    let mut is_folding = false;
    for frame in (0..innermost).rev() {
        let room = height.saturating_sub(entries.len());
        if room == 0 {
            break;
        }
        is_folding |= row_count(&vm.frame(crate::model::FrameId::new(frame)))
            + frame.min(FOLDED_ROWS_KEPT)
            > room;
        if !is_folding {
            entries.extend(squeezed(vm, frame, room, matters));
        } else if frame < room || room > 2 {
            entries.push(Entry::Heading {
                frame,
                is_folded: true,
            });
        } else {
            entries.push(Entry::MoreFrames(frame + usize::from(room < 2)));
            entries.push(Entry::Heading {
                frame: 0,
                is_folded: true,
            });
            break;
        }
    }
    entries
}

/// A frame in at most `height` rows. The preamble gives way first, and then the longest section.
fn squeezed(
    vm: &dyn Vm,
    index: usize,
    height: usize,
    matters: &dyn Fn(CellId) -> bool,
) -> Vec<Entry> {
    let frame = vm.frame(crate::model::FrameId::new(index));
    let mut shares: Vec<(&Section, usize)> = sections(&frame)
        .map(|section| (section, section.len().clamp(1, height.max(1))))
        .collect();
    let has_heading = height > 3 || row_count(&frame) <= height;
    while shares.iter().map(|share| share.1).sum::<usize>() + usize::from(has_heading) > height {
        let is_empty = |section: &Section| {
            section.len() == 0 && (section.kind != SectionKind::Wstack || height < 3)
        };
        let urge = |(section, rows): &(&Section, usize)| match section.kind {
            _ if is_empty(section) => usize::MAX,
            SectionKind::Preamble if height < 12 => usize::MAX - 1,
            SectionKind::Preamble => 0,
            SectionKind::Vstack => 2 * rows + 1,
            // An instruction mostly takes two.
            SectionKind::Wstack => 2 * rows.saturating_sub(1).max(1),
        };
        let Some(share) = shares
            .iter_mut()
            .filter(|share| share.1 > 0)
            .max_by_key(|share| urge(share))
        else {
            break;
        };
        share.1 = if share.0.kind == SectionKind::Preamble {
            0
        } else {
            share.1 - 1
        };
    }
    let heading = has_heading.then_some(Entry::Heading {
        frame: index,
        is_folded: false,
    });
    heading
        .into_iter()
        .chain(
            shares
                .into_iter()
                .flat_map(|(section, rows)| section_rows(index, section, rows, matters)),
        )
        .collect()
}

fn section_rows(
    frame: usize,
    section: &Section,
    rows: usize,
    matters: &dyn Fn(CellId) -> bool,
) -> Vec<Entry> {
    const CELLS_SEARCHED: usize = 1000;
    let entry = |(index, cell)| Entry::Cell {
        frame,
        section: section.clone(),
        cell,
        has_label: index == 0,
    };
    if section.len() == 0 {
        return (0..rows).map(|index| entry((index, None))).collect();
    }
    let has_summary = section.len() > rows && rows > 2;
    let shown = rows - usize::from(has_summary);
    let searched = section.cells.clone().take(CELLS_SEARCHED);
    let end = match section.kind {
        SectionKind::Vstack => searched
            .into_iter()
            .find(|&cell| matters(cell))
            .map_or(0, |cell| cell + 1)
            .max(section.cells.start + shown as CellId)
            .min(section.cells.end),
        _ => section.cells.end,
    };
    let cells = (section.cells.start..end)
        .rev()
        .take(shown)
        .map(Some)
        .enumerate()
        .map(entry);
    cells
        .chain(has_summary.then(|| Entry::MoreCells {
            section: section.clone(),
            count: section.len() - shown,
        }))
        .collect()
}
