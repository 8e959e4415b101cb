//! The machine as a probe reads it.

use std::marker::PhantomData;

use super::Core;
use crate::machines::intvm::devices::{Devices, array_number};
use crate::machines::intvm::layout::Layout;
use crate::machines::intvm::state::Calls;
use crate::machines::intvm::{Dialect, Memory};
use crate::model::{Band, CellId, Gauge, Gauges, InstructionId, Probe, Sites, WholeCell};

/// A copy of the registers, since the core itself must not be handed out.
struct CoreView<'a, D> {
    pc: usize,
    sp: usize,
    lv: usize,
    floor: usize,
    stack: &'a [i32],
    calls: &'a Calls,
    devices: &'a Devices,
    memory: &'a Memory,
    sites: &'a Sites,
    dialect: PhantomData<D>,
}

impl<D> Clone for CoreView<'_, D> {
    fn clone(&self) -> Self {
        *self
    }
}

impl<D> Copy for CoreView<'_, D> {}

/// It borrows the core's fields one by one, so that the probe can be borrowed beside it.
macro_rules! core_view {
    ($core:expr) => {
        CoreView::<D> {
            pc: $core.pc,
            sp: $core.sp,
            lv: $core.lv,
            floor: $core.floor,
            stack: $core.stack,
            calls: $core.calls,
            devices: $core.devices,
            memory: $core.memory,
            sites: $core.sites,
            dialect: PhantomData,
        }
    };
}

impl<D: Dialect, P: Probe> Core<'_, D, P> {
    /// Whether the probe may want a pause after the step that has just run.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub(super) fn is_probe_alert(&self) -> bool {
        self.probe.is_alert(core_view!(self))
    }

    /// Tells the probe that a store, a call or a return is complete.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub(super) fn report_settled(&mut self) {
        self.probe.settled(core_view!(self));
    }

    /// Whether it wants a pause. This is too much code to repeat in every fused run.
    #[inline(always)]
    pub(super) fn has_probe_fired(&mut self) -> bool {
        self.probe.has_fired(core_view!(self))
    }
}

impl<D: Dialect> Gauges for CoreView<'_, D> {
    #[inline(always)]
    fn scope(self) -> Option<usize> {
        Some(self.calls.frames.last()?.method as usize)
    }

    #[inline(always)]
    fn slot(self, slot: i64) -> Option<usize> {
        Some(self.lv + slot as usize)
    }

    #[inline(always)]
    fn cell(self, cell: usize) -> Option<f64> {
        self.word(cell).map(f64::from)
    }

    fn element(self, reference: usize, index: i64) -> Option<usize> {
        let index = i32::try_from(index).ok()?;
        self.devices.element_cell(self.word(reference)?, index)
    }

    #[inline(always)]
    fn read(self, gauge: Gauge) -> Option<f64> {
        self.number(gauge).map(|number| number as f64)
    }

    #[inline(always)]
    fn read_whole(self, gauge: Gauge) -> Option<i64> {
        self.number(gauge)
    }

    #[inline(always)]
    fn whole_in(self, cell: usize) -> Option<i64> {
        // The arrays are left to a closer look.
        self.stack.get(cell).copied().map(i64::from)
    }

    #[inline(always)]
    fn whole_element(self, reference: usize, index: i64) -> Option<WholeCell> {
        let array = array_number(*self.stack.get(reference)?);
        let found = self
            .devices
            .arrays
            .find(array, usize::try_from(index).ok()?)?;
        Some(WholeCell {
            cell: found.id,
            value: i64::from(*found.value),
        })
    }

    #[inline(always)]
    fn may_be_in(self, gauge: Gauge, band: Band) -> bool {
        if gauge == Gauge::Top {
            let top = self.stack.get(self.sp.wrapping_sub(1));
            return top.is_some_and(|&top| band.contains(top.into())) && self.sp > self.floor;
        }
        // This machine's counter is an `Address`, so finding it needn't be compiled into every run.
        gauge == Gauge::Counter
            || self
                .number(gauge)
                .is_some_and(|number| band.contains(number))
    }
}

impl<D: Dialect> CoreView<'_, D> {
    #[inline(always)]
    fn word(self, cell: usize) -> Option<i32> {
        if cell < self.sp {
            return self.stack.get(cell).copied();
        }
        self.devices.arrays.read(cell as CellId).copied()
    }

    #[inline(always)]
    fn number(self, gauge: Gauge) -> Option<i64> {
        let callers = self.calls.frames.len() - 1;
        Some(match gauge {
            Gauge::Top => i64::from(*self.stack[self.floor..self.sp].last()?),
            Gauge::Depth => self.calls.frames.len() as i64,
            Gauge::FramePointer => D::Layout::frame_pointer(self.memory, self.lv, callers),
            Gauge::StackPointer => D::Layout::stack_pointer(self.memory, self.sp, callers),
            Gauge::Counter | Gauge::Address => {
                self.sites.address(InstructionId::new(self.pc)).offset() as i64
            }
        })
    }
}
