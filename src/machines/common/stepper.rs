//! The run loop of a machine that is stated one step at a time.

use crate::model::{Breakpoints, Gauges, Probe, Slice, Stop};

/// A machine whose instructions are run one by one.
pub trait Stepper {
    /// Runs one instruction, or changes nothing and says why not.
    fn step(&mut self, probe: &mut impl Probe) -> Result<(), Stop>;

    /// The index of the instruction that runs next.
    fn next_index(&self) -> usize;

    /// The machine as a probe reads it.
    fn gauges(&self) -> impl Gauges;

    /// Whether the next instruction is of the one kind that makes up much of any run.
    #[inline(always)]
    fn is_at_commonest(&self) -> bool {
        false
    }

    /// The stack's length, on a machine whose variables can be popped like any other cell.
    fn height(&self) -> usize {
        0
    }
}

/// Runs up to `budget` steps, and pauses at a breakpoint or when the probe fires.
#[inline(always)]
pub fn run_steps(
    machine: &mut impl Stepper,
    budget: u64,
    breakpoints: Option<&Breakpoints>,
    probe: impl Probe,
) -> Slice {
    // Two loops are compiled, so that a run with no breakpoints never looks for one.
    match breakpoints {
        Some(breakpoints) => run_until(machine, budget, probe, |machine| {
            breakpoints[machine.next_index()]
        }),
        None => run_until(machine, budget, probe, |_| false),
    }
}

#[inline(always)]
fn run_until<M: Stepper>(
    machine: &mut M,
    budget: u64,
    mut probe: impl Probe,
    is_at_breakpoint: impl Fn(&M) -> bool,
) -> Slice {
    let mut left = budget;
    let stop = loop {
        // Here the compiler knows the instruction, so it runs with no dispatch, and the one after
        // it has its result at hand.
        if machine.is_at_commonest() {
            if let Err(stop) = take_step(machine, &mut left, &mut probe, &is_at_breakpoint) {
                break stop;
            }
            if let Err(stop) = take_step(machine, &mut left, &mut probe, &is_at_breakpoint) {
                break stop;
            }
            continue;
        }
        if let Err(stop) = take_step(machine, &mut left, &mut probe, &is_at_breakpoint) {
            break stop;
        }
    };
    Slice {
        steps: budget - left,
        stop,
    }
}

/// Takes one of the steps that are left, or says why the slice is over.
#[inline(always)]
fn take_step<M: Stepper>(
    machine: &mut M,
    left: &mut u64,
    probe: &mut impl Probe,
    is_at_breakpoint: impl Fn(&M) -> bool,
) -> Result<(), Stop> {
    if *left == 0 {
        return Err(Stop::Paused(probe.fired()));
    }
    let instruction = machine.next_index();
    let height = machine.height();
    machine.step(probe)?;
    *left -= 1;
    probe.ran(instruction);
    probe.popped(machine.height()..height);
    let is_stopped = is_at_breakpoint(machine) && probe.stops_at_breakpoint();
    let has_fired = probe.is_alert(machine.gauges()) && probe.has_fired(machine.gauges());
    if has_fired || is_stopped {
        return Err(Stop::Paused(probe.fired()));
    }
    Ok(())
}
