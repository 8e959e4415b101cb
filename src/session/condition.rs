//! Finds the steps at which a condition holds, wherever in the program they are.

use super::{Expression, Names};
use crate::model::{Alerts, Fired, WatchedCell};
use crate::timeline::{Observer, Point};

/// Pauses only where the condition could change: at some writes, and at calls and returns.
pub(super) struct ConditionObserver<'a> {
    condition: &'a Expression,
    names: &'a Names,
    cells: Vec<WatchedCell>,
    /// Whether the condition depends on something that any step can change.
    needs_every_step: bool,
    depth: usize,
    held: bool,
    /// Whether to find each step that ends a stretch in which it held, rather than each at which it holds.
    finds_ends: bool,
}

impl<'a> ConditionObserver<'a> {
    /// Finds a step at which the condition holds, and the first of a stretch among them.
    pub fn holding(condition: &'a Expression, names: &'a Names) -> Self {
        Self {
            condition,
            names,
            cells: Vec::new(),
            needs_every_step: true,
            depth: 0,
            held: false,
            finds_ends: false,
        }
    }

    /// Finds each step at which the condition has just ceased to hold.
    pub fn ceasing(condition: &'a Expression, names: &'a Names) -> Self {
        Self {
            finds_ends: true,
            ..Self::holding(condition, names)
        }
    }

    fn look(&mut self, point: &Point) {
        let scope = self.names.innermost_scope(&*point.vm);
        self.held = self.condition.holds(scope);
        self.depth = point.vm.depth();
        self.cells.clear();
        self.needs_every_step = !self.condition.tripwires(scope, &mut self.cells);
    }
}

impl Observer for ConditionObserver<'_> {
    type Finding = ();

    fn alerts(&mut self) -> Alerts<'_> {
        Alerts {
            cells: &self.cells,
            floor: self.depth,
            frames: self.depth - 1..self.depth,
            ..Alerts::default()
        }
    }

    fn next_pause(&self, step: u64) -> Option<u64> {
        // If it holds already, it may well hold at the very next step.
        let may_be_next = self.needs_every_step || (self.held && !self.finds_ends);
        may_be_next.then_some(step + 1)
    }

    fn start(&mut self, point: &Point) {
        self.look(point);
    }

    fn observe(&mut self, point: &Point, _: Fired) -> Option<()> {
        let held_before = self.held;
        self.look(point);
        let is_found = if self.finds_ends {
            held_before && !self.held
        } else {
            self.held
        };
        is_found.then_some(())
    }
}
