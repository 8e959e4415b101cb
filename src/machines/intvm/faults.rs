//! The words for a fault that the run meets, from the state alone.
//!
//! The hints here have to be true whatever the run was. `hints` finds better ones in its history.

use super::defect::link_overwritten;
use super::devices::{MAX_ARRAY_ELEMENTS, MAX_ARRAYS, MAX_POLLS, array_number};
use super::layout::Layout;
use super::trap::Trap;
use super::{Dialect, IntVm, Kind};
use crate::machines::common::{FRAMES_LOOKED_AT, input_has_ended, out_of_memory, stack_overflow};
use crate::model::{Fault, FrameId};
use crate::source::words::{count, grouped};
use crate::source::{ErrorCode, codes};

/// An array is asked for whose length is negative.
pub const NEGATIVE_LENGTH: ErrorCode = ErrorCode::new("negative-length");

/// A change that was only being tried leads to a fault.
const CHANGED_PROGRAM_FAULT: ErrorCode = ErrorCode::new("changed-program-fault");

/// What has filled the stack.
pub(super) enum Overflow {
    /// Most of it is the working values of this frame.
    Pile(FrameId),
    /// The method with this index is the innermost one that has several calls open.
    Recursion { method: u32 },
    /// Neither: the frames are too large for it.
    LargeFrames,
}

impl<D: Dialect> IntVm<D> {
    /// The fault that the next instruction trapped with.
    pub(super) fn fault(&self, trap: Trap) -> Fault {
        if self.code.is_changed {
            return self.wordless_fault(trap);
        }
        match trap {
            Trap::Defect => self.code.defect_at(self.pc),
            Trap::TooFewValues => self.too_few_values(),
            Trap::LinkOverwritten => link_overwritten(),
            Trap::DivisionByZero => Fault::new(codes::DIVISION_BY_ZERO, "division by zero"),
            Trap::InputEnded => input_has_ended(),
            Trap::PollsForEver => polls_for_ever(),
            Trap::BadArrayLength => self.bad_array_length(),
            Trap::BadElement => self.bad_element(),
            Trap::OutOfMemory => out_of_memory(),
            Trap::Pause | Trap::Ended | Trap::NeedsInput | Trap::NoRoom => {
                unreachable!("{trap:?} is no fault")
            }
        }
    }

    /// The fault of a changed program. It has no listing to word one from, and most such runs fault.
    fn wordless_fault(&self, trap: Trap) -> Fault {
        let code = match trap {
            Trap::Defect if self.is_at_own_error() => codes::PROGRAM_ERROR,
            Trap::InputEnded | Trap::PollsForEver => codes::INPUT_ENDED,
            _ => CHANGED_PROGRAM_FAULT,
        };
        Fault::new(code, "")
    }

    /// The fault of a stack that has reached the machine's limit.
    pub(super) fn overflow(&self) -> Fault {
        if self.code.is_changed {
            return Fault::new(codes::STACK_OVERFLOW, "");
        }
        let limit = count(self.memory.limit, D::Layout::TERMS.unit);
        let hint = match self.overflow_cause() {
            Overflow::Recursion { .. } => {
                let frames = self.calls.frames.iter().rev();
                let names = frames.map(|&frame| self.method_of(frame).name.clone());
                return stack_overflow(&limit, names);
            }
            Overflow::Pile(frame) => {
                let values = count(self.frame_cells(frame).working_values().len(), "value");
                let stack = D::Layout::TERMS.working_stack;
                let method = &self.method_of(self.activation(frame)).name;
                format!(
                    "the {stack} of `{method}` holds {values}: \
                     perhaps a loop pushes more than it takes off"
                )
            }
            Overflow::LargeFrames => "perhaps the stack is too small for this program".into(),
        };
        let message = format!("stack overflow: all {limit} of the stack are used");
        Fault::new(codes::STACK_OVERFLOW, message).with_hint(hint)
    }

    /// What has filled the stack. A pile comes first, as it can grow in a recursion that is harmless.
    pub(super) fn overflow_cause(&self) -> Overflow {
        let frames = &self.calls.frames;
        for frame in (0..frames.len()).map(FrameId::new) {
            if self.frame_cells(frame).working_values().len() > self.sp / 2 {
                return Overflow::Pile(frame);
            }
        }
        let innermost = &frames[frames.len().saturating_sub(FRAMES_LOOKED_AT)..];
        for (index, frame) in innermost.iter().enumerate().rev() {
            let method = frame.method;
            let outer_frames = &innermost[..index];
            if outer_frames.iter().any(|outer| outer.method == method) {
                return Overflow::Recursion { method };
            }
        }
        Overflow::LargeFrames
    }

    fn too_few_values(&self) -> Fault {
        let op = self.op();
        let instruction = self.code.listing.site(self.pc).text;
        let needs = count(self.code.values_taken_by(op), "value");
        let stack = D::Layout::TERMS.working_stack;
        let holds = match self.working_values().len() {
            0 => "is empty".into(),
            some => format!("holds only {some}"),
        };
        let message = format!("`{instruction}` needs {needs}, but the {stack} {holds}");
        let code = if self.is_at_call() {
            codes::TOO_FEW_ARGUMENTS
        } else {
            codes::STACK_UNDERFLOW
        };
        Fault::new(code, message).with_hint(self.shortage_advice())
    }

    /// What to do about the values that the next instruction lacks, whatever became of them.
    pub(super) fn shortage_advice(&self) -> &'static str {
        if self.is_at_call() && D::Layout::REFERENCE_CELLS > 0 {
            "a call takes an object reference (objref), which is one word of any value, \
             and then the arguments"
        } else if self.is_at_call() {
            "push the arguments, first to last, just before the call"
        } else if self.op().kind == Kind::ReturnValue {
            "push the result first, or use RETURN if there is none"
        } else {
            "perhaps a push is missing, or a DUP for a value that is used twice"
        }
    }

    /// Whether the next instruction calls a method, be it the program's or a built-in one.
    pub(super) fn is_at_call(&self) -> bool {
        let kind = self.op().kind;
        kind.calls() || kind.is_builtin()
    }

    /// Whether the next instruction is a call that lacks just as much as an object reference is.
    pub(super) fn is_short_by_a_reference(&self) -> bool {
        let missing = self.code.values_taken_by(self.op()) - self.working_values().len();
        self.is_at_call() && missing == D::Layout::REFERENCE_CELLS
    }

    fn bad_array_length(&self) -> Fault {
        let [length] = self.operands();
        if length < 0 {
            let message = format!("an array can't have {length} elements");
            return Fault::new(NEGATIVE_LENGTH, message);
        }
        let elements = count(MAX_ARRAY_ELEMENTS, "element");
        let arrays = count(MAX_ARRAYS, "array");
        let message =
            format!("no room for an array of {length}: the limits are {elements} in {arrays}");
        Fault::new(codes::OUT_OF_MEMORY, message)
    }

    fn bad_element(&self) -> Fault {
        let [index, reference] = self.operands();
        let Some(array) = self.devices.array(reference) else {
            return self.not_an_array(reference);
        };
        let elements = count(array.len(), "element");
        let message = format!("index {index} is outside the array, which has {elements}");
        let hint = match array.len() {
            0 => "an empty array has no index".into(),
            1 => "its only index is 0".into(),
            length => format!("its indices go from 0 to {}", length - 1),
        };
        Fault::new(codes::BAD_ADDRESS, message).with_hint(hint)
    }

    fn not_an_array(&self, word: i32) -> Fault {
        let hint = match self.misplaced_array() {
            Some(array) => format!(
                "array {array} lies under it, so perhaps the order is wrong: \
                 unlike in the JVM, the index is pushed before the array"
            ),
            None => "the top value has to be a reference that NEWARRAY made".into(),
        };
        Fault::new(codes::WRONG_TYPE, format!("{word} is not an array")).with_hint(hint)
    }

    /// The number of an array that is among the next instruction's operands, but not on top.
    pub(super) fn misplaced_array(&self) -> Option<usize> {
        let taken = self.code.values_taken_by(self.op());
        let mut under_top = self.stack[self.sp - taken..self.sp - 1].iter();
        let &reference = under_top.find(|&&word| self.devices.array(word).is_some())?;
        Some(array_number(reference))
    }
}

fn polls_for_ever() -> Fault {
    let message = "the program is still waiting for input, but the input has ended";
    // The last of the tries is the one that faults.
    let times = grouped(u64::from(MAX_POLLS) - 1);
    let hint =
        format!("IN has given 0 for the end of the input {times} times, with no OUT between");
    Fault::new(codes::INPUT_ENDED, message).with_hint(hint)
}
