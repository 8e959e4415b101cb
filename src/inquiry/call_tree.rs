//! Every call of a run, with its arguments and its result.
//!
//! A run can make a hundred million calls, so the tree is folded as it is built: whenever it gets too
//! large its deepest level goes, and from then on the replay doesn't even pause at calls that deep.
//! The calls that are under way at the present are always kept.

use std::convert::Infallible;

use super::call::{self, Call};
use crate::model::{Alerts, Fired, FrameId, InstructionId, Value};
use crate::timeline::{History, Interrupted, Observer, Point};

/// The most calls that are listed.
pub const MAX_CALLS: usize = 2000;

/// Of the calls under way, this many of the innermost are always listed, each with its first callees.
const MAX_PINNED: usize = 100;
const CALLEES_OF_PINNED: usize = 4;

const MAX_UNPINNED: usize = MAX_CALLS - MAX_PINNED * (1 + CALLEES_OF_PINNED);

/// The calls in the order in which they were made. The first is the outermost frame.
#[derive(Clone, Debug, PartialEq)]
pub struct CallTree {
    pub calls: Vec<CallNode>,
}

/// One call.
#[derive(Clone, Debug, PartialEq)]
pub struct CallNode {
    pub call: Call,
    /// How many frames lie below its own.
    pub depth: usize,
    /// The step that made its frame.
    pub step: u64,
    /// Its first instruction.
    pub entry: Option<InstructionId>,
    /// The step that dropped its frame, if that is recorded.
    pub end: Option<u64>,
    pub result: Option<Value>,
    /// Whether some of the calls that it made are left out.
    pub is_folded: bool,
    /// Whether it is listed whatever its depth.
    is_pinned: bool,
}

impl CallTree {
    /// The calls of all that is recorded.
    pub fn of(history: &mut History) -> Result<Self, Interrupted> {
        let mut builder = Builder {
            calls: Vec::new(),
            open: Vec::new(),
            pinned_steps: starts_of_present_calls(history)?,
            max_depth: usize::MAX,
            unpinned: 0,
        };
        history.find_first(1..=history.recorded(), &mut builder)?;
        Ok(Self {
            calls: builder.calls,
        })
    }

    /// The index of the innermost listed call that is under way at a step.
    pub fn call_at(&self, step: u64) -> usize {
        let is_under_way =
            |node: &CallNode| node.step <= step && node.end.is_none_or(|end| step < end);
        // After a tail call of the outermost frame that there was no room for, none is.
        self.calls.iter().rposition(is_under_way).unwrap_or(0)
    }

    /// Whether no call is left out.
    pub fn is_complete(&self) -> bool {
        self.calls.iter().all(|node| !node.is_folded)
    }
}

/// In rising order.
fn starts_of_present_calls(history: &mut History) -> Result<Vec<u64>, Interrupted> {
    let present = history.present();
    let mut starts = Vec::new();
    let mut step = present.step;
    for index in (1..present.vm.depth()).rev().take(MAX_PINNED) {
        step = call::start_of(history, FrameId::new(index), step)?;
        starts.push(step);
    }
    starts.reverse();
    Ok(starts)
}

struct Builder {
    calls: Vec<CallNode>,
    /// The listed calls that are under way, outermost first.
    open: Vec<OpenCall>,
    pinned_steps: Vec<u64>,
    /// Calls deeper than this are no longer listed.
    max_depth: usize,
    unpinned: usize,
}

struct OpenCall {
    /// An index into the builder's calls.
    index: usize,
    serial: u64,
    /// How many more of its callees are listed whatever their depth.
    callees_to_pin: usize,
}

impl Builder {
    fn add(&mut self, point: &Point, is_pinned: bool, callees_to_pin: usize) {
        let frame = point.vm.innermost_frame();
        self.open.push(OpenCall {
            index: self.calls.len(),
            serial: point.vm.frame_serial(frame),
            callees_to_pin,
        });
        self.calls.push(CallNode {
            call: Call::of(&*point.vm, frame),
            depth: frame.index(),
            step: point.step,
            entry: point.vm.next_instruction(),
            end: None,
            result: None,
            is_folded: false,
            is_pinned,
        });
        if !is_pinned {
            self.unpinned += 1;
        }
        if self.unpinned >= MAX_UNPINNED {
            self.drop_deepest_level();
        }
    }

    /// If the outermost frame's own callees are too many, those that there is room for stay.
    fn drop_deepest_level(&mut self) {
        let unpinned = self.calls.iter().filter(|node| !node.is_pinned);
        let deepest = unpinned.map(|node| node.depth).max().unwrap_or(0);
        self.max_depth = deepest.saturating_sub(1);
        if deepest <= 1 {
            return;
        }
        let mut kept: Vec<CallNode> = Vec::new();
        let mut new_indices = Vec::new();
        for node in std::mem::take(&mut self.calls) {
            if node.is_pinned || node.depth < deepest {
                new_indices.push(Some(kept.len()));
                kept.push(node);
                continue;
            }
            new_indices.push(None);
            self.unpinned -= 1;
            if let Some(caller) = kept.iter_mut().rfind(|caller| caller.depth < node.depth) {
                caller.is_folded = true;
            }
        }
        self.calls = kept;
        self.open.retain(|open| new_indices[open.index].is_some());
        for open in &mut self.open {
            open.index = new_indices[open.index].expect("the others were just dropped");
        }
    }

    /// Closes the innermost listed call if its frame is gone, or has been replaced by a tail call.
    fn close_if_over(&mut self, point: &Point, fired: Fired) {
        let Some(open) = self.open.last() else {
            return;
        };
        let node = &mut self.calls[open.index];
        let frame = FrameId::new(node.depth);
        if point.vm.has_frame(frame) && point.vm.frame_serial(frame) == open.serial {
            return;
        }
        node.end = Some(point.step);
        node.result = fired.result.and_then(|cell| point.vm.read(cell));
        self.open.pop();
    }

    /// Lists the running frame if this step made it, and there is room for it.
    fn open_if_new(&mut self, point: &Point, fired: Fired) {
        let depth = point.vm.innermost_frame().index();
        let is_present = self.pinned_steps.binary_search(&point.step).is_ok();
        let Some(caller) = self.open.last_mut() else {
            // The outermost frame has made a tail call.
            if fired.reframed && depth == 0 && self.unpinned < MAX_UNPINNED {
                self.add(point, false, 0);
            }
            return;
        };
        let caller_node = &mut self.calls[caller.index];
        if depth <= caller_node.depth {
            return;
        }
        let is_new_callee = depth == caller_node.depth + 1 && (fired.crossed || fired.reframed);
        if is_present {
            caller_node.is_folded |= depth > caller_node.depth + 1;
            self.add(point, true, CALLEES_OF_PINNED);
        } else if is_new_callee && !caller_node.is_folded && depth <= self.max_depth {
            self.add(point, false, 0);
        } else if is_new_callee && !caller_node.is_folded && caller.callees_to_pin > 0 {
            caller.callees_to_pin -= 1;
            self.add(point, true, 0);
        } else {
            caller_node.is_folded = true;
        }
    }
}

impl Observer for Builder {
    type Finding = Infallible;

    fn alerts(&mut self) -> Alerts<'_> {
        let Some(open) = self.open.last() else {
            return Alerts::default();
        };
        let node = &self.calls[open.index];
        Alerts {
            // Once a call is folded, only its return is of interest.
            floor: if node.is_folded {
                node.depth
            } else {
                node.depth + 1
            },
            frames: node.depth..node.depth + 1,
            ..Alerts::default()
        }
    }

    fn next_pause(&self, step: u64) -> Option<u64> {
        let passed = self.pinned_steps.partition_point(|&pinned| pinned <= step);
        self.pinned_steps.get(passed).copied()
    }

    fn start(&mut self, point: &Point) {
        self.add(point, false, 0);
    }

    fn observe(&mut self, point: &Point, fired: Fired) -> Option<Infallible> {
        self.close_if_over(point, fired);
        self.open_if_new(point, fired);
        if let Some(result) = point.vm.result()
            && let Some(outermost) = self.open.first()
        {
            self.calls[outermost.index].result = Some(result);
        }
        None
    }
}
