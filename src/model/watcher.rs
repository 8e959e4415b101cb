//! The probe that pauses a run.

use std::ops::Range;

use super::filter::{Lead, Trips};
use super::{Alerts, Band, CellId, Filter, Fired, Gauge, Gauges, Probe, WatchedCell, Writes};

pub(super) struct Watcher<'a> {
    cells: &'a [WatchedCell],
    filter: Option<&'a mut Filter>,
    /// Has every write of one of `cells`.
    own_net: Writes,
    /// Has every write that matters, so one comparison dismisses most others.
    net: Writes,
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
    /// Whether there is a filter and nothing else, so that a lead may take the net over.
    follows_leads: bool,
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
    Trips,
    /// Just what the net or the attention is on.
    Lead,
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
        let own_net = writes.fold(Writes::NONE, Writes::joined);
        Self {
            cells: alerts.cells,
            follows_leads: alerts.filter.is_some() && !alerts.watches_cells_or_frames(),
            is_due: alerts.filter.is_some(),
            filter: alerts.filter.as_deref_mut(),
            own_net,
            net: own_net,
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

    /// The filter's trips, while they are laid.
    #[inline(always)]
    fn trips(&self) -> Option<&Trips> {
        let filter = self.filter.as_deref()?;
        (self.wait == Wait::Trips).then(|| filter.trips())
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

    /// Waits for the lead of the running frame's test. Returns false if there is none, or it is met.
    #[inline(always)]
    fn follow_lead(&mut self, machine: impl Gauges) -> bool {
        if !self.follows_leads {
            return false;
        }
        let Some(&lead) = self.filter.as_ref().and_then(|filter| filter.lead(machine)) else {
            return false;
        };
        let mut attention = Attention::Nothing;
        let awaited = match lead {
            Lead::Never => None,
            Lead::Slot(slot, band) => machine.slot(slot).map(|cell| Writes::to(cell, band)),
            Lead::Cell(cell, band) => Some(Writes::to(cell, band)),
            Lead::Gauge(gauge, band) => {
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
        self.net = awaited.unwrap_or(Writes::NONE);
        self.attention = attention;
        self.wait = Wait::Lead;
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
            self.wait = Wait::Trips;
            self.follows_frames = filter.follows_frames();
            self.net = self.own_net.joined(filter.trips().net());
            return false;
        }
        self.wait = Wait::Nothing;
        self.follows_frames = false;
        self.net = self.own_net;
        self.fired.may_hold = !filter.is_of_writes();
        self.fired.wrote = self.undecided.is_some();
        self.fired.may_hold || self.fired.wrote
    }

    /// Turns the attention to whatever can set a trip off unreported.
    #[inline(always)]
    fn rest(&mut self) {
        self.attention = match *self.trips().map_or(&[][..], Trips::gauges) {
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
        if !self.net.has(cell, value) {
            return;
        }
        let write = Write { cell, value };
        let filter = self.filter.as_deref();
        match interest_in(write, self.cells, filter, self.wait) {
            Interest::None => return,
            Interest::Tripped => self.is_due = true,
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
        if !self.net.has_any(&cells) {
            return;
        }
        if self.own_net.has_any(&cells) && any_within(self.cells, cells.clone()) {
            self.fired.wrote = true;
            self.attention = Attention::Everything;
        } else if self.wait == Wait::Lead
            || self.trips().is_some_and(|trips| trips.minds_any(&cells))
        {
            self.try_after_step();
        }
    }

    #[inline(always)]
    fn popped(&mut self, cells: Range<usize>) {
        if !self.frames.is_empty() && self.own_net.has_any(&cells) && any_within(self.cells, cells)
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
        self.follow_lead(machine);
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
        if self.follow_lead(machine) {
            return false;
        }
        let fired = &mut self.fired;
        if fired.wrote | fired.popped | fired.reframed | fired.rebased | fired.crossed {
            fired.wrote |= self.undecided.is_some();
            return true;
        }
        let is_tripped = |trips: &Trips| trips.is_gauge_alarming(machine);
        let is_due = self.is_due || self.wait == Wait::Lead || self.trips().is_some_and(is_tripped);
        if is_due && self.try_condition(machine) {
            return true;
        }
        if let Some(write) = self.undecided.take() {
            note_passed(write, self.cells);
        }
        self.rest();
        false
    }
}

/// What the write of a whole number means.
enum Interest {
    None,
    /// It may have made the filter's condition true.
    Tripped,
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
    let trips = match filter {
        Some(filter) if wait == Wait::Trips => filter.trips(),
        _ if wait == Wait::Lead => return Interest::Tripped,
        _ if is_filtered => return Interest::Filtered { is_due: true },
        _ => return Interest::None,
    };
    let is_tripped = trips.minds(write.cell, write.value);
    match (is_filtered, is_tripped) {
        (false, false) => Interest::None,
        (false, true) => Interest::Tripped,
        (true, false) if trips.are_all_on(write.cell) => {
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
