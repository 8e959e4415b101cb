//! A condition in terms of what a probe can read, and its meaning for values of any kind.
//!
//! It errs only on one side: it may hold where the condition doesn't, but never the other way round.

use super::{Miss, Orders, Reads, Subject};
use crate::model::{Gauges, Reading, decimal_value};

/// Comparisons, joined by "and" and "or". Each has taken in any "not" above it.
#[derive(Debug)]
pub enum Formula {
    Comparison(Comparison),
    /// With no parts it always holds.
    All(Vec<Formula>),
    /// With no parts it never holds.
    Any(Vec<Formula>),
}

/// Holds if two terms stand in one of some orders.
#[derive(Debug)]
pub struct Comparison {
    pub left: Term,
    pub right: Term,
    pub accepted: Orders,
}

/// One side of a comparison, as it was written.
#[derive(Debug)]
pub enum Term {
    Constant(f64),
    Read(Subject),
    Sum(Box<Term>, Box<Term>),
    Difference(Box<Term>, Box<Term>),
}

/// What the two sides of a comparison come to.
enum Sides {
    Numbers {
        left: f64,
        right: f64,
    },
    /// They are no numbers, but the same address, say.
    Same,
    Unlike,
}

impl Formula {
    /// All that it reads, with what is inside indices.
    pub(super) fn subjects(&self) -> Vec<&Subject> {
        match self {
            Self::Comparison(comparison) => comparison.subjects(),
            Self::All(parts) | Self::Any(parts) => parts.iter().flat_map(Self::subjects).collect(),
        }
    }

    /// Whether it reads a gauge that any step can change.
    pub(super) fn is_volatile(&self) -> bool {
        self.subjects().into_iter().any(Subject::is_volatile)
    }
}

impl Comparison {
    /// Whether it may hold. The cells that it looks at are added to `reads`.
    #[inline(never)]
    pub(super) fn may_hold(&self, machine: &impl Gauges, reads: &mut Reads) -> bool {
        match self.holds(machine, reads) {
            Ok(holds) => holds,
            Err(Miss::Absent | Miss::NoNumber) => false,
            // Fractions can add up to a whole index.
            Err(Miss::NotWhole) => true,
        }
    }

    #[inline(always)]
    fn holds(&self, machine: &impl Gauges, reads: &mut Reads) -> Result<bool, Miss> {
        // A float's decimal form takes long to find, and is too near to matter unless the sides are close.
        let mut doubt = 0.0;
        let mut widen_roughly = |float: f32| {
            doubt += f64::from(float.abs().max(f32::MIN_POSITIVE)) * f64::from(f32::EPSILON);
            f64::from(float)
        };
        let mut sides = self.sides(machine, reads, &mut widen_roughly)?;
        if let Sides::Numbers { left, right } = sides
            && (left - right).abs() < doubt
        {
            std::hint::cold_path();
            sides = self.sides(machine, reads, &mut decimal_value)?;
        }
        Ok(match sides {
            Sides::Numbers { left, right } => self.accepted.accept(left, right),
            Sides::Same => self.accepted.equal,
            Sides::Unlike => self.accepted.unordered,
        })
    }

    #[inline(always)]
    fn sides(
        &self,
        machine: &impl Gauges,
        reads: &mut Reads,
        widen: &mut impl FnMut(f32) -> f64,
    ) -> Result<Sides, Miss> {
        let left = self.left.value(machine, reads, widen)?;
        let right = self.right.value(machine, reads, widen)?;
        Ok(match (left.number(widen), right.number(widen)) {
            (Some(left), Some(right)) => Sides::Numbers { left, right },
            _ if left == right => Sides::Same,
            _ => Sides::Unlike,
        })
    }

    /// All that it reads, with what is inside indices.
    pub(super) fn subjects(&self) -> Vec<&Subject> {
        [self.left.subjects(), self.right.subjects()].concat()
    }
}

impl Term {
    #[inline(always)]
    fn value(
        &self,
        machine: &impl Gauges,
        reads: &mut Reads,
        widen: &mut impl FnMut(f32) -> f64,
    ) -> Result<Reading, Miss> {
        match self {
            Self::Constant(constant) => Ok(Reading::Real(*constant)),
            Self::Read(subject) => subject.read(machine, reads),
            Self::Sum(left, right) => add(left, 1.0, right, machine, reads, widen),
            Self::Difference(left, right) => add(left, -1.0, right, machine, reads, widen),
        }
    }

    /// All that it reads, with what is inside indices.
    pub(super) fn subjects(&self) -> Vec<&Subject> {
        match self {
            Self::Constant(_) => Vec::new(),
            Self::Read(subject) => subject.with_parts(),
            Self::Sum(left, right) | Self::Difference(left, right) => {
                [left.subjects(), right.subjects()].concat()
            }
        }
    }
}

fn add(
    left: &Term,
    sign: f64,
    right: &Term,
    machine: &impl Gauges,
    reads: &mut Reads,
    widen: &mut impl FnMut(f32) -> f64,
) -> Result<Reading, Miss> {
    let left = left.value(machine, reads, widen)?.number(widen);
    let right = right.value(machine, reads, widen)?.number(widen);
    match (left, right) {
        (Some(left), Some(right)) => Ok(Reading::Real(left + sign * right)),
        _ => Err(Miss::NoNumber),
    }
}
