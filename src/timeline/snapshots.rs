//! The copies of the machine from which history is replayed.
//!
//! A backbone is spread evenly over the whole run, which bounds any jump. A few more lie ever closer
//! behind the step that was last sought, which makes stepping back instant.

use std::collections::BTreeMap;

use super::Point;

/// The memory that snapshots may take, unless the user says otherwise.
pub const DEFAULT_BUDGET_MIB: u32 = 256;

const MAX_BACKBONE: usize = 8192;
const MAX_NEARBY: usize = 64;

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
    backbone: Vec<Point>,
    backbone_bytes: usize,
    /// The step of the latest backbone snapshot, also if it could not be kept.
    last_due: u64,
    nearby: BTreeMap<u64, Point>,
    /// The fewest steps between a nearby snapshot and the step sought. Thinning doesn't change it.
    closest: u64,
}

fn bytes_of<'a>(points: impl IntoIterator<Item = &'a Point>) -> usize {
    let sizes = points.into_iter().map(|point| point.vm.size_in_bytes());
    sizes.sum()
}

impl Snapshots {
    pub(super) fn new(start: Point, budget: Budget) -> Self {
        Self {
            budget,
            backbone: vec![start],
            backbone_bytes: 0,
            last_due: 0,
            nearby: BTreeMap::new(),
            closest: (budget.spacing / 32).max(1),
        }
    }

    pub(super) fn at_or_before(&self, step: u64) -> &Point {
        let earlier = self.backbone.partition_point(|point| point.step <= step);
        let on_backbone = &self.backbone[earlier - 1];
        match self.nearby.range(on_backbone.step..=step).next_back() {
            Some((_, nearer)) => nearer,
            None => on_backbone,
        }
    }

    /// The last of the early snapshots of the backbone. That of step 0 must count as one.
    pub(super) fn last_on_backbone(&self, is_early: impl Fn(&Point) -> bool) -> &Point {
        &self.backbone[self.backbone.partition_point(is_early) - 1]
    }

    /// The step at which the backbone wants its next snapshot, of a machine of this size.
    pub(super) fn next_due(&self, point: &Point) -> u64 {
        let spacing = self.budget.spacing.max(self.steps_worth(point));
        self.last_due.saturating_add(spacing)
    }

    /// The distance below which a replay costs little beside the copy that it starts from.
    pub(super) fn closest_worthwhile(&self, point: &Point) -> u64 {
        self.closest.max(self.steps_worth(point) / 256)
    }

    /// How many steps have to run to make a copy of this machine worth its cost.
    fn steps_worth(&self, point: &Point) -> u64 {
        point.vm.size_in_bytes() as u64 * self.budget.steps_per_byte
    }

    pub(super) fn extend_backbone(&mut self, point: &Point) {
        self.last_due = point.step;
        let size = point.vm.size_in_bytes();
        let allowance = self.budget.bytes / 2;
        if size > allowance || !point.has_room_for(COPIES_TO_SPARE) {
            return;
        }
        while self.backbone.len() >= MAX_BACKBONE || self.backbone_bytes + size > allowance {
            self.thin();
        }
        self.backbone_bytes += size;
        self.make_room(0, point.step);
        self.backbone.push(point.clone());
    }

    pub(super) fn keep_nearby(&mut self, point: &Point) {
        let size = point.vm.size_in_bytes();
        if self.make_room(size, point.step) && point.has_room_for(COPIES_TO_SPARE) {
            self.nearby.insert(point.step, point.clone());
        }
    }

    pub(super) fn forget_after(&mut self, step: u64) {
        self.backbone.retain(|point| point.step <= step);
        self.nearby.retain(|&at, _| at <= step);
        self.backbone_bytes = bytes_of(&self.backbone[1..]);
        self.last_due = self.last_due.min(step);
    }

    /// Drops every second snapshot, and spaces later ones to match.
    fn thin(&mut self) {
        let all = std::mem::take(&mut self.backbone);
        self.backbone = all.into_iter().step_by(2).collect();
        self.backbone_bytes = bytes_of(&self.backbone[1..]);
        let average_gap = self.last_due / self.backbone.len() as u64;
        self.budget.spacing = self.budget.spacing.max(average_gap);
    }

    /// Drops the nearby snapshots that are furthest from a step. Returns whether there is room now.
    fn make_room(&mut self, size: usize, step: u64) -> bool {
        let Some(room) = self.budget.bytes.checked_sub(self.backbone_bytes + size) else {
            return false;
        };
        while self.nearby.len() >= MAX_NEARBY || bytes_of(self.nearby.values()) > room {
            let furthest = self
                .nearby
                .keys()
                .copied()
                .max_by_key(|at| at.abs_diff(step));
            self.nearby
                .remove(&furthest.expect("only a snapshot can exceed a limit"));
        }
        true
    }

    /// The memory that they take.
    #[cfg(test)]
    pub fn bytes(&self) -> usize {
        bytes_of(self.backbone[1..].iter().chain(self.nearby.values()))
    }

    /// The steps between those of the backbone.
    #[cfg(test)]
    pub fn spacing(&self) -> u64 {
        self.budget.spacing
    }
}
