//! The changes after which a test has to be tried again.

use std::ops::Range;

use crate::model::{Band, Gauge, Gauges, Writes};

/// A restless gauge, and the values of it that matter.
#[derive(Clone, Copy)]
pub struct GaugeTrip {
    pub gauge: Gauge,
    pub alarming: Band,
}

/// While none of them goes off and the frame stays, a test that failed still fails.
#[derive(Default)]
pub struct Trips {
    /// Each is of one cell.
    cells: Vec<Writes>,
    gauges: Vec<GaugeTrip>,
    /// Whether a test has ever read a gauge that changes with the frame.
    pub(super) follows_frames: bool,
}

/// How many trips there were at some time.
#[derive(Clone, Copy, Default)]
pub(super) struct Extent {
    cells: usize,
    gauges: usize,
}

/// Laying them.
impl Trips {
    #[inline(always)]
    pub(super) fn add_cell(&mut self, cell: usize, alarming: Band) {
        self.cells.push(Writes::to(cell, alarming));
    }

    #[inline(always)]
    pub(super) fn add_gauge(&mut self, gauge: Gauge, alarming: Band) {
        if gauge.is_restless() {
            self.gauges.push(GaugeTrip { gauge, alarming });
        } else {
            self.follows_frames = true;
        }
    }

    pub(super) fn extent(&self) -> Extent {
        Extent {
            cells: self.cells.len(),
            gauges: self.gauges.len(),
        }
    }

    #[inline(always)]
    pub(super) fn cut_to(&mut self, extent: Extent) {
        self.cells.truncate(extent.cells);
        self.gauges.truncate(extent.gauges);
    }
}

/// Telling when they go off.
impl Trips {
    /// All the writes that set one off, and perhaps more.
    #[inline(always)]
    pub fn net(&self) -> Writes {
        match *self.cells {
            [only] => only,
            _ => self
                .cells
                .iter()
                .copied()
                .fold(Writes::NONE, Writes::joined),
        }
    }

    /// Whether the write of a whole number sets one off.
    pub fn minds(&self, cell: usize, value: i64) -> bool {
        self.cells.iter().any(|writes| writes.has(cell, value))
    }

    /// Whether a write of anything to these cells could.
    pub fn minds_any(&self, cells: &Range<usize>) -> bool {
        self.cells.iter().any(|writes| writes.has_any(cells))
    }

    /// Whether nothing but a write of this cell can set one off.
    pub fn are_all_on(&self, cell: usize) -> bool {
        let has_gauges = self.follows_frames || !self.gauges.is_empty();
        !has_gauges && self.cells.iter().all(|writes| writes.has_cell(cell))
    }

    /// Those that can go off at any step.
    #[inline(always)]
    pub fn gauges(&self) -> &[GaugeTrip] {
        &self.gauges
    }

    /// Whether one of those may have.
    #[inline(always)]
    pub fn is_gauge_alarming(&self, machine: impl Gauges) -> bool {
        let mut trips = self.gauges.iter();
        trips.any(|trip| machine.may_be_in(trip.gauge, trip.alarming))
    }
}
