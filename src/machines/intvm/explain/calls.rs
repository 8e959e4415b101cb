//! The effects of calls and returns.

use crate::machines::intvm::layout::Layout;
use crate::machines::intvm::op::Op;
use crate::machines::intvm::{Dialect, EmptyReturn, IntVm, Kind};
use crate::model::{Effect, Move, Origin};
use crate::source::words::{count, list};

/// More arguments than this are only counted.
const MAX_ARGUMENTS_NAMED: usize = 4;

/// What a return hands back.
struct Returned {
    /// Ends the sentence: " with the result 3".
    phrase: String,
    origin: Origin,
}

impl<D: Dialect> IntVm<D> {
    pub(super) fn explain_call(&self, op: Op) -> Effect {
        let method = self.code.method_called_by(op);
        let name = &method.name;
        let mut sentence = format!("calls {name}");
        let reference = D::Layout::REFERENCE_CELLS;
        if let Some(arguments) = self.named_arguments() {
            sentence += &format!(" with {arguments}");
        } else if method.arguments > reference {
            sentence += &format!(" with {}", count(method.arguments - reference, "argument"));
        }
        if op.kind == Kind::TailCall {
            sentence += ", in a frame that replaces this one";
        } else {
            sentence += ", in a new frame";
        }

        let frame = self.next_frame();
        let first_pushed = self.sp - method.arguments + reference;
        let parameters = frame.lv + reference..frame.lv + method.arguments;
        let locals = parameters.end..frame.lv + method.slots();
        let way_back = format!("part of the way back from `{name}`");
        let passed = Move::Passed {
            method: name.clone(),
        };
        let first_value = if D::CLEARS_LOCALS {
            format!("what every variable of `{name}` starts as")
        } else {
            format!("left over in memory, since `{name}` has not stored anything there")
        };
        let effect = Effect::new(sentence)
            .writing_all(frame.start..frame.floor, Origin::given(way_back))
            .copying(parameters, first_pushed, passed)
            .writing_all(locals, Origin::given(first_value));
        if op.kind == Kind::TailCall {
            // The new frame takes over the old one's way back.
            return self.reading_way_back(effect);
        }
        effect
    }

    /// The arguments of the call that runs next, if it has a few: "a = 1 and b = 2".
    pub(in crate::machines::intvm) fn named_arguments(&self) -> Option<String> {
        let method = self.code.method_called_by(self.op());
        let pushed = &self.stack[self.sp - method.arguments..self.sp];
        let slots = D::Layout::REFERENCE_CELLS..method.arguments;
        if slots.is_empty() || slots.len() > MAX_ARGUMENTS_NAMED {
            return None;
        }
        let named = slots.map(|slot| {
            let value = self.devices.show(pushed[slot]);
            format!("{} = {value}", method.variable_name(slot))
        });
        Some(list(named, "and"))
    }

    pub(super) fn explain_return(&self, kind: Kind) -> Effect {
        let activation = self.innermost();
        let frame = self.innermost_cells();
        let name = &self.method_of(activation).name;
        let returned = self.returned(kind, name);
        let phrase = match &returned {
            Some(returned) => returned.phrase.as_str(),
            None => "",
        };
        let Some(caller) = frame.id.caller() else {
            let sentence = format!("leaves {name}{phrase}, which ends the program");
            return self.reading_way_back(Effect::new(sentence));
        };
        let caller = &self.method_of(self.activation(caller)).name;
        let place = self.destination(activation.return_to);
        let sentence =
            format!("drops the frame of {name} and goes back to {place} in {caller}{phrase}");
        let effect = self.reading_way_back(Effect::new(sentence));
        match returned {
            Some(returned) => effect.writing(frame.start, returned.origin),
            None => effect,
        }
    }

    fn returned(&self, kind: Kind, method: &str) -> Option<Returned> {
        if kind == Kind::Return {
            return None;
        }
        if D::EMPTY_RETURN == EmptyReturn::GivesZero && self.working_values().is_empty() {
            return Some(Returned {
                phrase: " with 0, as it has no operand".into(),
                origin: Origin::given(format!("what `{method}` returns with no operand")),
            });
        }
        // With no operand, this cell is the saved LV.
        let cell = self.sp - 1;
        let method = method.into();
        Some(Returned {
            phrase: format!(" with the result {}", self.devices.show(self.stack[cell])),
            origin: Origin::copied(cell, Move::Returned { method }),
        })
    }

    /// Adds to an effect that it reads the running frame's cells for the return.
    fn reading_way_back(&self, effect: Effect) -> Effect {
        let frame = self.innermost_cells();
        effect
            .reading(frame.start..frame.variables.start)
            .reading(frame.variables.end..frame.floor)
    }
}
