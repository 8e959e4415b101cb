//! Finds the steps at which a condition holds, wherever in the program they are.

use super::expression::Binding;
use super::{Expression, Names, Scope};
use crate::model::filter::Test;
use crate::model::{Alerts, Breakpoints, Filter, Fired, Vm, WatchedCell};
use crate::timeline::{Observer, Point};

/// Pauses only where the condition could come to hold.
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
    /// Whether it could hold after any step, tripwires or not.
    needs_every_step: bool,
    depth: usize,
}

impl<'a> ConditionObserver<'a> {
    pub fn new(condition: &'a Expression, names: &'a Names, vm: &dyn Vm) -> Self {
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
        }
    }

    /// Returns whether the condition holds, and settles how to go on.
    fn look(&mut self, point: &Point, fired: Fired) -> bool {
        let scope = self.names.innermost_scope(&*point.vm);
        let holds = self.condition.holds(scope);
        let lacked_test = self.filter.as_ref().is_some_and(Filter::lacks_test);
        if lacked_test {
            self.compile(scope);
        }
        // A false alarm would come again at once.
        let was_false_alarm = fired.may_hold && !lacked_test;
        self.is_compiled = self.filter.is_some() && !holds && !was_false_alarm;

        self.depth = point.vm.depth();
        self.tripwires.clear();
        self.needs_every_step = holds;
        if !holds && !self.is_compiled {
            let are_enough = self.condition.tripwires(scope, &mut self.tripwires);
            self.needs_every_step = !are_enough;
        }
        holds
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
        self.needs_every_step.then_some(step + 1)
    }

    fn start(&mut self, point: &Point) {
        self.look(point, Fired::default());
    }

    fn observe(&mut self, point: &Point, fired: Fired) -> Option<()> {
        self.look(point, fired).then_some(())
    }
}
