//! A term in a form that takes a few instructions to work out, while its values are whole numbers.

use super::subject::contents_of;
use super::{Direct, Indirect, Miss, Reads, Subject, Term};
use crate::model::{Gauge, Gauges, Reading, whole};

/// Some values, each added or subtracted, and a constant.
///
/// The common kinds of value have lists of their own, so that reading one takes no dispatch and no call.
#[derive(Clone, Debug, Default, PartialEq)]
pub(super) struct Sum {
    constant: i64,
    /// How often the depth is added.
    depths: i64,
    cells: Vec<Addend<Direct>>,
    elements: Vec<Addend<PlainElement>>,
    others: Vec<Addend<Subject>>,
}

/// Something that is added or subtracted.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(super) struct Addend<T> {
    pub source: T,
    /// 1 or −1.
    pub sign: i64,
}

/// Such as `a[i + 1]`, `a[9 - i]` or `a[7]`.
#[derive(Clone, Debug, PartialEq)]
struct PlainElement {
    reference: Direct,
    index: Option<Addend<Direct>>,
    offset: i64,
}

/// A term with its brackets resolved.
#[derive(Default)]
pub(super) struct Flattened<'a> {
    pub constant: i64,
    pub addends: Vec<Addend<&'a Subject>>,
}

impl<'a> Flattened<'a> {
    /// With a term added, or with a sign of −1 subtracted.
    ///
    /// `None` if a constant isn't whole, since adding in another order could then round another way.
    pub fn plus(mut self, term: &'a Term, sign: i64) -> Option<Self> {
        match term {
            Term::Constant(constant) => self.constant += sign * whole(*constant)?,
            Term::Read(source) => self.addends.push(Addend { source, sign }),
            Term::Sum(left, right) => return self.plus(left, sign)?.plus(right, sign),
            Term::Difference(left, right) => return self.plus(left, sign)?.plus(right, -sign),
        }
        Some(self)
    }
}

impl From<Flattened<'_>> for Sum {
    fn from(term: Flattened) -> Self {
        let mut sum = Self {
            constant: term.constant,
            ..Self::default()
        };
        for Addend { source, sign } in term.addends {
            if let Subject::Direct(source) = *source {
                sum.cells.push(Addend { source, sign });
            } else if *source == Subject::Gauge(Gauge::Depth) {
                sum.depths += sign;
            } else if let Some(source) = PlainElement::of(source) {
                sum.elements.push(Addend { source, sign });
            } else {
                let source = source.clone();
                sum.others.push(Addend { source, sign });
            }
        }
        sum
    }
}

impl Sum {
    /// Its value. The cells that it looks at are added to `reads`.
    #[inline(always)]
    pub fn total(&self, machine: &impl Gauges, reads: &mut Reads) -> Result<i64, Miss> {
        let depth = machine.read(Gauge::Depth).ok_or(Miss::Absent)?;
        let mut total = self.constant + self.depths * as_whole(depth)?;
        for addend in &self.cells {
            total += addend.sign * as_whole(addend.source.read(machine, reads)?)?;
        }
        for addend in &self.elements {
            total += addend.sign * as_whole(addend.source.read(machine, reads)?)?;
        }
        for addend in &self.others {
            // A call is lent a set of its own, so that `reads` can stay in a register.
            let mut own_reads = Reads::NONE;
            let value = addend.source.read(machine, &mut own_reads);
            reads.add_all(own_reads);
            total += addend.sign * as_whole(value?)?;
        }
        Ok(total)
    }
}

impl PlainElement {
    fn of(subject: &Subject) -> Option<Self> {
        let Subject::Indirect(indirect) = subject else {
            return None;
        };
        let Indirect::Element { reference, index } = &**indirect else {
            return None;
        };
        let Subject::Direct(reference) = *reference else {
            return None;
        };
        let sum = &index.sum;
        let has_only_cells = sum.depths == 0 && sum.elements.is_empty() && sum.others.is_empty();
        let is_plain = has_only_cells && sum.cells.len() <= 1;
        is_plain.then(|| Self {
            reference,
            index: sum.cells.first().copied(),
            offset: sum.constant,
        })
    }

    #[inline(always)]
    fn read(&self, machine: &impl Gauges, reads: &mut Reads) -> Result<Reading, Miss> {
        let reference = self.reference.read(machine, reads)?;
        let mut index = self.offset;
        if let Some(Addend { source, sign }) = self.index {
            let value = as_whole(source.read(machine, reads)?);
            index += sign * value.map_err(Miss::in_an_index)?;
        }
        contents_of(machine.element(reference, index), reads)
    }
}

#[inline(always)]
fn as_whole(reading: Reading) -> Result<i64, Miss> {
    match reading {
        Reading::Whole(number) => Ok(number),
        Reading::Real(_) | Reading::Float(_) => Err(Miss::NotWhole),
        Reading::Other { .. } => Err(Miss::NoNumber),
    }
}
