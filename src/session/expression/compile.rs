//! From a condition to a formula that the interpreter can try without a pause.

use std::cmp::Ordering;

use super::{Node, Operator, Reference};
use crate::model::Value;
use crate::model::filter::{Comparison, Direct, Formula, Index, Indirect, Orders, Subject, Term};
use crate::session::Scope;
use crate::session::scope::Meaning;

/// Which frame a formula's names are of.
#[derive(Clone, Copy, PartialEq)]
pub enum Binding {
    /// Whichever is running, as long as its method is that of the scope.
    RunningFrame,
    /// The scope's own.
    ThisFrame,
}

/// Why an expression has no term.
enum NoTerm {
    /// It has a name that this method lacks, so it never has a value.
    Unknown,
    /// It asks for what a probe can't read.
    Unsupported,
}

/// `None` if the condition asks for what a probe can't read.
pub fn compile(condition: &Node, scope: Scope, binding: Binding) -> Option<Formula> {
    Compiler { scope, binding }.formula(condition, true)
}

struct Compiler<'a> {
    scope: Scope<'a>,
    binding: Binding,
}

impl Compiler<'_> {
    /// One that holds wherever the node is true, or with `wanted` false wherever it is false.
    fn formula(&self, node: &Node, wanted: bool) -> Option<Formula> {
        let differs = orders_of(&[Ordering::Equal]).negated();
        let as_wanted = |orders: Orders| if wanted { orders } else { orders.negated() };
        match node {
            Node::Not(operand) => self.formula(operand, !wanted),
            Node::Binary {
                operator: operator @ (Operator::And | Operator::Or),
                left,
                right,
            } => {
                let parts = vec![self.formula(left, wanted)?, self.formula(right, wanted)?];
                let needs_both = (*operator == Operator::And) == wanted;
                Some(if needs_both {
                    Formula::All(parts)
                } else {
                    Formula::Any(parts)
                })
            }
            Node::Binary {
                operator: Operator::Compare(accepted),
                left,
                right,
            } => self.comparison(left, right, as_wanted(orders_of(accepted))),
            Node::Binary {
                operator: Operator::Differs,
                left,
                right,
            } => self.comparison(left, right, as_wanted(differs)),
            number => {
                let zero = Node::Constant(Value::Integer(0));
                self.comparison(number, &zero, as_wanted(differs))
            }
        }
    }

    fn comparison(&self, left: &Node, right: &Node, accepted: Orders) -> Option<Formula> {
        let mut ways = Vec::new();
        for left in self.readings(left) {
            for right in self.readings(right) {
                ways.push(match (self.term(&left), self.term(&right)) {
                    (Ok(left), Ok(right)) => Formula::Comparison(Comparison {
                        left,
                        right,
                        accepted,
                    }),
                    (Err(NoTerm::Unknown), _) | (_, Err(NoTerm::Unknown)) => {
                        Formula::Any(Vec::new())
                    }
                    _ => return None,
                });
            }
        }
        Some(Formula::Any(ways))
    }

    /// What a side may stand for. Hex is a signed word, unless the other side turns out to be none.
    fn readings(&self, side: &Node) -> Vec<Node> {
        let mut readings = vec![side.clone()];
        if let Node::Hex(bits) = *side
            && side.is_ambiguous_hex(self.scope)
        {
            readings.push(Node::Constant(Value::Integer(bits)));
        }
        readings
    }

    fn term(&self, node: &Node) -> Result<Term, NoTerm> {
        let (operator, left, right) = match node {
            Node::Constant(value) => {
                let number = value.as_number().ok_or(NoTerm::Unsupported)?;
                return Ok(Term::Constant(number));
            }
            Node::Hex(bits) => return Ok(Term::Constant(self.scope.signed(*bits) as f64)),
            Node::Reference(reference) => return self.read(reference),
            Node::Not(_) => return Err(NoTerm::Unsupported),
            Node::Binary {
                operator,
                left,
                right,
            } => (*operator, left, right),
        };
        // The operator comes first: `or` can have a value though one of its sides has none.
        let join = match operator {
            Operator::Add => Term::Sum,
            Operator::Subtract => Term::Difference,
            _ => return Err(NoTerm::Unsupported),
        };
        let left = self.term(left)?;
        let right = self.term(right)?;
        // A negative fraction is written as a difference.
        if operator == Operator::Subtract
            && let (Term::Constant(left), Term::Constant(right)) = (&left, &right)
        {
            return Ok(Term::Constant(left - right));
        }
        Ok(join(left.into(), right.into()))
    }

    fn read(&self, reference: &Reference) -> Result<Term, NoTerm> {
        let subject = self.subject(reference);
        if matches!(subject, Err(NoTerm::Unsupported))
            && reference.indices.is_empty()
            && let Some(constant) = self.scope.constant_named(&reference.name)
        {
            return Ok(Term::Constant(constant));
        }
        subject.map(Term::Read)
    }

    fn subject(&self, reference: &Reference) -> Result<Subject, NoTerm> {
        let mut indices = reference.indices.as_slice();
        let mut subject = self.named(&reference.name);
        // On some machines the first index is part of the name, as in `gp[0]`.
        if matches!(subject, Err(_) | Ok(Subject::Gauge(_)))
            && let Some((index, rest)) = indices.split_first()
            && let Some(first) = self.variable(&format!("{}[0]", reference.name))
        {
            subject = self.indexed_name(&reference.name, first, index);
            indices = rest;
        }
        let mut subject = subject?;
        for index in indices {
            let element = Indirect::Element {
                reference: subject,
                index: self.index(index)?,
            };
            subject = element.into();
        }
        Ok(subject)
    }

    /// Such as `gp[i]`, given `gp[0]`.
    fn indexed_name(&self, name: &str, first: Direct, index: &Node) -> Result<Subject, NoTerm> {
        if let Node::Constant(Value::Integer(index)) = index
            && let Some(variable) = self.variable(&format!("{name}[{index}]"))
        {
            return Ok(Subject::Direct(variable));
        }
        let distance = self.index(index)?;
        Ok(Indirect::Beside { first, distance }.into())
    }

    fn index(&self, index: &Node) -> Result<Index, NoTerm> {
        Index::of(&self.term(index)?).ok_or(NoTerm::Unsupported)
    }

    /// As [`Scope::look_up`], but for all the steps of a frame.
    fn named(&self, name: &str) -> Result<Subject, NoTerm> {
        let scope = self.scope;
        let alias = scope.aliased(name);
        let is_built_in = alias.is_none() && scope.is_reserved(name) && !scope.declares(name);
        let own_name = alias.unwrap_or(name);
        if let Some(address) = scope.vm.heap_address(own_name) {
            return Ok(Indirect::Heap(address).into());
        }
        if !is_built_in && let Some(variable) = self.variable(own_name) {
            return Ok(Subject::Direct(variable));
        }
        if let Some(gauge) = scope.gauge_named(name) {
            return Ok(Subject::Gauge(gauge));
        }
        match scope.look_up(name) {
            Some(Meaning::Cell(register)) => {
                Ok(Subject::Direct(Direct::Cell(register.cell as usize)))
            }
            None if self.binding == Binding::RunningFrame => Err(NoTerm::Unknown),
            _ => Err(NoTerm::Unsupported),
        }
    }

    fn variable(&self, name: &str) -> Option<Direct> {
        let Scope { vm, frame, .. } = self.scope;
        if self.binding == Binding::RunningFrame
            && let Some(slot) = vm.slot_named(name)
        {
            return Some(Direct::Slot(slot));
        }
        Some(Direct::Cell(vm.variable(frame, name)?.cell as usize))
    }
}

fn orders_of(accepted: &[Ordering]) -> Orders {
    Orders {
        less: accepted.contains(&Ordering::Less),
        equal: accepted.contains(&Ordering::Equal),
        greater: accepted.contains(&Ordering::Greater),
        unordered: false,
    }
}
