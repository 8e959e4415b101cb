//! Tells when a step meets a breakpoint, a watchpoint or the goal of a move.

use std::ops::Range;

use super::expression::Binding;
use super::stops::Stops;
use super::{Goal, Matcher, Names, Scope, StopReason, Traffic, Watchpoint};
use crate::model::filter::{Formula, Test};
use crate::model::{Alerts, Breakpoints, Cursor, Fired, Value, Vm, WatchedCell, with_interpreted};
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
    /// One for each watchpoint.
    cells: Vec<WatchedCell>,
    /// Lets writes pass while no watchpoint's condition holds.
    write_test: Option<Test>,
    frames: Range<usize>,
    /// What each watchpoint's cell held when it was last looked at.
    seen: Vec<Seen>,
    start: Cursor,
    /// It is given only while the output is still right.
    pub matcher: Option<Matcher<'a>>,
    /// A breakpoint, a watchpoint or a beginning at this step doesn't count.
    pub ignored_step: Option<u64>,
}

struct Seen {
    is_in_scope: bool,
    value: Option<Value>,
}

impl Seen {
    fn of(watchpoint: &Watchpoint, vm: &dyn Vm) -> Self {
        Self {
            is_in_scope: watchpoint.target.is_in_scope(vm),
            value: watchpoint.target.value(vm),
        }
    }
}

impl<'a> StopObserver<'a> {
    pub fn new(stops: &'a Stops, names: &'a Names, goal: &'a Goal) -> Self {
        let targets = stops.watchpoints.iter().map(|stop| &stop.target);
        Self {
            stops,
            names,
            goal,
            paused_at: table_for(stops, names, goal),
            cells: targets
                .map(|target| WatchedCell::new(target.cell))
                .collect(),
            write_test: None,
            frames: frames_of(&stops.watchpoints),
            seen: Vec::new(),
            start: Cursor::default(),
            matcher: None,
            ignored_step: None,
        }
    }

    /// Whether a search with it could not find anything.
    pub fn is_idle(&self) -> bool {
        self.paused_at.is_none() && self.cells.is_empty() && self.goal.depth == 0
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

    /// Compiles the watchpoints' conditions for the frames that there are now.
    fn compile_conditions(&mut self, vm: &dyn Vm) {
        let mut formulas = Vec::new();
        let mut unfiltered = Vec::new();
        for watchpoint in &self.stops.watchpoints {
            match formula_of(watchpoint, vm, self.names) {
                Some(formula) => formulas.push(formula),
                None => unfiltered.push(watchpoint.target.cell),
            }
        }
        for watched in &mut self.cells {
            watched.is_filtered = !unfiltered.contains(&watched.cell);
        }
        self.write_test = (!formulas.is_empty()).then(|| Test::of(Formula::Any(formulas)));
    }

    /// Brings `seen` up to date with the writes that the run didn't pause for.
    fn note_passed_writes(&mut self) {
        for written in &self.cells {
            let Some(number) = written.passed.take() else {
                continue;
            };
            for (seen, watched) in self.seen.iter_mut().zip(&self.cells) {
                if watched.cell == written.cell {
                    seen.value = Some(Value::Integer(number));
                }
            }
        }
    }

    /// The first watchpoint whose cell has changed. All of them are brought up to date.
    fn changed_watchpoint(&mut self, vm: &dyn Vm) -> Option<StopReason> {
        let mut first = None;
        self.note_passed_writes();
        for (watchpoint, seen) in self.stops.watchpoints.iter().zip(&mut self.seen) {
            let before = std::mem::replace(seen, Seen::of(watchpoint, vm));
            // The call that makes a variable and the return that drops it don't change it.
            let has_changed = before.is_in_scope && seen.is_in_scope && before.value != seen.value;
            if has_changed && first.is_none() && condition_holds(watchpoint, vm, self.names) {
                first = Some(StopReason::Watchpoint {
                    number: watchpoint.number,
                    old: before.value,
                    new: seen.value.clone(),
                });
            }
        }
        first
    }
}

/// A range with all the frames whose coming and going matters to these watchpoints.
fn frames_of(watchpoints: &[Watchpoint]) -> Range<usize> {
    let mut frames = Vec::new();
    for watchpoint in watchpoints {
        frames.push(watchpoint.target.frame);
        // Its condition is compiled for the frame that it was set in.
        if watchpoint.condition.is_some() {
            frames.push(watchpoint.set_in);
        }
    }
    match (frames.iter().min(), frames.iter().max()) {
        (Some(outermost), Some(innermost)) => outermost.index()..innermost.callee().index(),
        _ => 0..0,
    }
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

/// A formula that holds wherever a watchpoint's condition does, until a frame of the observer's changes.
fn formula_of(watchpoint: &Watchpoint, vm: &dyn Vm, names: &Names) -> Option<Formula> {
    let condition = watchpoint.condition.as_ref()?;
    if !vm.has_frame(watchpoint.target.frame) {
        return None;
    }
    condition.compile(scope_of(watchpoint, vm, names), Binding::ThisFrame)
}

fn condition_holds(watchpoint: &Watchpoint, vm: &dyn Vm, names: &Names) -> bool {
    let Some(condition) = &watchpoint.condition else {
        return true;
    };
    condition.holds(scope_of(watchpoint, vm, names))
}

/// The frame that a watchpoint was set in, or the innermost while the stack is not so deep.
fn scope_of<'a>(watchpoint: &Watchpoint, vm: &'a dyn Vm, names: &'a Names) -> Scope<'a> {
    names.scope(vm, watchpoint.set_in.min(vm.innermost_frame()))
}

impl Observer for StopObserver<'_> {
    type Finding = Hit;

    fn alerts(&mut self) -> Alerts<'_> {
        Alerts {
            breakpoints: self.paused_at.as_ref(),
            cells: &self.cells,
            floor: self.goal.depth,
            frames: self.frames.clone(),
            write_test: self.write_test.as_ref(),
            ..Alerts::default()
        }
    }

    fn start(&mut self, point: &Point) {
        let watchpoints = self.stops.watchpoints.iter();
        self.seen = watchpoints.map(|stop| Seen::of(stop, &*point.vm)).collect();
        for cell in &self.cells {
            cell.passed.set(None);
        }
        self.compile_conditions(&*point.vm);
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
        let mut stop = None;
        if fired.wrote || fired.popped || fired.reframed {
            stop = self.changed_watchpoint(vm);
        }
        if fired.reframed || fired.rebased {
            self.compile_conditions(vm);
        }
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
