//! The run loop of a machine that is stated one step at a time.

use crate::model::{Breakpoints, Probe, Slice, Stop};

pub trait Stepper {
    /// Runs one instruction, or changes nothing and says why not.
    fn step(&mut self, probe: &mut impl Probe) -> Result<(), Stop>;

    fn next_index(&self) -> usize;

    /// The stack's length, on a machine whose variables can be popped like any other cell.
    fn height(&self) -> usize {
        0
    }
}

#[inline(always)]
pub fn run_steps(
    machine: &mut impl Stepper,
    budget: u64,
    breakpoints: Option<&Breakpoints>,
    probe: impl Probe,
) -> Slice {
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
    while left > 0 {
        let (instruction, height) = (machine.next_index(), machine.height());
        if let Err(stop) = machine.step(&mut probe) {
            return Slice {
                steps: budget - left,
                stop,
            };
        }
        left -= 1;
        probe.ran(instruction);
        probe.popped(machine.height()..height);
        if probe.has_fired() || is_at_breakpoint(machine) {
            break;
        }
    }
    Slice {
        steps: budget - left,
        stop: Stop::Paused(probe.fired()),
    }
}
