//! What the next instruction will do, in a sentence with the real values and as moves between cells.

use super::datum::{Datum, Operator, Type};
use super::op::Kind;
use super::state::Rstack;
use crate::model::{Effect, Move, Origin, View};
use crate::source::words::count;

impl Rstack {
    pub fn explain(&self) -> Option<Effect> {
        let (op, length) = (*self.code.ops.get(self.pc)?, self.stack.len());
        let first = length.checked_sub(op.kind.stack_use().0)?;
        let operand = |depth: usize| self.stack.get(length.checked_sub(depth + 1)?).copied();
        let fp = self.calls.frames.last().map(|frame| frame.fp);
        let slot = |offset: Datum| {
            let cell = usize::try_from(fp? + 1 + i64::from(offset.bits())).ok()?;
            let name = usize::try_from(offset.bits()).map_or_else(
                |_| format!("slot {offset}"),
                |slot| self.slot_name(self.depth() - 1, slot),
            );
            Some((cell, name, *self.stack.get(cell)?))
        };
        let effect = match op.kind {
            Kind::Push => {
                let pushed = Datum::new(op.of_type, op.literal);
                let (purpose, origin) = self.purpose_of_push(pushed);
                Effect::new(format!(
                    "pushes the {} {pushed}{purpose}",
                    op.of_type.name()
                ))
                .writing(first, Origin::given(origin))
            }
            Kind::PushV => {
                let (cell, variable, value) = slot(operand(0)?)?;
                Effect::new(format!(
                    "replaces the offset {} with a copy of {variable}, which is {value}",
                    operand(0)?
                ))
                .writing(first, Origin::copied(cell, Move::Loaded { variable }))
            }
            Kind::PopV => {
                let ((cell, variable, old), value) = (slot(operand(0)?)?, operand(1)?);
                let stored = value.converted(old.type_of())?;
                let sentence = format!("stores {value} in {variable}, which was {old}");
                match stored == value {
                    true => Effect::new(sentence)
                        .writing(cell, Origin::copied(first, Move::Stored { variable })),
                    false => Effect::new(format!(
                        "{sentence}, converted to the {} {stored}",
                        old.type_of().name()
                    ))
                    .writing(
                        cell,
                        Origin::computed(
                            format!("{value} converted to {}", old.type_of().name()),
                            [first],
                        ),
                    ),
                }
            }
            Kind::Peek | Kind::Poke => {
                let (j, k) = (slot(operand(1)?)?, slot(operand(0)?)?);
                let ((to, variable, _), (from, source, value)) = if op.kind == Kind::Peek {
                    (j, k)
                } else {
                    (k, j)
                };
                Effect::new(format!("copies {source}, which is {value}, to {variable}"))
                    .writing(to, Origin::copied(from, Move::Stored { variable }))
            }
            Kind::Jmp => Effect::new(format!("jumps to {}", self.place(operand(0)?))),
            Kind::Jmpc if operand(1)?.bits() == 1 => Effect::new(format!(
                "finds the condition 1, so it jumps to {}",
                self.place(operand(0)?)
            )),
            Kind::Jmpc => Effect::new(format!(
                "finds the condition {}, which is not 1, so it doesn't jump",
                operand(1)?
            )),
            Kind::Call => {
                let (target, cells) = (operand(1)?, i64::from(operand(0)?.bits()));
                let name = self
                    .code
                    .subroutine_at(target.bits() as usize)
                    .map_or_else(|| self.place(target), |subroutine| subroutine.name.clone());
                Effect::new(format!(
                    "calls {name} with {}, and pushes {} on the fpstack",
                    count(cells - 1, "argument"),
                    first as i64 - cells
                ))
            }
            Kind::Ret => {
                let (cell, _, target) = slot(Datum::new(Type::Int, -1))?;
                return Some(
                    Effect::new(format!(
                        "drops the frame and goes back to {}",
                        self.place(target)
                    ))
                    .taking(cell..length),
                );
            }
            Kind::PopM | Kind::PopA => {
                let amount = usize::try_from(operand(0)?.bits()).ok()?;
                let (from, cells) = (first.checked_sub(amount)?, count(amount, "cell"));
                let effect = if op.kind == Kind::PopM {
                    Effect::new(format!("throws the count and {cells} away"))
                } else {
                    let (to, method) = (
                        usize::try_from(fp? + 1).ok()?,
                        self.frame(crate::model::FrameId::new(self.depth() - 1))
                            .name,
                    );
                    Effect::new(format!("clears the frame but for the top {cells}")).copying(
                        to..to + amount,
                        from,
                        Move::Returned { method },
                    )
                };
                return Some(effect.taking(from..length));
            }
            Kind::Swp => {
                let moves_fp = if fp.is_some_and(|fp| fp >= first as i64) {
                    ", and fp moves with its cell"
                } else {
                    ""
                };
                Effect::new(format!(
                    "exchanges {} and {}{moves_fp}",
                    operand(1)?,
                    operand(0)?
                ))
                .writing(first, Origin::copied(first + 1, Move::Shuffled))
                .writing(first + 1, Origin::copied(first, Move::Shuffled))
            }
            Kind::Print => Effect::new(format!("takes {} and prints it on a line", operand(0)?)),
            Kind::Halt | Kind::Invalid => {
                Effect::new("prints the registers and both stacks, and ends the program")
            }
            kind => {
                let (operator, second, top) = (kind.operator()?, operand(1)?, operand(0)?);
                let (formula, result) = (
                    format!("{second} {} {}", symbol(operator), top.value().as_operand()),
                    operator.apply(second, top).ok()?,
                );
                Effect::new(format!(
                    "pushes {formula}, which is the {} {result}",
                    result.type_of().name()
                ))
                .writing(first, Origin::computed(formula, first..length))
            }
        };
        Some(effect.taking(first..length))
    }

    fn place(&self, address: Datum) -> String {
        self.code
            .listing
            .place_name(crate::model::InstructionId::new(
                self.code.site_at(address.bits() as usize),
            ))
    }

    /// Most pushes in compiled code are an offset or an address for the next instruction.
    fn purpose_of_push(&self, pushed: Datum) -> (String, &'static str) {
        let site = self.code.site_at(self.pc);
        let declared = self.code.subroutine_at(self.pc).and_then(|subroutine| {
            subroutine
                .variables
                .iter()
                .find(|variable| variable.1 > self.pc)
        });
        let kind_at = |distance: usize| self.code.op(site + distance).map(|op| op.kind);
        let purpose = match (
            declared,
            kind_at(1),
            kind_at(2),
            usize::try_from(pushed.bits()),
        ) {
            (Some((name, _)), ..) => {
                return (
                    format!(", which becomes the variable {name}"),
                    "what a variable starts as",
                );
            }
            (_, Some(Kind::PushV | Kind::PopV), _, Ok(slot)) => {
                format!(", the offset of {}", self.slot_name(self.depth() - 1, slot))
            }
            (_, Some(Kind::Jmp | Kind::Jmpc), ..) | (_, _, Some(Kind::Call), _) => {
                format!(", the address of {}", self.place(pushed))
            }
            (_, Some(Kind::Call), ..) => {
                ", which counts the return address and the arguments".into()
            }
            _ => String::new(),
        };
        (purpose, "a literal")
    }
}

fn symbol(operator: Operator) -> &'static str {
    match operator {
        Operator::Add => "+",
        Operator::Sub => "−",
        Operator::Mul => "×",
        Operator::Div => "/",
        Operator::Equal => "=",
        Operator::Less => "<",
        Operator::Greater => ">",
    }
}
