//! The hint for a fault of a run that kept no history.

use crate::model::{Fault, Program};
use crate::session::Launch;
use crate::source::codes;
use crate::timeline::{Budget, Point, Timeline, Unattended};

/// Beyond these, running again would keep the user waiting for the fault itself.
const MAX_STEPS: u64 = 500_000_000;
const MAX_MACHINE_BYTES: usize = 16 << 20;

const SNAPSHOT_MIB: u32 = 32;

/// The fault with the hint that its history gives, or as it is if that would take too long.
///
/// `end` is where the run faulted, and `input` all that it had been given.
pub fn by_running_again(
    launch: &Launch,
    program: &Program,
    input: &[u8],
    end: &Point,
    fault: &Fault,
) -> Fault {
    let is_affordable = end.step <= MAX_STEPS
        && end.vm.size_in_bytes() <= MAX_MACHINE_BYTES
        && fault.code != codes::OUT_OF_MEMORY;
    if !is_affordable {
        return fault.clone();
    }
    let vm = launch.boot(program).expect("it has started once");
    let budget = Budget::of_mebibytes(SNAPSHOT_MIB);
    let mut timeline = Timeline::new(vm, program.listing.sites.len(), budget, None);
    timeline.add_input(input);
    timeline.end_input();
    timeline.seek(end.step, &mut Unattended);
    if timeline.step() != end.step {
        return fault.clone();
    }
    timeline.history(&mut Unattended).with_hint(fault)
}
