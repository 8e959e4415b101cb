//! The copies of the machine from which history is replayed.
//!
//! A backbone is spread evenly over the whole run, which bounds any jump. A few more lie ever closer
//! behind the step that was last sought, which makes stepping back instant.
//!
//! Snapshots share pages, so each is charged only for those that the one before it lacks.

use std::collections::BTreeMap;
use std::ops::Range;

use super::point::has_room_for;
use super::snapshot::{DEEP_STACK_BYTES, Snapshot};
use super::{Interrupted, Point};
use crate::model::Cursor;

/// The memory that snapshots may take, unless the user says otherwise.
pub const DEFAULT_BUDGET_MIB: u32 = 256;

const MAX_BACKBONE: usize = 8192;
const MAX_NEARBY: usize = 64;

/// A large machine has a sparse backbone, so as it runs it leaves a nearby snapshot this often.
const TRAIL_SPACING: u64 = 1 << 18;

/// Or less often, so that no more than this is compared and copied for each step.
const TRAIL_BYTES_PER_STEP: usize = 2;

/// A snapshot can be done without, so it must not take the memory that a search's copies need.
const COPIES_TO_SPARE: usize = 4;

/// How many snapshots are taken and kept.
#[derive(Clone, Copy, Debug)]
pub struct Budget {
    /// For all snapshots but the one of step 0. The backbone may take half.
    pub bytes: usize,
    /// The steps between backbone snapshots, until they have to be thinned.
    pub spacing: u64,
    /// A large machine is copied less often, so that copying stays a small part of running.
    pub steps_per_byte: u64,
}

impl Budget {
    /// The usual spacing, within this much memory.
    pub fn of_mebibytes(mebibytes: u32) -> Self {
        Self {
            bytes: (mebibytes as usize).saturating_mul(1 << 20),
            spacing: 1 << 16,
            steps_per_byte: 2,
        }
    }
}

/// The snapshots of one run.
pub struct Snapshots {
    budget: Budget,
    /// In the order of their steps. The first is step 0, and is never dropped.
    backbone: Vec<Kept>,
    backbone_bytes: usize,
    /// The step of the latest backbone snapshot, also if it could not be kept.
    last_due: u64,
    nearby: BTreeMap<u64, Kept>,
    /// The fewest steps between a nearby snapshot and the step sought. Thinning doesn't change it.
    closest: u64,
    /// The step of the trail's latest snapshot, also if it could not be kept.
    trail_step: u64,
    trail_spacing: u64,
    /// A machine that is done with, whose deep stacks the next one can take over.
    spare: Option<Point>,
    /// How many snapshots have been taken.
    taken: u64,
}

/// A snapshot, and what it is charged.
struct Kept {
    snapshot: Snapshot,
    serial: u64,
    bytes: usize,
    /// The serial of the one that `bytes` is on top of.
    charged_against: Option<u64>,
}

impl Kept {
    /// Brings its charge up to date, and returns that.
    fn charge(&mut self, previous: &Self) -> usize {
        if self.charged_against != Some(previous.serial) {
            self.bytes = self.snapshot.bytes_beyond(&previous.snapshot);
            self.charged_against = Some(previous.serial);
        }
        self.bytes
    }
}

impl Snapshots {
    pub(super) fn new(start: &mut Point, budget: Budget) -> Self {
        let mut snapshots = Self {
            budget,
            backbone: Vec::new(),
            backbone_bytes: 0,
            last_due: 0,
            nearby: BTreeMap::new(),
            closest: (budget.spacing / 32).max(1),
            trail_step: 0,
            trail_spacing: TRAIL_SPACING,
            spare: None,
            taken: 0,
        };
        let first = snapshots.take(start);
        snapshots.backbone.push(first);
        snapshots
    }

    fn take(&mut self, point: &mut Point) -> Kept {
        self.taken += 1;
        Kept {
            snapshot: Snapshot::of(point),
            serial: self.taken,
            bytes: 0,
            charged_against: None,
        }
    }

    fn at_or_before(&self, step: u64) -> &Snapshot {
        let on_backbone = &last_up_to(&self.backbone, step).snapshot;
        match self.nearby.range(on_backbone.step..=step).next_back() {
            Some((_, nearer)) => &nearer.snapshot,
            None => on_backbone,
        }
    }

    /// The step of the last snapshot up to this one.
    pub(super) fn step_at_or_before(&self, step: u64) -> u64 {
        self.at_or_before(step).step
    }

    /// A machine made from that snapshot.
    pub(super) fn restore_at_or_before(&mut self, step: u64) -> Result<Point, Interrupted> {
        let mut spare = None;
        // A shallow one has no use for it, and a later one may.
        if self.at_or_before(step).is_deep() {
            spare = self.spare.take();
        }
        self.at_or_before(step).restore(spare)
    }

    /// Whether a plain replay from the last snapshot before this step keeps a journal all the way.
    pub(super) fn journals_up_to(&self, step: u64) -> bool {
        self.at_or_before(step - 1).journals_up_to(step)
    }

    /// The machine at step 0.
    pub(super) fn restore_start(&self) -> Result<Point, Interrupted> {
        self.backbone[0].snapshot.restore(None)
    }

    /// Takes a machine that is no longer needed.
    pub(super) fn recycle(&mut self, point: Point) {
        if point.stack_bytes() >= DEEP_STACK_BYTES {
            self.spare = Some(point);
        }
    }

    /// The step of the last of the early snapshots of the backbone. That of step 0 must count as one.
    pub(super) fn last_on_backbone(&self, is_early: impl Fn(Cursor) -> bool) -> u64 {
        let early = self
            .backbone
            .partition_point(|kept| is_early(kept.snapshot.cursor));
        self.backbone[early - 1].snapshot.step
    }

    /// The step of the middle one of the backbone's snapshots in these steps, if there are any.
    pub(super) fn middle_of_backbone(&self, steps: Range<u64>) -> Option<u64> {
        let count_before = |step| {
            self.backbone
                .partition_point(|kept| kept.snapshot.step < step)
        };
        let within = &self.backbone[count_before(steps.start)..count_before(steps.end)];
        Some(within.get(within.len() / 2)?.snapshot.step)
    }

    /// The step at which the backbone wants its next snapshot, of a machine of this size.
    pub(super) fn next_due(&self, point: &Point) -> u64 {
        // Each may cost a whole copy for as long as the run is kept, so they are twice as rare as time allows.
        let spacing = self.budget.spacing.max(2 * self.steps_worth(point));
        self.last_due.saturating_add(spacing)
    }

    /// The distance below which a replay costs little beside a whole copy of the machine.
    pub(super) fn reach(&self, point: &Point) -> u64 {
        self.closest.max(self.steps_worth(point) / 256)
    }

    /// The distance below which a replay costs little beside a snapshot that shares most pages.
    pub(super) fn closest_worthwhile(&self, point: &Point) -> u64 {
        self.closest.max(self.steps_worth(point) / 16_384)
    }

    /// How many steps have to run to make a copy of this machine worth its cost.
    fn steps_worth(&self, point: &Point) -> u64 {
        point.vm.size_in_bytes() as u64 * self.budget.steps_per_byte
    }

    /// Adds a snapshot of a step that is new to the run, and thins the backbone until that fits.
    pub(super) fn extend_backbone(&mut self, point: &mut Point) {
        self.last_due = point.step;
        let size = point.vm.size_in_bytes();
        let allowance = self.budget.bytes / 2;
        if size > allowance || !has_room_for(size, COPIES_TO_SPARE) {
            return;
        }
        let mut kept = self.take(point);
        loop {
            let bytes = kept.charge(last_up_to(&self.backbone, point.step));
            if self.backbone.len() < MAX_BACKBONE && self.backbone_bytes + bytes <= allowance {
                self.backbone_bytes += bytes;
                self.backbone.push(kept);
                break;
            }
            if self.backbone.len() == 1 {
                break;
            }
            self.thin();
        }
        self.make_room(point.step);
    }

    /// Keeps a snapshot behind a running machine if one is due, so that it can soon step back.
    pub(super) fn leave_trail(&mut self, point: &mut Point) {
        if point.step.abs_diff(self.trail_step) < self.trail_spacing {
            return;
        }
        self.trail_step = point.step;
        let is_sparse = self.steps_worth(point) > 2 * TRAIL_SPACING;
        if !is_sparse || point.step - self.step_at_or_before(point.step) < TRAIL_SPACING / 2 {
            return;
        }

        self.keep_nearby(point);
        let copied = match self.nearby.get(&point.step) {
            Some(kept) => kept.bytes,
            None => point.vm.size_in_bytes(),
        };
        let steps = (point.stack_bytes() + copied) / TRAIL_BYTES_PER_STEP;
        self.trail_spacing = TRAIL_SPACING.max(steps as u64);
        self.shorten_trail(point.vm.size_in_bytes());
    }

    /// Drops the earliest nearby snapshots, until the rest take no more than a copy of the machine.
    ///
    /// If each lap of a run writes all its memory, each of them is a whole copy.
    fn shorten_trail(&mut self, machine_bytes: usize) {
        while self.nearby.len() > 1 && self.charge_nearby() > machine_bytes {
            self.nearby.pop_first();
        }
    }

    /// Keeps a snapshot if there is room, at the cost of those that are furthest from it.
    pub(super) fn keep_nearby(&mut self, point: &mut Point) {
        let size = point.vm.size_in_bytes();
        if size > self.budget.bytes || !has_room_for(size, COPIES_TO_SPARE) {
            return;
        }
        let kept = self.take(point);
        self.nearby.insert(point.step, kept);
        self.make_room(point.step);
    }

    /// Drops the snapshots of later steps.
    pub(super) fn forget_after(&mut self, step: u64) {
        self.backbone.retain(|kept| kept.snapshot.step <= step);
        self.nearby.retain(|&at, _| at <= step);
        self.charge_backbone();
        self.last_due = self.last_due.min(step);
    }

    /// Drops every second snapshot, and spaces later ones to match.
    fn thin(&mut self) {
        let all = std::mem::take(&mut self.backbone);
        self.backbone = all.into_iter().step_by(2).collect();
        self.charge_backbone();
        let average_gap = self.last_due / self.backbone.len() as u64;
        self.budget.spacing = self.budget.spacing.max(average_gap);
    }

    fn charge_backbone(&mut self) {
        self.backbone_bytes = 0;
        for index in 1..self.backbone.len() {
            let (earlier, later) = self.backbone.split_at_mut(index);
            self.backbone_bytes += later[0].charge(&earlier[index - 1]);
        }
    }

    /// Returns what the nearby snapshots take on top of the backbone.
    fn charge_nearby(&mut self) -> usize {
        let mut bytes = 0;
        let mut previous = &self.backbone[0];
        for (&step, kept) in &mut self.nearby {
            let on_backbone = last_up_to(&self.backbone, step);
            if on_backbone.snapshot.step > previous.snapshot.step {
                previous = on_backbone;
            }
            bytes += kept.charge(previous);
            previous = kept;
        }
        bytes
    }

    /// Drops the nearby snapshots that are furthest from a step, until the rest fit.
    fn make_room(&mut self, step: u64) {
        let room = self.budget.bytes.saturating_sub(self.backbone_bytes);
        while self.nearby.len() > MAX_NEARBY || self.charge_nearby() > room {
            let steps = self.nearby.keys().copied();
            let furthest = steps.max_by_key(|at| at.abs_diff(step));
            let furthest = furthest.expect("only a snapshot can exceed a limit");
            self.nearby.remove(&furthest);
        }
    }

    /// The memory that they take.
    #[cfg(test)]
    pub fn bytes(&self) -> usize {
        let all = self.backbone.iter().chain(self.nearby.values());
        all.map(|kept| kept.bytes).sum()
    }

    /// How many there are.
    #[cfg(test)]
    pub fn count(&self) -> usize {
        self.backbone.len() + self.nearby.len()
    }

    /// The steps between those of the backbone.
    #[cfg(test)]
    pub fn spacing(&self) -> u64 {
        self.budget.spacing
    }
}

fn last_up_to(backbone: &[Kept], step: u64) -> &Kept {
    &backbone[backbone.partition_point(|kept| kept.snapshot.step <= step) - 1]
}
