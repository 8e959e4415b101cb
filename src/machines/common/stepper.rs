//! The run loop of a machine that is stated one step at a time.

use crate::model::{Gauges, Probe, Slice, Stop};

/// A machine whose instructions are run one by one.
pub trait Stepper: Sized {
    /// Takes the next step, or several, each by [`Pace::take`].
    fn advance<P: Probe>(&mut self, pace: &mut Pace<P, impl BreakpointTable>) -> Result<(), Over>;

    /// The index of the instruction that runs next.
    fn next_index(&self) -> usize;

    /// Where that instruction is in the table of breakpoints that the run was given.
    #[inline(always)]
    fn position(&self) -> usize {
        self.next_index()
    }

    /// The machine as a probe reads it.
    fn gauges(&self) -> impl Gauges;

    /// The stack's length, on a machine whose variables can be popped like any other cell.
    fn height(&self) -> usize {
        0
    }
}

/// The instructions before which a run pauses.
pub trait BreakpointTable {
    /// Whether the instruction at this [`Stepper::position`] is one.
    fn has(&self, position: usize) -> bool;
}

/// A type of its own, so that a run with no breakpoints never looks for one.
struct NoBreakpoints;

/// Counts the steps of a slice, and tells when it is over.
pub struct Pace<P, B> {
    left: u64,
    probe: P,
    breakpoints: B,
    /// Why the slice is over, if that is no pause.
    stop: Option<Stop>,
}

/// The slice may be over. Why is kept in the [`Pace`], since a large error would slow every step down.
pub struct Over;

impl BreakpointTable for NoBreakpoints {
    #[inline(always)]
    fn has(&self, _: usize) -> bool {
        false
    }
}

impl BreakpointTable for &[bool] {
    #[inline(always)]
    fn has(&self, position: usize) -> bool {
        self.get(position) == Some(&true)
    }
}

/// Runs up to `budget` steps, and pauses at a breakpoint or when the probe fires.
#[inline(always)]
pub fn run_steps(
    machine: &mut impl Stepper,
    budget: u64,
    breakpoints: Option<&[bool]>,
    probe: impl Probe,
) -> Slice {
    match breakpoints {
        Some(breakpoints) => run_until(machine, budget, probe, breakpoints),
        None => run_until(machine, budget, probe, NoBreakpoints),
    }
}

#[inline(always)]
fn run_until(
    machine: &mut impl Stepper,
    budget: u64,
    probe: impl Probe,
    breakpoints: impl BreakpointTable,
) -> Slice {
    let mut pace = Pace {
        left: budget,
        probe,
        breakpoints,
        stop: None,
    };
    loop {
        while machine.advance(&mut pace).is_ok() {}
        if pace.stop.is_some() || pace.must_pause(machine) {
            break;
        }
    }
    Slice {
        steps: budget - pace.left,
        stop: pace.stop.unwrap_or(Stop::Paused(pace.probe.fired())),
    }
}

impl<P: Probe, B: BreakpointTable> Pace<P, B> {
    /// Takes one of the steps that are left, and tells if the slice may be over.
    ///
    /// `step` runs the next instruction, or changes nothing and says why not.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub fn take<M: Stepper, E: Into<Stop>>(
        &mut self,
        machine: &mut M,
        step: impl FnOnce(&mut M, &mut P) -> Result<(), E>,
    ) -> Result<(), Over> {
        let probe = &mut self.probe;
        if self.left == 0 {
            std::hint::cold_path();
            return Err(Over);
        }
        let instruction = machine.next_index();
        let height = machine.height();
        if let Err(cause) = step(machine, probe) {
            std::hint::cold_path();
            self.stop = Some(cause.into());
            return Err(Over);
        }
        self.left -= 1;
        probe.ran(instruction);
        if machine.height() < height {
            probe.popped(machine.height()..height);
        }
        if self.breakpoints.has(machine.position()) || probe.is_alert(machine.gauges()) {
            return Err(Over);
        }
        Ok(())
    }

    /// The probe often finds that the run can go on. That is too much code to repeat after each step.
    #[inline(always)]
    fn must_pause(&mut self, machine: &impl Stepper) -> bool {
        let probe = &mut self.probe;
        let is_stopped = self.breakpoints.has(machine.position())
            && probe.stops_at_breakpoint(machine.next_index(), machine.gauges());
        let has_fired = probe.is_alert(machine.gauges()) && probe.has_fired(machine.gauges());
        has_fired || is_stopped || self.left == 0
    }
}
