//! Follows the watchpoints through a stretch of a run, with as few pauses as can be.

use std::ops::Range;

use super::expression::Binding;
use super::{Expression, Names, Scope, StopReason, Watchpoint};
use crate::model::filter::{Formula, Test};
use crate::model::{Alerts, Fired, FrameId, Reading, Value, Vm, WatchedCell};
use crate::timeline::Point;

pub(super) struct Watches<'a> {
    names: &'a Names,
    watches: Vec<Watch<'a>>,
    /// Those of the watchpoints that are in scope, each once.
    cells: Vec<WatchedCell>,
    /// Lets writes pass while no watchpoint's condition holds.
    write_test: Option<Test>,
    /// Has all the frames whose coming and going matters now.
    frames: Range<usize>,
    /// Whether some conditions are not compiled, since their frames have changed.
    has_stale_conditions: bool,
}

/// A watchpoint, and how it stood when it was last looked at.
struct Watch<'a> {
    watchpoint: &'a Watchpoint,
    /// Whether its condition has a name that may depend on the frame.
    follows_frames: bool,
    is_in_scope: bool,
    value: Option<Value>,
    /// The same, as a probe would read it.
    reading: Option<Reading>,
}

impl<'a> Watches<'a> {
    pub fn new(watchpoints: &'a [Watchpoint], names: &'a Names, vm: &dyn Vm) -> Self {
        let scope = names.innermost_scope(vm);
        let follows_frames = |condition: &Expression| !condition.is_alike_in_all_frames(scope);
        let watch = |watchpoint: &'a Watchpoint| Watch {
            watchpoint,
            follows_frames: watchpoint.condition.as_ref().is_some_and(follows_frames),
            is_in_scope: false,
            value: None,
            reading: None,
        };
        Self {
            names,
            watches: watchpoints.iter().map(watch).collect(),
            cells: Vec::new(),
            write_test: None,
            frames: 0..0,
            has_stale_conditions: false,
        }
    }

    pub fn is_empty(&self) -> bool {
        self.watches.is_empty()
    }

    pub fn alerts(&self) -> Alerts<'_> {
        Alerts {
            cells: &self.cells,
            frames: self.frames.clone(),
            write_test: self.write_test.as_ref(),
            ..Alerts::default()
        }
    }

    /// The next step at which one comes into scope. Until then, other calls at its depth need no pause.
    pub fn next_pause(&self, step: u64) -> Option<u64> {
        let starts = self
            .watches
            .iter()
            .map(|watch| watch.watchpoint.scope_start);
        starts.flatten().filter(|&start| start > step).min()
    }

    /// Sees the machine where a stretch starts.
    pub fn start(&mut self, vm: &dyn Vm) {
        for watch in &mut self.watches {
            watch.look(vm);
        }
        self.has_stale_conditions = false;
        self.set_alerts(vm);
    }

    /// The first watchpoint that the last step has set off.
    pub fn observe(&mut self, point: &Point, fired: Fired) -> Option<StopReason> {
        let vm = &*point.vm;
        let has_new_frames = fired.reframed || fired.rebased;
        let is_starting = |watch: &Watch| watch.watchpoint.scope_start == Some(point.step);
        let comes_into_scope = self.watches.iter().any(is_starting);
        if !(fired.wrote || fired.popped || has_new_frames || comes_into_scope) {
            return None;
        }
        self.note_passed_writes(vm);
        let mut stop = None;
        let mut has_other_cells = false;
        for watch in &mut self.watches {
            let was_in_scope = watch.is_in_scope;
            let old = watch.value.take();
            watch.look(vm);
            has_other_cells |= was_in_scope != watch.is_in_scope;
            has_other_cells |= old.is_some() != watch.value.is_some();
            // The call that makes a variable and the return that drops it don't change it.
            let has_changed = was_in_scope && watch.is_in_scope && old != watch.value;
            if has_changed && stop.is_none() && watch.condition_holds(vm, self.names) {
                stop = Some(StopReason::Watchpoint {
                    number: watch.watchpoint.number,
                    old,
                    new: watch.value.clone(),
                });
            }
        }

        // Frames can change far more often than the cells do, so compiling waits for a write.
        if has_new_frames || has_other_cells || self.has_stale_conditions {
            self.has_stale_conditions = has_new_frames;
            self.set_alerts(vm);
        } else {
            self.note_contents();
        }
        stop
    }

    /// Brings the values up to date with the writes that the run didn't pause for.
    fn note_passed_writes(&mut self, vm: &dyn Vm) {
        for watch in &mut self.watches {
            let cell = watch.watchpoint.target.cell;
            if watch.value.is_some()
                && let Some(watched) = self.cells.iter().find(|watched| watched.cell == cell)
                && let Some(contents) = watched.contents.get()
                && watch.reading != Some(contents)
            {
                watch.value = Some(vm.value_from(contents));
            }
        }
    }

    /// Tells the probe what the cells hold, so that it lets a write of the same value pass.
    fn note_contents(&self) {
        for watched in &self.cells {
            let mut own = self.watches.iter().filter(|watch| watch.is_in_scope);
            let watch = own.find(|watch| watch.watchpoint.target.cell == watched.cell);
            watched.contents.set(watch.and_then(|watch| watch.reading));
        }
    }

    /// Settles what to pause for, until a frame or a scope changes.
    fn set_alerts(&mut self, vm: &dyn Vm) {
        let mut cells: Vec<WatchedCell> = Vec::new();
        let mut frames = Vec::new();
        let mut formulas = Vec::new();
        for watch in &self.watches {
            let target = &watch.watchpoint.target;
            // Start-up code has its frame back when main returns. No other frame ever comes back.
            if watch.is_in_scope || target.frame == FrameId::OUTERMOST {
                frames.push(target.frame.index());
            }
            if !watch.is_in_scope {
                continue;
            }
            let is_stale = watch.follows_frames && self.has_stale_conditions;
            let formula = if is_stale {
                None
            } else {
                watch.formula(vm, self.names)
            };
            if formula.is_some() && watch.follows_frames {
                // While the stack is less deep than that, the names are those of the innermost.
                frames.push(watch.watchpoint.set_in.index());
            }
            match cells.iter_mut().find(|watched| watched.cell == target.cell) {
                Some(watched) => watched.is_filtered &= formula.is_some(),
                None => cells.push(WatchedCell {
                    is_filtered: formula.is_some(),
                    ..target.watched()
                }),
            }
            formulas.extend(formula);
        }
        self.cells = cells;
        self.frames = match (frames.iter().min(), frames.iter().max()) {
            (Some(&outermost), Some(&innermost)) => outermost..innermost + 1,
            _ => 0..0,
        };
        self.write_test = (!formulas.is_empty()).then(|| Test::of(Formula::Any(formulas)));
        self.note_contents();
    }
}

impl Watch<'_> {
    fn look(&mut self, vm: &dyn Vm) {
        let target = &self.watchpoint.target;
        self.is_in_scope = target.is_in_scope(vm);
        self.value = target.value(vm);
        self.reading = match self.value {
            Some(_) => vm.reading(target.cell),
            None => None,
        };
    }

    /// A formula that holds wherever its condition does, until one of its frames changes.
    fn formula(&self, vm: &dyn Vm, names: &Names) -> Option<Formula> {
        let condition = self.watchpoint.condition.as_ref()?;
        // A write to its cell need not make the variable exist, so only a pause can tell.
        match self.value {
            Some(_) => condition.compile(self.scope(vm, names), Binding::ThisFrame),
            None => None,
        }
    }

    fn condition_holds(&self, vm: &dyn Vm, names: &Names) -> bool {
        let condition = self.watchpoint.condition.as_ref();
        condition.is_none_or(|condition| condition.holds(self.scope(vm, names)))
    }

    /// The frame that it was set in, or the innermost while the stack is not so deep.
    fn scope<'a>(&self, vm: &'a dyn Vm, names: &'a Names) -> Scope<'a> {
        names.scope(vm, self.watchpoint.set_in.min(vm.innermost_frame()))
    }
}
