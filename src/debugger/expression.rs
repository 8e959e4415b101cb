//! Expressions, for `print` and for conditions.

use std::cmp::Ordering;

use anyhow::{Result, anyhow};
use pest::Parser;
use pest::iterators::Pair;
use pest_derive::Parser;

use super::unknown::unknown_name;
use crate::model::{Value, Vm};

#[derive(Parser)]
#[grammar = "../grammar/command.pest"]
pub struct Grammar;

const BUILT_IN_NAMES: [&str; 2] = ["top", "depth"];

#[derive(Clone, Debug)]
pub struct Expression {
    pub text: String,
    root: Node,
}

#[derive(Clone, Debug)]
enum Node {
    Constant(Value),
    Name(String),
    Not(Box<Node>),
    Binary(Box<Node>, Operator, Box<Node>),
}

#[derive(Clone, Copy, Debug)]
enum Operator {
    Or,
    And,
    Add,
    Subtract,
    Differs,
    /// Holds if the operands stand in one of these orders.
    Compare(&'static [Ordering]),
}

/// Why there is no value. It is worded only if someone asks, since a condition just counts it as false.
enum Lack<'a> {
    Unknown(&'a str),
    Unset(&'a str),
    NotANumber(Value),
}

impl From<Pair<'_, Rule>> for Expression {
    fn from(pair: Pair<Rule>) -> Self {
        Self {
            text: pair.as_str().trim().into(),
            root: node(pair),
        }
    }
}

fn node(pair: Pair<Rule>) -> Node {
    let text = pair.as_str();
    let binary = |left, operator, right| Node::Binary(Box::new(left), operator, Box::new(right));
    let zero = || Node::Constant(Value::Integer(0));
    match pair.as_rule() {
        Rule::name | Rule::quoted_name => Node::Name(text.trim_matches('`').into()),
        Rule::character => Node::Constant(Value::integer(text.chars().nth(1).map_or(0, u32::from))),
        Rule::number => Node::Constant(
            match text
                .get(2..)
                .filter(|_| text.to_lowercase().starts_with("0x"))
            {
                Some(hex) => Value::Integer(i64::from_str_radix(hex, 16).unwrap_or(i64::MAX)),
                None => number(text.parse().unwrap_or(f64::NAN)),
            },
        ),
        Rule::negation | Rule::signed => {
            let mut parts = pair.into_inner().rev();
            let operand = parts.next().map_or_else(zero, node);
            parts.fold(operand, |operand, prefix| match prefix.as_rule() {
                Rule::not => Node::Not(Box::new(operand)),
                _ => binary(zero(), Operator::Subtract, operand),
            })
        }
        _ => {
            let mut parts = pair.into_inner();
            let mut left = parts.next().map_or_else(zero, node);
            while let Some((sign, right)) = parts.next().zip(parts.next()) {
                left = binary(left, operator(&sign), node(right));
            }
            left
        }
    }
}

fn operator(sign: &Pair<Rule>) -> Operator {
    use Ordering::{Equal, Greater, Less};
    match (sign.as_rule(), sign.as_str()) {
        (Rule::or, _) => Operator::Or,
        (Rule::and, _) => Operator::And,
        (Rule::plus, _) => Operator::Add,
        (Rule::minus, _) => Operator::Subtract,
        (_, "!=") => Operator::Differs,
        (_, "<") => Operator::Compare(&[Less]),
        (_, "<=") => Operator::Compare(&[Less, Equal]),
        (_, ">") => Operator::Compare(&[Greater]),
        (_, ">=") => Operator::Compare(&[Greater, Equal]),
        _ => Operator::Compare(&[Equal]),
    }
}

fn number(value: f64) -> Value {
    if (value as i64) as f64 == value {
        Value::Integer(value as i64)
    } else {
        Value::Real(value, value.to_string())
    }
}

impl Expression {
    /// The same, but with `a-b` as one name if a variable is called that.
    pub fn knowing(&self, variables: &[String]) -> Self {
        let is_name_part =
            |character: char| character.is_alphanumeric() || "_-`".contains(character);
        let words = self
            .text
            .split_inclusive(|character| !is_name_part(character));
        let quoted: String = words
            .map(|word| {
                let name = word.trim_end_matches(|character| !is_name_part(character));
                match name.contains('-') && variables.iter().any(|variable| variable == name) {
                    true => format!("`{name}`{}", &word[name.len()..]),
                    false => word.into(),
                }
            })
            .collect();
        let reread = Grammar::parse(Rule::one_expression, &quoted)
            .ok()
            .and_then(|mut pairs| pairs.next());
        Self {
            text: self.text.clone(),
            root: reread.map_or_else(|| self.root.clone(), node),
        }
    }

    pub fn evaluate(&self, vm: &dyn Vm, frame: usize) -> Result<Value> {
        let variables = vm.variable_names(crate::model::FrameId::new(frame));
        self.knowing(&variables)
            .root
            .evaluate(vm, frame)
            .map_err(|lack| match lack {
                Lack::Unknown(name) => unknown_name(name, &variables, &other_names(vm)),
                Lack::Unset("top") => anyhow!("there is no `top`: this frame has no working value"),
                Lack::Unset(name) => anyhow!("`{name}` has no value at this step"),
                Lack::NotANumber(value) => anyhow!("{value} is not a number"),
            })
    }

    /// In the innermost frame. A condition that can't be worked out there doesn't hold.
    pub fn holds(&self, vm: &dyn Vm) -> bool {
        self.root.is_true(vm, vm.depth() - 1).unwrap_or(false)
    }

    /// Refuses a name that is none of these variables, so that a typo can't make a breakpoint silent.
    pub fn check_names(&self, vm: &dyn Vm, variables: &[String]) -> Result<()> {
        let others = other_names(vm);
        let is_known = |name: &str| {
            variables
                .iter()
                .chain(&others)
                .any(|known| known.eq_ignore_ascii_case(name))
                || (variables.is_empty()
                    && vm.variable(crate::model::FrameId::new(0), name).is_some())
        };
        self.root
            .names()
            .into_iter()
            .find(|name| !is_known(name))
            .map_or(Ok(()), |name| Err(unknown_name(name, variables, &others)))
    }
}

/// The names in an expression that are not variables.
pub fn other_names(vm: &dyn Vm) -> Vec<String> {
    vm.registers()
        .iter()
        .map(|register| register.name)
        .chain(BUILT_IN_NAMES)
        .map(Into::into)
        .collect()
}

impl Node {
    fn names(&self) -> Vec<&str> {
        match self {
            Self::Constant(_) => Vec::new(),
            Self::Name(name) => vec![name],
            Self::Not(operand) => operand.names(),
            Self::Binary(left, _, right) => [left.names(), right.names()].concat(),
        }
    }

    fn evaluate(&self, vm: &dyn Vm, frame: usize) -> Result<Value, Lack<'_>> {
        let truth = match self {
            Self::Constant(value) => return Ok(value.clone()),
            Self::Name(name) => return look_up(name, vm, frame),
            Self::Not(operand) => !operand.is_true(vm, frame)?,
            Self::Binary(left, operator, right) => match operator {
                Operator::Or => left.is_true(vm, frame)? || right.is_true(vm, frame)?,
                Operator::And => left.is_true(vm, frame)? && right.is_true(vm, frame)?,
                Operator::Add => {
                    return Ok(number(left.number(vm, frame)? + right.number(vm, frame)?));
                }
                Operator::Subtract => {
                    return Ok(number(left.number(vm, frame)? - right.number(vm, frame)?));
                }
                Operator::Differs | Operator::Compare(_) => {
                    let (left, right) = (left.evaluate(vm, frame)?, right.evaluate(vm, frame)?);
                    let order = match left.as_number().zip(right.as_number()) {
                        Some((left, right)) => left.partial_cmp(&right),
                        None => (left == right).then_some(Ordering::Equal),
                    };
                    match operator {
                        Operator::Compare(accepted) => {
                            order.is_some_and(|order| accepted.contains(&order))
                        }
                        _ => order != Some(Ordering::Equal),
                    }
                }
            },
        };
        Ok(Value::Integer(truth.into()))
    }

    fn number(&self, vm: &dyn Vm, frame: usize) -> Result<f64, Lack<'_>> {
        let value = self.evaluate(vm, frame)?;
        value.as_number().ok_or(Lack::NotANumber(value))
    }

    fn is_true(&self, vm: &dyn Vm, frame: usize) -> Result<bool, Lack<'_>> {
        Ok(self.number(vm, frame)? != 0.0)
    }
}

fn look_up<'a>(name: &'a str, vm: &dyn Vm, frame: usize) -> Result<Value, Lack<'a>> {
    if let Some(variable) = vm.variable(crate::model::FrameId::new(frame), name) {
        return vm.read(variable.cell).ok_or(Lack::Unset(name));
    }
    match name {
        "top" => vm
            .top()
            .and_then(|cell| vm.read(cell))
            .ok_or(Lack::Unset(name)),
        "depth" => Ok(Value::integer(vm.depth())),
        _ => {
            let register = vm
                .registers()
                .into_iter()
                .find(|register| register.name.eq_ignore_ascii_case(name));
            register
                .map(|register| register.value)
                .ok_or(Lack::Unknown(name))
        }
    }
}
