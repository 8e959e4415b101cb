//! The values that some variables have had in one call: the trace table that students fill in by hand.

use std::ops::Range;

use super::call;
use crate::model::{Alerts, Fired, FrameId, InstructionId, Value, Vm, WatchedCell};
use crate::session::TrackedCell;
use crate::timeline::{Found, History, Interrupted, Observer, Point};

/// A longer table has this many rows from its start, and as many from its end.
pub const ROWS_AT_EACH_END: usize = 500;

/// A row for each step that changed any of the cells, after one for the start of the call.
#[derive(Clone, Debug, PartialEq)]
pub struct Changes {
    pub names: Vec<String>,
    pub rows: Vec<Change>,
    /// If rows are left out, the index of the first one after the gap.
    pub gap: Option<usize>,
}

/// The cells just after a step.
#[derive(Clone, Debug, PartialEq)]
pub struct Change {
    pub step: u64,
    /// `None` for step 0.
    pub instruction: Option<InstructionId>,
    /// One for each name. `None` while the cell doesn't exist.
    pub values: Vec<Option<Value>>,
    /// One for each name: what its value refers to, if it is a reference.
    pub referents: Vec<Option<String>>,
}

impl Changes {
    /// From the start of the innermost call that any of the cells belongs to, up to the present.
    pub fn of(history: &mut History, cells: &[TrackedCell]) -> Result<Self, Interrupted> {
        let present = history.present().step;
        let frames = cells.iter().map(|cell| cell.frame);
        let start = call::start_of(history, frames.max().unwrap_or(FrameId::OUTERMOST), present)?;

        let mut found = Vec::new();
        let first = history.look_at(start, |point| Contents::of(cells, &*point.vm))?;
        if first.values.iter().any(Option::is_some) {
            found.push(Found {
                step: start,
                finding: first,
            });
        }
        let mut early = EarlyChanges {
            changes: ChangeObserver::new(cells),
            found,
        };
        let filled = history.find_first(start + 1..=present, &mut early)?;
        let EarlyChanges {
            mut changes,
            mut found,
        } = early;

        let mut gap = None;
        if let Some(filled) = filled {
            let later = filled.step + 1..=present;
            let mut late = history.find_last_few(later, ROWS_AT_EACH_END + 1, &mut changes)?;
            if late.len() > ROWS_AT_EACH_END {
                late.remove(0);
                gap = Some(found.len());
            }
            found.append(&mut late);
        }
        Ok(Self {
            names: cells.iter().map(|cell| cell.name.clone()).collect(),
            rows: with_instructions(history, found)?,
            gap,
        })
    }
}

type Values = Vec<Option<Value>>;

/// What the cells hold at one step.
struct Contents {
    values: Values,
    referents: Vec<Option<String>>,
}

impl Contents {
    fn of(cells: &[TrackedCell], vm: &dyn Vm) -> Self {
        let referent = |cell: &TrackedCell| cell.value(vm).and_then(|_| vm.referent(cell.cell));
        Self {
            values: values_of(cells, vm),
            referents: cells.iter().map(referent).collect(),
        }
    }
}

fn values_of(cells: &[TrackedCell], vm: &dyn Vm) -> Values {
    cells.iter().map(|cell| cell.value(vm)).collect()
}

fn with_instructions(
    history: &mut History,
    found: Vec<Found<Contents>>,
) -> Result<Vec<Change>, Interrupted> {
    let steps: Vec<u64> = found
        .iter()
        .map(|row| row.step)
        .filter(|&step| step > 0)
        .collect();
    let mut instructions = history.instructions_of(&steps)?.into_iter();
    let change = |row: Found<Contents>| Change {
        step: row.step,
        instruction: if row.step > 0 {
            instructions.next()
        } else {
            None
        },
        values: row.finding.values,
        referents: row.finding.referents,
    };
    Ok(found.into_iter().map(change).collect())
}

/// Finds each step that changes one of the cells.
struct ChangeObserver<'a> {
    cells: &'a [TrackedCell],
    watched: Vec<WatchedCell>,
    frames: Range<usize>,
    values: Values,
}

impl<'a> ChangeObserver<'a> {
    fn new(cells: &'a [TrackedCell]) -> Self {
        Self {
            cells,
            watched: cells.iter().map(TrackedCell::watched).collect(),
            // Naming a frame makes pops count. The outermost is the one that is never made or dropped.
            frames: 0..1,
            values: Vec::new(),
        }
    }

    /// A store of the value that a cell has already is no change, and needn't pause the run.
    fn remember(&mut self, values: Values, vm: &dyn Vm) {
        for (watched, value) in self.watched.iter().zip(&values) {
            watched.contents.set(match value {
                Some(_) => vm.reading(watched.cell),
                None => None,
            });
        }
        self.values = values;
    }
}

impl Observer for ChangeObserver<'_> {
    type Finding = Contents;

    fn alerts(&mut self) -> Alerts<'_> {
        Alerts {
            cells: &self.watched,
            frames: self.frames.clone(),
            ..Alerts::default()
        }
    }

    fn start(&mut self, point: &Point) {
        self.remember(values_of(self.cells, &*point.vm), &*point.vm);
    }

    fn observe(&mut self, point: &Point, _: Fired) -> Option<Contents> {
        let values = values_of(self.cells, &*point.vm);
        if values == self.values {
            return None;
        }
        self.remember(values, &*point.vm);
        Some(Contents::of(self.cells, &*point.vm))
    }
}

/// Collects the first changes, and finds the step at which it has enough.
struct EarlyChanges<'a> {
    changes: ChangeObserver<'a>,
    found: Vec<Found<Contents>>,
}

impl Observer for EarlyChanges<'_> {
    type Finding = ();

    fn alerts(&mut self) -> Alerts<'_> {
        self.changes.alerts()
    }

    fn start(&mut self, point: &Point) {
        self.changes.start(point);
    }

    fn observe(&mut self, point: &Point, fired: Fired) -> Option<()> {
        let finding = self.changes.observe(point, fired)?;
        self.found.push(Found {
            step: point.step,
            finding,
        });
        (self.found.len() == ROWS_AT_EACH_END).then_some(())
    }
}
