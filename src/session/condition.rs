//! Finds the steps at which a condition holds, wherever in the program they are.

use super::expression::Binding;
use super::{Expression, Names, Scope};
use crate::model::filter::Test;
use crate::model::{Alerts, Breakpoints, Filter, Fired, Vm, WatchedCell};
use crate::timeline::{Observer, Point};

/// Pauses only where the condition could change.
pub(super) struct ConditionObserver<'a> {
    condition: &'a Expression,
    names: &'a Names,
    /// `None` once the condition has turned out to be one that a probe can't decide.
    filter: Option<Filter>,
    /// Where to try it, if it asks for the program counter.
    breakpoints: Option<Breakpoints>,
    /// Whether the next slice goes by those two. If not, it goes by tripwires.
    is_compiled: bool,
    /// With these the run also pauses at every call and return.
    tripwires: Vec<WatchedCell>,
    /// Whether the condition depends on something that any step can change.
    needs_every_step: bool,
    depth: usize,
    held: bool,
    /// Whether to find each step that ends a stretch in which it held, rather than each at which it holds.
    finds_ends: bool,
}

impl<'a> ConditionObserver<'a> {
    /// Finds a step at which the condition holds, and the first of a stretch among them.
    pub fn holding(condition: &'a Expression, names: &'a Names, vm: &dyn Vm) -> Self {
        let filter = if condition.names_only(&names.built_in_everywhere(vm)) {
            Filter::uniform()
        } else {
            Filter::default()
        };
        Self {
            condition,
            names,
            filter: Some(filter),
            breakpoints: None,
            is_compiled: false,
            tripwires: Vec::new(),
            needs_every_step: true,
            depth: 0,
            held: false,
            finds_ends: false,
        }
    }

    /// Finds each step at which the condition has just ceased to hold.
    pub fn ceasing(condition: &'a Expression, names: &'a Names, vm: &dyn Vm) -> Self {
        Self {
            finds_ends: true,
            ..Self::holding(condition, names, vm)
        }
    }

    fn look(&mut self, point: &Point, fired: Fired) {
        let scope = self.names.innermost_scope(&*point.vm);
        self.held = self.condition.holds(scope);
        let lacked_test = self.filter.as_ref().is_some_and(Filter::lacks_test);
        if lacked_test {
            self.compile(scope);
        }
        // A test can't tell where a condition ceases, and a false alarm would come again at once.
        let was_false_alarm = fired.may_hold && !lacked_test;
        self.is_compiled = self.filter.is_some() && !self.held && !was_false_alarm;

        self.depth = point.vm.depth();
        self.tripwires.clear();
        self.needs_every_step = false;
        if !self.is_compiled {
            let are_enough = self.condition.tripwires(scope, &mut self.tripwires);
            self.needs_every_step = !are_enough;
        }
    }

    /// Gives the filter its test for the running method, or does without the filter.
    fn compile(&mut self, scope: Scope) {
        let Some(mut filter) = self.filter.take() else {
            return;
        };
        let Some(formula) = self.condition.compile(scope, Binding::RunningFrame) else {
            return;
        };
        filter.supply(Test::of(formula));
        if filter.needs_breakpoints() {
            let sites = self.names.listing().sites.iter();
            let table = sites.map(|site| filter.minds_address(site.address.offset()));
            self.breakpoints = Some(table.collect());
        }
        self.filter = Some(filter);
    }
}

impl Observer for ConditionObserver<'_> {
    type Finding = ();

    fn alerts(&mut self) -> Alerts<'_> {
        if self.is_compiled {
            return Alerts {
                breakpoints: self.breakpoints.as_ref(),
                filter: self.filter.as_ref(),
                ..Alerts::default()
            };
        }
        Alerts {
            cells: &self.tripwires,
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
        self.look(point, Fired::default());
    }

    fn observe(&mut self, point: &Point, fired: Fired) -> Option<()> {
        let held_before = self.held;
        self.look(point, fired);
        let is_found = if self.finds_ends {
            held_before && !self.held
        } else {
            self.held
        };
        is_found.then_some(())
    }
}
