//! The IJVM calls that are under way, as told by LV whenever an instruction begins.
//!
//! Microcode borrows LV and SP in the middle of an instruction, so they are believed only then.

use std::ops::Range;

use super::dialect::Dialect;
use super::memory::WORDS;
use super::program::Method;
use super::register::Register;
use super::state::Mic1;
use crate::model::{FrameId, Probe, StackItem};

/// Microcode that changes LV and writes nothing would otherwise make frames without end.
const MAX_DEPTH: usize = WORDS / 3;

/// A return is looked for among this many callers, so that a wild LV costs little.
const CALLERS_SEARCHED: usize = 256;

/// While SP is this near to where the instruction found it, it is taken to be pushing or popping.
const BELIEVABLE_MOVE: u32 = 4;

/// The caller's PC and LV.
const SAVED_WORDS: usize = 2;

/// The call stack.
#[derive(Clone, Default)]
pub struct Frames {
    /// From the outermost. There is always one.
    pub calls: Vec<Activation>,
    /// SP when the first instruction began, above which lie the operands of a main that nothing called.
    first_sp: i32,
    /// SP when the present instruction began.
    latest_sp: i32,
    calls_made: u64,
}

/// One call.
#[derive(Clone, Copy, PartialEq)]
pub struct Activation {
    pub lv: i32,
    /// The highest LV of this frame and its callers, above which an LV can only be a new frame's.
    highest_lv: i32,
    /// Its index in the program.
    pub method: u32,
    /// The address of the instruction that made it.
    pub called_from: i32,
    /// The address in the store of that instruction's last word.
    pub made_by: u16,
    pub serial: u64,
}

impl StackItem for Activation {
    const IS_FRAME: bool = true;
}

/// Where the parts of a frame lie in the memory. A main that nothing called has no link and saves nothing.
pub struct Extent {
    pub lv: usize,
    pub link: Range<usize>,
    pub variables: Range<usize>,
    pub saved: Range<usize>,
    pub operands: Range<usize>,
}

impl Frames {
    /// Only main's frame.
    pub fn new(main: usize, lv: i32, sp: i32) -> Self {
        let outermost = Activation {
            lv,
            highest_lv: lv,
            method: main as u32,
            called_from: 0,
            made_by: 0,
            serial: 0,
        };
        Self {
            calls: vec![outermost],
            first_sp: sp,
            latest_sp: sp,
            calls_made: 0,
        }
    }

    #[inline(always)]
    fn innermost(&self) -> &Activation {
        self.calls.last().expect("main's frame is never dropped")
    }

    /// The index of the caller whose LV this is.
    fn caller_with(&self, lv: i32) -> Option<usize> {
        if lv > self.innermost().highest_lv {
            return None;
        }
        let nearest = (0..self.calls.len()).rev().take(CALLERS_SEARCHED);
        nearest.chain([0]).find(|&index| self.calls[index].lv == lv)
    }
}

impl Mic1 {
    /// Notes that the instruction at an address begins, and follows a call or a return.
    #[inline(always)]
    pub fn begin_instruction(&mut self, address: i32, probe: &mut impl Probe) {
        let before = self.trail.instruction.replace(address);
        self.trail.is_starting = true;
        self.frames.latest_sp = self.get(Register::Sp);
        match before {
            Some(_) if self.get(Register::Lv) == self.frames.innermost().lv => {}
            Some(before) => self.change_frame(before, address, probe),
            None => self.adopt_main_frame(),
        }
    }

    /// Microcode may set the registers up in its own way before it runs anything.
    #[cold]
    fn adopt_main_frame(&mut self) {
        let main = self.frames.innermost().method as usize;
        *self.frames = Frames::new(main, self.get(Register::Lv), self.get(Register::Sp));
    }

    #[inline(never)]
    fn change_frame(&mut self, before: i32, address: i32, probe: &mut impl Probe) {
        let lv = self.get(Register::Lv);
        let depth = self.frames.calls.len();
        if let Some(caller) = self.frames.caller_with(lv) {
            for dropped in caller + 2..depth {
                probe.reframed(dropped);
            }
            self.frames.calls.truncate(caller + 1);
            probe.crossed(caller + 1);
            probe.returned(as_address(self.get(Register::Sp)));
        } else if let Some(method) = self
            .program()
            .and_then(|program| program.method_at(address))
            && depth < MAX_DEPTH
        {
            self.frames.calls_made += 1;
            let activation = Activation {
                lv,
                highest_lv: lv.max(self.frames.innermost().highest_lv),
                method: method as u32,
                called_from: before,
                made_by: self.trail.previous.expect("a word has just dispatched"),
                serial: self.frames.calls_made,
            };
            self.frames.calls.push(activation);
            probe.crossed(depth);
        }
    }

    /// The call that a frame stands for.
    pub fn activation(&self, frame: FrameId) -> &Activation {
        &self.frames.calls[frame.index()]
    }

    /// A frame's method, if there is a program.
    pub fn method_of(&self, frame: FrameId) -> Option<&Method> {
        let index = self.activation(frame).method as usize;
        Some(&self.program()?.methods[index])
    }

    /// Where a frame lies now.
    pub fn extent(&self, frame: FrameId) -> Extent {
        let lv = as_address(self.activation(frame).lv);
        let end = match self.frames.calls.get(frame.callee().index()) {
            Some(callee) => as_address(callee.lv),
            None => as_address(self.believed_sp().saturating_add(1)),
        };
        let within = |range: Range<usize>| {
            let start = range.start.min(WORDS);
            start..range.end.clamp(start, WORDS)
        };
        let slots = self.method_of(frame).map_or(0, Method::slots);
        let is_called = self.code.dialect() == Dialect::Aarhus && self.program().is_some();
        if frame == FrameId::OUTERMOST && !is_called {
            let floor = as_address(self.frames.first_sp.saturating_add(1));
            // In MMV the stack lies over any variables that there was no room for.
            let room = if floor > lv { floor - lv } else { slots };
            return Extent {
                lv,
                link: lv..lv,
                variables: within(lv..lv + slots.min(room)),
                saved: floor..floor,
                operands: within(floor..end),
            };
        }
        let saved = lv + slots.max(1);
        let floor = saved + SAVED_WORDS;
        Extent {
            lv,
            link: within(lv..lv + 1),
            variables: within(lv + 1..saved),
            saved: within(saved..floor),
            operands: within(floor..end),
        }
    }

    /// SP, unless microcode has borrowed it.
    #[inline(always)]
    pub fn believed_sp(&self) -> i32 {
        let sp = self.get(Register::Sp);
        if sp.abs_diff(self.frames.latest_sp) <= BELIEVABLE_MOVE {
            sp
        } else {
            self.frames.latest_sp
        }
    }

    /// The frame whose words an address is among, if frames lie in the usual order.
    pub fn frame_holding(&self, address: usize) -> FrameId {
        let calls = &self.frames.calls;
        let started = calls.partition_point(|call| as_address(call.lv) <= address);
        FrameId::new(started.saturating_sub(1))
    }
}

/// The nearest address in the memory to what a register holds.
pub fn as_address(value: i32) -> usize {
    value.clamp(0, WORDS as i32 - 1) as usize
}
