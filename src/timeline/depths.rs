//! The call depth over the whole run: exact while the run is short, and sampled evenly once it is long.

use std::ops::Range;

const MAX_SAMPLES: usize = 4096;

pub(super) struct Depths {
    samples: Vec<usize>,
    /// The steps between samples.
    stride: u64,
}

impl Depths {
    pub fn new(first: usize) -> Self {
        Self {
            samples: vec![first],
            stride: 1,
        }
    }

    pub fn next_due(&self) -> u64 {
        self.samples.len() as u64 * self.stride
    }

    pub fn add(&mut self, depth: usize) {
        self.samples.push(depth);
        if self.samples.len() == MAX_SAMPLES {
            self.samples = self
                .samples
                .chunks(2)
                .map(|pair| pair[0].max(pair[1]))
                .collect();
            self.stride *= 2;
        }
    }

    pub fn forget_after(&mut self, step: u64) {
        self.samples.truncate((step / self.stride) as usize + 1);
    }

    pub fn deepest_in(&self, steps: Range<u64>) -> usize {
        let index = |step: u64| ((step / self.stride) as usize).min(self.samples.len() - 1);
        let (first, last) = (
            index(steps.start),
            index(steps.end.saturating_sub(1).max(steps.start)),
        );
        self.samples[first..=last]
            .iter()
            .copied()
            .max()
            .unwrap_or(1)
    }
}
