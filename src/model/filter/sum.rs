//! A comparison in a form that takes a few instructions to try.
//!
//! With all moved to one side, `i + 1 < n` says that `i − n` is in a band. While its values are whole
//! numbers, that takes an addition for each and one test.

use super::{Comparison, Place, Reads, Subject, Term};
use crate::model::{Band, Gauge, Gauges, whole};

/// Holds if the total of its addends is in a band.
pub(super) struct Sum {
    cells: Vec<Addend<Near>>,
    elements: Vec<Addend<Element>>,
    /// How often the depth is added.
    depths: i64,
    /// Likewise.
    frame_pointers: i64,
    /// One that any step can change. It is left out of [`Sum::steady_total`].
    pub gauge: Option<Addend<Gauge>>,
    pub passing: Band,
}

#[derive(Clone, Copy)]
pub(super) struct Addend<S> {
    pub source: S,
    /// 1 or −1.
    pub sign: i64,
}

/// A cell that is found without reading another.
#[derive(Clone, Copy)]
enum Near {
    Slot(i64),
    Cell(usize),
}

/// Such as `a[i + 1]`, `a[9 - i]` or `a[7]`.
struct Element {
    reference: Near,
    index: Option<Addend<Near>>,
    offset: i64,
}

impl Sum {
    const EMPTY: Self = Self {
        cells: Vec::new(),
        elements: Vec::new(),
        depths: 0,
        frame_pointers: 0,
        gauge: None,
        passing: Band::ALL,
    };

    /// `None` if a comparison doesn't fit the form, or adding in another order could round another way.
    pub fn of(comparison: &Comparison) -> Option<Self> {
        let mut sum = Self::EMPTY;
        let left = sum.gather(&comparison.left, 1)?;
        let bound = match comparison.right {
            Term::Constant(bound) if left == 0 => bound,
            _ => -(left + sum.gather(&comparison.right, -1)?) as f64,
        };
        sum.passing = comparison.accepted.band_around(bound);
        Some(sum)
    }

    /// Adds what a term reads, and returns the total of its constants.
    fn gather(&mut self, term: &Term, sign: i64) -> Option<i64> {
        match term {
            Term::Constant(constant) => Some(sign * whole(*constant)?),
            Term::Read(subject) => self.add(subject, sign).map(|()| 0),
            Term::Sum(left, right) => Some(self.gather(left, sign)? + self.gather(right, sign)?),
            Term::Difference(left, right) => {
                Some(self.gather(left, sign)? + self.gather(right, -sign)?)
            }
        }
    }

    fn add(&mut self, subject: &Subject, sign: i64) -> Option<()> {
        match subject {
            Subject::Gauge(Gauge::Depth) => self.depths += sign,
            Subject::Gauge(Gauge::FramePointer) => self.frame_pointers += sign,
            Subject::Gauge(_) if self.gauge.is_some() => return None,
            &Subject::Gauge(source) => self.gauge = Some(Addend { source, sign }),
            Subject::Place(Place::Element { reference, index }) => {
                let source = Element::of(reference, index)?;
                self.elements.push(Addend { source, sign });
            }
            Subject::Place(place) => {
                let source = Near::of(place)?;
                self.cells.push(Addend { source, sign });
            }
        }
        Some(())
    }

    /// The addresses at which it holds, if it asks for nothing but the next instruction's.
    pub fn addresses(&self) -> Option<Band> {
        let gauge = self.gauge.filter(|gauge| gauge.source == Gauge::Address)?;
        let is_alone = self.cells.is_empty() && self.reads_only_cells_and_gauge();
        is_alone.then(|| self.passing.times(gauge.sign))
    }

    /// The whole numbers whose writing could make it hold. `None` if it reads no cell.
    pub fn values_that_matter(&self) -> Option<Band> {
        let is_of_cells = self.reads_only_cells_and_gauge() && self.gauge.is_none();
        match *self.cells {
            [] if self.elements.is_empty() => None,
            [only] if is_of_cells => Some(self.passing.times(only.sign)),
            _ => Some(Band::ALL),
        }
    }

    fn reads_only_cells_and_gauge(&self) -> bool {
        self.elements.is_empty() && self.depths == 0 && self.frame_pointers == 0
    }

    /// The total of all but its gauge, if each is a whole number. Their cells are added to `reads`.
    #[inline(always)]
    pub fn steady_total(&self, machine: impl Gauges, reads: &mut Reads) -> Option<i64> {
        let mut total = self.depths * machine.read_whole(Gauge::Depth)?;
        for addend in &self.cells {
            total += addend.sign * addend.source.read(machine, reads)?;
        }
        if self.frame_pointers != 0 {
            std::hint::cold_path();
            total += self.frame_pointers * machine.read_whole(Gauge::FramePointer)?;
        }
        for addend in &self.elements {
            std::hint::cold_path();
            total += addend.sign * addend.source.read(machine, reads)?;
        }
        Some(total)
    }
}

impl Near {
    fn of(place: &Place) -> Option<Self> {
        match *place {
            Place::Slot(slot) => Some(Self::Slot(slot)),
            Place::Cell(cell) => Some(Self::Cell(cell)),
            Place::Element { .. } => None,
        }
    }

    #[inline(always)]
    fn locate(self, machine: impl Gauges, reads: &mut Reads) -> Option<usize> {
        let cell = match self {
            Self::Slot(slot) => machine.slot(slot)?,
            Self::Cell(cell) => cell,
        };
        reads.add(cell);
        Some(cell)
    }

    #[inline(always)]
    fn read(self, machine: impl Gauges, reads: &mut Reads) -> Option<i64> {
        machine.whole_in(self.locate(machine, reads)?)
    }
}

impl Element {
    fn of(reference: &Place, index: &Term) -> Option<Self> {
        let mut sum = Sum::EMPTY;
        let offset = sum.gather(index, 1)?;
        if !sum.reads_only_cells_and_gauge() || sum.gauge.is_some() {
            return None;
        }
        let index = match *sum.cells {
            [] => None,
            [only] => Some(only),
            _ => return None,
        };
        Some(Self {
            reference: Near::of(reference)?,
            index,
            offset,
        })
    }

    #[inline(always)]
    fn read(&self, machine: impl Gauges, reads: &mut Reads) -> Option<i64> {
        let reference = self.reference.locate(machine, reads)?;
        let mut index = self.offset;
        if let Some(variable) = self.index {
            index += variable.sign * variable.source.read(machine, reads)?;
        }
        let element = machine.whole_element(reference, index)?;
        reads.add(element.cell);
        Some(element.value)
    }
}
