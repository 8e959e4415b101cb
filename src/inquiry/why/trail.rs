//! Follows values back through their copies, to the instructions that made them.

use super::Loss;
use crate::inquiry::call::Call;
use crate::model::{
    CellId, FrameId, InstructionId, Move, Origin, PastStep, SectionKind, Value, Vm,
};
use crate::timeline::{History, Interrupted};

/// A value that is passed down a deep recursion is copied without end. The user can ask again.
pub const MAX_COPIES: usize = 64;

/// A value, in a cell, at a step.
#[derive(Clone, Debug, PartialEq)]
pub struct Sighting {
    pub value: Value,
    /// What the value refers to, if it is a reference.
    pub referent: Option<String>,
    pub cell: CellId,
    pub step: u64,
}

impl Sighting {
    /// What a cell holds in a machine that is at this step, if it exists.
    pub fn of(vm: &dyn Vm, cell: CellId, step: u64) -> Option<Self> {
        Some(Self {
            value: vm.read(cell)?,
            referent: vm.referent(cell),
            cell,
            step,
        })
    }
}

/// A step that wrote the value.
#[derive(Clone, Debug, PartialEq)]
pub struct Write {
    pub step: u64,
    pub cell: CellId,
    pub instruction: InstructionId,
    pub origin: Origin,
    /// Whether it changed a cell that is no working value, as an increment does.
    is_in_place: bool,
    /// The frame that it ran in.
    frame: FrameId,
    /// What it was computed from.
    pub(super) operands: Vec<Sighting>,
    /// What picked the element that it loaded or stored.
    pub(super) index: Option<Sighting>,
}

/// Where following a value back has ended.
#[derive(Clone, Debug, PartialEq)]
pub enum TrailEnd {
    /// At the last of the writes.
    Write,
    /// At step 0, in a variable of this name if it is one.
    Start { variable: Option<String> },
    /// The last of the writes read a cell that the program had popped.
    Lost(Box<Loss>),
}

/// The way by which a value came to where it was asked about.
#[derive(Clone, Debug, PartialEq)]
pub struct Trail {
    pub asked: Sighting,
    /// Latest first.
    pub writes: Vec<Write>,
    pub end: TrailEnd,
    /// The last call that returned the value, with the arguments that it was given.
    pub returned_by: Option<Call>,
    /// The cell that held the value before the last of the writes, or else the one that that wrote.
    pub(super) earliest_cell: CellId,
}

impl Trail {
    /// The write that it ends at, if it does.
    pub fn source(&self) -> Option<&Write> {
        match self.end {
            TrailEnd::Write | TrailEnd::Lost(_) => self.writes.last(),
            TrailEnd::Start { .. } => None,
        }
    }

    /// The writes that only copied the value, earliest first, each with its manner.
    pub fn moves(&self) -> impl DoubleEndedIterator<Item = (&Move, &Write)> {
        self.writes
            .iter()
            .rev()
            .filter_map(|write| match &write.origin {
                Origin::Copied { how, .. } => Some((how, write)),
                Origin::Computed { .. } | Origin::Given(_) | Origin::Input(_) => None,
            })
    }

    /// The value at the earliest moment that the trail knows of.
    pub fn earliest(&self) -> Sighting {
        let (cell, step) = match self.source() {
            Some(write) => (write.cell, write.step),
            None => (self.earliest_cell, 0),
        };
        Sighting {
            cell,
            step,
            ..self.asked.clone()
        }
    }
}

/// A trail that is still being followed.
struct Search {
    trail: Trail,
    /// Nothing wrote the trail's earliest cell between this step and the last of its writes.
    step: u64,
    is_open: bool,
}

impl Search {
    /// Takes in a step, which may have written the cell that is sought.
    fn take(&mut self, past: &PastStep, goes_through: fn(&Move) -> bool) {
        self.step = past.step - 1;
        let cell = self.trail.earliest_cell;
        let Some(origin) = past.effect.origin_of(cell) else {
            return;
        };
        let sight = |&cell: &CellId| Sighting::of(&*past.before, cell, past.step - 1);
        let mut operands = Vec::new();
        self.is_open = false;
        match &origin {
            Origin::Copied { from, how } => {
                self.trail.earliest_cell = *from;
                let is_short = self.trail.writes.len() < MAX_COPIES;
                self.is_open = goes_through(how) && is_short && sight(from).is_some();
            }
            Origin::Computed {
                operands: cells, ..
            } => operands.extend(cells.iter().filter_map(sight)),
            Origin::Given(_) | Origin::Input(_) => {}
        }
        self.trail.writes.push(Write {
            step: past.step,
            cell,
            instruction: past.instruction,
            origin,
            is_in_place: past.effect.reads(cell) && !past.effect.takes.contains(&cell),
            frame: past.before.innermost_frame(),
            operands,
            index: past.effect.index.as_ref().and_then(sight),
        });
    }
}

/// Follows all the values in one sweep backward, for as long as `goes_through` accepts their moves.
pub(super) fn follow(
    history: &mut History,
    values: Vec<Sighting>,
    goes_through: fn(&Move) -> bool,
) -> Result<Vec<Trail>, Interrupted> {
    let mut searches: Vec<Search> = values.into_iter().map(start_search).collect();
    while let Some(latest @ 1..) = latest_step_below(&searches, u64::MAX) {
        // Only the searches that are furthest on take part, until they come level with the next.
        let next_latest = latest_step_below(&searches, latest).unwrap_or(0);
        let mut leading: Vec<&mut Search> = searches
            .iter_mut()
            .filter(|search| search.is_open && search.step == latest)
            .collect();
        let cells: Vec<CellId> = leading
            .iter()
            .map(|search| search.trail.earliest_cell)
            .collect();
        let Some(step) = history.last_write(&cells, next_latest, latest)? else {
            for search in leading {
                search.step = next_latest;
            }
            continue;
        };
        let missing = history.look_at_step(step, |past| {
            for search in &mut leading {
                search.take(past, goes_through);
            }
            past.effect.missing
        })?;
        for search in &mut leading {
            let last_write = search.trail.writes.last();
            let has_just_ended =
                !search.is_open && last_write.is_some_and(|last| last.step == step);
            if has_just_ended {
                search.trail.end = end_at(history, missing, step)?;
            }
        }
    }
    searches
        .into_iter()
        .map(|search| finish(history, search))
        .collect()
}

fn start_search(asked: Sighting) -> Search {
    Search {
        step: asked.step,
        is_open: true,
        trail: Trail {
            earliest_cell: asked.cell,
            asked,
            writes: Vec::new(),
            end: TrailEnd::Write,
            returned_by: None,
        },
    }
}

fn latest_step_below(searches: &[Search], limit: u64) -> Option<u64> {
    let open = searches.iter().filter(|search| search.is_open);
    open.map(|search| search.step)
        .filter(|&step| step < limit)
        .max()
}

/// On some machines a load from a cell that is gone gives a value of its own, and no fault.
fn end_at(
    history: &mut History,
    missing: Option<CellId>,
    step: u64,
) -> Result<TrailEnd, Interrupted> {
    let Some(missing) = missing else {
        return Ok(TrailEnd::Write);
    };
    let loss = Loss::of(history, missing, step - 1)?;
    Ok(loss.map_or(TrailEnd::Write, |loss| TrailEnd::Lost(Box::new(loss))))
}

fn finish(history: &mut History, mut search: Search) -> Result<Trail, Interrupted> {
    if search.is_open {
        let cell = search.trail.earliest_cell;
        let variable = history.look_at(0, |start| variable_in(&*start.vm, cell))?;
        search.trail.end = TrailEnd::Start { variable };
    }
    search.trail.returned_by = returning_call(history, &search.trail)?;
    Ok(search.trail)
}

/// The name of a cell of the running frame, if it is a variable.
fn variable_in(vm: &dyn Vm, cell: CellId) -> Option<String> {
    let frame = vm.innermost_frame();
    let is_variable = vm
        .frame(frame)
        .cells_of(SectionKind::Vstack)
        .any(|own| own == cell);
    is_variable.then(|| vm.cell(frame, cell).name)
}

fn returning_call(history: &mut History, trail: &Trail) -> Result<Option<Call>, Interrupted> {
    let mut moves = trail.moves();
    let Some((_, write)) = moves.rfind(|(how, _)| matches!(how, Move::Returned { .. })) else {
        return Ok(None);
    };
    Call::as_made(history, write.frame, write.step - 1).map(Some)
}

impl Write {
    /// Whether it gave a variable a value: a store, or a change in place.
    pub(super) fn is_assignment(&self) -> bool {
        match &self.origin {
            Origin::Copied { how, .. } => matches!(how, Move::Stored { .. }),
            Origin::Computed { .. } => self.is_in_place,
            Origin::Given(_) | Origin::Input(_) => false,
        }
    }
}
