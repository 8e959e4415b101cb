//! The machine as a probe reads it.

use super::code::Code;
use super::datum::Datum;
use super::state::Calls;
use crate::model::{Address, Gauge, Gauges, Reading};

/// The machine between two steps of a slice.
#[derive(Clone, Copy)]
pub struct CoreGauges<'a> {
    pub code: &'a Code,
    pub pc: usize,
    pub stack: &'a [Datum],
    /// The number of cells in use.
    pub height: usize,
    pub calls: &'a Calls,
}

impl Gauges for CoreGauges<'_> {
    /// The start-up code, then code in no subroutine, then each subroutine.
    #[inline(always)]
    fn scope(self) -> Option<usize> {
        let Some(call) = self.calls.frames.last() else {
            return Some(0);
        };
        let subroutines = &self.code.subroutines;
        let begun = subroutines.partition_point(|each| each.entry <= Address::new(self.pc));
        // The variables lie after as many arguments as the call has, even if that is the wrong number.
        let is_shifted = subroutines[..begun].last().is_some_and(|subroutine| {
            !subroutine.variables.is_empty() && subroutine.arguments != call.arguments as usize
        });
        (!is_shifted).then_some(1 + begun)
    }

    #[inline(always)]
    fn slot(self, slot: i64) -> Option<usize> {
        usize::try_from(self.calls.fp() + 1 + slot).ok()
    }

    #[inline(always)]
    fn cell(self, cell: usize) -> Option<Reading> {
        if cell >= self.height {
            return None;
        }
        Some(self.stack.get(cell)?.reading())
    }

    #[inline(always)]
    fn read(self, gauge: Gauge) -> Option<Reading> {
        let frames = self.calls.frames.len() as i64;
        Some(Reading::Whole(match gauge {
            Gauge::Top => return self.cell(self.height.wrapping_sub(1)),
            Gauge::Depth => frames + i64::from(!self.code.has_start_up || frames == 0),
            Gauge::FramePointer => frames - 1,
            Gauge::StackPointer => self.height as i64 - 1,
            Gauge::Counter | Gauge::Address => self.pc as i64,
        }))
    }
}
