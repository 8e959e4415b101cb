//! Hints for exceptions, from the history of the value at fault.

use super::calculation::Operator;
use super::op::{Access, Op, VariableId};
use super::typed::Type;
use super::vm::{Javm, cell_of, is_number};
use crate::machines::common::history::loss_of;
use crate::model::{CellId, Fault, Move, Origin, Past, PastStep};
use crate::source::codes;
use crate::source::words::{clip, did_you_mean};

impl Javm {
    /// A hint that goes on from the fault's own, which says what is wrong, to how that came about.
    pub fn hint_from_history(&self, fault: &Fault, past: &mut dyn Past) -> Option<String> {
        let history = match fault.code {
            codes::STACK_UNDERFLOW => self.last_value_taken(past)?,
            codes::STACK_OVERFLOW => self.oldest_value(past)?,
            codes::WRONG_TYPE => self.mistyped_value(past)?,
            codes::DIVISION_BY_ZERO => self.origin(self.stack.len() - 1, past)?,
            codes::UNSET_VARIABLE => return self.missing_store(),
            _ => return None,
        };
        Some(format!("{}; {history}", fault.hint.as_ref()?))
    }

    /// There are no jumps, so the code alone tells why a variable has no value yet.
    fn missing_store(&self) -> Option<String> {
        let Op::Access(_, variable) = self.next_op()? else {
            return None;
        };
        let name = self.code.variable_name(variable);
        let name = clip(&name);
        if let Some(store) = self.code.first_store(variable) {
            let place = self.code.listing.place_name(store);
            return Some(format!("`{name}` is first stored further down, on {place}"));
        }
        Some(match self.near_miss(variable) {
            Some(suggestion) => format!("no line stores `{name}`: {suggestion}"),
            None => format!("no line stores `{name}`"),
        })
    }

    fn near_miss(&self, variable: VariableId) -> Option<String> {
        let key = self.code.key(variable);
        let known = || self.stored_variables().map(|each| self.code.key(each));
        if known().any(|other| other.trim_matches(',') == key.trim_matches(',')) {
            return Some("a comma counts as part of a name".into());
        }
        // Numbers that differ in one digit are no sign of a slip.
        if is_number(key) {
            return None;
        }
        did_you_mean(key, known())
    }

    fn last_value_taken(&self, past: &mut dyn Past) -> Option<String> {
        let cell = self.stack.len();
        let loss = loss_of(cell as CellId, past)?;
        let value = loss.taken.machine::<Self>().stack[cell];
        let writer = self.quote(&loss.written);
        let taker = self.quote(&loss.taken);
        Some(format!("the {value} from {writer} was taken by {taker}"))
    }

    fn oldest_value(&self, past: &mut dyn Past) -> Option<String> {
        let write = past.last_write(0, past.present())?;
        let writer = self.quote(&write);
        Some(format!(
            "the lowest, {}, has been there since {writer}",
            self.stack[0]
        ))
    }

    fn mistyped_value(&self, past: &mut dyn Past) -> Option<String> {
        match self.next_op()? {
            Op::Access(Access::Load(_), variable) => {
                let store = past.last_write(cell_of(variable) as CellId, past.present())?;
                Some(format!("it was stored by {}", self.quote(&store)))
            }
            Op::Calculate(calculation) => {
                let cell = self.first_not_of(calculation.operands, calculation.takes())?;
                let origin = self.origin(cell, past)?;
                if matches!(calculation.operator, Operator::ToFloat | Operator::ToInt) {
                    return Some(origin);
                }
                // Float arithmetic takes ints too, so the value at fault is a float.
                Some(format!("{origin}; `f2i` makes an int of it"))
            }
            _ => self.origin(self.stack.len() - 1, past),
        }
    }

    /// The lowest of the top so many values that has another type.
    fn first_not_of(&self, wanted: Type, taken: usize) -> Option<usize> {
        let mut cells = self.stack.len() - taken..self.stack.len();
        cells.find(|&cell| self.stack[cell].type_of() != wanted)
    }

    /// Says where a value on the stack came from.
    fn origin(&self, cell: usize, past: &mut dyn Past) -> Option<String> {
        let cell = cell as CellId;
        let write = past.last_write(cell, past.present())?;
        let writer = self.quote(&write);
        Some(match write.effect.origin_of(cell)? {
            Origin::Computed { formula, .. } => format!("it is {formula}, from {writer}"),
            Origin::Copied {
                from,
                how: Move::Loaded { variable },
            } => {
                let store = self.quote(&past.last_write(from, write.step)?);
                format!(
                    "it is a copy of `{}`, which got it from {store}",
                    clip(&variable)
                )
            }
            _ => format!("it was pushed by {writer}"),
        })
    }

    /// "`istore a` on line 4"
    fn quote(&self, step: &PastStep) -> String {
        let listing = &self.code.listing;
        let text = clip(listing.site(step.instruction).text);
        format!("`{text}` on {}", listing.place_name(step.instruction))
    }
}
