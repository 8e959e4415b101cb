//! The warning for a run that is too long for the web VM.
//!
//! That gives up at its 10,000th instruction, and counts afresh after each READ. The interpreter's loop
//! does no counting for this: a slice is cut into stretches that end at a READ or at the cap, and the
//! stretches are added up.

use super::codes;
use super::op::Kind;
use super::state::Ewvm;
use crate::model::{Alerts, Fault, Fired, InstructionId, Slice, Stop, Tape};
use crate::source::words::count;

const CAP: u64 = 10_000;

/// How near a run is to the cap.
#[derive(Clone, Copy, Default)]
pub struct WebCap {
    steps_since_read: u64,
    has_warned: bool,
}

impl Ewvm {
    /// Runs a slice of steps, and warns once if the web VM would not have got through them.
    pub fn run_in_stretches(&mut self, tape: &mut Tape, budget: u64, alerts: &mut Alerts) -> Slice {
        let mut steps = 0;
        loop {
            let first = self.instruction();
            let length = self.longest_stretch().min(budget - steps);
            let stretch = alerts.drive(self, tape, length);
            if stretch.steps > 0 {
                steps += stretch.steps;
                self.count_stretch(first, stretch.steps, tape);
            }

            // A stretch passes a breakpoint on its first instruction, so that is looked for here.
            let breakpoints = alerts.breakpoints.as_ref();
            let is_at_breakpoint = breakpoints.is_some_and(|breakpoints| breakpoints[self.pc]);
            let was_only_cut = stretch.stop == Stop::Paused(Fired::default());
            if !was_only_cut || is_at_breakpoint || steps == budget {
                let stop = stretch.stop;
                return Slice { steps, stop };
            }
        }
    }

    /// A READ is a stretch by itself, and so is each instruction from the cap until the warning.
    fn longest_stretch(&self) -> u64 {
        if self.op().kind == Kind::Read {
            return 1;
        }
        if self.web_cap.has_warned {
            return u64::MAX;
        }
        let before_cap = (CAP - 1).saturating_sub(self.web_cap.steps_since_read);
        before_cap.max(1)
    }

    fn count_stretch(&mut self, first: InstructionId, steps: u64, tape: &mut Tape) {
        if self.web_cap.has_warned {
            return;
        }
        let kind = self.code.op(first).kind;
        self.web_cap.steps_since_read += steps;
        if self.web_cap.steps_since_read < CAP {
            if kind == Kind::Read {
                self.web_cap.steps_since_read = 0;
            }
            return;
        }
        // An instruction gives one warning at most, so this waits for one that has none of its own.
        if !has_own_warning(kind) || self.op().kind == Kind::End {
            self.web_cap.has_warned = true;
            tape.warn(first, too_long);
        }
    }
}

fn has_own_warning(kind: Kind) -> bool {
    use Kind::*;
    let addresses = matches!(
        kind,
        PushG | PushL | Load | LoadN | StoreG | StoreL | Store | StoreN
    );
    addresses || matches!(kind, Div | Equal | Free | PushS | Read | Concat)
}

fn too_long() -> Fault {
    let cap = count(CAP, "instruction");
    let message = format!("the web VM would have given up by here, as it stops at {cap}");
    let hint = "it counts afresh after each READ. This run goes on, but on that page it fails with \
                \"Max instructions reached\"";
    Fault::new(codes::OVER_WEB_CAP, message).with_hint(hint)
}
