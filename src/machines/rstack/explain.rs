//! What the next instruction will do, in a sentence with the real values and as moves between cells.
//!
//! Where a function here gives `None`, the instruction is going to fault.

use super::datum::{Datum, Type};
use super::op::Kind;
use super::operator::Operator;
use super::state::Rstack;
use crate::model::{Effect, Move, Origin, View};
use crate::source::words::{count, list};

/// The most values that a sentence names one by one.
const MAX_LISTED: usize = 4;

/// A cell that an instruction names by its offset.
struct Slot {
    cell: usize,
    name: String,
    value: Datum,
}

impl Rstack {
    /// The effect of the next instruction.
    pub fn explain(&self) -> Option<Effect> {
        let op = self.code.op_at(self.pc)?;
        let height = self.stack.len();
        // The lowest cell that it takes, which is also where its result goes.
        let first = height.checked_sub(op.kind.takes())?;
        let effect = match op.kind {
            // These three take more cells than their kind says.
            Kind::Ret => return self.explain_ret(),
            Kind::PopM => return self.explain_popm(first),
            Kind::PopA => return self.explain_popa(first),
            Kind::Push => self.explain_push(op.pushed()),
            Kind::PushV => self.explain_pushv(first)?,
            Kind::PopV => self.explain_popv(first)?,
            Kind::Peek => explain_copy(self.slot(first + 1)?, self.slot(first)?),
            Kind::Poke => explain_copy(self.slot(first)?, self.slot(first + 1)?),
            Kind::Jmp => Effect::new(format!("jumps to {}", self.place(self.stack[first]))),
            Kind::Jmpc => self.explain_jmpc(first),
            Kind::Call => self.explain_call(first),
            Kind::Swp => self.explain_swp(first),
            Kind::Print => {
                let value = self.stack[first];
                Effect::new(format!("takes {value} and prints it on a line"))
            }
            Kind::Halt => Effect::new("prints the registers and both stacks, and ends the program")
                .reading(0..height),
            kind => self.explain_operator(kind.operator()?, first)?,
        };
        Some(effect.taking(first..height))
    }

    fn explain_push(&self, pushed: Datum) -> Effect {
        let cell = self.stack.len();
        let sentence = format!("pushes {}", pushed.described());
        if let Some(variable) = self.code.declared_at(self.pc) {
            let name = &variable.name;
            return Effect::new(format!("{sentence}, which becomes the variable {name}"))
                .writing(cell, Origin::given("what a variable starts as"));
        }
        let sentence = match self.purpose_of_push(pushed) {
            Some(purpose) => format!("{sentence}, {purpose}"),
            None => sentence,
        };
        Effect::new(sentence).writing(cell, Origin::given("a literal"))
    }

    /// Most pushes in compiled code are an offset or an address for an instruction just after.
    fn purpose_of_push(&self, pushed: Datum) -> Option<String> {
        if !pushed.is(Type::Int) {
            return None;
        }
        let instruction = self.code.instruction_at(self.pc);
        let next = self.code.kind_near(instruction, 1)?;
        let after_next = self.code.kind_near(instruction, 2);
        if matches!(next, Kind::PushV | Kind::PopV)
            && let Some(cell) = self.cell_at(pushed.bits())
        {
            Some(format!("the offset of {}", self.cell_name(cell)))
        } else if matches!(next, Kind::Jmp | Kind::Jmpc) || after_next == Some(Kind::Call) {
            Some(format!("the address of {}", self.place(pushed)))
        } else if next == Kind::Call {
            Some("which counts the return address and the arguments".into())
        } else {
            None
        }
    }

    fn explain_pushv(&self, first: usize) -> Option<Effect> {
        let offset = self.stack[first];
        let Slot { cell, name, value } = self.slot(first)?;
        let sentence =
            format!("replaces the offset {offset} with a copy of {name}, which is {value}");
        let origin = Origin::copied(cell, Move::Loaded { variable: name });
        Some(Effect::new(sentence).writing(first, origin))
    }

    fn explain_popv(&self, first: usize) -> Option<Effect> {
        let value = self.stack[first];
        let slot = self.slot(first + 1)?;
        let stored = value.converted(slot.value.type_of())?;
        let sentence = format!("stores {value} in {}, which was {}", slot.name, slot.value);
        if stored == value {
            let origin = Origin::copied(
                first,
                Move::Stored {
                    variable: slot.name,
                },
            );
            return Some(Effect::new(sentence).writing(slot.cell, origin));
        }
        let formula = format!("{value} converted to {}", stored.type_of().name());
        let mut origin = Origin::computed(formula, [first]);
        let mut conversion = "converted to";
        if let Some(exact) = whole_part(value, stored.type_of())
            && exact != i64::from(stored.bits())
        {
            if value.is(Type::Float) && i32::try_from(exact).is_err() {
                conversion = "but it doesn't fit and becomes";
            } else {
                conversion = "but it wraps round to";
                origin = origin.wrapping(exact, stored.bits().into());
            }
        }
        let sentence = format!("{sentence}, {conversion} {}", stored.described());
        Some(Effect::new(sentence).writing(slot.cell, origin))
    }

    fn explain_jmpc(&self, first: usize) -> Effect {
        let condition = self.stack[first];
        let is_taken = condition.bits() == 1;
        let sentence = if is_taken {
            let target = self.place(self.stack[first + 1]);
            format!("finds the condition 1, so it jumps to {target}")
        } else {
            format!("finds the condition {condition}, which is not 1, so it doesn't jump")
        };
        Effect::new(sentence).branching(is_taken)
    }

    fn explain_call(&self, first: usize) -> Effect {
        let target = self.stack[first];
        let cells = i64::from(self.stack[first + 1].bits());
        let name = match self.code.subroutine_at(target.as_address()) {
            Some(subroutine) => subroutine.name.clone(),
            None => self.place(target),
        };
        let fp = first as i64 - cells;
        let first_argument = (fp + 1).clamp(0, first as i64) as usize;
        let arguments = listed(&self.stack[first_argument..first], "argument");
        Effect::new(format!(
            "calls {name} with {arguments}, and pushes {fp} on the fpstack"
        ))
    }

    fn explain_ret(&self) -> Option<Effect> {
        let cell = self.cell_at(-1)?;
        let target = self.place(*self.stack.get(cell)?);
        let effect = Effect::new(format!("drops the frame and goes back to {target}"));
        Some(effect.taking(cell..self.stack.len()))
    }

    fn explain_popm(&self, count_cell: usize) -> Option<Effect> {
        let first = self.first_counted(count_cell)?;
        let amount = self.stack[count_cell];
        let dropped = listed(&self.stack[first..count_cell], "value");
        let effect = Effect::new(format!(
            "takes the count {amount}, and throws {dropped} away"
        ));
        Some(effect.taking(first..self.stack.len()))
    }

    fn explain_popa(&self, count_cell: usize) -> Option<Effect> {
        let first = self.first_counted(count_cell)?;
        let kept = count_cell - first;
        let destination = self.cell_at(0)?;
        let mut sentence = String::from("clears the frame above its return address");
        if kept > 0 {
            sentence += &format!(
                ", but keeps {}",
                listed(&self.stack[first..count_cell], "value")
            );
        }
        let method = self.frame(self.innermost_frame()).name;
        let effect = Effect::new(sentence)
            .copying(
                destination..destination + kept,
                first,
                Move::Returned { method },
            )
            .taking(first..self.stack.len());
        Some(effect)
    }

    fn explain_swp(&self, first: usize) -> Effect {
        let second = first + 1;
        let mut sentence = format!("exchanges {} and {}", self.stack[first], self.stack[second]);
        if (first as i64..=second as i64).contains(&self.calls.fp()) {
            sentence += ", and fp moves with its cell";
        }
        Effect::new(sentence)
            .writing(first, Origin::copied(second, Move::Shuffled))
            .writing(second, Origin::copied(first, Move::Shuffled))
    }

    fn explain_operator(&self, operator: Operator, first: usize) -> Option<Effect> {
        let left = self.stack[first];
        let right = self.stack[first + 1];
        let result = operator.apply(left, right).ok()?;
        let formula = format!(
            "{left} {} {}",
            operator.symbol(),
            right.value().as_operand()
        );
        let mut origin = Origin::computed(&formula, [first, first + 1]);
        let mut outcome = result.described();
        let written = i64::from(result.bits());
        if let Some(exact) = operator.exact(left, right)
            && exact != written
        {
            origin = origin.wrapping(exact, written);
            outcome = format!("{exact} and wraps round to {outcome}");
        }
        Some(Effect::new(format!("pushes {formula}, which is {outcome}")).writing(first, origin))
    }

    /// The slot whose offset lies in a cell.
    fn slot(&self, offset_cell: usize) -> Option<Slot> {
        let offset = self.stack[offset_cell].bits();
        let cell = self.cell_at(offset)?;
        let value = *self.stack.get(cell)?;
        let name = self.cell_name(cell);
        Some(Slot { cell, name, value })
    }

    /// The lowest of the cells that a count stands for, which lie just under it.
    fn first_counted(&self, count_cell: usize) -> Option<usize> {
        let amount = usize::try_from(self.stack[count_cell].bits()).ok()?;
        count_cell.checked_sub(amount)
    }

    fn place(&self, address: Datum) -> String {
        self.code.place_name(address.as_address())
    }
}

fn explain_copy(from: Slot, to: Slot) -> Effect {
    let sentence = format!(
        "copies {}, which is {}, to {}",
        from.name, from.value, to.name
    );
    let origin = Origin::copied(from.cell, Move::Stored { variable: to.name });
    Effect::new(sentence).writing(to.cell, origin)
}

/// What a value would be as an integer of any size, if `to` is an integer type.
fn whole_part(value: Datum, to: Type) -> Option<i64> {
    if to == Type::Float {
        None
    } else if value.is(Type::Float) {
        Some(value.widened() as i64)
    } else {
        Some(value.bits().into())
    }
}

/// "3", "3 and 4", or for a crowd only their number.
fn listed(values: &[Datum], noun: &str) -> String {
    match values.len() {
        0 => format!("no {noun}s"),
        1..=MAX_LISTED => list(values, "and"),
        many => count(many, noun),
    }
}
