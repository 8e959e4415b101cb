//! What the next instruction will do, in a sentence with the real values and as moves between cells.
//!
//! Where a function here gives `None`, the instruction is going to fault.

use super::datum::Datum;
use super::op::Kind;
use super::operator::Operator;
use super::state::Rstack;
use crate::model::{Effect, Move, Origin, View};
use crate::source::words::count;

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
        let instruction = self.code.instruction_at(self.pc);
        let next = self.code.kind_near(instruction, 1)?;
        let after_next = self.code.kind_near(instruction, 2);
        if matches!(next, Kind::PushV | Kind::PopV)
            && let Ok(slot) = usize::try_from(pushed.bits())
        {
            let name = self.slot_name(self.innermost_frame(), slot);
            Some(format!("the offset of {name}"))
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
        let sentence = format!("{sentence}, converted to {}", stored.described());
        let formula = format!("{value} converted to {}", stored.type_of().name());
        let origin = Origin::computed(formula, [first]);
        Some(Effect::new(sentence).writing(slot.cell, origin))
    }

    fn explain_jmpc(&self, first: usize) -> Effect {
        let condition = self.stack[first];
        let sentence = if condition.bits() == 1 {
            let target = self.place(self.stack[first + 1]);
            format!("finds the condition 1, so it jumps to {target}")
        } else {
            format!("finds the condition {condition}, which is not 1, so it doesn't jump")
        };
        Effect::new(sentence)
    }

    fn explain_call(&self, first: usize) -> Effect {
        let target = self.stack[first];
        let cells = i64::from(self.stack[first + 1].bits());
        let name = match self.code.subroutine_at(target.as_address()) {
            Some(subroutine) => subroutine.name.clone(),
            None => self.place(target),
        };
        let fp = first as i64 - cells;
        let arguments = count(cells - 1, "argument");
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
        let dropped = count(count_cell - first, "cell");
        let effect = Effect::new(format!("throws the count and {dropped} away"));
        Some(effect.taking(first..self.stack.len()))
    }

    fn explain_popa(&self, count_cell: usize) -> Option<Effect> {
        let first = self.first_counted(count_cell)?;
        let kept = count_cell - first;
        let destination = self.cell_at(0)?;
        let sentence = format!("clears the frame but for the top {}", count(kept, "cell"));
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
        let sentence = format!("pushes {formula}, which is {}", result.described());
        let origin = Origin::computed(formula, [first, first + 1]);
        Some(Effect::new(sentence).writing(first, origin))
    }

    /// The slot whose offset lies in a cell.
    fn slot(&self, offset_cell: usize) -> Option<Slot> {
        let offset = self.stack[offset_cell].bits();
        let cell = self.cell_at(offset)?;
        let name = match usize::try_from(offset) {
            Ok(slot) => self.slot_name(self.innermost_frame(), slot),
            Err(_) => format!("slot {offset}"),
        };
        let value = *self.stack.get(cell)?;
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
