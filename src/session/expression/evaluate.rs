//! Working out an expression's value.

use std::cmp::Ordering;

use super::{Node, Operator, Reference};
use crate::model::{CellId, FrameId, Value, Variable};
use crate::session::scope::Meaning;
use crate::session::{Error, Scope};

/// Why there is no value. It allocates nothing, since a condition just counts it as false.
pub enum Failure<'a> {
    Unknown(&'a str),
    Unset(&'a str),
    NotACell(&'a str),
    NoElement(&'a str),
    NotANumber(Value),
}

impl Failure<'_> {
    pub fn into_error(self, scope: Scope) -> Error {
        match self {
            Self::Unknown(name) => Error::UnknownName {
                name: name.into(),
                variables: scope.variable_names(),
                others: scope.other_names(),
                owner: scope.method_with(name),
            },
            Self::Unset("top") => Error::NoTop,
            Self::Unset(text) => Error::Unset(text.into()),
            Self::NotACell(text) => Error::NotACell(text.into()),
            Self::NoElement(text) => Error::NoElement(text.into()),
            Self::NotANumber(value) => Error::NotANumber(value),
        }
    }
}

/// A whole number if it is one.
pub fn number(value: f64) -> Value {
    let whole = value as i64;
    if whole as f64 == value && whole != i64::MAX {
        Value::Integer(whole)
    } else {
        Value::Real(value, value.to_string())
    }
}

impl Node {
    pub(super) fn evaluate(&self, scope: Scope) -> Result<Value, Failure<'_>> {
        let (operator, left, right) = match self {
            Self::Constant(value) => return Ok(value.clone()),
            Self::Hex(bits) => return Ok(Value::Integer(scope.signed(*bits))),
            Self::Reference(reference) => return reference.evaluate(scope),
            Self::Not(operand) => return Ok(truth(!operand.is_true(scope)?)),
            Self::Binary {
                operator,
                left,
                right,
            } => (*operator, left, right),
        };
        Ok(match operator {
            Operator::Or => truth(left.is_true(scope)? || right.is_true(scope)?),
            Operator::And => truth(left.is_true(scope)? && right.is_true(scope)?),
            Operator::Add => number(left.number(scope)? + right.number(scope)?),
            Operator::Subtract => number(left.number(scope)? - right.number(scope)?),
            Operator::Differs => truth(compare(left, right, scope)? != Some(Ordering::Equal)),
            Operator::Compare(accepted) => {
                let order = compare(left, right, scope)?;
                truth(order.is_some_and(|order| accepted.contains(&order)))
            }
        })
    }

    fn number(&self, scope: Scope) -> Result<f64, Failure<'_>> {
        let value = self.evaluate(scope)?;
        value.as_number().ok_or(Failure::NotANumber(value))
    }

    pub(super) fn is_true(&self, scope: Scope) -> Result<bool, Failure<'_>> {
        Ok(self.number(scope)? != 0.0)
    }

    /// Hex is a signed word, unless it is compared with something that can't be one.
    fn beside(&self, own_value: Value, other: &Value, scope: Scope) -> Value {
        match self {
            Self::Hex(bits) if !scope.is_word(other) => Value::Integer(*bits),
            _ => own_value,
        }
    }
}

fn truth(holds: bool) -> Value {
    Value::Integer(holds.into())
}

/// `None` for two values that differ and have no order.
fn compare<'a>(
    left: &'a Node,
    right: &'a Node,
    scope: Scope,
) -> Result<Option<Ordering>, Failure<'a>> {
    let left_value = left.evaluate(scope)?;
    let right_value = right.evaluate(scope)?;
    let left_value = left.beside(left_value, &right_value, scope);
    let right_value = right.beside(right_value, &left_value, scope);
    Ok(match (left_value.as_number(), right_value.as_number()) {
        (Some(left), Some(right)) => left.partial_cmp(&right),
        _ if left_value == right_value => Some(Ordering::Equal),
        _ => None,
    })
}

impl Reference {
    pub(super) fn evaluate(&self, scope: Scope) -> Result<Value, Failure<'_>> {
        let variable = match scope.look_up(&self.name) {
            Some(Meaning::Value(value)) if self.indices.is_empty() => return Ok(value),
            Some(Meaning::Cell(variable)) if self.indices.is_empty() => variable,
            _ => self.locate(scope)?,
        };
        scope
            .vm
            .read(variable.cell)
            .ok_or(Failure::Unset(&self.text))
    }

    pub(super) fn locate(&self, scope: Scope) -> Result<Variable, Failure<'_>> {
        self.walk(scope, &mut |_| {})
    }

    /// Finds the cell, and shows `visit` each cell that holds a reference on the way to it.
    pub(super) fn walk(
        &self,
        scope: Scope,
        visit: &mut dyn FnMut(CellId),
    ) -> Result<Variable, Failure<'_>> {
        let (mut variable, indices) = self.start(scope)?;
        for index in indices {
            visit(variable.cell);
            let element = scope.vm.element(variable.cell, self.index(index, scope)?);
            variable = Variable {
                cell: element.ok_or(Failure::NoElement(&self.text))?,
                frame: FrameId::OUTERMOST,
            };
        }
        Ok(variable)
    }

    /// The variable that it starts with, and the indices that are left after that.
    fn start(&self, scope: Scope) -> Result<(Variable, &[Node]), Failure<'_>> {
        let meaning = scope.look_up(&self.name);
        if let Some(Meaning::Cell(variable)) = meaning {
            return Ok((variable, &self.indices));
        }
        // On some machines the first index is part of the name, as in `gp[0]`.
        if let Some((first, rest)) = self.indices.split_first() {
            let name = format!("{}[{}]", self.name, self.index(first, scope)?);
            if let Some(variable) = scope.vm.variable(scope.frame, &name) {
                return Ok((variable, rest));
            }
        }
        Err(match meaning {
            Some(Meaning::NoTop) => Failure::Unset("top"),
            Some(_) => Failure::NotACell(&self.text),
            None => Failure::Unknown(&self.name),
        })
    }

    fn index<'a>(&'a self, index: &'a Node, scope: Scope) -> Result<i64, Failure<'a>> {
        let value = index.evaluate(scope)?;
        value.as_integer().ok_or(Failure::NoElement(&self.text))
    }

    /// Whether its name means anything in this scope.
    pub(super) fn is_known_in(&self, scope: Scope) -> bool {
        !matches!(self.evaluate(scope), Err(Failure::Unknown(_)))
    }
}
