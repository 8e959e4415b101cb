//! The stack's height over the whole run: exact while the run is short, and sampled once it is long.

use std::ops::Range;

use crate::model::{SectionKind, Vm};

const MAX_SAMPLES: usize = 4096;

/// How high the stack is, by two measures.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct Height {
    /// The number of frames.
    pub frames: usize,
    /// The number of working values in the innermost one.
    pub values: usize,
}

impl Height {
    fn of(vm: &dyn Vm) -> Self {
        let frame = vm.frame(vm.innermost_frame());
        let sections = frame.sections.iter();
        let working = sections.filter(|section| section.kind == SectionKind::Wstack);
        Self {
            frames: vm.depth(),
            values: working.map(|section| section.len()).sum(),
        }
    }

    fn highest(heights: &[Self]) -> Self {
        let mut highest = Self::default();
        for height in heights {
            highest.frames = highest.frames.max(height.frames);
            highest.values = highest.values.max(height.values);
        }
        highest
    }
}

pub(super) struct Heights {
    samples: Vec<Height>,
    /// The steps between samples.
    stride: u64,
}

impl Heights {
    pub fn new(start: &dyn Vm) -> Self {
        Self {
            samples: vec![Height::of(start)],
            stride: 1,
        }
    }

    /// The step at which the next sample is to be taken.
    pub fn next_due(&self) -> u64 {
        self.samples.len() as u64 * self.stride
    }

    pub fn add(&mut self, vm: &dyn Vm) {
        self.samples.push(Height::of(vm));
        if self.samples.len() == MAX_SAMPLES {
            self.samples = self.samples.chunks(2).map(Height::highest).collect();
            self.stride *= 2;
        }
    }

    pub fn forget_after(&mut self, step: u64) {
        self.samples.truncate(self.index_of(step) + 1);
    }

    pub fn highest_in(&self, steps: Range<u64>) -> Height {
        let last_step = steps.end.saturating_sub(1).max(steps.start);
        Height::highest(&self.samples[self.index_of(steps.start)..=self.index_of(last_step)])
    }

    fn index_of(&self, step: u64) -> usize {
        let index = (step / self.stride) as usize;
        index.min(self.samples.len() - 1)
    }
}
