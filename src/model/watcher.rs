//! The probe that pauses a run.
//!
//! It hears of every write, so it dismisses nearly all of them with one comparison. A report that may
//! matter only raises its `attention`. What to do is decided after the step, when the state is whole.

use std::ops::Range;

use super::filter::{Precondition, Triggers};
use super::{Alerts, Band, CellId, Filter, Fired, Gauge, Gauges, Probe, WatchedCell, Writes};

pub(super) struct Watcher<'a> {
    cells: &'a [WatchedCell],
    filter: Option<&'a mut Filter>,
    /// Has every write of one of `cells`.
    watched_writes: Writes,
    /// Has every write that matters, so one comparison dismisses most others.
    relevant_writes: Writes,
    floor: usize,
    frames: Range<usize>,
    fired: Fired,
    attention: Attention,
    /// The values that matter of the gauge that has the attention.
    alarming: Band,
    /// Whether the filter's condition has to be tried after this step.
    is_due: bool,
    wait: Wait,
    /// Whether a call or a return makes it due.
    follows_frames: bool,
    /// Whether there is a filter and nothing else, so that only a precondition needs watching.
    follows_preconditions: bool,
    /// This step's write of a filtered cell, until it is known whether the condition holds after it.
    undecided: Option<Write>,
}

/// What has to be looked at after a step. It spares most steps all other tests.
#[derive(Clone, Copy, PartialEq)]
enum Attention {
    Nothing,
    Top,
    StackPointer,
    Everything,
}

/// What the filter's condition is known to be waiting for.
#[derive(Clone, Copy, PartialEq)]
enum Wait {
    /// It may hold.
    Nothing,
    /// One of the triggers that it left when it failed.
    Triggers,
    /// Just what `relevant_writes` or `attention` is on.
    Precondition,
}

#[derive(Clone, Copy)]
struct Write {
    cell: usize,
    value: i64,
}

impl<'a> Watcher<'a> {
    pub fn new(alerts: &'a mut Alerts) -> Self {
        let cells = alerts.cells.iter();
        let writes = cells.map(|watched| Writes::to(watched.cell as usize, Band::ALL));
        let watched_writes = writes.fold(Writes::NONE, Writes::joined);
        Self {
            cells: alerts.cells,
            follows_preconditions: alerts.filter.is_some() && !alerts.watches_cells_or_frames(),
            is_due: alerts.filter.is_some(),
            filter: alerts.filter.as_deref_mut(),
            watched_writes,
            relevant_writes: watched_writes,
            floor: alerts.floor,
            frames: alerts.frames.clone(),
            fired: Fired::default(),
            attention: Attention::Everything,
            alarming: Band::ALL,
            wait: Wait::Nothing,
            follows_frames: false,
            undecided: None,
        }
    }

    /// The filter's triggers, while they are set.
    #[inline(always)]
    fn triggers(&self) -> Option<&Triggers> {
        let filter = self.filter.as_deref()?;
        (self.wait == Wait::Triggers).then(|| filter.triggers())
    }

    #[inline(always)]
    fn try_after_step(&mut self) {
        self.is_due = true;
        self.attention = Attention::Everything;
    }

    /// The running frame's names may stand for other cells now.
    #[inline(always)]
    fn note_new_slots(&mut self) {
        if self.follows_frames {
            self.try_after_step();
        }
    }

    /// Waits for the precondition of the running frame's test. False if there is none, or it is met.
    #[inline(always)]
    fn follow_precondition(&mut self, machine: impl Gauges) -> bool {
        if !self.follows_preconditions {
            return false;
        }
        let Some(&precondition) = self
            .filter
            .as_ref()
            .and_then(|filter| filter.precondition(machine))
        else {
            return false;
        };
        let mut attention = Attention::Nothing;
        let awaited = match precondition {
            Precondition::Never => None,
            Precondition::Slot(slot, band) => machine.slot(slot).map(|cell| Writes::to(cell, band)),
            Precondition::Cell(cell, band) => Some(Writes::to(cell, band)),
            Precondition::Gauge(gauge, band) => {
                // Each arm names its gauge, so that only the reading of that one is compiled into it.
                let is_met = match gauge {
                    Gauge::Top => {
                        attention = Attention::Top;
                        machine.may_be_in(Gauge::Top, band)
                    }
                    Gauge::StackPointer => {
                        attention = Attention::StackPointer;
                        machine.may_be_in(Gauge::StackPointer, band)
                    }
                    Gauge::Depth => machine.may_be_in(Gauge::Depth, band),
                    Gauge::FramePointer => machine.may_be_in(Gauge::FramePointer, band),
                    Gauge::Counter | Gauge::Address => true,
                };
                if is_met {
                    return false;
                }
                self.alarming = band;
                None
            }
        };
        if awaited.is_some_and(|writes| machine.may_hold(writes.lowest, writes.values)) {
            return false;
        }
        self.relevant_writes = awaited.unwrap_or(Writes::NONE);
        self.attention = attention;
        self.wait = Wait::Precondition;
        self.follows_frames = true;
        self.is_due = false;
        true
    }

    /// Tries the filter's condition. Returns whether to pause.
    #[inline(always)]
    fn try_condition(&mut self, machine: impl Gauges) -> bool {
        let Some(filter) = self.filter.as_deref_mut() else {
            return false;
        };
        self.is_due = false;
        if !filter.may_hold(machine) {
            self.wait = Wait::Triggers;
            self.follows_frames = filter.follows_frames();
            self.relevant_writes = self
                .watched_writes
                .joined(filter.triggers().relevant_writes());
            return false;
        }
        self.wait = Wait::Nothing;
        self.follows_frames = false;
        self.relevant_writes = self.watched_writes;
        self.fired.may_hold = !filter.is_of_writes();
        self.fired.wrote = self.undecided.is_some();
        self.fired.may_hold || self.fired.wrote
    }

    /// Turns the attention to whatever can set a trigger off unreported.
    #[inline(always)]
    fn attend_to_gauges(&mut self) {
        self.attention = match *self.triggers().map_or(&[][..], Triggers::gauges) {
            [] => Attention::Nothing,
            [only] => {
                self.alarming = only.alarming;
                match only.gauge {
                    Gauge::Top => Attention::Top,
                    Gauge::StackPointer => Attention::StackPointer,
                    _ => Attention::Everything,
                }
            }
            _ => Attention::Everything,
        };
    }
}

impl Probe for Watcher<'_> {
    #[inline(always)]
    fn wrote(&mut self, cell: usize) {
        self.wrote_all(cell..cell + 1);
    }

    #[inline(always)]
    fn wrote_integer(&mut self, cell: usize, value: i64) {
        if !self.relevant_writes.has(cell, value) {
            return;
        }
        let write = Write { cell, value };
        let filter = self.filter.as_deref();
        match interest_in(write, self.cells, filter, self.wait) {
            Interest::None => return,
            Interest::Triggered => self.is_due = true,
            Interest::Filtered { is_due } if self.undecided.is_none() => {
                self.undecided = Some(write);
                self.is_due |= is_due;
            }
            Interest::Filtered { .. } | Interest::Watched => self.fired.wrote = true,
        }
        self.attention = Attention::Everything;
    }

    #[inline(always)]
    fn wrote_all(&mut self, cells: Range<usize>) {
        if !self.relevant_writes.has_any(&cells) {
            return;
        }
        if self.watched_writes.has_any(&cells) && any_within(self.cells, cells.clone()) {
            self.fired.wrote = true;
            self.attention = Attention::Everything;
        } else if self.wait == Wait::Precondition
            || self
                .triggers()
                .is_some_and(|triggers| triggers.minds_any(&cells))
        {
            self.try_after_step();
        }
    }

    #[inline(always)]
    fn popped(&mut self, cells: Range<usize>) {
        if !self.frames.is_empty()
            && self.watched_writes.has_any(&cells)
            && any_within(self.cells, cells)
        {
            self.fired.popped = true;
            self.attention = Attention::Everything;
        }
    }

    #[inline(always)]
    fn reframed(&mut self, frame: usize) {
        if self.frames.contains(&frame) {
            self.fired.reframed = true;
            self.attention = Attention::Everything;
        }
        self.note_new_slots();
    }

    #[inline(always)]
    fn rebased(&mut self) {
        if !self.frames.is_empty() {
            self.fired.rebased = true;
            self.attention = Attention::Everything;
        }
        self.note_new_slots();
    }

    #[inline(always)]
    fn crossed(&mut self, depth: usize) {
        self.reframed(depth);
        if depth <= self.floor {
            self.fired.crossed = true;
            self.attention = Attention::Everything;
        }
    }

    #[inline(always)]
    fn arrived(&mut self, machine: impl Gauges) {
        self.follow_precondition(machine);
    }

    #[inline(always)]
    fn returned(&mut self, cell: usize) {
        if self.fired.crossed {
            self.fired.result = Some(cell as CellId);
        }
    }

    #[inline(always)]
    fn fired(&self) -> Fired {
        self.fired
    }

    #[inline(always)]
    fn is_alert(&self, machine: impl Gauges) -> bool {
        if self.attention == Attention::Nothing {
            return false;
        }
        if self.attention == Attention::Top {
            return machine.may_be_in(Gauge::Top, self.alarming);
        }
        self.attention == Attention::Everything
            || machine.may_be_in(Gauge::StackPointer, self.alarming)
    }

    #[inline(always)]
    fn has_fired(&mut self, machine: impl Gauges) -> bool {
        if self.follow_precondition(machine) {
            return false;
        }
        let fired = &mut self.fired;
        if fired.wrote | fired.popped | fired.reframed | fired.rebased | fired.crossed {
            fired.wrote |= self.undecided.is_some();
            return true;
        }
        let is_triggered = |triggers: &Triggers| triggers.is_gauge_alarming(machine);
        let is_due = self.is_due
            || self.wait == Wait::Precondition
            || self.triggers().is_some_and(is_triggered);
        if is_due && self.try_condition(machine) {
            return true;
        }
        if let Some(write) = self.undecided.take() {
            note_passed(write, self.cells);
        }
        self.attend_to_gauges();
        false
    }
}

/// What the write of a whole number means.
enum Interest {
    None,
    /// It may have made the filter's condition true.
    Triggered,
    /// It matters if the condition holds after this step, which `is_due` gives cause to try.
    Filtered {
        is_due: bool,
    },
    Watched,
}

// These are kept out of line so that the interpreter's loop stays small.

#[cold]
#[inline(never)]
fn any_within(cells: &[WatchedCell], range: Range<usize>) -> bool {
    let mut ids = cells.iter().map(|watched| watched.cell as usize);
    ids.any(|cell| range.contains(&cell))
}

/// A filtered write that is sure to pass is noted at once.
#[cold]
#[inline(never)]
fn interest_in(
    write: Write,
    cells: &[WatchedCell],
    filter: Option<&Filter>,
    wait: Wait,
) -> Interest {
    let mut is_filtered = false;
    for watched in cells {
        if watched.minds(write.cell, write.value) {
            if !watched.is_filtered {
                return Interest::Watched;
            }
            is_filtered = true;
        }
    }
    let triggers = match filter {
        Some(filter) if wait == Wait::Triggers => filter.triggers(),
        _ if wait == Wait::Precondition => return Interest::Triggered,
        _ if is_filtered => return Interest::Filtered { is_due: true },
        _ => return Interest::None,
    };
    let is_triggered = triggers.minds(write.cell, write.value);
    match (is_filtered, is_triggered) {
        (false, false) => Interest::None,
        (false, true) => Interest::Triggered,
        (true, false) if triggers.are_all_on(write.cell) => {
            note_passed(write, cells);
            Interest::None
        }
        (true, is_due) => Interest::Filtered { is_due },
    }
}

#[inline(always)]
fn note_passed(write: Write, cells: &[WatchedCell]) {
    for watched in cells {
        if watched.cell as usize == write.cell {
            watched.passed.set(Some(write.value));
        }
    }
}
