//! Breakpoints and watchpoints, and telling when a step meets one.

use anyhow::{Result, bail};

use super::expression::Expression;
use super::place;
use super::unknown::unknown_name;
use crate::model::{Alerts, Breakpoints, CellId, Fired, Listing, Value, Vm};
use crate::source::words::list;

#[derive(Clone)]
pub struct Breakpoint {
    pub number: u64,
    /// As the user named it, so that it can be found again in an edited file.
    pub place: String,
    pub condition: Option<Expression>,
    instructions: Vec<usize>,
}

#[derive(Clone)]
pub struct Watchpoint {
    pub number: u64,
    pub name: String,
    pub frame: usize,
    /// A step at which the frame exists.
    pub set_at: u64,
    serial: u64,
    cell: CellId,
    frame_name: String,
}

#[derive(Default)]
pub struct Stops {
    breakpoints: Vec<Breakpoint>,
    watchpoints: Vec<Watchpoint>,
    last_number: u64,
    /// `None` without breakpoints.
    marked: Option<Breakpoints>,
}

/// What a step met.
#[derive(Clone, Debug, PartialEq)]
pub enum Hit {
    Breakpoint(u64),
    Watchpoint {
        number: u64,
        old: Option<Value>,
        new: Value,
    },
}

impl Breakpoint {
    pub fn applies(&self, vm: &dyn Vm) -> bool {
        vm.next_instruction()
            .is_some_and(|next| self.instructions.contains(&next.index()))
            && self
                .condition
                .as_ref()
                .is_none_or(|condition| condition.holds(vm))
    }

    pub fn lines(&self, listing: &Listing) -> Vec<usize> {
        let mut lines: Vec<usize> = self
            .instructions
            .iter()
            .map(|&instruction| {
                listing
                    .line_of(crate::model::InstructionId::new(instruction))
                    .number()
            })
            .collect();
        lines.sort();
        lines.dedup();
        lines
    }

    pub fn describe(&self, listing: &Listing) -> String {
        let lines = self.lines(listing);
        let lines = format!(
            "line{} {}",
            if lines.len() == 1 { "" } else { "s" },
            list(lines, "and")
        );
        let place = if self.place.parse::<usize>().is_ok() {
            lines
        } else {
            format!("{} ({lines})", self.place)
        };
        let condition = self
            .condition
            .as_ref()
            .map(|condition| format!(" if {}", condition.text))
            .unwrap_or_default();
        format!("breakpoint {} at {place}{condition}", self.number)
    }
}

impl Watchpoint {
    pub fn describe(&self) -> String {
        format!(
            "watchpoint {} on {} in {}",
            self.number, self.name, self.frame_name
        )
    }

    fn has_frame(&self, vm: &dyn Vm) -> bool {
        self.frame < vm.depth()
            && vm.frame_serial(crate::model::FrameId::new(self.frame)) == self.serial
    }

    /// `None` while the variable doesn't exist.
    fn value(&self, vm: &dyn Vm) -> Option<Value> {
        self.has_frame(vm).then(|| {
            vm.variable(crate::model::FrameId::new(self.frame), &self.name)
                .and_then(|_| vm.read(self.cell))
        })?
    }
}

impl Stops {
    pub fn breakpoints(&self) -> &[Breakpoint] {
        &self.breakpoints
    }

    pub fn watchpoints(&self) -> &[Watchpoint] {
        &self.watchpoints
    }

    /// Makes the next one get this number, to restore a saved list.
    pub fn number_next(&mut self, number: u64) {
        self.last_number = number.saturating_sub(1);
    }

    fn next_number(&mut self) -> u64 {
        let taken = self
            .breakpoints
            .iter()
            .map(|stop| stop.number)
            .chain(self.watchpoints.iter().map(|stop| stop.number));
        let wanted = self.last_number.saturating_add(1);
        self.last_number = if taken.clone().any(|number| number == wanted) {
            taken.max().unwrap_or(0).saturating_add(1)
        } else {
            wanted
        };
        self.last_number
    }

    pub fn add_breakpoint(
        &mut self,
        listing: &Listing,
        vm: &dyn Vm,
        place: &str,
        mut condition: Option<Expression>,
    ) -> Result<&Breakpoint> {
        let instructions = place::resolve(listing, place)?;
        if let Some(condition) = &mut condition {
            let variables: Vec<String> = instructions
                .iter()
                .filter_map(|&at| vm.variable_names_at(crate::model::InstructionId::new(at)))
                .flatten()
                .collect();
            *condition = condition.knowing(&variables);
            condition.check_names(vm, &variables)?;
        }
        let number = self.next_number();
        self.breakpoints.push(Breakpoint {
            number,
            place: place.into(),
            condition,
            instructions,
        });
        self.marked = self.mark(listing, &[]);
        Ok(&self.breakpoints[self.breakpoints.len() - 1])
    }

    pub fn add_watchpoint(
        &mut self,
        vm: &dyn Vm,
        step: u64,
        frame: usize,
        name: &str,
    ) -> Result<&Watchpoint> {
        let variable = vm
            .variable(crate::model::FrameId::new(frame), name)
            .ok_or_else(|| {
                unknown_name(
                    name,
                    &vm.variable_names(crate::model::FrameId::new(frame)),
                    &[],
                )
            })?;
        let (number, frame, cell) = (self.next_number(), variable.frame, variable.cell);
        let (serial, frame_name) = (vm.frame_serial(frame), vm.frame(frame).name);
        Ok(self.watchpoints.push_mut(Watchpoint {
            number,
            name: name.into(),
            frame: frame.index(),
            set_at: step,
            serial,
            cell,
            frame_name,
        }))
    }

    pub fn delete(&mut self, listing: &Listing, number: Option<u64>) -> Result<usize> {
        let before = self.breakpoints.len() + self.watchpoints.len();
        self.breakpoints
            .retain(|stop| number.is_some_and(|number| number != stop.number));
        self.watchpoints
            .retain(|stop| number.is_some_and(|number| number != stop.number));
        self.marked = self.mark(listing, &[]);
        match (
            before - self.breakpoints.len() - self.watchpoints.len(),
            number,
        ) {
            (0, Some(number)) => {
                bail!("there is no breakpoint or watchpoint {number}: `breakpoints` lists them")
            }
            (removed, _) => Ok(removed),
        }
    }

    /// Watchpoints on frames of a future that is gone would attach to strangers.
    pub fn forget_after(&mut self, step: u64, vm: &dyn Vm) {
        self.watchpoints
            .retain(|watchpoint| watchpoint.set_at <= step || watchpoint.has_frame(vm));
        self.watchpoints
            .iter_mut()
            .for_each(|watchpoint| watchpoint.set_at = watchpoint.set_at.min(step));
    }

    fn mark(&self, listing: &Listing, extra: &[usize]) -> Option<Breakpoints> {
        let mut marked = vec![false; listing.sites.len()];
        let instructions = self
            .breakpoints
            .iter()
            .flat_map(|breakpoint| &breakpoint.instructions)
            .chain(extra);
        instructions.for_each(|&instruction| marked[instruction] = true);
        marked.contains(&true).then(|| marked.into())
    }

    /// The alerts at which a [`Lookout`] has to look, with `extra` instructions to pause at.
    pub fn alerts(&self, listing: &Listing, extra: &[usize], floor: usize) -> Alerts<'static> {
        let breakpoints = if extra.is_empty() {
            self.marked.clone()
        } else {
            self.mark(listing, extra)
        };
        let cells = self
            .watchpoints
            .iter()
            .map(|watchpoint| watchpoint.cell)
            .collect();
        let frames = self.watchpoints.iter().map(|watchpoint| watchpoint.frame);
        let frames =
            frames.clone().min().unwrap_or(0)..frames.max().map_or(0, |innermost| innermost + 1);
        Alerts {
            breakpoints,
            cells,
            floor,
            frames,
            counts: None,
        }
    }

    pub fn lookout(&self, vm: &dyn Vm) -> Lookout<'_> {
        Lookout {
            stops: self,
            watched: self
                .watchpoints
                .iter()
                .map(|watchpoint| watchpoint.value(vm))
                .collect(),
        }
    }

    pub fn breakpoint_at(&self, vm: &dyn Vm) -> Option<Hit> {
        self.marked
            .as_ref()
            .and_then(|marked| vm.next_instruction().filter(|&next| marked[next.index()]))?;
        self.breakpoints
            .iter()
            .find(|breakpoint| breakpoint.applies(vm))
            .map(|breakpoint| Hit::Breakpoint(breakpoint.number))
    }

    pub fn describe_hit(&self, listing: &Listing, hit: &Hit) -> String {
        match hit {
            Hit::Breakpoint(number) => self
                .breakpoints
                .iter()
                .find(|stop| stop.number == *number)
                .map(|stop| stop.describe(listing)),
            Hit::Watchpoint { number, old, new } => self
                .watchpoints
                .iter()
                .find(|stop| stop.number == *number)
                .map(|stop| {
                    let old = old.as_ref().map_or("unset".into(), Value::to_string);
                    format!(
                        "watchpoint {number}: {} was {old}, and is now {new}",
                        stop.name
                    )
                }),
        }
        .unwrap_or_default()
    }
}

/// Follows one stretch of a run, remembering the watched values.
pub struct Lookout<'a> {
    stops: &'a Stops,
    watched: Vec<Option<Value>>,
}

impl Lookout<'_> {
    pub fn look(&mut self, vm: &dyn Vm, fired: Fired) -> Option<Hit> {
        let mut hit = None;
        for (watchpoint, seen) in self
            .stops
            .watchpoints
            .iter()
            .zip(&mut self.watched)
            .filter(|_| fired.wrote || fired.reframed)
        {
            let now = watchpoint.value(vm);
            // A call that makes the variable doesn't change it, but a first store in a running frame does.
            if let Some(new) = now.clone().filter(|new| {
                seen.as_ref()
                    .map_or_else(|| !fired.reframed, |old| old != new)
            }) {
                let old = seen.take();
                hit.get_or_insert(Hit::Watchpoint {
                    number: watchpoint.number,
                    old,
                    new,
                });
            }
            *seen = now;
        }
        hit.or_else(|| self.stops.breakpoint_at(vm))
    }
}
