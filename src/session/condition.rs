//! Finds the steps at which a condition holds, wherever in the program they are.

use super::expression::Binding;
use super::{Expression, Names, Scope};
use crate::model::{Alerts, Breakpoints, Filter, Fired, WatchedCell};
use crate::timeline::{Observer, Point};

/// Pauses only where the condition could change.
pub(super) struct ConditionObserver<'a> {
    condition: &'a Expression,
    names: &'a Names,
    /// `None` once the condition has turned out to be one that a probe can't decide.
    filter: Option<Filter>,
    /// Where it holds, if it asks only for the program counter.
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
    pub fn holding(condition: &'a Expression, names: &'a Names) -> Self {
        Self {
            condition,
            names,
            filter: Some(Filter::of_running_frame()),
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
    pub fn ceasing(condition: &'a Expression, names: &'a Names) -> Self {
        Self {
            finds_ends: true,
            ..Self::holding(condition, names)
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
        let has_means = self.filter.is_some() || self.breakpoints.is_some();
        self.is_compiled = has_means && !self.held && !was_false_alarm;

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
        let Some(test) = self.condition.compile(scope, Binding::RunningFrame) else {
            return;
        };
        if let Some(holds_at) = test.by_address()
            && !self.may_name_a_variable(scope)
        {
            let sites = self.names.listing().sites.iter();
            self.breakpoints = Some(sites.map(|site| holds_at(site.address.offset())).collect());
            return;
        }
        filter.supply(test);
        self.filter = Some(filter);
    }

    /// What is the program counter in this method may be a variable called `pc` in another.
    fn may_name_a_variable(&self, scope: Scope) -> bool {
        let variables = self.names.all_variables(scope.vm);
        self.condition.names_any_of(&variables)
    }
}

impl Observer for ConditionObserver<'_> {
    type Finding = ();

    fn alerts(&mut self) -> Alerts<'_> {
        if self.is_compiled {
            return Alerts {
                breakpoints: self.breakpoints.as_ref(),
                filter: self.filter.as_mut(),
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
