//! The course's exceptions. Their messages are its exact words, so all that we add is in the hints.

use super::op::VariableId;
use super::typed::{Type, Typed};
use super::vm::{Javm, SPACE_WORDS, STACK_VALUES, TREE_VARIABLES};
use crate::model::Fault;
use crate::source::words::{clip, count};
use crate::source::{ErrorCode, codes};

/// A new variable is stored while the tree has all that it can hold.
pub const VARIABLE_SPACE_FULL: ErrorCode = ErrorCode::new("variable-space-full");

impl Javm {
    /// The next instruction needs more values than there are.
    pub fn stack_empty(&self, needed: usize) -> Fault {
        let needed = count(needed, "value");
        let held = self.stack.len();
        let hint = format!("this needs {needed}, and the operand stack holds {held}");
        self.exception(codes::STACK_UNDERFLOW, "Stack empty", hint)
    }

    /// There is no room for a push.
    pub fn stack_full(&self) -> Fault {
        let hint = format!(
            "the operand stack's 32 words hold {STACK_VALUES} values with their type codes"
        );
        self.exception(codes::STACK_OVERFLOW, "Stack full", hint)
    }

    /// A value is of the other type.
    pub fn type_mismatch(&self, wanted: Type, value: Typed) -> Fault {
        let wanted = wanted.name();
        let found = value.type_of().name();
        let hint = format!("this needs type {wanted}, and {value} has type {found}");
        self.exception(codes::WRONG_TYPE, "Type mismatch", hint)
    }

    /// The divisor is zero.
    pub fn divide_by_zero(&self) -> Fault {
        let hint = "the divisor is the zero on top";
        self.exception(codes::DIVISION_BY_ZERO, "Divide by zero", hint)
    }

    /// A variable is read before any store.
    pub fn undefined_variable(&self, variable: VariableId) -> Fault {
        let name = self.code.variable_name(variable);
        let hint = format!("nothing has been stored in `{}` yet", clip(&name));
        self.exception(codes::UNSET_VARIABLE, "Undefined variable", hint)
    }

    /// The tree has no room for a new variable.
    pub fn space_full(&self) -> Fault {
        let hint = format!("its {SPACE_WORDS} words hold {TREE_VARIABLES} variables");
        self.exception(VARIABLE_SPACE_FULL, "Local variable space full", hint)
    }

    /// An index is outside the array.
    pub fn array_out_of_range(&self) -> Fault {
        let hint = format!("an index goes from 0 to {}", SPACE_WORDS - 1);
        self.exception(codes::BAD_ADDRESS, "Array out of range", hint)
    }

    fn exception(&self, code: ErrorCode, name: &str, hint: impl Into<String>) -> Fault {
        let line = self.code.lines[self.pc.index()];
        Fault::new(code, format!("{name}: line {line}")).with_hint(hint)
    }
}
