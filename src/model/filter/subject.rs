//! The things that a condition names, and the ways to their values.

use super::sum::{Flattened, Sum};
use super::{Reads, Term};
use crate::model::{Gauge, Gauges, HeapAddress, Located, Reading};

/// Something that has a value.
#[derive(Clone, Debug, PartialEq)]
pub enum Subject {
    Direct(Direct),
    Indirect(Box<Indirect>),
    Gauge(Gauge),
}

/// A cell that is found without a search.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Direct {
    /// Of the running frame.
    Slot(i64),
    Cell(usize),
}

/// A cell that has to be looked up each time.
#[derive(Clone, Debug, PartialEq)]
pub enum Indirect {
    /// Such as `a[i + 1]`.
    Element { reference: Subject, index: Index },
    /// Such as `gp[i]`, which counts from `gp[0]`.
    Beside { first: Direct, distance: Index },
    /// Such as `struct#0#2`.
    Heap(HeapAddress),
}

/// What stands between square brackets.
#[derive(Clone, Debug, PartialEq)]
pub struct Index {
    pub(super) sum: Sum,
    /// All that the sum reads, with what is inside further indices.
    subjects: Vec<Subject>,
}

/// Why there is no value of the kind that is wanted.
#[derive(Clone, Copy, PartialEq)]
pub enum Miss {
    /// There is none at all, so no comparison with it holds.
    Absent,
    NoNumber,
    NotWhole,
}

impl Subject {
    /// Its value. The cells on the way to that are added to `reads`.
    #[inline(always)]
    pub(super) fn read(&self, machine: &impl Gauges, reads: &mut Reads) -> Result<Reading, Miss> {
        match self {
            Self::Direct(direct) => direct.read(machine, reads),
            Self::Indirect(indirect) => indirect.read(machine, reads),
            Self::Gauge(gauge) => read_gauge(machine, *gauge).ok_or(Miss::Absent),
        }
    }

    /// Itself, and all that is read on the way to it.
    pub(super) fn with_parts(&self) -> Vec<&Self> {
        let mut subjects = vec![self];
        if let Self::Indirect(indirect) = self {
            subjects.extend(indirect.parts());
        }
        subjects
    }

    /// Whether it is a gauge that any step can change.
    pub(super) fn is_volatile(&self) -> bool {
        matches!(self, Self::Gauge(gauge) if gauge.is_volatile())
    }

    /// Whether a call or a return makes it stand for something else, whatever its parts do.
    pub(super) fn is_of_the_frame(&self) -> bool {
        match self {
            Self::Direct(direct) => direct.is_slot(),
            Self::Indirect(indirect) => {
                matches!(**indirect, Indirect::Beside { first, .. } if first.is_slot())
            }
            Self::Gauge(gauge) => !gauge.is_volatile(),
        }
    }
}

impl From<Indirect> for Subject {
    fn from(indirect: Indirect) -> Self {
        Self::Indirect(Box::new(indirect))
    }
}

impl Direct {
    #[inline(always)]
    fn locate(self, machine: &impl Gauges) -> Result<usize, Miss> {
        match self {
            Self::Slot(slot) => machine.slot(slot).ok_or(Miss::Absent),
            Self::Cell(cell) => Ok(cell),
        }
    }

    #[inline(always)]
    pub(super) fn read(self, machine: &impl Gauges, reads: &mut Reads) -> Result<Reading, Miss> {
        let cell = self.locate(machine)?;
        reads.add(cell);
        machine.cell(cell).ok_or(Miss::Absent)
    }

    fn is_slot(self) -> bool {
        matches!(self, Self::Slot(_))
    }
}

impl Indirect {
    /// This is where reading recurses, so all else can be inlined.
    #[inline(never)]
    fn read(&self, machine: &impl Gauges, reads: &mut Reads) -> Result<Reading, Miss> {
        let located = match self {
            Self::Element { reference, index } => {
                let reference = reference.read(machine, reads)?;
                machine.element(reference, index.value(machine, reads)?)
            }
            Self::Beside { first, distance } => {
                let first = first.locate(machine)?;
                let cell = machine.beside(first, distance.value(machine, reads)?);
                cell.map(|cell| Located {
                    cell,
                    contents: machine.cell(cell),
                })
            }
            Self::Heap(address) => machine.heap_cell(*address),
        };
        contents_of(located, reads)
    }

    fn parts(&self) -> Vec<&Subject> {
        match self {
            Self::Element { reference, index } => {
                let mut parts = reference.with_parts();
                parts.extend(&index.subjects);
                parts
            }
            Self::Beside { distance, .. } => distance.subjects.iter().collect(),
            Self::Heap(_) => Vec::new(),
        }
    }
}

impl Index {
    /// `None` if a term has a constant that isn't whole.
    pub fn of(term: &Term) -> Option<Self> {
        Some(Self {
            sum: Flattened::default().plus(term, 1)?.into(),
            subjects: term.subjects().into_iter().cloned().collect(),
        })
    }

    #[inline(always)]
    fn value(&self, machine: &impl Gauges, reads: &mut Reads) -> Result<i64, Miss> {
        self.sum.total(machine, reads).map_err(Miss::in_an_index)
    }
}

impl Miss {
    /// What is no number picks no element.
    #[inline(always)]
    pub(super) fn in_an_index(self) -> Self {
        match self {
            Self::NoNumber => Self::Absent,
            other => other,
        }
    }
}

/// What a cell that was looked up holds. It is added to `reads`.
#[inline(always)]
pub(super) fn contents_of(located: Option<Located>, reads: &mut Reads) -> Result<Reading, Miss> {
    let located = located.ok_or(Miss::Absent)?;
    reads.add(located.cell);
    located.contents.ok_or(Miss::Absent)
}

/// Out of line, or the compiler would read every gauge before any loop over subjects.
#[inline(never)]
fn read_gauge(machine: &impl Gauges, gauge: Gauge) -> Option<Reading> {
    machine.read(gauge)
}
