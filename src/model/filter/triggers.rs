//! The changes after which a test has to be tried again.

use std::ops::Range;

use crate::model::{Band, Gauge, Gauges, Writes};

/// A volatile gauge, and the values of it that matter.
#[derive(Clone, Copy)]
pub struct GaugeTrigger {
    pub gauge: Gauge,
    pub alarming: Band,
}

/// While none of them goes off and the frame stays, a test that failed still fails.
#[derive(Default)]
pub struct Triggers {
    /// Each is of one cell.
    cells: Vec<Writes>,
    gauges: Vec<GaugeTrigger>,
    /// Whether a test has ever read a gauge that changes with the frame.
    pub(super) follows_frames: bool,
}

/// How many triggers there were at some time.
#[derive(Clone, Copy, Default)]
pub(super) struct Extent {
    cells: usize,
    gauges: usize,
}

/// Setting them.
impl Triggers {
    #[inline(always)]
    pub(super) fn add_cell(&mut self, cell: usize, alarming: Band) {
        self.cells.push(Writes::to(cell, alarming));
    }

    #[inline(always)]
    pub(super) fn add_gauge(&mut self, gauge: Gauge, alarming: Band) {
        if gauge.is_volatile() {
            self.gauges.push(GaugeTrigger { gauge, alarming });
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
impl Triggers {
    /// All the writes that set one off, and perhaps more.
    #[inline(always)]
    pub fn relevant_writes(&self) -> Writes {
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
    pub fn gauges(&self) -> &[GaugeTrigger] {
        &self.gauges
    }

    /// Whether one of those may have.
    #[inline(always)]
    pub fn is_gauge_alarming(&self, machine: impl Gauges) -> bool {
        let mut triggers = self.gauges.iter();
        triggers.any(|trigger| machine.may_be_in(trigger.gauge, trigger.alarming))
    }
}
