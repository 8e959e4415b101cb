//! A condition in the form in which a probe can decide it.
//!
//! It errs only on one side: it may hold where the condition doesn't, but never the other way round.

use std::cmp::Ordering;

use super::triggers::Triggers;
use crate::model::{Band, Gauge, Gauges};

/// Beyond this, sums of whole numbers aren't exact as reals.
const MAX_EXACT: f64 = (1_u64 << 52) as f64;

/// Comparisons, joined by "and" and "or". Each has taken in any "not" above it.
#[derive(Debug)]
pub enum Test {
    Bound(Bound),
    Comparison {
        left: Term,
        right: Term,
        accepted: Orders,
    },
    /// With no parts it always holds.
    All(Vec<Test>),
    /// With no parts it never holds.
    Any(Vec<Test>),
}

/// One value against a constant.
#[derive(Debug)]
pub struct Bound {
    subject: Subject,
    constant: f64,
    accepted: Orders,
    /// Has all the whole numbers that pass.
    passing: Band,
}

/// A value that has to be in a band for a test to hold. Looking at it is quick enough for every call.
#[derive(Clone, Copy, PartialEq)]
pub enum Precondition {
    /// The test never holds.
    Never,
    Slot(i64, Band),
    Cell(usize, Band),
    Gauge(Gauge, Band),
}

impl Precondition {
    /// Of several, the least broad is likely to be met least often.
    fn breadth(&self) -> Option<u64> {
        match self {
            Self::Never => None,
            Self::Slot(_, band) | Self::Cell(_, band) | Self::Gauge(_, band) => Some(band.spread()),
        }
    }
}

/// How two values may stand to each other for a comparison to hold.
#[derive(Clone, Copy, Debug)]
pub struct Orders {
    pub less: bool,
    pub equal: bool,
    pub greater: bool,
    /// One of them is no number.
    pub unordered: bool,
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

impl Orders {
    /// Those that it leaves out.
    pub fn negated(self) -> Self {
        Self {
            less: !self.less,
            equal: !self.equal,
            greater: !self.greater,
            unordered: !self.unordered,
        }
    }

    /// The same for the two values the other way round.
    fn mirrored(self) -> Self {
        Self {
            less: self.greater,
            greater: self.less,
            ..self
        }
    }

    #[inline(always)]
    fn accept(self, left: f64, right: f64) -> bool {
        match left.partial_cmp(&right) {
            Some(Ordering::Less) => self.less,
            Some(Ordering::Equal) => self.equal,
            Some(Ordering::Greater) => self.greater,
            None => self.unordered,
        }
    }

    /// A band with all the whole numbers that are accepted on the left of a constant.
    fn band_around(self, constant: f64) -> Band {
        let floor = constant.floor() as i64;
        let is_left_out = !self.equal && floor as f64 == constant;
        match (self.less, self.greater) {
            _ if constant.abs() > MAX_EXACT => Band::ALL,
            (true, true) if is_left_out => Band::outside(floor..=floor),
            (true, true) => Band::ALL,
            (true, false) => Band::from_to(i64::MIN, floor - i64::from(is_left_out)),
            (false, true) => Band::from_to(floor + i64::from(is_left_out), i64::MAX),
            (false, false) => Band::from_to(floor, floor),
        }
    }
}

impl Test {
    /// Holds if two terms stand in one of these orders.
    pub fn comparing(left: Term, right: Term, accepted: Orders) -> Self {
        match (left, right) {
            (Term::Read(subject), Term::Constant(constant)) => Self::Bound(Bound {
                subject,
                constant,
                accepted,
                passing: accepted.band_around(constant),
            }),
            (left @ Term::Constant(_), right @ Term::Read(_)) => {
                Self::comparing(right, left, accepted.mirrored())
            }
            (left, right) => Self::Comparison {
                left,
                right,
                accepted,
            },
        }
    }

    /// If it asks only for the address of the next instruction, whether it holds at each address.
    pub fn by_address(&self) -> Option<impl Fn(usize) -> bool> {
        let Self::Bound(bound) = self else {
            return None;
        };
        let is_of_address = matches!(bound.subject, Subject::Gauge(Gauge::Address));
        is_of_address.then_some(|address| bound.accepted.accept(address as f64, bound.constant))
    }

    /// What the test can't hold without, if one quick look can tell that.
    pub(super) fn precondition(&self) -> Option<Precondition> {
        match self {
            Self::Bound(Bound {
                subject, passing, ..
            }) => match *subject {
                Subject::Place(Place::Slot(slot)) => Some(Precondition::Slot(slot, *passing)),
                Subject::Place(Place::Cell(cell)) => Some(Precondition::Cell(cell, *passing)),
                // These change at every step, and are no quicker to look at than the whole test.
                Subject::Gauge(Gauge::Counter | Gauge::Address) => None,
                Subject::Gauge(gauge) => Some(Precondition::Gauge(gauge, *passing)),
                Subject::Place(Place::Element { .. }) => None,
            },
            Self::All(parts) => parts
                .iter()
                .filter_map(Self::precondition)
                .min_by_key(Precondition::breadth),
            Self::Any(parts) => {
                let mut possible = parts
                    .iter()
                    .map(Self::precondition)
                    .filter(|precondition| *precondition != Some(Precondition::Never));
                match (possible.next(), possible.next()) {
                    (None, _) => Some(Precondition::Never),
                    (Some(only), None) => only,
                    _ => None,
                }
            }
            Self::Comparison { .. } => None,
        }
    }

    /// Whether it holds. If not, it has added triggers of which one must go off before it can.
    #[inline(never)]
    pub(super) fn holds(&self, machine: impl Gauges, triggers: &mut Triggers) -> bool {
        match self {
            Self::Bound(bound) => {
                bound.admits(bound.subject.read(machine, triggers, |_| bound.passing))
            }
            Self::Comparison {
                left,
                right,
                accepted,
            } => compare(left, right, *accepted, machine, triggers),
            Self::Any(parts) => parts.iter().any(|part| part.holds(machine, triggers)),
            Self::All(parts) => {
                // Only the part that fails has to change, so the others' triggers are taken back.
                let before = triggers.extent();
                for part in parts {
                    if !part.holds(machine, triggers) {
                        return false;
                    }
                    triggers.cut_to(before);
                }
                true
            }
        }
    }
}

impl Bound {
    #[inline(always)]
    fn admits(&self, value: Option<f64>) -> bool {
        value.is_some_and(|value| self.accepted.accept(value, self.constant))
    }
}

fn compare(
    left: &Term,
    right: &Term,
    accepted: Orders,
    machine: impl Gauges,
    triggers: &mut Triggers,
) -> bool {
    let before = triggers.extent();
    let left_value = left.read(machine, triggers, 0.0);
    let right_value = right.read(machine, triggers, 0.0);
    let (Some(left_value), Some(right_value)) = (left_value, right_value) else {
        return false;
    };
    // Two values that are no numbers can still be the same.
    let may_be_same = accepted.equal && left_value.is_nan() && right_value.is_nan();
    if may_be_same || accepted.accept(left_value, right_value) {
        return true;
    }

    // The sides can't meet while each of their values moves by less than its share of the gap.
    let gap = (left_value - right_value).abs();
    let slack = ((gap - 1.0) / (left.reads() + right.reads()) as f64).floor();
    if (1.0..MAX_EXACT).contains(&slack) {
        triggers.cut_to(before);
        left.read(machine, triggers, slack);
        right.read(machine, triggers, slack);
    }
    false
}

impl Term {
    /// Its value. Adds triggers that go off when something that it reads moves by more than `slack`.
    fn read(&self, machine: impl Gauges, triggers: &mut Triggers, slack: f64) -> Option<f64> {
        match self {
            Self::Constant(constant) => Some(*constant),
            Self::Read(subject) => subject.read(machine, triggers, |value| beyond(value, slack)),
            Self::Sum(left, right) => {
                Some(left.read(machine, triggers, slack)? + right.read(machine, triggers, slack)?)
            }
            Self::Difference(left, right) => {
                Some(left.read(machine, triggers, slack)? - right.read(machine, triggers, slack)?)
            }
        }
    }

    /// How many values it adds up, other than constants.
    fn reads(&self) -> usize {
        match self {
            Self::Constant(_) => 0,
            Self::Read(_) => 1,
            Self::Sum(left, right) | Self::Difference(left, right) => left.reads() + right.reads(),
        }
    }
}

/// A band with all the whole numbers that are further than `slack` from a value.
fn beyond(value: Option<f64>, slack: f64) -> Band {
    match value {
        Some(value) if value.abs() < MAX_EXACT && value as i64 as f64 == value => {
            Band::outside((value - slack) as i64..=(value + slack) as i64)
        }
        _ => Band::ALL,
    }
}

impl Subject {
    /// Its value. Adds a trigger for the band that `alarming` makes of that.
    #[inline(always)]
    fn read(
        &self,
        machine: impl Gauges,
        triggers: &mut Triggers,
        alarming: impl Fn(Option<f64>) -> Band,
    ) -> Option<f64> {
        match self {
            Self::Gauge(gauge) => {
                let value = machine.read(*gauge);
                triggers.add_gauge(*gauge, alarming(value));
                value
            }
            Self::Place(place) => {
                let cell = place.locate(machine, triggers)?;
                let value = machine.cell(cell);
                triggers.add_cell(cell, alarming(value));
                value
            }
        }
    }
}

impl Place {
    /// Its cell. Adds triggers for all that could make it another.
    #[inline(always)]
    fn locate(&self, machine: impl Gauges, triggers: &mut Triggers) -> Option<usize> {
        match self {
            Self::Cell(cell) => Some(*cell),
            Self::Slot(slot) => machine.slot(*slot),
            Self::Element { reference, index } => {
                locate_element(reference, index, machine, triggers)
            }
        }
    }
}

fn locate_element(
    reference: &Place,
    index: &Term,
    machine: impl Gauges,
    triggers: &mut Triggers,
) -> Option<usize> {
    let reference = reference.locate(machine, triggers)?;
    triggers.add_cell(reference, Band::ALL);
    let index = index.read(machine, triggers, 0.0)?;
    machine.element(reference, index as i64)
}
