//! The machine as a probe reads it.

use std::marker::PhantomData;

use super::Core;
use crate::machines::intvm::devices::{Devices, array_number};
use crate::machines::intvm::layout::Layout;
use crate::machines::intvm::state::Calls;
use crate::machines::intvm::{Dialect, Memory};
use crate::model::{
    Band, CellId, Gauge, Gauges, HeapAddress, InstructionId, Located, Probe, Reading, Sites,
};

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
        // Asking first keeps the view from being built every time.
        if self.probe.is_undecided() {
            std::hint::cold_path();
            self.probe.settled(core_view!(self));
        }
    }

    /// Whether the breakpoint on the next instruction is enough for a pause.
    #[inline(always)]
    pub(super) fn probe_stops_at_breakpoint(&mut self) -> bool {
        self.probe.stops_at_breakpoint(self.pc, core_view!(self))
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
    fn cell(self, cell: usize) -> Option<Reading> {
        match self.stack.get(cell) {
            Some(&word) => Some(word.into()),
            None => {
                std::hint::cold_path();
                let &element = self.devices.arrays.read(cell as CellId)?;
                Some(element.into())
            }
        }
    }

    #[inline(always)]
    fn read(self, gauge: Gauge) -> Option<Reading> {
        let callers = self.calls.frames.len() - 1;
        Some(Reading::Whole(match gauge {
            Gauge::Top => i64::from(*self.stack[self.floor..self.sp].last()?),
            Gauge::Depth => self.calls.frames.len() as i64,
            Gauge::FramePointer => D::Layout::frame_pointer(self.memory, self.lv, callers),
            Gauge::StackPointer => D::Layout::stack_pointer(self.memory, self.sp, callers),
            Gauge::Address => self.sites.address(InstructionId::new(self.pc)).offset() as i64,
            Gauge::Counter => return None,
        }))
    }

    #[inline(always)]
    fn element(self, reference: Reading, index: i64) -> Option<Located> {
        let Reading::Whole(reference) = reference else {
            return None;
        };
        self.heap_cell(HeapAddress {
            block: array_number(reference as i32),
            index: usize::try_from(index).ok()?,
        })
    }

    #[inline(always)]
    fn heap_cell(self, address: HeapAddress) -> Option<Located> {
        Some(
            self.devices
                .arrays
                .locate_cell(address, |&word| word.into()),
        )
    }

    #[inline(always)]
    fn may_be_in(self, gauge: Gauge, band: Band) -> bool {
        if gauge == Gauge::Top {
            // This follows every step, and the band is the test that nearly always settles it.
            let top = self.stack.get(self.sp.wrapping_sub(1));
            if !top.is_some_and(|&top| band.contains(top.into())) {
                return false;
            }
            // Or the compiler would make both tests every time, to save a branch.
            std::hint::black_box(());
            std::hint::cold_path();
            return self.sp > self.floor;
        }
        self.read(gauge).is_some_and(|value| value.may_be_in(band))
    }
}
