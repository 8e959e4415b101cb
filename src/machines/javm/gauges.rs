//! The machine as a probe reads it. A program has no loops, so this needn't be quick.

use super::vm::Javm;
use crate::model::{CellId, Gauge, Gauges, NO_NUMBER, View};

impl Gauges for &Javm {
    fn scope(self) -> Option<usize> {
        Some(0)
    }

    fn slot(self, _: i64) -> Option<usize> {
        None
    }

    fn cell(self, cell: usize) -> Option<f64> {
        let value = View::read(self, cell as CellId)?;
        Some(value.as_number().unwrap_or(NO_NUMBER))
    }

    fn read(self, gauge: Gauge) -> Option<f64> {
        match gauge {
            Gauge::Top => Gauges::cell(self, self.top()? as usize),
            Gauge::Depth => Some(1.0),
            _ => None,
        }
    }
}
