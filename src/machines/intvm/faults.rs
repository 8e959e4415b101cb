//! The words for a fault, with a guess at what was meant.

use super::devices::{MAX_ARRAY_ELEMENTS, MAX_ARRAYS, MAX_POLLS, array_number};
use super::lower::link_overwritten;
use super::trap::Trap;
use super::{Dialect, IntVm, Kind, Layout};
use crate::machines::common::{input_has_ended, out_of_memory, stack_overflow};
use crate::model::Fault;
use crate::source::words::{count, grouped};

impl<D: Dialect> IntVm<D> {
    pub(super) fn fault(&self, trap: Trap) -> Fault {
        match trap {
            Trap::Prepared => self.code.faults[self.op().a as usize].clone(),
            Trap::LinkOverwritten => link_overwritten(),
            Trap::DivisionByZero => Fault::new(crate::source::codes::UNSORTED, "division by zero"),
            Trap::InputEnded => input_has_ended(),
            Trap::PollsForEver => Fault::new(
                crate::source::codes::UNSORTED,
                "the program is still waiting for input, but the input has ended",
            )
            .with_hint(format!(
                "IN gave 0 {} times in a row, with no OUT between",
                grouped(MAX_POLLS.into())
            )),
            Trap::BadArrayLength => self.bad_array_length(),
            Trap::BadElement => self.bad_element(),
            Trap::OutOfMemory => out_of_memory(),
            _ => self.too_few_values(),
        }
    }

    pub(super) fn overflow(&self) -> Fault {
        let unit = if D::LAYOUT == Layout::Linked {
            "word"
        } else {
            "byte"
        };
        let names = self
            .calls
            .frames
            .iter()
            .rev()
            .map(|&frame| self.method_of(frame).name.clone());
        stack_overflow(&count(self.memory.limit, unit), names)
    }

    fn too_few_values(&self) -> Fault {
        let op = self.op();
        let is_call = op.kind.calls() || matches!(op.kind, Kind::GetChar | Kind::PutChar);
        let needs = match op.kind.calls() {
            true => self.code.callees[op.a as usize].arguments as usize,
            false => op.kind.stack_use().0,
        };
        let has = self.sp - self.innermost().floor as usize;
        let instruction = self
            .code
            .listing
            .site(crate::model::InstructionId::new(self.pc))
            .text;
        let holds = if has == 0 {
            "is empty".into()
        } else {
            format!("holds only {has}")
        };
        let message = format!(
            "`{instruction}` needs {}, but the {} {holds}",
            count(needs, "value"),
            D::OPERANDS
        );
        let just_run = self.pc.checked_sub(1).map(|before| self.code.ops[before]);
        if let Some(call) =
            just_run.filter(|op| op.kind == Kind::Call && has == 0 && D::LAYOUT != Layout::Linked)
        {
            let name = &self.code.module.methods[call.a as usize].name;
            let hint = format!("`{name}` returned no value: IRETURN gives one, and RETURN doesn't");
            return Fault::new(crate::source::codes::UNSORTED, message).with_hint(hint);
        }
        Fault::new(crate::source::codes::UNSORTED, message).with_hint(match op.kind {
            _ if is_call && D::LAYOUT == Layout::Linked && has + 1 == needs => {
                "is the object reference (objref) missing? Push one word of any value before the arguments"
            }
            _ if is_call => "push the arguments, first to last, just before the call",
            Kind::ReturnValue => "push the result first, or use RETURN if there is none",
            _ => "most instructions remove the values they use: load a variable again, or DUP a value, to use it twice",
        })
    }

    fn bad_array_length(&self) -> Fault {
        match self.stack[self.sp - 1] {
            length @ ..0 => Fault::new(
                crate::source::codes::UNSORTED,
                format!("an array can't have {length} elements"),
            ),
            length => Fault::new(
                crate::source::codes::UNSORTED,
                format!(
                    "no room for an array of {length}: the limits are {} in {}",
                    count(MAX_ARRAY_ELEMENTS, "element"),
                    count(MAX_ARRAYS, "array")
                ),
            ),
        }
    }

    fn bad_element(&self) -> Fault {
        let (index, reference) = (self.stack[self.sp - 2], self.stack[self.sp - 1]);
        match self.devices.arrays.block(array_number(reference)) {
            Some(array) => Fault::new(
                crate::source::codes::UNSORTED,
                format!(
                    "index {index} is outside the array, which has {}",
                    count(array.len(), "element")
                ),
            )
            .with_hint("indices go from 0 to one less than the length"),
            None => Fault::new(
                crate::source::codes::UNSORTED,
                format!("{reference} is not an array"),
            )
            .with_hint(
                "push the index first and the array last: unlike in the JVM, the array is on top",
            ),
        }
    }
}
