//! What filled the stack: the instructions that left values on it, or the calls of a recursion.

use super::History;
use crate::machines::intvm::faults::Overflow;
use crate::machines::intvm::layout::Layout;
use crate::machines::intvm::state::Activation;
use crate::machines::intvm::{FrontEnd, IntVm};
use crate::model::{CellId, FrameId, InstructionId};
use crate::source::words::list;

/// The top of a pile may be a calculation in progress, so this many values are passed over.
const VALUES_IN_USE: usize = 8;

/// How many values under those are traced. Each costs a replay.
const VALUES_TRACED: usize = 8;

/// How many of a recursion's first calls are shown. Three show both a trend and a back-and-forth.
const CALLS_SHOWN: usize = 3;

/// A call that has not returned.
struct OpenCall {
    instruction: InstructionId,
    /// As they were passed: "n = 5".
    arguments: String,
}

impl<D: FrontEnd> History<'_, D> {
    /// The hint for a stack that is full.
    pub(super) fn overflow(&mut self) -> Option<String> {
        match self.vm.overflow_cause() {
            Overflow::Pile(frame) => self.pile(frame),
            Overflow::Recursion { method } => self.recursion(method),
            Overflow::LargeFrames => None,
        }
    }

    /// Names the instructions that have more than one value in a frame's pile.
    fn pile(&mut self, frame: FrameId) -> Option<String> {
        let pile = self.vm.frame_cells(frame).working_values();
        let present = self.past.present();
        let mut seen = Vec::new();
        let mut repeated = Vec::new();
        for cell in pile.rev().skip(VALUES_IN_USE).take(VALUES_TRACED) {
            let pusher = self.pusher(cell, present)?;
            if seen.contains(&pusher) {
                repeated.push(pusher);
            }
            seen.push(pusher);
        }
        if repeated.is_empty() {
            return None;
        }
        repeated.sort();
        repeated.dedup();
        let pushers = list(repeated.iter().map(|&pusher| self.name_of(pusher)), "and");
        let stack = D::Layout::TERMS.working_stack;
        let method = &self.vm.method_of(self.vm.activation(frame)).name;
        Some(format!(
            "values from {pushers} pile up on the {stack} of `{method}`, and nothing takes them: \
             perhaps a POP is missing, or the loop should have ended"
        ))
    }

    /// Compares the arguments of a method's open calls.
    fn recursion(&mut self, method: u32) -> Option<String> {
        let vm = self.vm;
        let name = &vm.code.module.methods[method as usize].name;
        let frames = vm.calls.frames.iter();
        let mut own_frames = frames.filter(|frame| frame.method == method);
        let last = self.open_call(*own_frames.next_back()?)?;
        let last_but_one = self.open_call(*own_frames.clone().next_back()?)?;
        let place = vm.code.listing.place_name(last.instruction);
        let no_progress =
            format!("perhaps the call on {place} should pass something nearer to a base case");
        let innermost = last.arguments;
        if innermost == last_but_one.arguments {
            return Some(format!(
                "the innermost two calls of `{name}` both had {innermost}: {no_progress}"
            ));
        }

        let mut first_calls = Vec::new();
        for &frame in own_frames.take(CALLS_SHOWN) {
            first_calls.push(self.open_call(frame)?.arguments);
        }
        let start = format!("`{name}` was called with {}", first_calls.join(", then "));
        if first_calls.contains(&innermost) {
            return Some(format!(
                "{start}, and in the end with {innermost} again: {no_progress}"
            ));
        }
        Some(format!(
            "{start}, and in the end with {innermost}: \
             perhaps it misses its base case, or that is too far off for the stack"
        ))
    }

    /// The call that made a frame, if it has arguments to name. The variables may have changed since.
    fn open_call(&mut self, frame: Activation) -> Option<OpenCall> {
        let present = self.past.present();
        let call = self
            .past
            .last_write(frame.start::<D>() as CellId, present)?;
        let before: &IntVm<D> = call.machine();
        if !before.op().kind.calls() {
            return None;
        }
        Some(OpenCall {
            instruction: call.instruction,
            arguments: before.named_arguments()?,
        })
    }
}
