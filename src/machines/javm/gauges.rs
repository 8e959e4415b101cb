//! The machine as a probe reads it. A program has no loops, so this needn't be quick.

use super::typed::Typed;
use super::vm::Javm;
use crate::model::{Gauge, Gauges, Reading, View};

impl Gauges for &Javm {
    fn scope(self) -> Option<usize> {
        Some(0)
    }

    fn slot(self, _: i64) -> Option<usize> {
        None
    }

    fn cell(self, cell: usize) -> Option<Reading> {
        Some(match self.typed(cell)? {
            Typed::Int(value) => value.into(),
            float => Reading::Float(float.widened()),
        })
    }

    fn read(self, gauge: Gauge) -> Option<Reading> {
        match gauge {
            Gauge::Top => Gauges::cell(self, self.top()? as usize),
            Gauge::Depth => Some(Reading::Whole(1)),
            _ => None,
        }
    }
}
