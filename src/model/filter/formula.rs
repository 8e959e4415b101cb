//! A condition in terms of what a probe can read, and its meaning for values of any kind.
//!
//! It errs only on one side: it may hold where the condition doesn't, but never the other way round.

use super::{Orders, Reads};
use crate::model::{Gauge, Gauges};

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

/// A number.
#[derive(Debug)]
pub enum Term {
    Constant(f64),
    Read(Subject),
    Sum(Box<Term>, Box<Term>),
    Difference(Box<Term>, Box<Term>),
}

/// Something that has a value.
#[derive(Debug)]
pub enum Subject {
    Gauge(Gauge),
    Place(Place),
}

/// A way to a cell.
#[derive(Debug)]
pub enum Place {
    Cell(usize),
    /// Of the running frame.
    Slot(i64),
    Element {
        reference: Box<Place>,
        index: Box<Term>,
    },
}

impl Formula {
    /// Whether it reads a gauge that any step can change.
    pub(super) fn is_volatile(&self) -> bool {
        match self {
            Self::Comparison(comparison) => comparison.is_volatile(),
            Self::All(parts) | Self::Any(parts) => parts.iter().any(Self::is_volatile),
        }
    }
}

impl Comparison {
    /// Whether it may hold. The cells that it looks at are added to `reads`.
    #[inline(always)]
    pub(super) fn may_hold(&self, machine: impl Gauges, reads: &mut Reads) -> bool {
        let Some(left) = self.left.value(machine, reads) else {
            return false;
        };
        let Some(right) = self.right.value(machine, reads) else {
            return false;
        };
        // Two values that are no numbers can still be the same.
        let may_be_same = self.accepted.equal && left.is_nan() && right.is_nan();
        may_be_same || self.accepted.accept(left, right)
    }

    /// Whether it reads a gauge that any step can change.
    pub(super) fn is_volatile(&self) -> bool {
        self.subjects().into_iter().any(Subject::is_volatile)
    }

    /// Whether a call or a return changes what it reads.
    pub(super) fn reads_the_frame(&self) -> bool {
        self.subjects().into_iter().any(Subject::is_of_the_frame)
    }

    /// All that it reads, with what is inside indices.
    fn subjects(&self) -> Vec<&Subject> {
        [self.left.subjects(), self.right.subjects()].concat()
    }
}

impl Term {
    #[inline(always)]
    fn value(&self, machine: impl Gauges, reads: &mut Reads) -> Option<f64> {
        match self {
            Self::Constant(constant) => Some(*constant),
            Self::Read(subject) => subject.value(machine, reads),
            Self::Sum(left, right) => sum(left, 1.0, right, machine, reads),
            Self::Difference(left, right) => sum(left, -1.0, right, machine, reads),
        }
    }

    fn subjects(&self) -> Vec<&Subject> {
        match self {
            Self::Constant(_) => Vec::new(),
            Self::Read(subject @ Subject::Gauge(_)) => vec![subject],
            Self::Read(subject @ Subject::Place(place)) => {
                [vec![subject], place.subjects_of_indices()].concat()
            }
            Self::Sum(left, right) | Self::Difference(left, right) => {
                [left.subjects(), right.subjects()].concat()
            }
        }
    }
}

fn sum(
    left: &Term,
    sign: f64,
    right: &Term,
    machine: impl Gauges,
    reads: &mut Reads,
) -> Option<f64> {
    Some(left.value(machine, reads)? + sign * right.value(machine, reads)?)
}

impl Subject {
    #[inline(always)]
    fn value(&self, machine: impl Gauges, reads: &mut Reads) -> Option<f64> {
        match self {
            Self::Gauge(gauge) => machine.read(*gauge),
            Self::Place(place) => machine.cell(place.locate(machine, reads)?),
        }
    }

    fn is_volatile(&self) -> bool {
        matches!(self, Self::Gauge(gauge) if gauge.is_volatile())
    }

    fn is_of_the_frame(&self) -> bool {
        match self {
            Self::Gauge(gauge) => !gauge.is_volatile(),
            Self::Place(place) => place.starts_at_a_slot(),
        }
    }
}

impl Place {
    /// Its cell, which is added to `reads` with those on the way to it.
    #[inline(always)]
    fn locate(&self, machine: impl Gauges, reads: &mut Reads) -> Option<usize> {
        let cell = match self {
            Self::Cell(cell) => *cell,
            Self::Slot(slot) => machine.slot(*slot)?,
            Self::Element { reference, index } => locate_element(reference, index, machine, reads)?,
        };
        reads.add(cell);
        Some(cell)
    }

    fn starts_at_a_slot(&self) -> bool {
        match self {
            Self::Cell(_) => false,
            Self::Slot(_) => true,
            Self::Element { reference, .. } => reference.starts_at_a_slot(),
        }
    }

    fn subjects_of_indices(&self) -> Vec<&Subject> {
        match self {
            Self::Cell(_) | Self::Slot(_) => Vec::new(),
            Self::Element { reference, index } => {
                [reference.subjects_of_indices(), index.subjects()].concat()
            }
        }
    }
}

fn locate_element(
    reference: &Place,
    index: &Term,
    machine: impl Gauges,
    reads: &mut Reads,
) -> Option<usize> {
    let reference = reference.locate(machine, reads)?;
    let index = index.value(machine, reads)?;
    machine.element(reference, index as i64)
}
