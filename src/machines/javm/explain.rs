//! What the next instruction will do, with the rotation that a store causes.
//!
//! Where a function here gives `None`, the instruction is going to fault.

use super::calculation::Calculation;
use super::op::{Access, Op, VariableId};
use super::tree::{Rotation, Side};
use super::typed::{Type, Typed};
use super::vm::{Javm, Space, cell_of};
use crate::model::{Effect, Move, Origin};

impl Javm {
    /// The effect of the next instruction.
    pub fn explain(&self) -> Option<Effect> {
        let op = self.next_op()?;
        let height = self.stack.len();
        // The lowest cell that it takes, which is also where its result goes.
        let first = height.checked_sub(op.takes())?;
        let effect = match op {
            Op::Calculate(calculation) => self.explain_calculation(calculation, first)?,
            Op::Const(value) => {
                Effect::new(format!("pushes {value} as {}", value.type_of().name()))
                    .writing(first, Origin::given("a literal"))
            }
            Op::Top => {
                let value = self.stack[first];
                Effect::new(format!("prints {value}, and leaves it on the stack"))
            }
            Op::Access(access, variable) => self.explain_access(access, variable, first)?,
        };
        Some(effect.taking(first..height))
    }

    fn explain_calculation(&self, calculation: &Calculation, first: usize) -> Option<Effect> {
        let result = self.calculate(calculation).ok()?;
        let operands = &self.stack[first..];
        let left = operands[0];
        let right = operands[operands.len() - 1];
        let formula = calculation.formula(left, right);

        let mut sentence = String::new();
        if calculation.widens() && operands.iter().any(|value| value.type_of() == Type::Int) {
            sentence += "widens int to float, and ";
        }
        let mut origin = Origin::computed(&formula, first..self.stack.len());
        let mut outcome = result.to_string();
        if let Some(exact) = calculation.exact(left, right)
            && let Typed::Int(written) = result
            && exact != i64::from(written)
        {
            origin = origin.wrapping(exact, written.into());
            outcome = format!("{exact} and wraps round to {written}");
        }
        let type_name = result.type_of().name();
        sentence += &format!("pushes {formula}, which is {outcome}, as {type_name}");
        Some(Effect::new(sentence).writing(first, origin))
    }

    fn explain_access(&self, access: Access, variable: VariableId, first: usize) -> Option<Effect> {
        let name = self.code.variable_name(variable);
        let cell = cell_of(variable);
        let effect = match access {
            Access::Load(_) => {
                let value = self.typed(cell)?;
                Effect::new(format!("pushes a copy of {name}, which is {value}"))
                    .writing(first, Origin::copied(cell, Move::Loaded { variable: name }))
            }
            Access::Store(_) => {
                let mut sentence = format!("stores {} in {name}", self.stack[first]);
                if let Some(old) = self.typed(cell) {
                    sentence += &format!(", which was {old}");
                } else if self.code.space == Space::Tree {
                    sentence += &format!(", {}", self.describe_insertion(variable));
                }
                let origin = Origin::copied(first, Move::Stored { variable: name });
                Effect::new(sentence).writing(cell, origin)
            }
            Access::Val => {
                let value = self.typed(cell)?;
                Effect::new(format!("prints the value of {name}, which is {value}"))
                    .reading(cell..cell + 1)
            }
            // It looks at the tree's shape, and at no cell's value.
            Access::Par => {
                let parent = self.parent_key(variable).ok()?;
                Effect::new(format!(
                    "prints the parent of {name} in the tree, which is {parent}"
                ))
            }
        };
        Some(effect)
    }

    fn describe_insertion(&self, variable: VariableId) -> String {
        let keys = &self.code.names;
        let mut tree = self.tree.clone();
        if let Some(rotation) = tree.insert(keys) {
            return self.describe_rotation(rotation);
        }
        let Some(parent) = tree.parent(variable) else {
            return "the root of the tree".into();
        };
        let side = Side::of(variable, parent, keys);
        let parent = self.code.variable_name(parent);
        format!("a new {side} child of {parent}; no rotation is needed")
    }

    fn describe_rotation(&self, rotation: Rotation) -> String {
        let node = self.code.variable_name(rotation.at);
        let tall = rotation.tall_side;
        let turn = tall.opposite();
        let last_rotation = format!("a {turn} rotation at {node}");
        let remedy = match rotation.first_at {
            None => format!("({tall}-{tall} case): {last_rotation}"),
            Some(child) => {
                let child = self.code.variable_name(child);
                format!("({tall}-{turn} case): a {tall} rotation at {child}, then {last_rotation}")
            }
        };
        format!("a new node that unbalances {node} {remedy}")
    }
}
