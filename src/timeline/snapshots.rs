//! The copies of the machine from which history is replayed.
//!
//! A backbone is spread evenly over the whole run, which bounds any jump. A few more lie ever closer behind
//! the step that was last sought, which makes stepping back instant.

use std::collections::BTreeMap;

use super::Point;

pub const DEFAULT_BUDGET_MIB: u32 = 256;
const MAX_BACKBONE: usize = 8192;
const MAX_NEARBY: usize = 64;
/// A snapshot can be done without, so it must not take the memory that the copies for a search need.
const COPIES_TO_SPARE: usize = 4;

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
    pub fn of_mebibytes(mebibytes: u32) -> Self {
        Self {
            bytes: (mebibytes as usize).saturating_mul(1 << 20),
            spacing: 1 << 16,
            steps_per_byte: 2,
        }
    }
}

pub(super) struct Snapshots {
    budget: Budget,
    backbone: Vec<Point>,
    backbone_bytes: usize,
    /// The step of the latest backbone snapshot, also if it could not be kept.
    last_due: u64,
    nearby: BTreeMap<u64, Point>,
    /// The fewest steps between a nearby snapshot and the step sought. Thinning doesn't change it.
    closest: u64,
}

fn bytes_of<'a>(points: impl IntoIterator<Item = &'a Point>) -> usize {
    points
        .into_iter()
        .map(|point| point.vm.size_in_bytes())
        .sum()
}

impl Snapshots {
    pub fn new(start: Point, budget: Budget) -> Self {
        let closest = (budget.spacing / 32).max(1);
        Self {
            budget,
            closest,
            backbone: vec![start],
            backbone_bytes: 0,
            last_due: 0,
            nearby: BTreeMap::new(),
        }
    }

    pub fn at_or_before(&self, step: u64) -> &Point {
        let even = &self.backbone[self.backbone.partition_point(|point| point.step <= step) - 1];
        self.nearby
            .range(even.step..=step)
            .next_back()
            .map_or(even, |(_, point)| point)
    }

    /// The step of the latest snapshot that has written no more than this much output.
    pub fn last_with_output_up_to(&self, length: usize) -> u64 {
        self.backbone[self
            .backbone
            .partition_point(|point| point.cursor.output <= length)
            - 1]
        .step
    }

    pub fn next_due(&self, point: &Point) -> u64 {
        self.last_due.saturating_add(self.spacing_for(point))
    }

    fn spacing_for(&self, point: &Point) -> u64 {
        self.budget
            .spacing
            .max(point.vm.size_in_bytes() as u64 * self.budget.steps_per_byte)
    }

    /// The distance below which a replay costs little beside the copy that it starts from.
    pub fn closest_worthwhile(&self, point: &Point) -> u64 {
        self.closest
            .max(point.vm.size_in_bytes() as u64 * self.budget.steps_per_byte / 256)
    }

    pub fn extend_backbone(&mut self, point: &Point) {
        self.last_due = point.step;
        let size = point.vm.size_in_bytes();
        if size > self.budget.bytes / 2 || !point.has_room_for(COPIES_TO_SPARE) {
            return;
        }
        while self.backbone.len() >= MAX_BACKBONE
            || self.backbone_bytes + size > self.budget.bytes / 2
        {
            self.thin();
        }
        self.backbone_bytes += size;
        self.make_room(0, point.step);
        self.backbone.push(point.clone());
    }

    pub fn keep_nearby(&mut self, point: &Point) {
        let size = point.vm.size_in_bytes();
        if self.make_room(size, point.step) && point.has_room_for(COPIES_TO_SPARE) {
            self.nearby.insert(point.step, point.clone());
        }
    }

    pub fn forget_after(&mut self, step: u64) {
        self.backbone.retain(|point| point.step <= step);
        self.nearby.retain(|&at, _| at <= step);
        self.backbone_bytes = bytes_of(&self.backbone[1..]);
        self.last_due = self.last_due.min(step);
    }

    /// Drops every second snapshot, and spaces later ones to match.
    fn thin(&mut self) {
        let mut is_kept = false;
        self.backbone.retain(|_| {
            is_kept = !is_kept;
            is_kept
        });
        self.backbone_bytes = bytes_of(&self.backbone[1..]);
        self.budget.spacing = self
            .budget
            .spacing
            .max(self.last_due / self.backbone.len() as u64);
    }

    /// Drops the nearby snapshots that are furthest from a step. Returns whether there is room now.
    fn make_room(&mut self, size: usize, step: u64) -> bool {
        let Some(room) = self.budget.bytes.checked_sub(self.backbone_bytes + size) else {
            return false;
        };
        while (self.nearby.len() >= MAX_NEARBY || bytes_of(self.nearby.values()) > room)
            && let Some(&furthest) = self.nearby.keys().max_by_key(|at| at.abs_diff(step))
        {
            self.nearby.remove(&furthest);
        }
        true
    }

    #[cfg(test)]
    pub fn bytes(&self) -> usize {
        bytes_of(self.backbone[1..].iter().chain(self.nearby.values()))
    }

    #[cfg(test)]
    pub fn spacing(&self) -> u64 {
        self.budget.spacing
    }
}
