//! What the next instruction will do, with the rotation that a store causes.

use super::op::{Kind, Operator, Type};
use super::tree::Rotation;
use super::vm::{Javm, STACK_VALUES, Space};
use crate::model::{Effect, Move, Origin};

impl Javm {
    pub fn explain(&self) -> Option<Effect> {
        let op = *self.code.ops.get(self.pc)?;
        let (length, cell) = (self.stack.len(), STACK_VALUES + op.variable);
        let first = length.checked_sub(op.kind.stack_use().0)?;
        let variable = || self.variable_name(op.variable);
        let effect = match op.kind {
            Kind::Calculate(operands, operator) => {
                let (formula, result) = (
                    self.formula(operator, first),
                    self.calculate(operands, operator).ok()?,
                );
                let widens = operands == Type::Float
                    && self.stack[first..]
                        .iter()
                        .any(|value| value.type_of() == Type::Int);
                let widening = if widens {
                    "widens int to float, and "
                } else {
                    ""
                };
                Effect::new(format!(
                    "{widening}pushes {formula}, which is {}, as {}",
                    result.value(),
                    result.type_of().name()
                ))
                .writing(first, Origin::computed(formula, first..length))
            }
            Kind::Const(kind) => {
                Effect::new(format!("pushes {} as {}", op.constant.value(), kind.name()))
                    .writing(first, Origin::given("a literal"))
            }
            Kind::Load(_) => Effect::new(format!(
                "pushes a copy of {}, which is {}",
                variable(),
                self.variables.get(op.variable)?.value()
            ))
            .writing(
                first,
                Origin::copied(
                    cell,
                    Move::Loaded {
                        variable: variable(),
                    },
                ),
            ),
            Kind::Store(_) => {
                let consequence = match self.variables.get(op.variable) {
                    Some(old) => format!(", which was {}", old.value()),
                    None if self.code.space == Space::Tree => self.insertion(op.variable),
                    None => String::new(),
                };
                Effect::new(format!(
                    "stores {} in {}{consequence}",
                    self.stack[first].value(),
                    variable()
                ))
                .writing(
                    cell,
                    Origin::copied(
                        first,
                        Move::Stored {
                            variable: variable(),
                        },
                    ),
                )
            }
            Kind::Top => Effect::new(format!(
                "prints {}, and leaves it on the stack",
                self.printed(op).ok()?
            )),
            Kind::Val => Effect::new(format!(
                "prints the value of {}, which is {}",
                variable(),
                self.printed(op).ok()?
            )),
            Kind::Par => Effect::new(format!(
                "prints the parent of {} in the tree, which is {}",
                variable(),
                self.printed(op).ok()?
            )),
        };
        Some(effect.taking(first..length))
    }

    fn formula(&self, operator: Operator, first: usize) -> String {
        use Operator::*;
        let (second, top) = (
            self.stack[first].value(),
            self.stack[self.stack.len() - 1].value(),
        );
        let symbol = match operator {
            Negate => return format!("−{}", top.as_operand()),
            Not => return format!("not {top}"),
            ToFloat => return format!("{top} made a float"),
            ToInt => return format!("the whole part of {top}"),
            Add => "+",
            Sub => "−",
            Mul => "×",
            Div => "/",
            Rem => "rem",
            And => "AND",
            Or => "OR",
            Eq => "=",
            Ne => "!=",
            Lt => "<",
            Gt => ">",
        };
        format!("{second} {symbol} {}", top.as_operand())
    }

    fn insertion(&self, variable: usize) -> String {
        let (names, mut tree) = (&self.code.names, self.tree.clone());
        let Some(Rotation {
            at,
            turns_right,
            first_at,
        }) = tree.insert(names)
        else {
            return match tree.parent(variable) {
                Some(parent) => format!(
                    ", a new {} child of {}; no rotation is needed",
                    if names[variable] < names[parent] {
                        "left"
                    } else {
                        "right"
                    },
                    names[parent]
                ),
                None => ", the root of the tree".into(),
            };
        };
        let (tall, turn, at) = if turns_right {
            ("left", "right", &names[at])
        } else {
            ("right", "left", &names[at])
        };
        match first_at {
            None => {
                format!(
                    ", a new node that unbalances {at} ({tall}-{tall} case): a {turn} rotation at {at}"
                )
            }
            Some(child) => format!(
                ", a new node that unbalances {at} ({tall}-{turn} case): a {tall} rotation at {}, then a {turn} rotation at {at}",
                names[child]
            ),
        }
    }
}
