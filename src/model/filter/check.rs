//! One comparison, made quick to try.
//!
//! With all moved to one side, `i + 1 < n` says that `i − n` is in a band. While its values are whole
//! numbers, that takes an addition for each and one test.

use super::sum::{Addend, Flattened, Sum};
use super::{Comparison, Miss, Reads, Subject, Term, Wait};
use crate::model::{Band, Gauge, Gauges};

/// A comparison, which says what it waits for when it fails.
pub(super) struct Check {
    comparison: Comparison,
    /// The same, if it fits that form.
    quick: Option<QuickForm>,
    /// Whether it reads a gauge that any step can change.
    is_volatile: bool,
}

/// Whether a try looks at the gauges that any step can change.
#[derive(Clone, Copy, PartialEq)]
pub enum Volatiles {
    AreRead,
    /// Then the answer stands only if the wait isn't over at once.
    AreTakenToFail,
}

/// Holds if the total of a sum and a gauge is in a band.
struct QuickForm {
    /// It has nothing volatile.
    sum: Sum,
    /// One that any step can change.
    gauge: Option<Addend<Gauge>>,
    passing: Band,
    /// If it reads one cell and nothing else, that one's sign.
    sign_of_only_cell: Option<i64>,
}

impl Check {
    pub fn new(comparison: Comparison) -> Self {
        Self {
            quick: QuickForm::of(&comparison),
            is_volatile: comparison.subjects().into_iter().any(Subject::is_volatile),
            comparison,
        }
    }

    /// Whether it may pass now. If not, all that could change that is added to `wait`.
    #[inline(always)]
    pub fn may_pass(&self, machine: &impl Gauges, volatiles: Volatiles, wait: &mut Wait) -> bool {
        let Some(quick) = &self.quick else {
            return self.may_pass_slowly(machine, wait);
        };
        let mut reads = Reads::NONE;
        let may_pass = match quick.sum.total(machine, &mut reads) {
            Ok(total) => match quick.gauge {
                None => quick.passing.contains(total),
                Some(Addend { source, sign }) => {
                    let band = quick.passing.shifted(-total).times(sign);
                    let is_read = volatiles == Volatiles::AreRead;
                    let may_pass = is_read && self.may_gauge_pass(machine, source, band);
                    if !may_pass {
                        wait.attend_to(source, band);
                    }
                    may_pass
                }
            },
            Err(Miss::Absent) => false,
            Err(Miss::NoNumber | Miss::NotWhole) => return self.may_pass_slowly(machine, wait),
        };
        if !may_pass {
            wait.reads.add_all(reads);
        }
        may_pass
    }

    /// Out of line, or the compiler would read every gauge before every test.
    #[inline(never)]
    fn may_gauge_pass(&self, machine: &impl Gauges, gauge: Gauge, band: Band) -> bool {
        let mut unused = Reads::NONE;
        machine.may_be_in(gauge, band) && self.comparison.may_hold(machine, &mut unused)
    }

    #[inline(always)]
    fn may_pass_slowly(&self, machine: &impl Gauges, wait: &mut Wait) -> bool {
        std::hint::cold_path();
        wait.any_step |= self.is_volatile;
        self.comparison.may_hold(machine, &mut wait.reads)
    }

    /// Takes in a check that has to pass too, so that `top > 5 and top < 9` waits for just that range.
    pub fn narrow_by(&mut self, other: &Self) {
        let are_bounds =
            self.comparison.accepted.is_bound() && other.comparison.accepted.is_bound();
        if are_bounds
            && let (Some(own), Some(other)) = (&mut self.quick, &other.quick)
            && (own.sum == other.sum && own.gauge == other.gauge)
            && let Some(shared) = own.passing.shared_with(other.passing)
        {
            own.passing = shared;
        }
    }

    /// The addresses at which it passes, if it asks for nothing but the next instruction's.
    pub fn addresses(&self) -> Option<Band> {
        let quick = self.quick.as_ref()?;
        let Addend { source, sign } = quick.gauge?;
        (source == Gauge::Address).then(|| quick.passing.times(sign))
    }

    /// The whole numbers whose writing could make it pass. `None` if it reads no cell.
    pub fn values_that_matter(&self) -> Option<Band> {
        let mut subjects = self.comparison.subjects().into_iter();
        if subjects.all(|subject| matches!(subject, Subject::Gauge(_))) {
            return None;
        }
        if let Some(quick) = &self.quick
            && let Some(sign) = quick.sign_of_only_cell
        {
            return Some(quick.passing.times(sign));
        }
        Some(Band::ALL)
    }
}

impl QuickForm {
    fn of(comparison: &Comparison) -> Option<Self> {
        let mut difference = Flattened::default().plus(&comparison.left, 1)?;
        let mut bound = match comparison.right {
            // This one may be a fraction.
            Term::Constant(bound) if difference.constant == 0 => bound,
            _ => {
                difference = difference.plus(&comparison.right, -1)?;
                -std::mem::take(&mut difference.constant) as f64
            }
        };
        let gauge = take_volatile_gauge(&mut difference);
        let addends = difference.addends.iter();
        let others: Vec<&Subject> = addends.flat_map(|each| each.source.with_parts()).collect();
        // A breakpoint can stand only for an address that is known beforehand.
        let is_address = gauge.is_some_and(|gauge| gauge.source == Gauge::Address);
        if others.iter().any(|other| other.is_volatile()) || (is_address && !others.is_empty()) {
            return None;
        }

        let accepted = comparison.accepted;
        // A gauge is watched by the whole numbers beside the values that pass.
        if gauge.is_some() && !accepted.less && !accepted.greater {
            bound = bound.floor();
        }
        let is_of_one_cell = gauge.is_none() && others.len() == 1;
        Some(Self {
            sign_of_only_cell: is_of_one_cell.then(|| difference.addends[0].sign),
            sum: difference.into(),
            gauge,
            passing: accepted.band_around(bound),
        })
    }
}

fn take_volatile_gauge(term: &mut Flattened) -> Option<Addend<Gauge>> {
    for (position, addend) in term.addends.iter().enumerate() {
        if let Subject::Gauge(source) = *addend.source
            && source.is_volatile()
        {
            let sign = term.addends.remove(position).sign;
            return Some(Addend { source, sign });
        }
    }
    None
}
