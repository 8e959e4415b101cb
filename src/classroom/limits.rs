//! The time and memory that one run may take, and the watchdog that holds it to them.

use std::time::Duration;

use super::marks::{Obstacle, Verdict};
use crate::inquiry::trial::{self, Checkpoint, Trial, Watch};
use crate::model::{Listing, Vm};
use crate::session::Case;
use crate::source::words::{count, grouped};
use crate::source::{File, codes};
use crate::timeline::Finish;

/// The time limit of a run, unless the lecturer sets one.
pub const DEFAULT_SECONDS: u64 = 10;
/// The same for its memory.
pub const DEFAULT_MEBIBYTES: u32 = 256;

/// Assembling takes up to this many times a file's size.
const BYTES_TO_LOAD_A_BYTE: usize = 40;

/// The front end's clock.
pub trait Clock: Sync {
    /// The time since some fixed moment.
    fn now(&self) -> Duration;
}

/// What one run may take.
#[derive(Clone, Copy)]
pub struct Limits {
    pub time: Duration,
    pub mebibytes: u32,
}

impl Default for Limits {
    fn default() -> Self {
        Self {
            time: Duration::from_secs(DEFAULT_SECONDS),
            mebibytes: DEFAULT_MEBIBYTES,
        }
    }
}

impl Limits {
    /// The memory limit.
    pub fn bytes(self) -> usize {
        (self.mebibytes as usize).saturating_mul(1 << 20)
    }

    /// Refuses a file that might not assemble within the memory limit.
    pub fn admit(self, file: &File) -> Result<(), Obstacle> {
        if file.bytes.len() <= self.bytes() / BYTES_TO_LOAD_A_BYTE {
            return Ok(());
        }
        Err(Obstacle {
            verdict: Verdict::MemoryLimit,
            message: format!(
                "{} has {}, too many to assemble within the memory limit of {} MiB",
                file.name,
                count(file.bytes.len(), "byte"),
                grouped(self.mebibytes.into())
            ),
        })
    }
}

/// Stops a run that takes too much.
#[derive(Clone, Copy)]
pub struct Watchdog<'a> {
    pub limits: Limits,
    pub clock: &'a dyn Clock,
}

/// A trial under the watchdog.
pub struct Watched {
    pub trial: Trial,
    /// The trial's own, unless a limit came first.
    pub verdict: Verdict,
    pub time: Duration,
}

impl Watchdog<'_> {
    /// Runs a machine that has just booted.
    pub fn run(&self, vm: Box<dyn Vm>, listing: &Listing, case: &Case, watch: Watch) -> Watched {
        let start = self.clock.now();
        let mut is_out_of_time = false;
        let may_go_on = |at: Checkpoint| {
            is_out_of_time = self.clock.now() - start > self.limits.time;
            let mut bytes = at.vm.total_bytes();
            if watch == Watch::CloselyKeepingOutput {
                bytes += at.printed;
            }
            !is_out_of_time && bytes <= self.limits.bytes()
        };
        let trial = Trial::watch(vm, listing.sites.len(), case, watch, may_go_on);
        // A short run can be over before its first checkpoint.
        let is_too_large = trial.machine_bytes > self.limits.bytes();
        let verdict = match trial.verdict {
            trial::Verdict::Stopped if is_out_of_time => Verdict::TimeLimit,
            trial::Verdict::Stopped => Verdict::MemoryLimit,
            trial::Verdict::Fault if was_refused_memory(&trial) => Verdict::MemoryLimit,
            trial::Verdict::Fault => Verdict::Fault,
            trial::Verdict::WrongOutput => Verdict::WrongOutput,
            _ if is_too_large && !matches!(trial.finish, Some(Finish::Fault(_))) => {
                Verdict::MemoryLimit
            }
            trial::Verdict::Pass => Verdict::Pass,
            trial::Verdict::NoFault => Verdict::NoFault,
            trial::Verdict::Endless => Verdict::Endless,
            trial::Verdict::StepLimit => Verdict::StepLimit,
        };
        Watched {
            trial,
            verdict,
            time: self.clock.now() - start,
        }
    }

    /// Which limit a run went over, and where. `None` if its trial can tell what went wrong.
    pub fn complaint(&self, watched: &Watched, listing: &Listing) -> Option<String> {
        let trial = &watched.trial;
        let place = match trial.next_instruction {
            Some(next) => listing.place_name(next),
            None => "its end".into(),
        };
        let is_within_memory = trial.machine_bytes <= self.limits.bytes();
        match watched.verdict {
            Verdict::TimeLimit => Some(format!(
                "still running at {place} after the time limit of {} s",
                self.limits.time.as_secs_f64()
            )),
            Verdict::MemoryLimit if is_within_memory && was_refused_memory(trial) => None,
            Verdict::MemoryLimit => Some(format!(
                "over the memory limit of {} MiB at {place}",
                grouped(self.limits.mebibytes.into())
            )),
            _ => None,
        }
    }
}

fn was_refused_memory(trial: &Trial) -> bool {
    matches!(&trial.finish, Some(Finish::Fault(fault)) if fault.code == codes::OUT_OF_MEMORY)
}
