//! The words for a fault that the run meets, from the state alone.

use super::defect::link_overwritten;
use super::devices::{MAX_ARRAY_ELEMENTS, MAX_ARRAYS, MAX_POLLS};
use super::layout::Layout;
use super::trap::Trap;
use super::{Dialect, IntVm, Kind};
use crate::machines::common::{input_has_ended, out_of_memory, stack_overflow};
use crate::model::Fault;
use crate::source::words::{count, grouped};
use crate::source::{ErrorCode, codes};

/// An array is asked for whose length is negative.
pub const NEGATIVE_LENGTH: ErrorCode = ErrorCode::new("negative-length");

impl<D: Dialect> IntVm<D> {
    /// The fault that the next instruction trapped with.
    pub(super) fn fault(&self, trap: Trap) -> Fault {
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

    /// The fault of a stack that has reached the machine's limit.
    pub(super) fn overflow(&self) -> Fault {
        let limit = count(self.memory.limit, D::Layout::TERMS.unit);
        let frames = self.calls.frames.iter().rev();
        let names = frames.map(|&frame| self.method_of(frame).name.clone());
        stack_overflow(&limit, names)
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
        Fault::new(code, message).with_hint(self.too_few_values_hint())
    }

    fn too_few_values_hint(&self) -> String {
        if D::Layout::REFERENCE_CELLS == 0
            && self.working_values().is_empty()
            && let Some(previous) = self.pc.previous()
            && self.code.op(previous).kind == Kind::Call
        {
            let name = &self.code.method_called_by(self.code.op(previous)).name;
            return format!("`{name}` returned no value: IRETURN gives one, and RETURN doesn't");
        }
        let hint = if self.is_short_by_a_reference() {
            "is the object reference (objref) missing? \
             Push one word of any value before the arguments"
        } else if self.is_at_call() {
            "push the arguments, first to last, just before the call"
        } else if self.op().kind == Kind::ReturnValue {
            "push the result first, or use RETURN if there is none"
        } else {
            "most instructions remove the values they use: \
             load a variable again, or DUP a value, to use it twice"
        };
        hint.into()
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
            let hint =
                "push the index first and the array last: unlike in the JVM, the array is on top";
            let message = format!("{reference} is not an array");
            return Fault::new(codes::WRONG_TYPE, message).with_hint(hint);
        };
        let elements = count(array.len(), "element");
        let message = format!("index {index} is outside the array, which has {elements}");
        Fault::new(codes::BAD_ADDRESS, message)
            .with_hint("indices go from 0 to one less than the length")
    }
}

fn polls_for_ever() -> Fault {
    let message = "the program is still waiting for input, but the input has ended";
    let times = grouped(MAX_POLLS.into());
    let hint = format!("IN gave 0 {times} times in a row, with no OUT between");
    Fault::new(codes::INPUT_ENDED, message).with_hint(hint)
}
