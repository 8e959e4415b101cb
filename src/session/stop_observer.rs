//! Tells when a step meets a breakpoint, a watchpoint or the goal of a move.

use super::expression::Binding;
use super::stops::Stops;
use super::watches::Watches;
use super::{Breakpoint, Goal, Matcher, Names, StopReason, Traffic};
use crate::model::filter::{Formula, Test};
use crate::model::{
    Alerts, Breakpoints, ConditionalBreakpoint, Cursor, Filter, Fired, InstructionId, Vm,
    with_interpreted,
};
use crate::timeline::{Observer, Point};

/// What a step met.
#[derive(Clone, Debug, PartialEq)]
pub(super) enum Hit {
    /// A breakpoint or a watchpoint.
    Stop(StopReason),
    Goal,
    /// The goal was some traffic, and it came in the last slice.
    Traffic(Traffic),
    /// The last slice printed something wrong, at this offset of the output.
    WrongOutput(usize),
}

pub(super) struct StopObserver<'a> {
    stops: &'a Stops,
    names: &'a Names,
    goal: &'a Goal,
    paused_at: Option<Breakpoints>,
    /// Those of them at which the interpreter tries the conditions itself.
    conditional: Vec<ConditionalBreakpoint>,
    watches: Watches<'a>,
    start: Cursor,
    /// It is given only while the output is still right.
    pub matcher: Option<Matcher<'a>>,
    /// A breakpoint, a watchpoint or a beginning at this step doesn't count.
    pub ignored_step: Option<u64>,
}

impl<'a> StopObserver<'a> {
    pub fn new(stops: &'a Stops, names: &'a Names, goal: &'a Goal, vm: &dyn Vm) -> Self {
        Self {
            stops,
            names,
            goal,
            paused_at: table_for(stops, names, goal),
            conditional: conditional_breakpoints(stops, goal),
            watches: Watches::new(&stops.watchpoints, names, vm),
            start: Cursor::default(),
            matcher: None,
            ignored_step: None,
        }
    }

    /// Whether a search with it could not find anything.
    pub fn is_idle(&self) -> bool {
        self.paused_at.is_none() && self.watches.is_empty() && self.goal.depth == 0
    }

    /// The first breakpoint that stops a machine in this state.
    pub fn breakpoint_at(&self, vm: &dyn Vm) -> Option<StopReason> {
        let paused_at = self.paused_at.as_ref()?;
        if !paused_at[vm.next_instruction()?.index()] && vm.starting_instruction().is_none() {
            return None;
        }
        let mut breakpoints = self.stops.breakpoints.iter();
        let breakpoint = breakpoints.find(|breakpoint| breakpoint.applies(vm, self.names))?;
        Some(StopReason::Breakpoint(breakpoint.number))
    }

    /// Compiles the conditions of a breakpoint that has just been met in a new method.
    fn compile_conditions(&mut self, vm: &dyn Vm) {
        let scope = self.names.innermost_scope(vm);
        let formula = |breakpoint: &Breakpoint| {
            let condition = breakpoint.condition.as_ref()?;
            condition.compile(scope, Binding::RunningFrame)
        };
        for conditional in &mut self.conditional {
            if conditional.filter.lacks_test() {
                let breakpoints = breakpoints_on(self.stops, conditional.instruction);
                let formulas: Option<Vec<Formula>> = breakpoints.map(formula).collect();
                let always = Formula::All(Vec::new());
                let test = Test::of(formulas.map_or(always, Formula::Any));
                conditional.filter.supply(test);
            }
        }
    }
}

fn breakpoints_on(stops: &Stops, instruction: InstructionId) -> impl Iterator<Item = &Breakpoint> {
    let breakpoints = stops.breakpoints.iter();
    breakpoints.filter(move |breakpoint| breakpoint.location.own.contains(&instruction))
}

/// The instructions at which nothing stops a run but conditions.
fn conditional_breakpoints(stops: &Stops, goal: &Goal) -> Vec<ConditionalBreakpoint> {
    let locations = stops.breakpoints.iter().map(|stop| &stop.location);
    let instructions = locations.flat_map(|location| &location.own);
    let mut conditional = Vec::new();
    for &instruction in instructions {
        let are_conditions =
            breakpoints_on(stops, instruction).all(|stop| stop.condition.is_some());
        if are_conditions && !goal.location.own.contains(&instruction) {
            conditional.push(ConditionalBreakpoint {
                instruction,
                filter: Filter::default(),
            });
        }
    }
    conditional
}

/// The instructions before which a run has to pause.
fn table_for(stops: &Stops, names: &Names, goal: &Goal) -> Option<Breakpoints> {
    let at_breakpoints = stops.breakpoints.iter().map(|stop| &stop.location);
    let locations = at_breakpoints.chain([&goal.location]);
    let own = locations.clone().flat_map(|location| &location.own);
    let table = names.listing().breakpoints(own.copied());
    match names.interpreted() {
        Some(program) if goal.is_any_beginning => {
            with_interpreted(table, names.listing(), program.sites.ids())
        }
        _ => {
            let interpreted = locations.flat_map(|location| &location.interpreted);
            with_interpreted(table, names.listing(), interpreted.copied())
        }
    }
}

impl Observer for StopObserver<'_> {
    type Finding = Hit;

    fn alerts(&mut self) -> Alerts<'_> {
        Alerts {
            breakpoints: self.paused_at.as_ref(),
            conditional: &self.conditional,
            floor: self.goal.depth,
            ..self.watches.alerts()
        }
    }

    fn next_pause(&self, step: u64) -> Option<u64> {
        self.watches.next_pause(step)
    }

    fn start(&mut self, point: &Point) {
        self.watches.start(&*point.vm);
        self.start = point.cursor;
    }

    fn read_output(&mut self, new_output: &[u8]) -> Option<Hit> {
        if self.goal.traffic == Some(Traffic::Output) {
            return Some(Hit::Traffic(Traffic::Output));
        }
        let difference = self.matcher.as_mut()?.feed(new_output).err()?;
        Some(Hit::WrongOutput(difference.offset))
    }

    fn observe(&mut self, point: &Point, fired: Fired) -> Option<Hit> {
        if let Some(traffic) = self.goal.traffic
            && traffic.has_passed(self.start, point.cursor)
        {
            return Some(Hit::Traffic(traffic));
        }
        let vm = &*point.vm;
        self.compile_conditions(vm);
        let stop = self.watches.observe(point, fired);
        if let Some(stop) = stop.or_else(|| self.breakpoint_at(vm))
            && self.ignored_step != Some(point.step)
        {
            return Some(Hit::Stop(stop));
        }
        let is_at_a_beginning = self.goal.is_any_beginning
            && vm.starting_instruction().is_some()
            && self.ignored_step != Some(point.step);
        let is_at_goal = is_at_a_beginning || self.goal.location.is_next_in(vm);
        (fired.crossed || is_at_goal).then_some(Hit::Goal)
    }
}
