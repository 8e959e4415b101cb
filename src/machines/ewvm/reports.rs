//! What the interpreter tells a probe about variables. For a plain run all of it compiles to nothing.

use super::datum::Datum;
use super::javascript::EXACT_INTEGERS;
use super::memory::Location;
use super::op::{Kind, Op};
use super::state::Ewvm;
use crate::model::{FrameId, Probe};

/// Reports that a cell has been given a value.
#[inline(always)]
pub fn report_write(cell: usize, value: Datum, probe: &mut impl Probe) {
    if let Datum::Number(number) = value {
        let number = number.get();
        let integer = number as i64;
        if integer as f64 == number && number.abs() <= EXACT_INTEGERS {
            probe.wrote_integer(cell, integer);
            return;
        }
    }
    probe.wrote(cell);
}

impl Ewvm {
    /// Reports that the top values are used.
    ///
    /// That counts as loading them, since any may be a variable or a result that was stored there.
    #[inline(always)]
    pub fn report_use(&self, values: usize, probe: &mut impl Probe) {
        for cell in self.stack.len() - values..self.stack.len() {
            probe.loaded(self.pc, cell);
        }
    }

    /// Reports a load, before its result is written.
    #[inline(always)]
    pub fn report_load(&self, location: Location, probe: &mut impl Probe) {
        if let Location::Stack(_) = location {
            probe.loaded(self.pc, self.cell_id(location));
        }
    }

    /// Reports a store that has been made.
    #[inline(always)]
    pub fn report_store(&self, location: Location, value: Datum, probe: &mut impl Probe) {
        let cell = self.cell_id(location);
        report_write(cell, value, probe);
        if matches!(location, Location::Stack(_)) && !self.stores_blank_literal() {
            probe.stored(self.pc, cell);
        }
    }

    /// Whether the value is a literal 0 or "". That is how compilers declare a variable, so it is no
    /// wonder if nothing reads it.
    #[inline(always)]
    fn stores_blank_literal(&self) -> bool {
        let Some(previous) = self.code.ops.get(self.pc.wrapping_sub(1)) else {
            return false;
        };
        match previous.kind {
            Kind::PushI | Kind::PushF => previous.number() == 0.0,
            Kind::PushS => {
                // Indexing could panic, and a plain run would then have to keep the test.
                let literal = self.code.constants.literals.get(previous.index());
                literal.is_some_and(|literal| literal.length == 0)
            }
            _ => false,
        }
    }

    /// Whether a STOP here leaves values that nothing accounts for.
    ///
    /// After a call there is no telling: by custom its arguments and locals may stay on the stack.
    #[cold]
    pub fn abandons_values(&self) -> bool {
        let Some(top) = self.layout(FrameId::OUTERMOST).operands.next_back() else {
            return false;
        };
        // A variable that is pushed and then only read looks like a working value.
        let may_read_top = |op: &Op| match op.kind {
            Kind::PushG => op.integer() == top as i64,
            Kind::PushL => self.local_index(op.integer()) == top as i64,
            Kind::PushGp | Kind::PushFp | Kind::PushSp => true,
            _ => false,
        };
        *self.calls_made == 0 && !self.code.ops.iter().any(may_read_top)
    }
}
