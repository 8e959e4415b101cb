//! One comparison, made quick to try.
//!
//! With all moved to one side, `i + 1 < n` says that `i − n` is in a band. While its values are whole
//! numbers, that takes an addition for each and one test.

use super::{Attention, Comparison, Place, Reads, Subject, Term, Wait};
use crate::model::{Band, Gauge, Gauges, whole};

/// A comparison, and what is known of it before a run.
pub(super) struct Check {
    /// It is there if the comparison reads only what is close at hand.
    quick: Option<Sum<Source>>,
    comparison: Comparison,
    volatility: Volatility,
}

/// Holds if the total of its addends is in a band.
struct Sum<S> {
    addends: Vec<Addend<S>>,
    passing: Band,
}

struct Addend<S> {
    source: S,
    /// 1 or −1.
    sign: i64,
}

/// A value that takes a load or two to read, and changes only with a report.
#[derive(Clone, Copy)]
enum Source {
    Slot(i64),
    Cell(usize),
    Depth,
    FramePointer,
}

/// How a comparison depends on the gauges that any step can change.
enum Volatility {
    None,
    /// It passes just at these addresses, so breakpoints can tell when to try it.
    Address(Band),
    /// It passes if the gauge, with its sign, brings the total of the rest into the band.
    One {
        gauge: Addend<Gauge>,
        rest: Sum<Subject>,
    },
    /// It has to be tried after every step.
    Any,
}

impl Check {
    pub fn new(comparison: Comparison) -> Self {
        let sum = Sum::of(&comparison);
        Self {
            quick: sum.as_ref().and_then(Sum::quick),
            volatility: match (comparison.volatile_reads(), sum) {
                (0, _) => Volatility::None,
                (1, Some(sum)) => Volatility::of(sum),
                _ => Volatility::Any,
            },
            comparison,
        }
    }

    pub fn comparison(&self) -> &Comparison {
        &self.comparison
    }

    /// The addresses at which it passes, if it asks for nothing else.
    pub fn addresses(&self) -> Option<Band> {
        match self.volatility {
            Volatility::Address(passing) => Some(passing),
            _ => None,
        }
    }

    /// Whether it may hold. If not, what could change that is added to `wait`.
    #[inline(always)]
    pub fn passes(&self, machine: impl Gauges, wait: &mut Wait) -> bool {
        if let Some(sum) = &self.quick
            && let Some(total) = sum.quick_total(machine, &mut wait.reads)
        {
            return sum.passing.contains(total);
        }
        // A copy is handed out, so that `wait` itself can stay in registers.
        let mut copy = *wait;
        let passes = self.passes_on_a_closer_look(machine, &mut copy);
        *wait = copy;
        passes
    }

    #[inline(never)]
    fn passes_on_a_closer_look(&self, machine: impl Gauges, wait: &mut Wait) -> bool {
        if self.comparison.may_hold(machine, &mut wait.reads) {
            return true;
        }
        match &self.volatility {
            Volatility::None | Volatility::Address(_) => {}
            Volatility::One { gauge, rest } => match rest.total(machine, &mut wait.reads) {
                Some(total) => {
                    let alarming = rest.passing.shifted(-total).times(gauge.sign);
                    wait.attend_to(gauge.source, alarming);
                }
                None => wait.attention = Attention::Everything,
            },
            Volatility::Any => wait.attention = Attention::Everything,
        }
        false
    }
}

impl Volatility {
    /// Of a sum that reads one volatile gauge, as an addend or inside an index.
    fn of(mut sum: Sum<Subject>) -> Self {
        let mut addends = sum.addends.iter().enumerate();
        let found = addends.find_map(|(index, addend)| match addend.source {
            Subject::Gauge(gauge) if gauge.is_volatile() => Some((index, gauge)),
            _ => None,
        });
        let Some((index, source)) = found else {
            return Self::Any;
        };
        let sign = sum.addends.remove(index).sign;
        if source == Gauge::Address && sum.addends.is_empty() {
            return Self::Address(sum.passing.times(sign));
        }
        Self::One {
            gauge: Addend { source, sign },
            rest: sum,
        }
    }
}

impl Sum<Subject> {
    /// `None` if a constant is such that adding in another order could round another way.
    fn of(comparison: &Comparison) -> Option<Self> {
        let mut addends = Vec::new();
        let left = gather(&comparison.left, 1, &mut addends)?;
        let bound = match comparison.right {
            Term::Constant(bound) if left == 0 => bound,
            _ => -(left + gather(&comparison.right, -1, &mut addends)?) as f64,
        };
        Some(Self {
            addends,
            passing: comparison.accepted.band_around(bound),
        })
    }

    fn quick(&self) -> Option<Sum<Source>> {
        let mut addends = Vec::new();
        for addend in &self.addends {
            let source = match addend.source {
                Subject::Place(Place::Slot(slot)) => Source::Slot(slot),
                Subject::Place(Place::Cell(cell)) => Source::Cell(cell),
                Subject::Gauge(Gauge::Depth) => Source::Depth,
                Subject::Gauge(Gauge::FramePointer) => Source::FramePointer,
                _ => return None,
            };
            let sign = addend.sign;
            addends.push(Addend { source, sign });
        }
        let passing = self.passing;
        Some(Sum { addends, passing })
    }

    /// `None` unless every addend is a whole number.
    fn total(&self, machine: impl Gauges, reads: &mut Reads) -> Option<i64> {
        let mut total = 0;
        for addend in &self.addends {
            total += addend.sign * whole(addend.source.value(machine, reads)?)?;
        }
        Some(total)
    }
}

/// Adds what a term reads to `addends`, and returns the total of its constants if they are whole.
fn gather(term: &Term, sign: i64, addends: &mut Vec<Addend<Subject>>) -> Option<i64> {
    match term {
        Term::Constant(constant) => Some(sign * whole(*constant)?),
        Term::Read(subject) => {
            let source = subject.clone();
            addends.push(Addend { source, sign });
            Some(0)
        }
        Term::Sum(left, right) => {
            Some(gather(left, sign, addends)? + gather(right, sign, addends)?)
        }
        Term::Difference(left, right) => {
            Some(gather(left, sign, addends)? + gather(right, -sign, addends)?)
        }
    }
}

impl Sum<Source> {
    /// `None` unless every addend is a whole number.
    #[inline(always)]
    fn quick_total(&self, machine: impl Gauges, reads: &mut Reads) -> Option<i64> {
        let mut total = 0;
        for addend in &self.addends {
            total += addend.sign * addend.source.read(machine, reads)?;
        }
        Some(total)
    }
}

impl Source {
    #[inline(always)]
    fn read(self, machine: impl Gauges, reads: &mut Reads) -> Option<i64> {
        let cell = match self {
            Self::Slot(slot) => machine.slot(slot)?,
            Self::Cell(cell) => cell,
            Self::Depth => return machine.read_whole(Gauge::Depth),
            Self::FramePointer => return machine.read_whole(Gauge::FramePointer),
        };
        reads.add(cell);
        machine.whole_in(cell)
    }
}
