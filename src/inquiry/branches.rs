//! Why a line ran, and why one didn't.

use std::collections::HashSet;

use super::call;
use super::control_flow::ControlFlow;
use super::coverage::Coverage;
use crate::model::{Alerts, Fired, FrameId, InstructionId, Listing, Program, Vm};
use crate::session::InstructionObserver;
use crate::timeline::{History, Interrupted, Observer, Point};

/// How many callers are asked in turn why their call ran.
const MAX_CALLERS: usize = 64;

/// Why an instruction has not run.
#[derive(Clone, Debug, PartialEq)]
pub enum Absence {
    /// It has, this many times. `step` is where it is next: the last such up to the present, or else
    /// the first after it.
    Ran { runs: u64, step: u64 },
    /// The last branch that went the other way is next at this step.
    TurnedAway { step: u64 },
    /// No branch has turned away from it: the run hasn't come that far.
    NotReached,
    /// No path through the program leads to it.
    Unreachable,
}

/// The step at which the branch is next that decided that the instruction at `step` runs.
///
/// If none in its own call did, that is the branch that decided on the call. `None` if no branch
/// had a say.
pub fn deciding_branch(
    program: &Program,
    history: &mut History,
    step: u64,
) -> Result<Option<u64>, Interrupted> {
    let flow = ControlFlow::of(program);
    let sites = history.look_at(step, |point| frame_sites(&*point.vm))?;
    let mut until = step;
    for FrameSite { frame, site } in sites {
        let start = call::start_of(history, frame, until)?;
        if let Some(target) = site {
            for branches in [
                flow.branches_deciding(target),
                flow.branches_releasing(target),
            ] {
                let mut observer = AtDepth {
                    instructions: InstructionObserver::new(&program.listing, &branches),
                    depth: frame.index() + 1,
                    is_in_a_callee: false,
                };
                if !branches.is_empty()
                    && let Some(found) = history.last_step_in(start..until, &mut observer)?
                {
                    return Ok(Some(found));
                }
            }
        }
        // The call itself is next one step before its frame exists.
        until = start.saturating_sub(1);
    }
    Ok(None)
}

/// A frame, and the instruction that it is at.
struct FrameSite {
    frame: FrameId,
    site: Option<InstructionId>,
}

/// From the innermost.
fn frame_sites(vm: &(dyn Vm + 'static)) -> Vec<FrameSite> {
    let site_of = |frame| FrameSite {
        frame,
        site: vm.frame_site(frame),
    };
    vm.frames().rev().take(MAX_CALLERS).map(site_of).collect()
}

/// The last step up to the present at which one of these instructions was next, or else the first
/// recorded one after it.
pub fn nearest_visit(
    listing: &Listing,
    history: &mut History,
    instructions: &[InstructionId],
) -> Result<Option<u64>, Interrupted> {
    let present = history.present().step;
    let mut observer = InstructionObserver::new(listing, instructions);
    if let Some(step) = history.last_step_in(0..present + 1, &mut observer)? {
        return Ok(Some(step));
    }
    let later = history.find_first(present + 1..=history.recorded(), &mut observer)?;
    Ok(later.map(|found| found.step))
}

/// Why none of these instructions has run in all that is recorded, if none has.
pub fn absence(
    program: &Program,
    history: &mut History,
    instructions: &[InstructionId],
) -> Result<Absence, Interrupted> {
    let recorded = history.recorded();
    let coverage = Coverage::of(&program.listing, history, instructions)?;
    let runs = coverage.counted_runs();
    if runs > 0 {
        let step = nearest_visit(&program.listing, history, instructions)?;
        let step = step.expect("an instruction that ran was next at some step");
        return Ok(Absence::Ran { runs, step });
    }

    let flow = ControlFlow::of(program);
    let last_next = history.look_at(recorded, |last| last.vm.next_instruction())?;
    let approach = Approach::to(instructions, &flow, &coverage, last_next);
    if approach.branches.is_empty() {
        let may_be_reached = approach.is_open || flow.has_computed_jumps();
        return Ok(if may_be_reached {
            Absence::NotReached
        } else {
            Absence::Unreachable
        });
    }
    let mut observer = InstructionObserver::new(&program.listing, &approach.branches);
    let step = history.last_step_in(0..recorded, &mut observer)?;
    let step = step.expect("a branch that ran was next at some step");
    Ok(Absence::TurnedAway { step })
}

/// Where the code that ran borders on the ways to some code that didn't.
struct Approach {
    /// They ran, and never went that way.
    branches: Vec<InstructionId>,
    /// Whether the run stopped on one of the ways, or in a call from one.
    is_open: bool,
}

impl Approach {
    fn to(
        targets: &[InstructionId],
        flow: &ControlFlow,
        coverage: &Coverage,
        last_next: Option<InstructionId>,
    ) -> Self {
        let mut approach = Self {
            branches: Vec::new(),
            is_open: false,
        };
        let mut seen = HashSet::new();
        let mut pending = targets.to_vec();
        while let Some(id) = pending.pop() {
            if !seen.insert(id) {
                continue;
            }
            if !coverage.has_run(id) {
                approach.is_open |= Some(id) == last_next;
                pending.extend(flow.predecessors(id).chain(flow.callers(id)));
            } else if flow.is_branch(id) {
                approach.branches.push(id);
            } else {
                approach.is_open = true;
            }
        }
        approach
    }
}

/// Passes over the visits that deeper calls make to the same code.
struct AtDepth {
    instructions: InstructionObserver,
    depth: usize,
    /// Then nothing matters until the return.
    is_in_a_callee: bool,
}

impl Observer for AtDepth {
    type Finding = InstructionId;

    fn alerts(&mut self) -> Alerts<'_> {
        if self.is_in_a_callee {
            return Alerts {
                floor: self.depth,
                ..Alerts::default()
            };
        }
        self.instructions.alerts()
    }

    fn start(&mut self, point: &Point) {
        self.is_in_a_callee = point.vm.depth() > self.depth;
    }

    fn observe(&mut self, point: &Point, _: Fired) -> Option<InstructionId> {
        self.is_in_a_callee = point.vm.depth() > self.depth;
        if point.vm.depth() != self.depth {
            return None;
        }
        self.instructions.instruction_at(point)
    }
}
